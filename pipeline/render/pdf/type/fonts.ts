import { create, type Font as FontFile } from "fontkit";
import { facesToTry, type FaceName } from "../../../../templates/faces.js";
import type { Style } from "../../../../templates/template.js";
import { remembered } from "../../../collections.js";
import { faceBytes } from "./face-files.js";

export interface Glyph {
  readonly id: number;
  /** In thousandths of the type size. */
  readonly width: number;
}

const openFaces = new Map<FaceName, FontFile>();
const fonts = new Map<string, Font>();

export function openFace(face: FaceName): FontFile {
  return remembered(openFaces, face, () => create(faceBytes(face)) as FontFile);
}

/**
 * A style as one PDF font whose character codes are Unicode itself. Pages can then be drawn by any worker, in any
 * order, without agreeing on a subset first, and their text copies out as it was written.
 */
export class Font {
  readonly file: FontFile;
  private readonly glyphs = new Map<string, Glyph>();
  private readonly kerns = new Map<string, number>();
  private readonly features: Record<string, boolean>;

  constructor(
    /** Its name in a page's resources. */
    readonly key: string,
    readonly style: Style,
  ) {
    this.file = openFace(style.face);
    this.features = {
      liga: false,
      calt: false,
      ...Object.fromEntries((style.features ?? []).map((tag) => [tag, true])),
    };
  }

  glyph(char: string): Glyph {
    return remembered(this.glyphs, char, () => {
      const shown = this.style.raisedPoint && char === "." ? "·" : char;
      const glyph = this.style.features
        ? this.layout(shown).glyphs[0]!
        : this.file.glyphForCodePoint(shown.charCodeAt(0));
      return { id: glyph.id, width: this.thousandths(glyph.advanceWidth) };
    });
  }

  kern(left: string, right: string): number {
    // Only a capital leaves a gap that shows, and each look-up is slow.
    if (!/^\p{Lu}[\p{L}.,]$/u.test(left + right)) return 0;
    return remembered(this.kerns, left + right, () => {
      const { glyphs, positions } = this.layout(left + right);
      return glyphs.length === 2 ? this.thousandths(positions[0]!.xAdvance - glyphs[0]!.advanceWidth) : 0;
    });
  }

  private layout(text: string) {
    return this.file.layout(text, { ...this.features });
  }

  private thousandths(units: number): number {
    return Math.round((units * 1000) / this.file.unitsPerEm);
  }
}

export function fontFor(style: Style): Font {
  const key = [style.face, ...(style.features ?? []), ...(style.raisedPoint ? ["raised"] : [])].join("_");
  return remembered(fonts, key, () => new Font(key, style));
}

/** The first face with this character: `preferred`, or else a fallback. */
export function faceWith(char: string, preferred: FaceName): FaceName | undefined {
  if (char >= " " && char <= "~") return preferred;
  if (char.length > 1) return undefined;
  return facesToTry(preferred).find((face) => openFace(face).hasGlyphForCodePoint(char.charCodeAt(0)));
}

export const MISSING_MARK = "□";

/** Cuts text into runs by the face that has its characters. One that no face has becomes a box. */
export function runsByFace(text: string, preferred: FaceName): { face: FaceName; text: string }[] {
  const runs: { face: FaceName; text: string }[] = [];
  for (const char of text) {
    const found = faceWith(char, preferred);
    const face = found ?? faceWith(MISSING_MARK, preferred)!;
    if (runs.at(-1)?.face !== face) runs.push({ face, text: "" });
    runs.at(-1)!.text += found ? char : MISSING_MARK;
  }
  return runs;
}
