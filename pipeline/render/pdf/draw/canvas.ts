import type { Lettering, Rule, Style } from "../../../../templates/template.js";
import { cached } from "../../../collections.js";
import type { OpenBook } from "../book.js";
import { LINE_SPACING } from "../layout/plan.js";
import type { Font } from "../type/fonts.js";
import type { ContentStream } from "./content-stream.js";

export type Align = "left" | "centre" | "right";
export type Colour = readonly [red: number, green: number, blue: number];

interface Stroke {
  readonly width: number;
  readonly colour?: Colour;
  readonly dash?: readonly number[];
}

/** The codes of the characters drawn in each font, which the binder embeds. */
export type FontUse = Map<string, { style: Style; codes: Set<number> }>;

function codesUsed(use: FontUse, { key, style }: Pick<Font, "key" | "style">): Set<number> {
  return cached(use, key, () => ({ style, codes: new Set<number>() })).codes;
}

export function noteUse(use: FontUse, font: Font, text: string): void {
  const codes = codesUsed(use, font);
  for (let index = 0; index < text.length; index++) codes.add(text.charCodeAt(index));
}

export function mergeUse(into: FontUse, from: FontUse): void {
  for (const [key, { style, codes }] of from) {
    const merged = codesUsed(into, { key, style });
    for (const code of codes) merged.add(code);
  }
}

const stamps = new WeakMap<object, { operators: Buffer; left: number }>();

const GAP_IN_A_RULE = 1.3;
const SHARE_ON_THE_LEFT = { left: 0, centre: 0.5, right: 1 };

/** The PDF operators of one page. x runs from the left of the text, and y down from the top of the page. */
export class Canvas {
  readonly left: number;

  constructor(
    readonly book: OpenBook,
    readonly isRecto: boolean,
    readonly fontUse: FontUse,
    private readonly stream: ContentStream,
  ) {
    this.left = book.frame.left(isRecto);
  }

  /** Writes a point in the page's own coordinates. */
  at(x: number, y: number): ContentStream {
    return this.stream.number(this.left + x).number(this.book.frame.height - y);
  }

  /** Returns the width of the text. */
  text(text: string, lettering: Lettering, x: number, baseline: number, align: Align = "left"): number {
    const { stream } = this;
    const { size, accented, tracking } = lettering;
    const { runs, width } = this.book.type.shape(text, lettering);
    if (accented || tracking) stream.ascii("q ");
    if (accented) stream.ascii(`${this.book.template.accent.join(" ")} rg `);
    if (tracking) stream.ascii(`${(tracking * size) / 1000} Tc `);
    stream.ascii("BT ");
    this.at(x - width * SHARE_ON_THE_LEFT[align], baseline).ascii("Td");
    for (const run of runs) {
      noteUse(this.fontUse, run.font, run.text);
      stream.ascii("/").ascii(run.font.key).ascii(" ").number(size).ascii("Tf");
      stream.kernedText(run.text, run.font);
    }
    stream.ascii(accented || tracking ? " ET Q\n" : " ET\n");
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
    let offset = GAP_IN_A_RULE / 2;
    for (let line = 0; line < rule.length; line++) offset -= (rule[line]! + GAP_IN_A_RULE) / 2;
    for (let line = 0; line < rule.length; line++) {
      const thickness = rule[line]!;
      const dx = y1 === y2 ? 0 : offset + thickness / 2;
      const dy = y1 === y2 ? offset + thickness / 2 : 0;
      this.stream.number(thickness).ascii("w ");
      this.at(x1 + dx, y1 + dy).ascii("m ");
      this.at(x2 + dx, y2 + dy).ascii("l S\n");
      offset += thickness + GAP_IN_A_RULE;
    }
  }

  line(x1: number, y1: number, x2: number, y2: number, stroke: Stroke): void {
    this.path(
      [
        [x1, y1],
        [x2, y2],
      ],
      stroke,
    );
  }

  path(vertices: readonly (readonly [number, number])[], stroke: Stroke): void {
    const { width, colour = [0, 0, 0], dash = [] } = stroke;
    this.stream.ascii(`q 1 j 1 J ${width} w `);
    for (const part of colour) this.stream.number(part);
    this.stream.ascii(`RG [${dash.join(" ")}] 0 d `);
    for (const [index, [x, y]] of vertices.entries()) this.at(x, y).ascii(index === 0 ? "m " : "l ");
    this.stream.ascii("S Q\n");
  }

  box(x: number, y: number, width: number, height: number, colour: Colour): void {
    this.stream.ascii(`q ${colour.join(" ")} rg `);
    this.at(x, y + height)
      .number(width)
      .number(height)
      .ascii("re f Q\n");
  }

  /**
   * Records what `draw` draws, the first time that `key` is seen, and returns a way to repeat it elsewhere.
   * A key must not outlive its `fontUse`, since repeats are not noted there.
   */
  stamp(key: object, draw: () => void): (dx: number, dy: number) => void {
    const { stream } = this;
    const { operators, left } = cached(stamps, key, () => {
      const start = stream.end;
      draw();
      return { operators: Buffer.from(stream.take(start)), left: this.left };
    });
    return (dx, dy) => {
      stream
        .ascii("q 1 0 0 1 ")
        .number(dx + this.left - left)
        .number(-dy);
      stream.ascii("cm\n").raw(operators).ascii("Q\n");
    };
  }
}
