import { rmSync } from "node:fs";
import { crc32 } from "node:zlib";
import { FileWriter, readInChunks, writeDigested } from "../../publish/files.js";
import { deflatePiece, writeZip, type ZipEntry } from "../../publish/zip.js";
import { type CsvPart, emitCsvPart } from "../../render/csv/csv-files.js";
import type { Volume } from "../../volume.js";

/** Writes whole CSVs. The result of each is the CRC that the zip needs. */
export async function writeCsvs(
  volume: Volume,
  orders: readonly { parts: readonly CsvPart[]; path: string; deflatedPath: string }[],
) {
  const written = [];
  for (const { parts, path, deflatedPath } of orders)
    written.push(await writeChecked(path, (write) => emitTwice(volume, parts, write, deflatedPath)));
  return written;
}

export function writeCsvPart(volume: Volume, part: CsvPart, plainPath: string, deflatedPath: string): void {
  const plain = new FileWriter(plainPath);
  try {
    emitTwice(volume, [part], plain.write, deflatedPath);
  } finally {
    plain.close();
  }
}

/** Gives what `writeCsvs` would give for the file. */
export function joinCsv(_: Volume, partPaths: readonly string[], path: string) {
  return writeChecked(path, (write) => {
    for (const partPath of partPaths) {
      readInChunks(partPath, write);
      rmSync(partPath);
    }
  });
}

export function zipCsvs(_: Volume, entries: readonly ZipEntry[], date: Date | undefined, path: string) {
  return writeDigested(path, (write) => writeZip(entries, date, write));
}

/** Plain, and compressed for the zip while the bytes are still in the cache. */
function emitTwice(volume: Volume, parts: readonly CsvPart[], write: (chunk: Buffer) => void, deflatedPath: string) {
  const deflated = new FileWriter(deflatedPath);
  try {
    for (const part of parts) {
      emitCsvPart(volume, part, (chunk) => {
        write(chunk);
        deflated.write(deflatePiece(chunk));
      });
    }
  } finally {
    deflated.close();
  }
}

function writeChecked(path: string, produce: (write: (chunk: Buffer) => void) => void) {
  return writeDigested(path, (write) => {
    let crc = 0;
    produce((chunk) => {
      write(chunk);
      crc = crc32(chunk, crc);
    });
    return crc;
  });
}
