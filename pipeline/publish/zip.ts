import { constants, deflateRawSync } from "node:zlib";
import { Zip, type ZipInputFile } from "fflate";
import { sum } from "../collections.js";
import { QUICK_DEFLATE } from "../render/deflate.js";
import { type Checked, crcOfWhole } from "./crc.js";
import { readInChunks, type Write } from "./files.js";

/** A file of what `deflatePiece` gave, with the CRC and the size of what it was given. */
export interface ZipPiece extends Checked {
  readonly path: string;
}

export interface ZipEntry {
  readonly name: string;
  readonly pieces: readonly ZipPiece[];
}

const DEFLATED = 8;
// unzip takes names from an MS-DOS host to be in its code page, even when they are marked as UTF-8.
const FROM_UNIX = { os: 3, attrs: 0o100644 << 16 };
const LAST_BLOCK = Uint8Array.of(3, 0);

/** Pieces that end on a byte boundary can be compressed by different workers and simply laid end to end. */
export function deflatePiece(bytes: Uint8Array): Buffer {
  return deflateRawSync(bytes, { ...QUICK_DEFLATE, finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 2 ** 19 });
}

export function writeZip(entries: readonly ZipEntry[], date: Date | undefined, write: Write): void {
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    write(bytes);
  });
  for (const { name, pieces } of entries) {
    const [size, crc] = [sum(pieces.map(({ bytes }) => bytes)), crcOfWhole(pieces)];
    const file: ZipInputFile = {
      filename: name,
      size,
      crc,
      compression: DEFLATED,
      mtime: localNoon(date),
      ...FROM_UNIX,
    };
    zip.add(file);
    for (const { path } of pieces)
      readInChunks(path, (chunk) => file.ondata!(null, chunk as Uint8Array<ArrayBuffer>, false));
    file.ondata!(null, LAST_BLOCK, true);
  }
  zip.end();
}

/** A zip holds local time from 1980 to 2099. Noon on the UTC date reads the same in every time zone. */
function localNoon(date = new Date(0)): Date {
  const year = date.getUTCFullYear();
  return year < 1980 || year > 2099
    ? new Date(1980, 0, 1, 12)
    : new Date(year, date.getUTCMonth(), date.getUTCDate(), 12);
}
