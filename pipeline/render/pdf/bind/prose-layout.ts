// pdfmake breaks prose into lines, tables and pages, and a Canvas draws them, in the same fonts as the rest of the book.
// This is the only file that reaches below pdfmake's public interface, whose version is pinned for its sake.

import type { Content } from "pdfmake/interfaces.js";
// @ts-expect-error: it has no types.
import layoutModule from "pdfmake/js/LayoutBuilder.js";
import type { Lettering } from "../../../../templates/template.js";
import type { OpenBook } from "../book.js";
import type { Canvas } from "../draw/canvas.js";
import { fontFor } from "../type/fonts.js";

/** Forbids a break, and prints nothing. */
export const WORD_JOINER = "\u2060";

interface ProseStyle {
  readonly font: Lettering;
  readonly fontSize: number;
  readonly alignment?: string;
  readonly lineHeight: number;
  readonly leadingIndent: number;
}

interface Styles {
  getProperty<Name extends keyof ProseStyle>(name: Name): ProseStyle[Name];
}

/** With any space after it. */
interface Word {
  readonly text: string;
  readonly lineEnd?: boolean;
}

interface Line {
  readonly x: number;
  readonly y: number;
  readonly inlines: readonly { readonly text: string; readonly x: number; readonly font: { lettering: Lettering } }[];
  getAscenderHeight(): number;
}

type Rule = Readonly<Record<"x1" | "y1" | "x2" | "y2" | "lineWidth", number>>;

export interface ProsePage {
  readonly items: readonly ({ type: "line"; item: Line } | { type: "vector"; item: Rule })[];
}

// Loaders differ on what the default of a CommonJS module is.
const LayoutBuilder = layoutModule.default ?? layoutModule;

/** pdfmake takes a font to be a name, but only passes it on to `measureWords`. */
export const asFont = (lettering: Lettering) => lettering as unknown as string;

const printed = (marked: string) => marked.replaceAll(WORD_JOINER, "").replaceAll("\u00a0", " ");

export function layOutPages(book: OpenBook, content: Content): ProsePage[] {
  const { frame, template } = book;
  const size = { width: frame.textWidth, height: frame.height, orientation: "portrait" };
  const margins = { left: 0, right: 0, top: frame.top, bottom: frame.height - frame.bottom };
  const builder = new LayoutBuilder(size, margins);
  builder.tryLayoutDocument = (...args: unknown[]) => {
    builder.docMeasure.textInlines.measure = (words: Word[], styles: Styles) => measureWords(book, words, styles);
    return LayoutBuilder.prototype.tryLayoutDocument.apply(builder, args);
  };
  const usual = { font: { style: "text", size: template.proseSize }, fontSize: 12, lineHeight: 1, leadingIndent: 0 };
  return builder.layoutDocument(content, {}, {}, usual);
}

/** In place of pdfmake's own measuring, which looks up twenty styles again for every word of a paragraph. */
function measureWords({ template, type }: OpenBook, words: readonly Word[], styles: Styles) {
  const style = styles.getProperty.bind(styles);
  const { style: face, size, accented } = style("font");
  const lettering = type.lettering(face, size, accented);
  // Every line takes its height from one face, so that a character from another cannot move a baseline.
  const { ascent, descent } = fontFor(template.styles.text).metrics;
  const widthOfString = (text = "") => type.width(printed(text), lettering);
  const font = { lettering, ascender: ascent, widthOfString };
  const [fontSize, alignment, indent] = [style("fontSize"), style("alignment"), style("leadingIndent")];
  const height = ((ascent - descent) / 1000) * fontSize * style("lineHeight");
  return words.map(({ text, lineEnd }, position) => {
    const leadingIndent = position === 0 ? indent : 0;
    return {
      text,
      lineEnd,
      font,
      fontSize,
      alignment,
      height,
      width: widthOfString(text),
      leadingIndent,
      leadingCut: widthOfString(/^\s+/.exec(text)?.[0]) - leadingIndent,
      trailingCut: widthOfString(/\s+$/.exec(text)?.[0]),
    };
  });
}

export function drawProsePage(canvas: Canvas, { items }: ProsePage): void {
  for (const { type, item } of items) {
    if (type === "vector") canvas.rule([item.lineWidth], item.x1, item.y1, item.x2, item.y2);
    if (type !== "line") continue;
    const baseline = item.y + item.getAscenderHeight();
    for (const { text, x, font } of item.inlines)
      if (text.trim()) canvas.text(printed(text), font.lettering, item.x + x, baseline);
  }
}
