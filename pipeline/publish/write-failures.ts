import { errorCode, InputError, messageOf, printable } from "../errors.js";

const NO_ROOM: Record<string, string> = {
  ENOSPC: "the disk is full (no space left on device). Free some space, and run again.",
  EDQUOT: "the disk quota is used up. Free some space, and run again.",
  EFBIG: "EFBIG: a file is larger than this disk or account allows.",
};

const WRONG_PLACE: Record<string, string> = {
  EROFS: "the file system is read-only.",
  EACCES: "permission denied.",
  EPERM: "permission denied. It may be read-only, locked, or open in another program.",
  EBUSY: "it is open in another program.",
  EEXIST: "a file stands where a folder is needed.",
  ENOTDIR: "a file stands where a folder is needed.",
  EISDIR: "a folder stands where a file is needed.",
  ENAMETOOLONG: "the name is too long.",
};

/** An error from a worker has lost its code, but still begins with it. */
const codeOf = (error: unknown) => errorCode(error) ?? /^E[A-Z]+(?=:)/.exec(messageOf(error))?.[0] ?? "";

/** Undefined for a failure of any other kind. */
export function lackOfRoom(error: unknown): string | undefined {
  return NO_ROOM[codeOf(error)];
}

export function whyNotWritten(error: unknown): string {
  return lackOfRoom(error) ?? WRONG_PLACE[codeOf(error)] ?? printable(messageOf(error));
}

/** A place that the user chose and that cannot be written is bad input. A disk that is full or failing is not. */
export function writeFailure(subject: string, error: unknown, advice = ""): Error {
  const message = `${printable(subject)}: ${whyNotWritten(error)}`;
  return codeOf(error) in WRONG_PLACE ? new InputError(`${message} ${advice}`.trimEnd()) : new Error(message);
}
