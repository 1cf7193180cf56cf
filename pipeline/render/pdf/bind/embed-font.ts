import type { Style } from "../../../../templates/template.js";
import { sha256 } from "../../../checksum.js";
import { chunks } from "../../../collections.js";
import { fontFor } from "../type/fonts.js";
import { openFace } from "../type/measure-fonts.js";
import { type PdfFile, type Reference, text } from "./pdf-file.js";

const NON_SYMBOLIC = 32;

/** Embeds the glyphs of the `used` characters as a font whose codes are Unicode (PDF 1.7, section 9.7). */
export function embedFont(pdf: PdfFile, style: Style, used: ReadonlySet<number>): Reference {
  const font = fontFor(style);
  const file = openFace(style.face);
  const codes = [...used].sort((a, b) => a - b);
  const subset = file.createSubset();
  const glyphOfCode = Buffer.alloc(2 * (codes.at(-1)! + 1));
  for (const code of codes) glyphOfCode.writeUInt16BE(subset.includeGlyph(font.glyph(code)), 2 * code);
  const tag = sha256(font.key + String.fromCharCode(...codes))
    .slice(0, 6)
    .replace(/\d/g, (digit) => "GHIJKLMNOP"[Number(digit)]!)
    .toUpperCase();
  const name = `${tag}+${file.postscriptName}`;
  const scaled = (units: number) => Math.round((units * 1000) / file.unitsPerEm);
  const program = subset.encode();
  const descriptor = pdf.add({
    Type: "FontDescriptor",
    FontName: name,
    Flags: NON_SYMBOLIC,
    FontBBox: [file.bbox.minX, file.bbox.minY, file.bbox.maxX, file.bbox.maxY].map(scaled),
    ItalicAngle: file.italicAngle,
    // The height of the letters, not of a line: readers select by it, and rows are set close.
    Ascent: 750,
    Descent: -220,
    CapHeight: scaled(file.capHeight || file.ascent),
    StemV: 0,
    FontFile2: pdf.addStream(program, { Length1: program.length }),
  });
  const glyphs = pdf.add({
    Type: "Font",
    Subtype: "CIDFontType2",
    BaseFont: name,
    CIDSystemInfo: { Registry: text("Adobe"), Ordering: text("Identity"), Supplement: 0 },
    FontDescriptor: descriptor,
    W: codes.flatMap((code) => [code, [font.width(code)]]),
    CIDToGIDMap: pdf.addStream(glyphOfCode),
  });
  const toUnicode = pdf.addStream(Buffer.from(identityMap(codes)));
  return pdf.add({
    Type: "Font",
    Subtype: "Type0",
    BaseFont: name,
    Encoding: "Identity-H",
    DescendantFonts: [glyphs],
    ToUnicode: toUnicode,
  });
}

const hexCode = (code: number) => code.toString(16).padStart(4, "0");

function identityMap(codes: readonly number[]): string {
  return [
    "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
    "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
    "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
    "1 begincodespacerange\n<0000> <ffff>\nendcodespacerange",
    ...chunks(codes, 100).flatMap((group) => [
      `${group.length} beginbfchar`,
      ...group.map((code) => `<${hexCode(code)}> <${hexCode(code)}>`),
      "endbfchar",
    ]),
    "endcmap CMapName currentdict /CMap defineresource pop end end\n",
  ].join("\n");
}
