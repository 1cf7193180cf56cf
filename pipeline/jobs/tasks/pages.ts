import { FileWriter } from "../../publish/files.js";
import { openBook } from "../../render/pdf/book.js";
import { drawTablePages, type PageBatch } from "../../render/pdf/draw/table-pages.js";
import { planBook } from "../../render/pdf/layout/paginate.js";
import type { Volume } from "../../volume.js";

export function planPages(volume: Volume) {
  return planBook(openBook(volume));
}

/** The pages wait on disk for the binder, so memory does not grow with the book. */
export function drawPages(volume: Volume, batch: PageBatch, path: string) {
  const file = new FileWriter(path);
  const lengths: number[] = [];
  try {
    const drawn = drawTablePages(volume, batch, (page) => {
      file.write(page);
      lengths.push(page.length);
    });
    return { ...drawn, path, lengths };
  } finally {
    file.close();
  }
}
