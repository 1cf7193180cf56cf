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
  statSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { errorCode } from "../errors.js";
import { writeFailure } from "./write-failures.js";

export interface Digest {
  readonly sha256: string;
  readonly bytes: number;
}

export type Write = (bytes: Uint8Array | string) => void;

const CHUNK_BYTES = 2 ** 20;

/** With its parents. Node's own recursive mkdir reports a read-only disk or a spent quota as "no such file". */
export function makeFolder(path: string): void {
  const isMade = () => statSync(path, { throwIfNoEntry: false })?.isDirectory();
  if (isMade()) return;
  if (dirname(path) !== path) makeFolder(dirname(path));
  try {
    mkdirSync(path);
  } catch (error) {
    // Another worker may have made it meanwhile.
    if (!isMade()) throw error;
  }
}

/** A file written a piece at a time. A full disk can cut a write short without an error, so the rest is tried. */
export class FileWriter {
  private readonly descriptor: number;

  constructor(path: string) {
    makeFolder(dirname(path));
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
    throw errorCode(error) ? writeFailure(`${path}: cannot be written`, error) : error;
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
