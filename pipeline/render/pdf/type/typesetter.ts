import type { Lettering, Style, Template } from "../../../../templates/template.js";
import { remembered } from "../../../collections.js";
import { type Font, fontFor, runsByFace } from "./fonts.js";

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

/** Measures and breaks the text of headings, in one template. */
export class Typesetter {
  private readonly shaped = new Map<string, { runs: ShapedRun[]; thousandths: number }>();

  constructor(readonly template: Template) {}

  shape(text: string, lettering: Lettering): ShapedLine {
    const { style, size, tracking = 0, capitals } = lettering;
    const shown = capitals ? inCapitals(text) : text;
    const { runs, thousandths } = remembered(this.shaped, `${style} ${tracking} ${shown}`, () =>
      shapeRuns(shown, this.template.styles[style], tracking),
    );
    return { runs, width: (thousandths * size) / 1000 };
  }

  width(text: string, lettering: Lettering): number {
    return this.shape(text, lettering).width;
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
  const capitals = text.replace(/\b[xyz]\b|[^\s]/gu, (char, at: number) => {
    const isLife = "xyz".includes(char) && !/\p{L}/u.test(`${text[at - 1] ?? ""}${text[at + 1] ?? ""}`);
    return isLife ? char : char.toUpperCase();
  });
  return capitals
    .normalize("NFD")
    .replace(/(?<=\p{Script=Greek}\u0308?)\u0301/gu, "")
    .normalize("NFC");
}

function shapeRuns(text: string, style: Style, tracking: number): { runs: ShapedRun[]; thousandths: number } {
  let thousandths = -tracking;
  const runs = runsByFace(text, style.face).map((run) => {
    const font = fontFor(run.face === style.face ? style : { face: run.face });
    let operand = "";
    for (let index = 0; index < run.text.length; index++) {
      const char = run.text[index]!;
      const kern = font.kern(char, run.text[index + 1] ?? "");
      thousandths += font.glyph(char).width + kern + tracking;
      operand += char.charCodeAt(0).toString(16).padStart(4, "0") + (kern ? `>${-kern}<` : "");
    }
    return { font, text: run.text, operand: `[<${operand}>]` };
  });
  return { runs, thousandths: Math.max(0, thousandths) };
}
