import type { Lettering, StyleName, Template } from "../../../../templates/template.js";
import { cached } from "../../../collections.js";
import { type Font, type FontRun, fontFor, runsByFont } from "./fonts.js";

export interface ShapedLine {
  readonly runs: readonly FontRun[];
  /** In points. */
  readonly width: number;
}

/** Measures and breaks the text of headings, in one template. */
export class Typesetter {
  private readonly fonts: Record<StyleName, Font>;
  /** The same words come back at every rate, and on every page. */
  private readonly shaped = new WeakMap<Lettering, Map<string, ShapedLine>>();
  private readonly letterings = new Map<string, Lettering>();
  private readonly wrapped = new WeakMap<Lettering, Map<string, string[]>>();

  constructor(private readonly template: Template) {
    const { styles } = template;
    this.fonts = Object.fromEntries(Object.entries(styles).map(([name, style]) => [name, fontFor(style)])) as Record<
      StyleName,
      Font
    >;
  }

  /** The same object each time, so that what was shaped in it is found again. */
  lettering(style: StyleName, size: number, accented = false): Lettering {
    return cached(this.letterings, `${style} ${size} ${accented}`, () => ({ style, size, accented }));
  }

  shape(text: string, lettering: Lettering): ShapedLine {
    return this.shaped.get(lettering)?.get(text) ?? this.shapeAnew(text, lettering);
  }

  private shapeAnew(text: string, lettering: Lettering): ShapedLine {
    const { style, size, tracking = 0, capitals } = lettering;
    const runs = runsByFont(capitals ? inCapitals(text) : text, this.fonts[style]);
    const line = { runs, width: (thousandthsOf(runs, tracking) * size) / 1000 };
    cached(this.shaped, lettering, () => new Map()).set(text, line);
    return line;
  }

  width(text: string, lettering: Lettering): number {
    return this.shape(text, lettering).width;
  }

  /** Breaks text into as few lines as fit, and then evens their lengths. */
  wrap(text: string, lettering: Lettering, width: number): string[] {
    if (this.width(text, lettering) <= width) return text ? [text] : [];
    const known = cached(this.wrapped, lettering, () => new Map());
    return [...cached(known, `${width} ${text}`, () => this.evenLines(text, lettering, width))];
  }

  private evenLines(text: string, lettering: Lettering, width: number): string[] {
    let lines = this.fill(text, lettering, width);
    for (let narrower = width * 0.96; lines.length > 1 && narrower > width / 2; narrower *= 0.96) {
      const evener = this.fill(text, lettering, narrower);
      if (evener.length > lines.length || evener.join(" ") !== lines.join(" ")) break;
      lines = evener;
    }
    return lines;
  }

  /** Even lines suit a centred caption, and full ones a caption that is ranged left. */
  caption(text: string, width: number): string[] {
    const { align, lettering } = this.template;
    return align === "centre"
      ? this.wrap(text, lettering.caption, width * 0.96)
      : this.fill(text, lettering.caption, width);
  }

  /** The lettering, made smaller if the text would not fit on one line. */
  shrunk(text: string, lettering: Lettering, width: number): Lettering {
    const natural = this.width(text, lettering);
    return natural <= width
      ? lettering
      : { ...lettering, size: Math.floor((100 * lettering.size * width) / natural) / 100 };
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

function thousandthsOf(runs: readonly FontRun[], tracking: number): number {
  let thousandths = -tracking;
  for (const { font, text } of runs) {
    for (let index = 0; index < text.length; index++) {
      thousandths += font.width(text.charCodeAt(index)) + font.kernAfter(text, index) + tracking;
    }
  }
  return Math.max(0, thousandths);
}
