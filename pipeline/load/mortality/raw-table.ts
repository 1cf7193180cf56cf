import type { Selectors } from "./selectors.js";

// What every reader returns: text as found, with its place. Checking and arithmetic come later, once.

export const COLUMN_KINDS = ["qx", "px", "lx", "dx", "mx"] as const;
export type ColumnKind = (typeof COLUMN_KINDS)[number];

export interface AgeLabel {
  readonly age: number;
  /** The other end of a label such as "5-9". */
  readonly until?: number;
  /** True for "110+" and "100 and over". */
  readonly open?: boolean;
}

export interface RawRow extends AgeLabel {
  /** Such as "line 12". */
  readonly place: string;
  /** One for each column. */
  readonly cells: readonly string[];
}

export interface RawColumn {
  readonly head: string;
  /** Absent when only the figures can tell. */
  readonly kind?: ColumnKind;
  /** 1,000 for a rate per thousand. */
  readonly per?: number;
}

export interface RawTable {
  /** What tells this table from the others in its file, such as `year` and `sex`. */
  readonly labels: Readonly<Record<string, string>>;
  readonly title?: string;
  readonly columns: readonly RawColumn[];
  readonly rows: readonly RawRow[];
  readonly warnings: readonly string[];
}

export interface MortalityFile {
  readonly bytes: Buffer;
  /** Decoded on first use. */
  text(): string;
}

export interface Reader {
  readonly format: string;
  recognises(file: MortalityFile): boolean;
  read(file: MortalityFile, selectors: Selectors): RawTable[] | Promise<RawTable[]>;
}
