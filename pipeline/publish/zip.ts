import { constants, crc32, deflateRawSync } from "node:zlib";
import { Zip, type ZipInputFile } from "fflate";
import { QUICK_DEFLATE } from "../render/deflate.js";
import { readInChunks, type Write } from "./files.js";

/** The CRC and the size of a file before it is compressed. */
interface Checked {
  readonly crc: number;
  readonly bytes: number;
}

export interface ZipEntry extends Checked {
  readonly name: string;
  /** The files that hold, in order, what `deflatePiece` gave. */
  readonly deflated: readonly string[];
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
  zipEach(entries, date, write, (entry, emit) => {
    for (const path of entry.deflated) readInChunks(path, emit);
    return entry;
  });
}

/** Compresses each file's text a piece at a time, as it is made. */
export function writeZipOfText(
  entries: readonly { name: string; text: Iterable<string> }[],
  date: Date | undefined,
  write: Write,
): void {
  zipEach(entries, date, write, ({ text }, emit) => {
    const whole = { crc: 0, bytes: 0 };
    for (const piece of text) {
      const bytes = Buffer.from(piece);
      emit(deflatePiece(bytes));
      whole.crc = crc32(bytes, whole.crc);
      whole.bytes += bytes.length;
    }
    return whole;
  });
}

function zipEach<Entry extends { name: string }>(
  entries: readonly Entry[],
  date: Date | undefined,
  write: Write,
  deflate: (entry: Entry, emit: (deflated: Uint8Array) => void) => Checked,
): void {
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    write(bytes);
  });
  for (const entry of entries) {
    const file: ZipInputFile = {
      filename: entry.name,
      size: 0,
      crc: 0,
      compression: DEFLATED,
      mtime: localNoon(date),
      ...FROM_UNIX,
    };
    zip.add(file);
    const { crc, bytes } = deflate(entry, (chunk) => file.ondata!(null, chunk as Uint8Array<ArrayBuffer>, false));
    // A zip records these after the data.
    Object.assign(file, { crc, size: bytes });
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
