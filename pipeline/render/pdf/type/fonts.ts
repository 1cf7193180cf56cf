import { facesToTry } from "../../../../templates/faces.js";
import type { Style } from "../../../../templates/template.js";
import { remembered } from "../../../collections.js";
import { readPackageJson } from "../../../package-files.js";
import { fontKey, type Metrics } from "./metrics.js";

export const MISSING_MARK = "□";

/**
 * A style as one PDF font whose character codes are Unicode itself. Pages can then be drawn by any worker, in any
 * order, without agreeing on a subset first, and their text copies out as it was written.
 */
export class Font {
  private readonly metrics: Metrics;
  private readonly kerns: Map<number, number>;

  constructor(
    readonly key: string,
    readonly style: Style,
  ) {
    this.metrics = readPackageJson("dist", "fonts", `${key}.json`);
    this.kerns = new Map(
      Object.entries(this.metrics.kerns).map(([pair, kern]) => [pairCode(pair[0]!, pair[1]!), kern]),
    );
  }

  has(char: string): boolean {
    return char.length === 1 && this.metrics.chars.includes(char);
  }

  glyph(char: string): number {
    return this.metrics.glyphs[this.metrics.chars.indexOf(char)] ?? 0;
  }

  /** In thousandths of the type size, like `kern`. */
  width(char: string): number {
    return this.metrics.widths[this.metrics.chars.indexOf(char)] ?? 0;
  }

  kern(left: string, right = " "): number {
    return this.kerns.get(pairCode(left, right)) ?? 0;
  }
}

const pairCode = (left: string, right: string) => (left.charCodeAt(0) << 16) | right.charCodeAt(0);

const fonts = new Map<string, Font>();

export function fontFor(style: Style): Font {
  const key = fontKey(style);
  return remembered(fonts, key, () => new Font(key, style));
}

/** The font itself if it has the character, or else the first other face that has. */
export function fontWith(char: string, font: Font): Font | undefined {
  if (font.has(char)) return font;
  const face = facesToTry(font.style.face).find((other) => fontFor({ face: other }).has(char));
  return face && fontFor({ face });
}

/** Cuts text into runs by the font that has its characters. One that no face has becomes a box. */
export function runsByFont(text: string, preferred: Font): { font: Font; text: string }[] {
  if (/^[ -~]+$/.test(text)) return [{ font: preferred, text }];
  const runs: { font: Font; text: string }[] = [];
  for (const char of text) {
    const found = fontWith(char, preferred);
    const font = found ?? fontWith(MISSING_MARK, preferred)!;
    if (runs.at(-1)?.font !== font) runs.push({ font, text: "" });
    runs.at(-1)!.text += found ? char : MISSING_MARK;
  }
  return runs;
}
