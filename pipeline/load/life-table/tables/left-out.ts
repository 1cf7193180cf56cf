import { countOf, distinct } from "../../../collections.js";
import { quote } from "../../../errors.js";
import { capitalised, counted } from "../../../words.js";
import type { AgeLabel } from "../../lexicon/ages.js";
import { hasDecimals, isFigure } from "../../lexicon/figures.js";
import { isPeriod, symbolIn } from "../../lexicon/heads.js";
import type { Row } from "../../text/rows.js";
import { firstFew } from "../first-few.js";
import { type AgeSeries, rowsOfSeries } from "../grids/grids.js";
import { columnInWords } from "../judge/column-tests.js";
import { ageHeadsOf, type ColumnEvidence } from "../judge/evidence.js";
import { doubtOnFirstAge } from "../judge/first-age.js";
import { mayShareTable, mayShareYear } from "../judge/proposals.js";
import { finiteValues } from "../judge/shape.js";
import { positionsOf } from "../judge/table-heads.js";
import type { ColumnBeside, SheetSearch } from "../raw-table.js";
import { SEARCH_LIMITS, THRESHOLDS } from "../thresholds.js";
import type { OfferedTable } from "./offers.js";

// Accounts for the figures in or beside a table that no table uses.

export function leftOutOf(offer: OfferedTable, own: readonly AgeSeries[], search: SheetSearch): string[] {
  const { grid, judgement } = offer;
  const [untried] = grid.panel.untried;
  const { rows } = own[0]!.stack.pieces[0]!;
  const strays = straysBeside(own);
  const notices = [
    search.firstAge === undefined && firstAgeNotice(offer, search),
    judgement.isRationed &&
      `Each column was compared only with the ${SEARCH_LIMITS.columnsCompared} nearest to it, so any check further off was missed.`,
    countOf(strays, ({ cells }) => hasDecimals(cells[grid.panel.ageColumn] ?? "")) >= THRESHOLDS.fewestFigures &&
      "The ages go by parts of a year. If the rates are for those shorter steps, they are too low as yearly ones: scale= multiplies them.",
    rowsLeftOut(strays, "having no age of the table", search, grid.panel.ageColumn),
    rowsLeftOut(grid.panel.mislabelled, "having a label that no other row has", search),
    search.firstAge !== undefined &&
      `The ages are counted from ${rows[0]!.cells.at(-1)} on ${search.rowWord} ${rows[0]!.line} to ${rows.at(-1)!.cells.at(-1)} on ${search.rowWord} ${rows.at(-1)!.line}.`,
    untried &&
      `Only ${counted(SEARCH_LIMITS.keyColumns, "column")} were tried as labels of the rows, and not those from ${search.columnWord} ${untried.index + 1}.`,
  ];
  return notices.flatMap((notice) => notice || []);
}

function firstAgeNotice({ grid: { panel }, judgement, table }: OfferedTable, search: SheetSearch): string | undefined {
  const head = ageHeadsOf(panel).join(" ");
  const numbers = `The numbers ${head ? `under ${quote(head)}` : `in ${search.columnWord} ${panel.ageColumn + 1}`}`;
  if (search.isRenumbered)
    return `${numbers} count the rows from 1, but the first rate is that of infancy, so the ages are taken to start at 0. first-age=1 overrules this.`;
  const doubt = doubtOnFirstAge(judgement, table);
  if (doubt === "birth-at-one")
    return "The first rate is as high as that of infancy, but stands at age 1. If it is for the first year of life, add age-rating=1.";
  return (
    doubt &&
    `${numbers} are taken for ages, though no head says so. If they count rows or years, give the first age by first-age=.`
  );
}

/** One notice for all the columns, or none if there are none. */
export function columnsLeftOut(columns: readonly ColumnBeside[], what: string): string[] {
  if (columns.length === 0) return [];
  const why = columns[0]!.isSetAside
    ? "since column= names another"
    : `as no part of ${what}. inspect --explain says why`;
  return [`The figures in ${firstFew(columns.map(({ name }) => name))} are left out, ${why}.`];
}

