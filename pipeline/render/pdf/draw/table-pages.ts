import { deflateSync } from "node:zlib";
import { cached } from "../../../collections.js";
import type { Volume } from "../../../volume.js";
import { QUICK_DEFLATE } from "../../deflate.js";
import { openBook } from "../book.js";
import { partsFinder } from "../layout/paginate.js";
import type { PagePlan, TablePlan } from "../layout/plan.js";
import { Canvas, type FontUse } from "./canvas.js";
import { ContentStream } from "./content-stream.js";
import { RowWriter } from "./row-writer.js";
import { drawFoot, drawRunningHead } from "./running-head.js";
import { drawBlock } from "./table-block.js";
import { type FigureSource, figureSource } from "./table-figures.js";

/** Consecutive pages, with the tables that stand on them. */
export interface PageBatch {
  readonly pages: readonly PagePlan[];
  readonly tables: readonly TablePlan[];
}

export interface DrawnBatch {
  readonly figures: number;
  readonly fontUse: FontUse;
}

export const deflatePage = (content: Buffer) => deflateSync(content, QUICK_DEFLATE);

/** Draws pages one at a time, handing each to `emit` as a compressed content stream. */
export function drawTablePages(volume: Volume, { pages, tables }: PageBatch, emit: (page: Buffer) => void): DrawnBatch {
  const book = openBook(volume);
  const stream = new ContentStream();
  const writer = new RowWriter(book, stream);
  const partsFor = partsFinder(book);
  const sources = new Map<TablePlan, FigureSource>();
  const fontUse: FontUse = new Map();
  let figures = 0;
  for (const { folio, head, foot, rowHeight, blocks } of pages) {
    const canvas = new Canvas(book, folio % 2 === 1, fontUse, stream);
    drawRunningHead(canvas, String(folio), head);
    for (const block of blocks) {
      const table = tables[block.table - tables[0]!.number]!;
      if (!sources.has(table)) sources.clear();
      const figuresOf = cached(sources, table, () => figureSource(volume, table));
      figures += drawBlock(canvas, writer, { block, table, part: partsFor(table)[block.part]!, figuresOf, rowHeight });
    }
    drawFoot(canvas, foot);
    emit(deflatePage(stream.take()));
  }
  return { figures, fontUse };
}
