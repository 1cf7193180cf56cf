import type { Lettering, Rule, Style } from "../../../../templates/template.js";
import { remembered } from "../../../collections.js";
import type { Book } from "../book.js";
import { LINE_SPACING } from "../layout/plan.js";
import type { Font } from "../type/fonts.js";

export type Align = "left" | "centre" | "right";
export type Colour = readonly [red: number, green: number, blue: number];

/** The characters drawn in each font, which the binder embeds. */
export type FontUse = Map<string, { style: Style; chars: Set<string> }>;

export function noteUse(use: FontUse, { key, style }: Pick<Font, "key" | "style">, text: Iterable<string>): void {
  const { chars } = remembered(use, key, () => ({ style, chars: new Set<string>() }));
  for (const char of text) chars.add(char);
}

const pointTexts = new Map<number, string>();

/** To a hundredth. Pages use the same few positions again and again, and printing a fraction is slow. */
export function points(value: number): string {
  const hundredths = Math.round(value * 100) | 0;
  return pointTexts.get(hundredths) ?? remembered(pointTexts, hundredths, () => String(hundredths / 100));
}

const stamps = new WeakMap<object, { operators: string; left: number }>();

const GAP_IN_A_RULE = 1.3;

/** The PDF operators of one page. x runs from the left of the text, and y down from the top of the page. */
export class Canvas {
  readonly left: number;
  private readonly pieces: Buffer[] = [];
  private operators = "";

  constructor(
    readonly book: Book,
    readonly isRecto: boolean,
    readonly fontUse: FontUse,
  ) {
    this.left = book.frame.left(isRecto);
  }

  /** "x y" in the page's own coordinates. */
  at(x: number, y: number): string {
    return `${points(this.left + x)} ${points(this.book.frame.height - y)}`;
  }

  /** Returns the width of the text. */
  text(text: string, lettering: Lettering, x: number, baseline: number, align: Align = "left"): number {
    const { runs, width } = this.book.type.shape(text, lettering);
    const start = x - { left: 0, centre: width / 2, right: width }[align];
    const colour = lettering.accented ? `${this.book.template.accent.join(" ")} rg ` : "";
    const tracking = lettering.tracking ? `${(lettering.tracking * lettering.size) / 1000} Tc ` : "";
    let operators = `BT ${this.at(start, baseline)} Td`;
    for (const run of runs) {
      noteUse(this.fontUse, run.font, run.text);
      operators += `/${run.font.key} ${points(lettering.size)} Tf${run.operand}TJ`;
    }
    this.operators += colour || tracking ? `q ${colour}${tracking}${operators} ET Q\n` : `${operators} ET\n`;
    return width;
  }

  /** Lines placed as the template places headings. Returns the top of whatever follows. */
  heading(lines: readonly string[], lettering: Lettering, top: number, spacing = LINE_SPACING): number {
    const { template, frame } = this.book;
    const x = template.align === "centre" ? frame.textWidth / 2 : 0;
    for (const [index, line] of lines.entries())
      this.text(line, lettering, x, top + lettering.size * (0.9 + index * spacing), template.align);
    return top + lines.length * lettering.size * spacing;
  }

  /** A horizontal or vertical rule. Its lines are centred on the position given. */
  rule(rule: Rule, x1: number, y1: number, x2: number, y2: number): void {
    let offset = rule.reduce((start, thickness) => start - (thickness + GAP_IN_A_RULE) / 2, GAP_IN_A_RULE / 2);
    for (const thickness of rule) {
      const [dx, dy] = y1 === y2 ? [0, offset + thickness / 2] : [offset + thickness / 2, 0];
      this.operators += `${points(thickness)} w ${this.at(x1 + dx, y1 + dy)} m ${this.at(x2 + dx, y2 + dy)} l S\n`;
      offset += thickness + GAP_IN_A_RULE;
    }
  }

  path(
    vertices: readonly (readonly [number, number])[],
    stroke: { width: number; colour?: Colour; dash?: readonly number[] },
  ): void {
    const { width, colour = [0, 0, 0], dash = [] } = stroke;
    const line = vertices.map(([x, y], index) => `${this.at(x, y)} ${index === 0 ? "m" : "l"}`).join(" ");
    this.operators += `q 1 j 1 J ${width} w ${colour.map(points).join(" ")} RG [${dash.join(" ")}] 0 d ${line} S Q\n`;
  }

  box(x: number, y: number, width: number, height: number, colour: Colour): void {
    this.operators += `q ${colour.join(" ")} rg ${this.at(x, y + height)} ${points(width)} ${points(height)} re f Q\n`;
  }

  /**
   * Records what `draw` draws, the first time that `key` is seen, and returns a way to repeat it elsewhere.
   * A key must not outlive its `fontUse`, since repeats are not noted there.
   */
  stamp(key: object, draw: () => void): (dx: number, dy: number) => void {
    const { operators, left } = remembered(stamps, key, () => {
      const before = this.operators;
      this.operators = "";
      draw();
      const recorded = { operators: this.operators, left: this.left };
      this.operators = before;
      return recorded;
    });
    return (dx, dy) => {
      this.operators += `q 1 0 0 1 ${points(dx + this.left - left)} ${points(-dy)} cm\n${operators}Q\n`;
    };
  }

  append(operators: Buffer): void {
    this.pieces.push(Buffer.from(this.operators, "latin1"), Buffer.from(operators));
    this.operators = "";
  }

  finish(): Buffer {
    return Buffer.concat([...this.pieces, Buffer.from(this.operators, "latin1")]);
  }
}
