import { rmSync } from "node:fs";
import { crc32 } from "node:zlib";
import { FileWriter, readInChunks, writeDigested } from "../../publish/files.js";
import { deflatePiece, writeZip, type ZipEntry } from "../../publish/zip.js";
import { type SheetPart, writeSheetPart } from "../../render/csv/sheets.js";
import type { Volume } from "../../volume.js";

/** Writes part of a CSV, and the same bytes compressed for the zip while they are still in the cache. */
export function writeCsvPart(volume: Volume, part: SheetPart, plainPath: string, deflatedPath: string): void {
  const [plain, deflated] = [new FileWriter(plainPath), new FileWriter(deflatedPath)];
  try {
    writeSheetPart(volume, part, (chunk) => {
      plain.write(chunk);
      deflated.write(deflatePiece(chunk));
    });
  } finally {
    plain.close();
    deflated.close();
  }
}

export function joinCsv(partPaths: readonly string[], path: string) {
  return writeDigested(path, (write) => {
    let crc = 0;
    for (const partPath of partPaths) {
      readInChunks(partPath, (chunk) => {
        crc = crc32(chunk, crc);
        write(chunk);
      });
      rmSync(partPath);
    }
    return { crc };
  });
}

export function zipCsvs(entries: readonly ZipEntry[], date: Date | undefined, path: string) {
  return writeDigested(path, (write) => writeZip(entries, date, write));
}
