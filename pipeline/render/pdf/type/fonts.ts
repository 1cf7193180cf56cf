import { facesToTry } from "../../../../templates/faces.js";
import type { Style } from "../../../../templates/template.js";
import { cached, distinct } from "../../../collections.js";
import { readPackageJson } from "../../../package-files.js";

const MISSING_MARK = "□";
export const KERNED = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz.,’";

/** All that setting text needs of a font. Lengths are in thousandths of the type size. */
export interface Metrics {
  readonly ascent: number;
  /** Below 0. */
  readonly descent: number;
  /** Every character it has, with the glyph and the width of each. */
  readonly chars: string;
  readonly glyphs: readonly number[];
  readonly widths: readonly number[];
  /** For every pair from `KERNED`, with the left one varying slowest. */
  readonly kerns: readonly number[];
}

/** Names a style's metrics file, and its font in a page's resources. */
export function fontKey({ face, features = [], raisedPoint }: Style): string {
  return [face, ...features, ...(raisedPoint ? ["raised"] : [])].join("_");
}

/**
 * A style as one PDF font whose character codes are Unicode itself. Pages can then be drawn by any worker, in any
 * order, without agreeing on a subset first, and their text copies out as it was written.
 */
export class Font {
  readonly metrics: Metrics;
  /** For each character code, its place in the metrics, or -1. */
  private readonly places: Int16Array;

  constructor(
    readonly key: string,
    readonly style: Style,
  ) {
    this.metrics = readPackageJson("dist", "fonts", `${key}.json`);
    this.places = placesByCode(this.metrics.chars);
  }

  has(text: string): boolean {
    for (let index = 0; index < text.length; index++) if (this.places[text.charCodeAt(index)]! < 0) return false;
    return true;
  }

  glyph(code: number): number {
    return this.metrics.glyphs[this.places[code]!] ?? 0;
  }

  /** In thousandths of the type size, like `kernAfter`. */
  width(code: number): number {
    return this.metrics.widths[this.places[code]!] ?? 0;
  }

  /** Between one character of the text and the next. */
  kernAfter(text: string, index: number): number {
    if (index + 1 >= text.length) return 0;
    const left = KERNED_PLACES[text.charCodeAt(index)]!;
    const right = KERNED_PLACES[text.charCodeAt(index + 1)]!;
    return left < 0 || right < 0 ? 0 : this.metrics.kerns[left * KERNED.length + right]!;
  }
}

function placesByCode(chars: string): Int16Array {
  const places = new Int16Array(2 ** 16).fill(-1);
  for (let place = 0; place < chars.length; place++) places[chars.charCodeAt(place)] = place;
  return places;
}

const KERNED_PLACES = placesByCode(KERNED);

const fonts = new Map<string, Font>();

export function fontFor(style: Style): Font {
  const key = fontKey(style);
  return cached(fonts, key, () => new Font(key, style));
}

/** The font itself if it has the character, or else the first other face that has. */
export function fontWith(char: string, font: Font): Font | undefined {
  if (font.has(char)) return font;
  const face = facesToTry(font.style.face).find((other) => fontFor({ face: other }).has(char));
  return face && fontFor({ face });
}

export interface FontRun {
  readonly font: Font;
  readonly text: string;
}

/** Cuts text into runs by the font that has its characters. One that no face has becomes a box. */
export function runsByFont(text: string, preferred: Font): FontRun[] {
  if (text && preferred.has(text)) return [{ font: preferred, text }];
  const runs: { font: Font; text: string }[] = [];
  for (const char of text) {
    const found = fontWith(char, preferred);
    const font = found ?? fontWith(MISSING_MARK, preferred)!;
    if (runs.at(-1)?.font !== font) runs.push({ font, text: "" });
    runs.at(-1)!.text += found ? char : MISSING_MARK;
  }
  return runs;
}

const MOST_NAMED = 30;

/** Names each character of the text that no face has. */
export function missingCharacterWarnings(text: string, style: Style): string[] {
  const missing = distinct(text).filter((char) => !fontWith(char, fontFor(style)));
  if (missing.length === 0) return [];
  const named = missing.slice(0, MOST_NAMED).map((char) => {
    const code = `U+${char.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
    return /\p{C}/u.test(char) ? code : `"${char}" (${code})`;
  });
  const more = missing.length > MOST_NAMED ? ` and ${missing.length - MOST_NAMED} more` : "";
  return [`No bundled typeface has ${named.join(", ")}${more}. The PDF prints ${MISSING_MARK} instead.`];
}
