import { median, range, stepsBetween } from "../../../collections.js";
import { InputError } from "../../../errors.js";
import { readAgeLabel } from "../../lexicon/ages.js";
import { isDashOrEmpty, isFigure, isMissingValue } from "../../lexicon/figures.js";
import { isPeriod } from "../../lexicon/heads.js";
import type { Row } from "../../text/rows.js";
import { THRESHOLDS } from "../thresholds.js";
import { firstRows } from "./age-columns.js";
import type { ReshapedRows } from "./reshape.js";

// Gives ages to rows that have none, or only their numbers.

/** Turns the numbers of the rows, from 1, into ages from 0. */
export function withAgesLowered(rows: readonly Row[], ageColumns: readonly number[]): Row[] {
  const lowered = (cell: string, column: number) => {
    const number = ageColumns.includes(column) && readAgeLabel(cell)?.age;
    return number ? String(number - 1) : cell;
  };
  return rows.map(({ line, cells }) => ({ line, cells: cells.map(lowered) }));
}

/** Ages go by the lines of the file, so that a blank or damaged row leaves a gap and moves no later figure. */
export function withAgesFrom(firstAge: number, lazy: readonly Row[]): ReshapedRows {
  const rows = withLongRowsDown(withDecimalCommasJoined(firstRows(lazy)));
  let start = rows.findIndex(
    ({ cells }) =>
      cells.some(isFigure) &&
      cells.every((cell) => !/\p{L}{2}/u.test(cell) || isMissingValue(cell)) &&
      !cells.filter(Boolean).every(isPeriod),
  );
  if (start < 0) throw new InputError("there are no figures for first-age to give ages to.", "no-table-found");
  // A first row that is only "NA" still has the first age.
  const isMissing = ({ cells }: Row) => cells.every(isMissingValue) && !cells.every(isDashOrEmpty);
  while (start > 0 && isMissing(rows[start - 1]!)) start--;
  const step = median(stepsBetween(rows.slice(start).map(({ line }) => line))) || 1;
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const { line: firstLine } = rows[start]!;
  const ageOf = ({ line, cells }: Row, at: number) => {
    if (at < start) return at === start - 1 ? "Age" : "";
    return cells.some(isFigure) ? String(firstAge + (line - firstLine) / step) : "";
  };
  // R heads a lone column "x", which is here no head of ages.
  const withoutX = (cell = "") => (cell === "x" ? "" : cell);
  return {
    rows: rows.map((row, at) => ({
      line: row.line,
      cells: [...range(0, width - 1).map((column) => withoutX(row.cells[column])), ageOf(row, at)],
    })),
    layout: `the rows are for one age after another, from ${firstAge}`,
    evidence: "first-age says so",
    needed: "no column that is headed as ages",
    line: firstLine,
    ageColumn: width,
  };
}

/** A few long lines each hold a table. Their figures are numbered as if each had its own line. */
function withLongRowsDown(rows: readonly Row[]): readonly Row[] {
  const width = rows[0]?.cells.length ?? 0;
  const isAcross = rows.length < THRESHOLDS.fewestFigures && width >= THRESHOLDS.fewestUnheadedRates;
  if (rows.length !== 1 && !isAcross) return rows;
  return range(0, width - 1).map((column) => ({
    line: column + 1,
    cells: rows.map(({ cells }) => cells[column] || "NA"),
  }));
}

/** A lone column of rates with decimal commas is cut in two at each comma. */
function withDecimalCommasJoined(rows: readonly Row[]): readonly Row[] {
  const isCut = ({ cells }: Row) => cells.length === 2 && cells[0] === "0" && /^\d+$/.test(cells[1]!);
  if (!rows.every((row) => row.cells.length === 1 || isCut(row))) return rows;
  return rows.map(({ line, cells }) => ({ line, cells: [cells.join(",")] }));
}
