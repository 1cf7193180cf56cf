import { readFileSync, statSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { errorCode, InputError, messageOf } from "../../errors.js";
import { mebibytes } from "../../limits.js";

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A user's file, unpacked if it is gzipped. Messages leave the path to the caller. */
export function readBytes(path: string, limit: number): Buffer {
  const tooLarge = new InputError(`the file is larger than the limit of ${mebibytes(limit)}.`);
  try {
    const stats = statSync(path);
    if (!stats.isFile())
      throw new InputError(stats.isDirectory() ? "this is a folder, not a file." : "not a regular file.");
    if (stats.size > limit) throw tooLarge;
    const bytes = readFileSync(path);
    return bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes, { maxOutputLength: limit }) : bytes;
  } catch (error) {
    if (error instanceof InputError) throw error;
    const code = errorCode(error);
    if (code === "ERR_BUFFER_TOO_LARGE") throw tooLarge;
    if (code === "ENOENT" || code === "ENOTDIR") throw new InputError("no such file.");
    throw new InputError(`cannot be read (${code === "EACCES" ? "permission denied" : messageOf(error)}).`);
  }
}

export function withoutExtension(fileName: string): string {
  return fileName.replace(/(.)\.\w+(\.gz)?$/, "$1");
}
