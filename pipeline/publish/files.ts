import { createHash } from "node:crypto";
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { errorCode, InputError, printable } from "../errors.js";

export interface Digest {
  readonly sha256: string;
  readonly bytes: number;
}

export type Write = (bytes: Uint8Array | string) => void;

const CHUNK_BYTES = 2 ** 20;

/** A file written a piece at a time. A full disk can cut a write short without an error, so the rest is tried. */
export class FileWriter {
  private readonly descriptor: number;

  constructor(path: string) {
    mkdirSync(dirname(path), { recursive: true });
    this.descriptor = openSync(path, "w");
  }

  readonly write: Write = (data) => {
    const bytes = typeof data === "string" ? Buffer.from(data) : data;
    for (let done = 0; done < bytes.length; ) done += writeSync(this.descriptor, bytes, done);
  };

  close({ durable = false } = {}): void {
    try {
      if (durable) fsyncSync(this.descriptor);
    } finally {
      closeSync(this.descriptor);
    }
  }
}

/** Writes a file that is to be published, on to the disk itself, and gives its digest. */
export async function writeDigested<T>(
  path: string,
  produce: (write: Write) => T | Promise<T>,
): Promise<Digest & { result: T }> {
  const file = new FileWriter(path);
  const hash = createHash("sha256");
  let bytes = 0;
  try {
    const result = await produce((data) => {
      file.write(data);
      hash.update(data);
      bytes += Buffer.byteLength(data);
    });
    return { sha256: hash.digest("hex"), bytes, result };
  } finally {
    file.close({ durable: true });
  }
}

export function writePieces(path: string, pieces: Iterable<Uint8Array | string>): Promise<Digest> {
  return writeDigested(path, (write) => {
    for (const piece of pieces) write(piece);
  });
}

/** For files outside a build: they appear whole or not at all. */
export async function replaceFile(path: string, pieces: Iterable<string>): Promise<void> {
  const partial = join(dirname(path), `.${basename(path)}.${process.pid}.partial`);
  try {
    await writePieces(partial, pieces);
    renameSync(partial, path);
  } catch (error) {
    if (existsSync(partial)) rmSync(partial);
    if (!["ENOTDIR", "EEXIST", "EISDIR", "EACCES", "EROFS"].includes(errorCode(error) ?? "")) throw error;
    throw new InputError(`${printable(path)}: cannot be written. Its folder is a file, or is not yours to write in.`);
  }
}

const chunk = Buffer.allocUnsafe(CHUNK_BYTES);

/** Each chunk is valid only until `consume` returns. */
export function readInChunks(path: string, consume: (chunk: Buffer) => void): void {
  const descriptor = openSync(path, "r");
  try {
    for (let length = readSync(descriptor, chunk); length > 0; length = readSync(descriptor, chunk))
      consume(chunk.subarray(0, length));
  } finally {
    closeSync(descriptor);
  }
}

/** Undefined when there is no such file to read. */
export function checksumOf(path: string): string | undefined {
  const hash = createHash("sha256");
  try {
    readInChunks(path, (bytes) => hash.update(bytes));
  } catch {
    return undefined;
  }
  return hash.digest("hex");
}
