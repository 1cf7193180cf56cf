import { agesTakenForDate } from "../../lexicon/ages.js";
import { isFigure } from "../../lexicon/figures.js";
import { isPeriod } from "../../lexicon/heads.js";
import { DITTO } from "../../lexicon/marks.js";
import type { Row } from "../../text/rows.js";
import { SEARCH_LIMITS } from "../thresholds.js";

// Restores the ages and labels that a printer has shortened, or a spreadsheet has altered.

const LONE_DITTO = new RegExp(`^${DITTO}$`);

/** A ditto mark takes the age or label above it. Under a figure it may mean none, and so is left to be reported. */
export function withDittosFilled(rows: readonly Row[], ageColumns: readonly number[]): readonly Row[] {
  const hasDitto = ({ cells }: Row) => cells.some((cell) => LONE_DITTO.test(cell));
  if (!rows.slice(0, SEARCH_LIMITS.tableRows).some(hasDitto)) return rows;
  const isRepeatable = (cell: string | undefined, column: number): cell is string =>
    cell !== undefined && (ageColumns.includes(column) || isPeriod(cell) || (/\p{L}/u.test(cell) && !isFigure(cell)));
  let above: readonly string[] = [];
  return rows.map(({ line, cells }) => {
    above = cells.map((cell, column) =>
      LONE_DITTO.test(cell) && isRepeatable(above[column], column) ? above[column]! : cell,
    );
    return { line, cells: above };
  });
}

/** A spreadsheet takes the ages "5-9" for a date, and saves them as one. */
export function withAgesFromDates(rows: readonly Row[], ageColumns: readonly number[]): readonly Row[] {
  const hasDate = ({ cells }: Row) => ageColumns.some((column) => agesTakenForDate(cells[column]));
  if (!rows.slice(0, SEARCH_LIMITS.tableRows).some(hasDate)) return rows;
  const restored = (cell: string, column: number) => (ageColumns.includes(column) && agesTakenForDate(cell)) || cell;
  return rows.map(({ line, cells }) => ({ line, cells: cells.map(restored) }));
}
