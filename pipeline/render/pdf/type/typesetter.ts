import type { Lettering, StyleName, Template } from "../../../../templates/template.js";
import { remembered } from "../../../collections.js";
import { type Font, fontFor, runsByFont } from "./fonts.js";

export interface ShapedRun {
  readonly font: Font;
  readonly text: string;
  /** The operand of the PDF operator TJ. */
  readonly operand: string;
}

export interface ShapedLine {
  readonly runs: readonly ShapedRun[];
  /** In points. */
  readonly width: number;
}

const MOST_LINES_REMEMBERED = 2000;

/** Measures and breaks the text of headings, in one template. */
export class Typesetter {
  private readonly shaped = new Map<string, { runs: ShapedRun[]; thousandths: number }>();
  private readonly fonts: Record<StyleName, Font>;

  constructor({ styles }: Template) {
    this.fonts = Object.fromEntries(Object.entries(styles).map(([name, style]) => [name, fontFor(style)])) as Record<
      StyleName,
      Font
    >;
  }

  shape(text: string, lettering: Lettering): ShapedLine {
    const { style, size, tracking = 0, capitals } = lettering;
    if (this.shaped.size > MOST_LINES_REMEMBERED) this.shaped.clear();
    const { runs, thousandths } = remembered(this.shaped, `${style} ${tracking} ${capitals} ${text}`, () =>
      shapeRuns(capitals ? inCapitals(text) : text, this.fonts[style], tracking),
    );
    return { runs, width: (thousandths * size) / 1000 };
  }

  width(text: string, lettering: Lettering): number {
    const { style, size, tracking = 0, capitals } = lettering;
    const shown = capitals ? inCapitals(text) : text;
    return (thousandthsOf(runsByFont(shown, this.fonts[style]), tracking) * size) / 1000;
  }

  /** Breaks text into as few lines as fit, and then evens their lengths. */
  wrap(text: string, lettering: Lettering, width: number): string[] {
    let lines = this.fill(text, lettering, width);
    for (let narrower = width * 0.96; lines.length > 1 && narrower > width / 2; narrower *= 0.96) {
      const evener = this.fill(text, lettering, narrower);
      if (evener.length > lines.length || evener.join(" ") !== lines.join(" ")) break;
      lines = evener;
    }
    return lines;
  }

  /** Shortens text to one line, with an ellipsis. */
  clip(text: string, lettering: Lettering, width: number): string {
    if (this.width(text, lettering) <= width) return text;
    return `${this.fill(text, lettering, width - this.width("…", lettering))[0]!.replace(/[,;:.]$/, "")}…`;
  }

  private fill(text: string, lettering: Lettering, width: number): string[] {
    const space = this.width(" ", lettering) + (2 * (lettering.tracking ?? 0) * lettering.size) / 1000;
    const lines: string[] = [];
    let used = Infinity;
    for (const word of text.split(" ").flatMap((whole) => this.breakWord(whole, lettering, width))) {
      const wordWidth = this.width(word, lettering);
      used += space + wordWidth;
      if (used <= width) lines[lines.length - 1] += ` ${word}`;
      else {
        lines.push(word);
        used = wordWidth;
      }
    }
    return lines;
  }

  private breakWord(word: string, lettering: Lettering, width: number): string[] {
    if (this.width(word, lettering) <= width + 0.01) return [word];
    const pieces = [""];
    for (const char of word) {
      if (pieces.at(-1) && this.width(pieces.at(-1) + char, lettering) > width) pieces.push("");
      pieces[pieces.length - 1] += char;
    }
    return pieces;
  }
}

/** Greek drops its stress accents in capitals, and the lives x, y and z keep their case. */
function inCapitals(text: string): string {
  if (!/\b[xyz]\b|[^ -~]/.test(text)) return text.toUpperCase();
  const capitals = text.replace(/[^ .,;:]+/g, (word) => (/^[xyz]$/.test(word) ? word : word.toUpperCase()));
  if (!/[\u0370-\u03ff]/.test(capitals)) return capitals;
  return capitals
    .normalize("NFD")
    .replace(/(?<=[\u0370-\u03ff]\u0308?)\u0301/g, "")
    .normalize("NFC");
}

function thousandthsOf(runs: readonly { font: Font; text: string }[], tracking: number): number {
  let thousandths = -tracking;
  for (const { font, text } of runs) {
    for (let index = 0; index < text.length; index++) {
      thousandths += font.width(text[index]!) + font.kern(text[index]!, text[index + 1]) + tracking;
    }
  }
  return Math.max(0, thousandths);
}

const ASCII_CODES = Array.from({ length: 128 }, (_, code) => hexCode(code));

export function hexCode(code: number): string {
  return code.toString(16).padStart(4, "0");
}

function shapeRuns(whole: string, preferred: Font, tracking: number): { runs: ShapedRun[]; thousandths: number } {
  const runs = runsByFont(whole, preferred).map(({ font, text }) => {
    let operand = "";
    for (let index = 0; index < text.length; index++) {
      const [code, kern] = [text.charCodeAt(index), font.kern(text[index]!, text[index + 1])];
      operand += ASCII_CODES[code] ?? hexCode(code);
      if (kern) operand += `>${-kern}<`;
    }
    return { font, text, operand: `[<${operand}>]` };
  });
  return { runs, thousandths: thousandthsOf(runs, tracking) };
}
