// The place of every table on every page, settled before anything is drawn. Plain data, for the workers.

import { stepsBetween } from "../../../collections.js";
import type { Rate } from "../../../compute/interest.js";

export type Arrangement = "listing" | "ages" | "differences" | "grid";

export interface ColumnPlan {
  /** Which of the section's measures, or of the listing's columns. */
  readonly source: number;
  readonly rate?: Rate;
  readonly places: number;
  readonly significant?: number;
  readonly head: readonly string[];
  readonly width: number;
  /** From the figures' right edge to the column's. */
  readonly inset: number;
}

export interface TablePlan {
  readonly number: number;
  readonly section: number;
  readonly arrangement: Arrangement;
  readonly title: string;
  /** Such as "3 to 6 per cent.", or empty. */
  readonly rates: string;
  readonly titleLines: readonly string[];
  readonly captionLines: readonly string[];
  readonly headingHeight: number;
  readonly panels: number;
  /** From the left of the text to the left of the table. */
  readonly indent: number;
  readonly stub: { readonly head: readonly string[]; readonly width: number; readonly anchor: number };
  /** In a grid, one for each age across. */
  readonly columns: readonly ColumnPlan[];
  readonly headHeight: number;
}

/** Some rows of one part of a table, in panels side by side. */
export interface Block {
  readonly table: number;
  readonly part: number;
  readonly top: number;
  readonly opensTable: boolean;
  /** Where each panel's rows start, and where the last ends. */
  readonly breaks: readonly number[];
}

export interface PagePlan {
  readonly folio: number;
  readonly blocks: readonly Block[];
}

export interface PartEntry {
  readonly heading: string;
  /** The difference or the first age that it is looked up by, if the contents should show it. */
  readonly indexKey?: string;
  readonly folio: number;
}

export interface TableEntry {
  readonly number: number;
  readonly title: string;
  readonly rates: string;
  readonly folio: number;
  readonly indexHead: string;
  readonly parts: readonly PartEntry[];
}

export const ROWS_IN_A_GROUP = 5;
export const GROUP_GAP = 3.6;
export const ROWS_PADDING = 3;
export const PART_HEADING_HEIGHT = 17;
export const LINE_SPACING = 1.25;

export function rowTop(row: number, rowHeight: number): number {
  return ROWS_PADDING + row * rowHeight + Math.floor(row / ROWS_IN_A_GROUP) * GROUP_GAP;
}

export function rowsHeight(rows: number, rowHeight: number): number {
  return rowTop(rows - 1, rowHeight) + rowHeight + ROWS_PADDING;
}

export function deepestPanel(breaks: readonly number[]): number {
  return Math.max(...stepsBetween(breaks));
}
