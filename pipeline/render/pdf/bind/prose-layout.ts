// pdfmake breaks prose into lines, tables and pages, and a Canvas draws them, in the same fonts as the rest of the book.
// This is the only file that reaches below pdfmake's public interface, whose version is pinned for its sake.

import type { Content } from "pdfmake/interfaces.js";
// @ts-expect-error: it has no types.
import layoutModule from "pdfmake/js/LayoutBuilder.js";
import type { Lettering } from "../../../../templates/template.js";
import { cached } from "../../../collections.js";
import type { OpenBook } from "../book.js";
import type { Canvas } from "../draw/canvas.js";
import { fontFor } from "../type/fonts.js";

/** Forbids a break, and prints nothing. */
export const WORD_JOINER = "\u2060";

/** A lettering in the form that pdfmake measures with. */
interface ProseFont {
  readonly lettering: Lettering;
  readonly ascender: number;
  lineHeight(size: number): number;
  widthOfString(text: string): number;
}

interface Line {
  readonly x: number;
  readonly y: number;
  readonly inlines: readonly { readonly text: string; readonly x: number; readonly font: ProseFont }[];
  getAscenderHeight(): number;
}

type Rule = Readonly<Record<"x1" | "y1" | "x2" | "y2" | "lineWidth", number>>;

export interface ProsePage {
  readonly items: readonly ({ type: "line"; item: Line } | { type: "vector"; item: Rule })[];
}

// Loaders differ on what the default of a CommonJS module is.
const LayoutBuilder = layoutModule.default ?? layoutModule;

/** What to give pdfmake as the font of text in this lettering. */
export const fontName = ({ style, size, accented }: Lettering) => JSON.stringify({ style, size, accented });

const printed = (marked: string) => marked.replaceAll(WORD_JOINER, "").replaceAll("\u00a0", " ");

export function layOutPages({ frame, template, type }: OpenBook, content: Content): ProsePage[] {
  // Every line takes its height from one face, so that a character from another cannot move a baseline.
  const { ascent, descent } = fontFor(template.styles.text).metrics;
  const fonts = new Map<string, ProseFont>();
  const provideFont = (name: string) =>
    cached(fonts, name, () => {
      const lettering: Lettering = JSON.parse(name);
      const widths = new Map<string, number>();
      return {
        lettering,
        ascender: ascent,
        lineHeight: (size) => ((ascent - descent) / 1000) * size,
        widthOfString: (text) => cached(widths, text, () => type.width(printed(text), lettering)),
      };
    });
  const size = { width: frame.textWidth, height: frame.height, orientation: "portrait" };
  const margins = { left: 0, right: 0, top: frame.top, bottom: frame.height - frame.bottom };
  const font = fontName({ style: "text", size: template.proseSize });
  return new LayoutBuilder(size, margins).layoutDocument(content, { provideFont }, {}, { font });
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
