import { chunks } from "../../collections.js";
import { FileWriter } from "../../publish/files.js";
import type { Outline } from "../../render/pdf/bind/bind-book.js";
import { openBook } from "../../render/pdf/book.js";
import { drawTablePages, type PageBatch } from "../../render/pdf/draw/table-pages.js";
import { planBook } from "../../render/pdf/layout/paginate.js";
import type { Volume } from "../../volume.js";

const PAGES_IN_A_BATCH = 100;

/** The plan is only for other tasks. As JSON it passes between threads as one string, and not object by object. */
export function planPages(volume: Volume) {
  const { pages, tables, entries, index } = planBook(openBook(volume));
  const batches = chunks(pages, PAGES_IN_A_BATCH).map(
    (some): PageBatch => ({
      pages: some,
      tables: tables.slice(some[0]!.blocks[0]!.table - 1, some.at(-1)!.blocks.at(-1)!.table),
    }),
  );
  return {
    batches: batches.map((batch) => JSON.stringify(batch)),
    outline: JSON.stringify({ plan: { entries, index }, tablePageCount: pages.length } satisfies Outline),
  };
}

/** The pages wait on disk for the binder, so memory does not grow with the book. */
export function drawPages(volume: Volume, batch: string, path: string) {
  const file = new FileWriter(path);
  const lengths: number[] = [];
  try {
    const drawn = drawTablePages(volume, JSON.parse(batch), (page) => {
      file.write(page);
      lengths.push(page.length);
    });
    return { ...drawn, path, lengths };
  } finally {
    file.close();
  }
}
