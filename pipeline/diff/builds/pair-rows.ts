import { cached } from "../../collections.js";
import { cellsOf, pieceAt, type RowReader, rowOf } from "./csv-lines.js";

/** This many new rows are held while their old ones are looked for. */
const ROWS_IN_A_WINDOW = 100_000;

export interface RowCounts {
  rowsAdded: number;
  rowsRemoved: number;
}

/**
 * The rows that have the same key in both files but differ, in the order of the new file, in memory that does not
 * grow with them. Rows without a partner are added to `counts`.
 */
export function* changedRows(
  old: RowReader,
  now: RowReader,
  keyCount: number,
  counts: RowCounts,
): Generator<[string, string]> {
  // Most often the same rows stand in the same order.
  for (let [a, b] = [old.row, now.row]; a !== undefined && b !== undefined; [a, b] = [old.row, now.row]) {
    if (a !== b) {
      if (keyOf(a, keyCount) !== keyOf(b, keyCount)) break;
      yield [a, b];
    }
    old.take();
    now.take();
  }
  const index = new OldRows(old, keyCount);
  for (;;) {
    const window: string[] = [];
    while (window.length < ROWS_IN_A_WINDOW && now.row !== undefined) window.push(now.take()!);
    if (window.length === 0) break;
    const partners = index.partnersOf(window);
    for (let position = 0; position < window.length; position++) {
      const [partner, row] = [partners[position], window[position]!];
      if (partner === undefined) counts.rowsAdded++;
      else if (partner !== true) yield [partner, row];
    }
  }
  counts.rowsRemoved += index.unmatched;
}

function keyOf(row: string, keyCount: number): string {
  if (row.includes('"')) return cellsOf(row).slice(0, keyCount).join();
  let end = -1;
  for (let column = 0; column < keyCount; column++) {
    end = row.indexOf(",", end + 1);
    if (end < 0) return row;
  }
  return row.slice(0, Math.max(0, end));
}

/** The least and the most of each key column, among some rows. */
interface Bounds {
  readonly least: number[];
  readonly most: number[];
}

interface OldPiece extends Bounds {
  readonly start: number;
  /** A bit for each line that has found its partner. */
  readonly taken: Uint8Array;
  left: number;
}

/**
 * The rest of the old file, left on disk. Each piece is known by the range of its keys, so that rows in order are read
 * again only a few times, and rows in any other order are still found.
 */
class OldRows {
  private readonly pieces: OldPiece[] = [];
  private readonly labels = new Map<string, number>();
  private readonly path: string;

  constructor(
    reader: RowReader,
    private readonly keyCount: number,
  ) {
    this.path = reader.path;
    for (let piece = pieceAt(this.path, reader.offset); piece; piece = pieceAt(this.path, piece.end)) {
      const rows = piece.lines.map(rowOf).filter((row) => row !== undefined);
      const taken = new Uint8Array(Math.ceil(piece.lines.length / 8));
      this.pieces.push({ ...this.boundsOf(rows), start: piece.start, taken, left: rows.length });
    }
  }

  get unmatched(): number {
    return this.pieces.reduce((rows, { left }) => rows + left, 0);
  }

  /** For each new row: the old one if it differs, true if it is the same, or nothing. An old row is given once. */
  partnersOf(window: readonly string[]): (string | true | undefined)[] {
    const partners = new Array<string | true | undefined>(window.length);
    const { least, most } = this.boundsOf(window);
    const overlaps = (piece: OldPiece) =>
      least.every((low, column) => low <= piece.most[column]! && piece.least[column]! <= most[column]!);
    const near = this.pieces.filter((piece) => piece.left > 0 && overlaps(piece));
    if (near.length === 0) return partners;
    // Rows that repeat a key are paired in order.
    const firstWith = new Map<string, number>();
    const nextAlike = new Int32Array(window.length);
    for (let position = window.length - 1; position >= 0; position--) {
      const key = keyOf(window[position]!, this.keyCount);
      nextAlike[position] = firstWith.get(key) ?? -1;
      firstWith.set(key, position);
    }
    let waiting = window.length;
    for (const piece of near) {
      if (waiting === 0) break;
      const lines = pieceAt(this.path, piece.start)?.lines ?? [];
      for (let line = 0; line < lines.length; line++) {
        const row = piece.taken[line >> 3]! & (1 << (line & 7)) ? undefined : rowOf(lines[line]!);
        if (row === undefined) continue;
        const key = keyOf(row, this.keyCount);
        const position = firstWith.get(key) ?? -1;
        if (position < 0) continue;
        firstWith.set(key, nextAlike[position]!);
        // A slice would keep its whole piece in memory, and scattered rows would then keep the whole file.
        partners[position] = row === window[position] || (near.length > 64 ? copyOf(row) : row);
        piece.taken[line >> 3]! |= 1 << (line & 7);
        piece.left--;
        waiting--;
      }
    }
    return partners;
  }

  private boundsOf(rows: readonly string[]): Bounds {
    const [least, most] = [Infinity, -Infinity].map((start) => Array<number>(this.keyCount).fill(start)) as [
      number[],
      number[],
    ];
    for (const row of rows) {
      const cells = cellsOf(row);
      for (let column = 0; column < this.keyCount; column++) {
        const rank = this.rankOf(cells[column] ?? "");
        if (rank < least[column]!) least[column] = rank;
        if (rank > most[column]!) most[column] = rank;
      }
    }
    return { least, most };
  }

  /** A curve's label comes after every rate, in the order that the labels are met. */
  private rankOf(cell: string): number {
    const number = Number(cell);
    return Number.isNaN(number)
      ? (this.labels.get(cell) ?? cached(this.labels, copyOf(cell), () => 1e6 + this.labels.size))
      : number;
  }
}

const copyOf = (text: string) => Buffer.from(text, "latin1").toString("latin1");
