import { readFileSync, rmSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { writeDigested } from "../../publish/files.js";
import { lookupScript } from "../../render/lookup/lookup-data.js";
import { pagePicture, typicalFolio } from "../../render/page-picture.js";
import { type Binding, bindBook } from "../../render/pdf/bind/bind-book.js";
import { openBook } from "../../render/pdf/book.js";
import type { DrawnBatch } from "../../render/pdf/draw/table-pages.js";
import type { Volume } from "../../volume.js";

interface StoredPages extends DrawnBatch {
  readonly path: string;
  readonly lengths: readonly number[];
}

/** Writes the PDF. It also gives what the download page needs of the book: its look-up data, and a picture of a page. */
export async function bindPdf(
  volume: Volume,
  outline: string,
  batches: readonly StoredPages[],
  rest: Pick<Binding, "appendices" | "version" | "date">,
  path: string,
) {
  const binding: Binding = { ...JSON.parse(outline), ...rest, volume, batches };
  const { plan } = binding;
  const { frame, template } = openBook(volume);
  const folio = typicalFolio(volume, plan.index);
  let operators: Buffer | undefined;
  const pages = pagesIn(batches, (page, own) => {
    if (own === folio) operators = inflateSync(page);
  });
  const pdf = await writeDigested(path, (write) => bindBook(binding, pages, write));
  const fontUse = new Map(batches.flatMap((batch) => [...batch.fontUse]));
  const { frontPages } = pdf.result;
  return {
    ...pdf,
    lookup: lookupScript(volume, { inPounds: template.money === "pounds", index: plan.index, frontPages }),
    picture:
      operators &&
      pagePicture({
        title: `${volume.title}, page ${folio}`,
        operators,
        size: [frame.width, frame.height],
        styleOf: (key) => fontUse.get(key)!.style,
      }),
  };
}

function* pagesIn(stored: readonly StoredPages[], see: (page: Buffer, folio: number) => void): Generator<Uint8Array> {
  let folio = 0;
  for (const { path, lengths } of stored) {
    const bytes = readFileSync(path);
    rmSync(path);
    let start = 0;
    for (const length of lengths) {
      const page = bytes.subarray(start, start + length);
      see(page, ++folio);
      yield page;
      start += length;
    }
  }
}
