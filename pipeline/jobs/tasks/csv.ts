import { rmSync } from "node:fs";
import { crc32 } from "node:zlib";
import { FileWriter, readInChunks, writeDigested } from "../../publish/files.js";
import { deflatePiece, writeZip, type ZipEntry } from "../../publish/zip.js";
import { type CsvPart, emitCsvPart } from "../../render/csv/csv-files.js";
import type { Volume } from "../../volume.js";

/** Writes part of a CSV, and the same bytes compressed for the zip while they are still in the cache. */
export function writeCsvPart(volume: Volume, part: CsvPart, plainPath: string, deflatedPath: string): void {
  const [plain, deflated] = [new FileWriter(plainPath), new FileWriter(deflatedPath)];
  try {
    emitCsvPart(volume, part, (chunk) => {
      plain.write(chunk);
      deflated.write(deflatePiece(chunk));
    });
  } finally {
    plain.close();
    deflated.close();
  }
}

/** Its result is the CRC that the zip needs. */
export function joinCsv(_: Volume, partPaths: readonly string[], path: string) {
  return writeDigested(path, (write) => {
    let crc = 0;
    for (const partPath of partPaths) {
      readInChunks(partPath, (chunk) => {
        write(chunk);
        crc = crc32(chunk, crc);
      });
      rmSync(partPath);
    }
    return crc;
  });
}

export function zipCsvs(_: Volume, entries: readonly ZipEntry[], date: Date | undefined, path: string) {
  return writeDigested(path, (write) => writeZip(entries, date, write));
}
