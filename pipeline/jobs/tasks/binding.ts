import { readFileSync, rmSync } from "node:fs";
import { writeDigested } from "../../publish/files.js";
import { type Binding, bindBook } from "../../render/pdf/bind/bind-book.js";

interface StoredPages {
  readonly path: string;
  readonly lengths: readonly number[];
}

export function bindPdf(binding: Binding, stored: readonly StoredPages[], path: string) {
  return writeDigested(path, (write) => bindBook(binding, pagesIn(stored), write));
}

function* pagesIn(stored: readonly StoredPages[]): Generator<Uint8Array> {
  for (const { path, lengths } of stored) {
    const bytes = readFileSync(path);
    rmSync(path);
    let start = 0;
    for (const length of lengths) {
      yield bytes.subarray(start, start + length);
      start += length;
    }
  }
}
