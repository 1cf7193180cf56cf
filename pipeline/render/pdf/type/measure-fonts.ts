// Reads the font files.

import { create, type Font as FontFile } from "fontkit";
import { FACES, type FaceName } from "../../../../templates/faces.js";
import { TEMPLATES } from "../../../../templates/index.js";
import type { Style } from "../../../../templates/template.js";
import { cached } from "../../../collections.js";
import { faceBytes } from "./face-files.js";
import { fontKey, KERNED, type Metrics } from "./fonts.js";

const openFaces = new Map<FaceName, FontFile>();

export function openFace(face: FaceName): FontFile {
  return cached(openFaces, face, () => create(faceBytes(face)) as FontFile);
}

/**
 * Run when the program is compiled. Applying OpenType features is slow enough to double the time of a build, so it is
 * done once here, and books are set from the results.
 */
export function measureFonts(): Map<string, Metrics> {
  const plain = (Object.keys(FACES) as FaceName[]).map((face): Style => ({ face }));
  const styles = [...plain, ...[...TEMPLATES.values()].flatMap((template) => Object.values(template.styles))];
  const byKey = new Map(styles.map((style) => [fontKey(style), style]));
  return new Map([...byKey].map(([key, style]) => [key, measure(openFace(style.face), style)]));
}

function measure(file: FontFile, { features = [], raisedPoint }: Style): Metrics {
  const thousandths = (units: number) => Math.round((units * 1000) / file.unitsPerEm);
  const switches = { liga: false, calt: false, ccmp: false, ...Object.fromEntries(features.map((tag) => [tag, true])) };
  const layout = (text: string) => file.layout(text, { ...switches });
  const chars = file.characterSet
    .filter((code) => code >= 32 && code < 0xffff && file.hasGlyphForCodePoint(code))
    .map((code) => String.fromCharCode(code));
  const glyphs = chars.map((char) => {
    if (features.length > 0 && /[\p{Ll}\d]/u.test(char)) return layout(char).glyphs[0]!;
    return file.glyphForCodePoint((raisedPoint && char === "." ? "·" : char).charCodeAt(0));
  });
  const kerned = [...KERNED];
  const kerns = kerned.flatMap((left) => {
    const run = layout(kerned.map((right) => left + right).join(""));
    if (run.glyphs.length !== 2 * kerned.length) return kerned.map(() => 0);
    return kerned.map((_, pair) => thousandths(run.positions[2 * pair]!.xAdvance - run.glyphs[2 * pair]!.advanceWidth));
  });
  return {
    ascent: (file.ascent * 1000) / file.unitsPerEm,
    descent: (file.descent * 1000) / file.unitsPerEm,
    chars: chars.join(""),
    glyphs: glyphs.map(({ id }) => id),
    widths: glyphs.map(({ advanceWidth }) => thousandths(advanceWidth)),
    // A wider gap than this would be taken for a space when text is copied.
    kerns: kerns.map((kern) => Math.min(kern, 12)),
  };
}
