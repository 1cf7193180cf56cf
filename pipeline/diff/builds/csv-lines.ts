import { closeSync, openSync, readSync, statSync } from "node:fs";
import { InputError, messageOf, printable } from "../../errors.js";
import { mebibytes } from "../../limits.js";

const PIECE_BYTES = 2 ** 17;
const LONGEST_LINE = 2 ** 22;

/**
 * Whole lines of a file, from one byte up to another. They are decoded as Latin-1, so that a character is a byte;
 * `readable` gives what is to be shown its true characters.
 */
export interface Piece {
  readonly start: number;
  readonly end: number;
  readonly lines: readonly string[];
}

export const readable = (text: string) => (/[\x80-\xff]/.test(text) ? Buffer.from(text, "latin1").toString() : text);

function readAt(path: string, start: number, buffer: Buffer): Buffer {
  try {
    const file = openSync(path, "r");
    try {
      return buffer.subarray(0, readSync(file, buffer, 0, buffer.length, start));
    } finally {
      closeSync(file);
    }
  } catch (error) {
    throw new InputError(`${printable(path)}: cannot be read (${messageOf(error)}).`);
  }
}

const scratch = [0, 1].map(() => Buffer.allocUnsafe(PIECE_BYTES)) as [Buffer, Buffer];

export function haveSameBytes(a: string, b: string): boolean {
  const { size } = statSync(a);
  if (size !== statSync(b).size) return false;
  for (let start = 0; start < size; start += PIECE_BYTES)
    if (!readAt(a, start, scratch[0]).equals(readAt(b, start, scratch[1]))) return false;
  return true;
}

/** The piece that begins at `start`. Undefined at the end of the file. */
export function pieceAt(path: string, start: number, buffer = scratch[0]): Piece | undefined {
  const bytes = readAt(path, start, buffer);
  const length = bytes.length < buffer.length ? bytes.length : bytes.lastIndexOf("\n") + 1;
  if (bytes.length === 0) return undefined;
  if (length > 0) return { start, end: start + length, lines: bytes.toString("latin1", 0, length).split("\n") };
  if (buffer.length < LONGEST_LINE) return pieceAt(path, start, Buffer.allocUnsafe(LONGEST_LINE));
  throw new InputError(
    `${printable(path)}: this is not a table of ours: it has a line of over ${mebibytes(LONGEST_LINE)}.`,
  );
}

/** Undefined for a blank line. */
export const rowOf = (line: string) => (line.endsWith("\r") ? line.slice(0, -1) : line) || undefined;

/** Reads a file's rows in order, holding one piece at a time. */
export class RowReader {
  private piece: Piece;
  private index = 0;

  constructor(
    readonly path: string,
    start = 0,
  ) {
    this.piece = { start, end: start, lines: [] };
  }

  /** The row that the reader stands at. Undefined at the end. */
  get row(): string | undefined {
    for (;;) {
      for (; this.index < this.piece.lines.length; this.index++) {
        const row = rowOf(this.piece.lines[this.index]!);
        if (row) return row;
      }
      const next = pieceAt(this.path, this.piece.end);
      if (!next) return undefined;
      [this.piece, this.index] = [next, 0];
    }
  }

  /** The same, moving on past it. */
  take(): string | undefined {
    const { row } = this;
    this.index++;
    return row;
  }

  /** The byte at which the reader stands. */
  get offset(): number {
    const { start, end, lines } = this.piece;
    return Math.min(
      end,
      lines.slice(0, this.index).reduce((bytes, line) => bytes + line.length + 1, start),
    );
  }

  countRest(): number {
    let count = 0;
    while (this.take() !== undefined) count++;
    return count;
  }
}

/** Only a curve's label is ever quoted. */
export function cellsOf(row: string): string[] {
  return row.includes('"') ? row.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/, 100) : row.split(",");
}
