import { rmSync } from "node:fs";
import { crc32 } from "node:zlib";
import { FileWriter, readInChunks, writeDigested } from "../../publish/files.js";
import { deflatePiece, writeZip, type ZipEntry, type ZipPiece } from "../../publish/zip.js";
import { type CsvPart, emitCsvPart } from "../../render/csv/csv-files.js";
import type { Volume } from "../../volume.js";

/** Writes part of a CSV, and the same bytes compressed for the zip while they are still in the cache. */
export function writeCsvPart(volume: Volume, part: CsvPart, stem: string): { path: string; piece: ZipPiece } {
  const [path, deflatedPath] = [`${stem}.plain`, `${stem}.deflated`];
  const [plain, deflated] = [new FileWriter(path), new FileWriter(deflatedPath)];
  const piece = { path: deflatedPath, crc: 0, bytes: 0 };
  try {
    emitCsvPart(volume, part, (chunk) => {
      plain.write(chunk);
      deflated.write(deflatePiece(chunk));
      piece.crc = crc32(chunk, piece.crc);
      piece.bytes += chunk.length;
    });
    return { path, piece };
  } finally {
    plain.close();
    deflated.close();
  }
}

export function joinCsv(_: Volume, partPaths: readonly string[], path: string) {
  return writeDigested(path, (write) => {
    for (const partPath of partPaths) {
      readInChunks(partPath, write);
      rmSync(partPath);
    }
  });
}

export function zipCsvs(_: Volume, entries: readonly ZipEntry[], date: Date | undefined, path: string) {
  return writeDigested(path, (write) => writeZip(entries, date, write));
}