function rowsLeftOut(rows: readonly Row[], why: string, { rowWord }: SheetSearch, ageColumn = 0): string | undefined {
  const lines = rows.map(({ line, cells }) => `${line} (${quote(cells[ageColumn] || cells.find(Boolean)!)})`);
  if (rows.length === 0) return undefined;
  return `${capitalised(rowWord)}${rows.length > 1 ? "s" : ""} ${firstFew(lines)} ${rows.length > 1 ? "are" : "is"} left out, ${why}.`;
}

/** The columns that no table has. Under `column=`, also the rest of the table from which it takes one. */
export function columnsBeside({ grid, judgement, table }: OfferedTable, search: SheetSearch): ColumnBeside[] {
  const { evidence, tables, tests, ages } = judgement;
  const taken = positionsOf(table);
  const others = tables
    .filter(({ isWithheld }) => !isWithheld)
    .map(positionsOf)
    .filter((own) => !own.some((position) => taken.includes(position)));
  const ofOthers = new Set(others.flat());
  const restating = tests.filter(
    ({ rule, other }) => (rule === "derived" || rule === "repeats") && ofOthers.has(other!),
  );
  const used = new Set([...taken, ...ofOthers, ...restating.map(({ position }) => position)]);
  const [first] = taken.map((position) => evidence[position]!);
  const isTimingOfAnother = (column: ColumnEvidence) => symbolIn(column.head) === "a" && !mayShareTable(column, first!);
  const unused = evidence.filter(
    (column) =>
      !used.has(column.position) &&
      !isTimingOfAnother(column) &&
      finiteValues(column).length > 0 &&
      !restatesAges(column, ages),
  );
  const series = unused.map(({ position }) => grid.series[position]!);
  const rows = series.length > 0 ? rowsOfSeries(series, search.rowWord) : [];
  return unused.map((column, at) => ({
    name: columnInWords(column, search),
    head: column.head,
    cells: new Map(rows.filter(({ cells }) => cells[at]).map(({ age, cells }) => [age, cells[at]!])),
    mayCheck: search.column === undefined && mayShareYear(column, first!),
    isSetAside: search.column !== undefined,
    repeats: tests.find(({ rule, position }) => rule === "repeats" && position === column.position)?.reading,
  }));
}

/** True for ages within each interval, their widths, years of birth, or the numbers of the rows. */
function restatesAges({ values, index }: ColumnEvidence, ages: readonly AgeLabel[]): boolean {
  const closed = values.slice(0, -1);
  const ageAt = (row: number) => ages[row]!.age;
  const isAlways = (expected: (row: number) => number) => closed.every((value, row) => value === expected(row));
  const first = closed[0]!;
  return (
    closed.length > 1 &&
    (closed.every((value, row) => value! >= ageAt(row) && value! <= ageAt(row + 1)) ||
      isAlways((row) => ageAt(row + 1) - ageAt(row)) ||
      (isPeriod(String(first)) && isAlways((row) => first + ageAt(0) - ageAt(row))) ||
      (index === 0 && isAlways((row) => first + row * (closed[1]! - first))))
  );
}

/** Where tables are stacked in one block, only the rows that adjoin this one. */
function straysBeside(series: readonly AgeSeries[]): Row[] {
  const pieces = distinct(series.flatMap(({ stack }) => stack.pieces));
  return distinct(
    pieces.flatMap(({ rows, block, ageColumn, names }) => {
      let from = rows[0] === block.rows[0] ? 0 : rows[0]!.line;
      while (block.strays.some(({ line }) => line === from - 1)) from--;
      const to = rows.at(-1) === block.rows.at(-1) || block.ageColumns.length > 1 ? Infinity : rows.at(-1)!.line + 1;
      // A row may have an age in one panel, and none in another.
      const isAgeless = ({ cells }: Row) =>
        !cells[ageColumn] && Object.keys(names).some((column) => isFigure(cells[Number(column)]));
      const ageless = block.ageColumns.length > 1 ? block.rows.slice(0, SEARCH_LIMITS.tableRows).filter(isAgeless) : [];
      return [...ageless, ...block.strays.filter(({ line }) => line >= from && line <= to)];
    }),
  );
}
