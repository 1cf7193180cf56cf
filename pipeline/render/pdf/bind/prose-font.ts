import type { Font } from "../type/fonts.js";
import { openFace } from "../type/measure-fonts.js";

/** Forbids a break, and prints nothing. */
export const WORD_JOINER = "\u2060";

/**
 * A font in the form that pdfkit takes from fontkit, but laid out from our metrics, so that prose sets quickly.
 * It takes the height of its line from `main`, so that a character from another face cannot move a baseline.
 */
export function proseFont(font: Font, main: Font): object {
  const file = openFace(font.style.face);
  const { ascent, descent, lineGap, unitsPerEm } = openFace(main.style.face);
  const scale = file.unitsPerEm / unitsPerEm;
  const inUnits = (thousandths: number) => (thousandths * file.unitsPerEm) / 1000;
  const layout = (marked: string) => {
    const text = marked.replaceAll(WORD_JOINER, "").replaceAll("\u00a0", " ");
    const codes = [...text].map((char) => char.charCodeAt(0));
    const glyphs = codes.map((code) => ({
      id: font.glyph(code),
      advanceWidth: inUnits(font.width(code)),
      codePoints: [code],
    }));
    const positions = codes.map((code, index) => ({
      xAdvance: inUnits(font.width(code) + font.kernAfter(text, index)),
      yAdvance: 0,
      xOffset: 0,
      yOffset: 0,
    }));
    return {
      glyphs,
      positions,
      // pdfkit rescales the positions before it asks.
      get advanceWidth() {
        return positions.reduce((width, { xAdvance }) => width + xAdvance, 0);
      },
    };
  };
  // pdfkit takes fonts with the same name for one, so each style needs its own.
  const ours: Record<PropertyKey, unknown> = {
    layout,
    ascent: ascent * scale,
    descent: descent * scale,
    lineGap: lineGap * scale,
    postscriptName: [file.postscriptName, ...(font.style.features ?? [])].join("-"),
  };
  return new Proxy(file, {
    get(target, key) {
      const value: unknown = Object.hasOwn(ours, key) ? ours[key] : Reflect.get(target, key);
      return typeof value === "function" ? value.bind(target) : value;
    },
  });
}
