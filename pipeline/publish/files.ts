import { createHash } from "node:crypto";
import {
  closeSync,
  existsSync,
  fsync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { promisify } from "node:util";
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

const GATHERED_BYTES = 2 ** 16;

/** A file written a piece at a time. Small pieces are gathered, since each call to the system is slow. */
export class FileWriter {
  private readonly descriptor: number;
  private readonly gathered = Buffer.allocUnsafe(GATHERED_BYTES);
  private end = 0;

  /** `watch` is shown all that is written, in order. */
  constructor(
    path: string,
    private readonly watch?: (bytes: Uint8Array) => void,
  ) {
    makeFolder(dirname(path));
    this.descriptor = openSync(path, "w");
  }

  readonly write: Write = (data) => {
    const bytes = typeof data === "string" ? Buffer.from(data) : data;
    if (this.end + bytes.length > GATHERED_BYTES) this.flush();
    if (bytes.length > GATHERED_BYTES) this.send(bytes);
    else {
      this.gathered.set(bytes, this.end);
      this.end += bytes.length;
    }
  };

  close(): void {
    try {
      this.flush();
    } finally {
      closeSync(this.descriptor);
    }
  }

  private flush(): void {
    const bytes = this.gathered.subarray(0, this.end);
    this.end = 0;
    this.send(bytes);
  }

  /** A full disk can cut a write short without an error, so the rest is tried. */
  private send(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length; ) done += writeSync(this.descriptor, bytes, done);
    this.watch?.(bytes);
  }
}

/** Waits until the files are on the disk itself, as they must be before they are published. No worker is held up. */
export async function flushFiles(paths: readonly string[]): Promise<void> {
  for (const path of paths) {
    // Opened at once, so that the disk starts on it before the caller turns to other work.
    const descriptor = openSync(path, "r+");
    await promisify(fsync)(descriptor).finally(() => closeSync(descriptor));
  }
}

/** Writes a file that is to be published, and gives its digest. */
export async function writeDigested<T>(
  path: string,
  produce: (write: Write) => T | Promise<T>,
): Promise<Digest & { result: T }> {
  const hash = createHash("sha256");
  let bytes = 0;
  const file = new FileWriter(path, (written) => {
    hash.update(written);
    bytes += written.length;
  });
  let result: T;
  try {
    result = await produce(file.write);
  } finally {
    file.close();
  }
  return { sha256: hash.digest("hex"), bytes, result };
}

export function writePieces(path: string, pieces: Iterable<Uint8Array | string>): Promise<Digest> {
  return writeDigested(path, (write) => {
    for (const piece of pieces) write(piece);
  });
}

/** For files outside a build: they appear whole or not at all. */
export async function replaceFile(path: string, pieces: Iterable<Uint8Array | string>): Promise<void> {
  const partial = join(dirname(path), `.${basename(path)}.${process.pid}.partial`);
  try {
    const file = new FileWriter(partial);
    try {
      for (const piece of pieces) file.write(piece);
    } finally {
      file.close();
    }
    await flushFiles([partial]);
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
