import { countOf, distinct, groupBy, median, range, stepsBetween } from "../../../collections.js";
import { InputError } from "../../../errors.js";
import { LIMITS } from "../../../limits.js";
import { agesTakenForDate, isAgeHead, isLikelyAge, readAgeLabel, readUsualAge } from "../../lexicon/ages.js";
import { isDashOrEmpty, isFigure, isMissingValue } from "../../lexicon/figures.js";
import { isPeriod, isSummaryLabel } from "../../lexicon/heads.js";
import { DITTO } from "../../lexicon/marks.js";
import { sexNamed } from "../../lexicon/sexes.js";
import { checkSize, heldRow, leadingCells, type Row } from "../../text/rows.js";
import { SEARCH_LIMITS, THRESHOLDS } from "../thresholds.js";
import { firstRows } from "./age-columns.js";

// Brings other layouts to the usual one, in which each row of figures has its age and labels beside it.

export interface ReshapedRows {
  readonly rows: Row[];
  /** The layout that was found, its evidence and what that needed, for `--explain`. */
  readonly layout: string;
  readonly evidence: string;
  readonly needed: string;
  readonly line: number;
  /** True when rows and columns have changed places. */
  readonly isTransposed?: boolean;
  /** Present when the ages were not in the file. */
  readonly ageColumn?: number;
}

/** The sheet with its ages down the side, if it has them across the top. */
export function withAgesDown(rows: readonly Row[]): ReshapedRows | undefined {
  const top = rows.slice(0, THRESHOLDS.rowsToAgesAcross + 2).map(heldRow);
  for (const [index, { cells, line }] of top.slice(0, THRESHOLDS.rowsToAgesAcross).entries()) {
    const ages = withoutTotals(cells).map(withoutCode);
    const first = ages.findIndex((cell, column) => column > 0 && isLikelyAge(readAgeLabel(cell)));
    if (first < 0 || first > THRESHOLDS.labelsBeforeAgesAcross || !isRowOfAges(ages.slice(first), cells[first]!))
      continue;
    // A register has a record to a row: several labels, which may be numbers, and then coded heads such as "q65".
    const isRegister = first > 2 && ages[first + 1] !== cells[first + 1] && !cells.slice(0, first).some(isAgeHead);
    // Ages down the side as well would make it a select table.
    if (!isRegister && top[index + 1]?.cells.slice(0, first).some((cell) => isLikelyAge(readUsualAge(cell)))) continue;
    const isUnlabelled = first === 1 && isRowOfAges(ages, cells[0]!) && !isPeriod(top[index + 1]?.cells[0] ?? "");
    const table = isUnlabelled
      ? rows.slice(index).map((row) => ({ line: row.line, cells: ["", ...row.cells] }))
      : rows.slice(index);
    const isLong = isRegister || rows.length > LIMITS.columns;
    return {
      rows: isLong ? melted(table, first) : transposed(table, first),
      layout: "the ages run across the top",
      evidence: `its cells from column ${isUnlabelled ? 1 : first + 1} count up as ages do`,
      needed: `${THRESHOLDS.fewestAgesAcross} such ages (fewestAgesAcross)`,
      line,
      isTransposed: !isLong,
    };
  }
  return undefined;
}

const FUNCTION_AT_AGE = /^[qplm]x?_?(0|\d\d)/i;
/** R turns the heads "5-9" and "85+" into "X5.9" and "X85.". */
const withoutCode = (head: string) =>
  head
    .replace(/^X(\d+)\.(\d*)$/, (_, from, to) => (to ? `${from}-${to}` : `${from}+`))
    .replace(/^\p{L}+[_.([]?(\d{1,3}\+?)[)\]]?$/u, "$1");

/** A pivot table ends in a column of totals. */
const withoutTotals = (heads: readonly string[]) => (/tota|gesamt/i.test(heads.at(-1)!) ? heads.slice(0, -1) : heads);

/** By single years, by fives after 0 and 1, or in groups that meet. Fewer will do under a function's letter, as in "q67". */
function isRowOfAges(cells: readonly string[], firstHead: string): boolean {
  const labels = cells.filter(Boolean).map(readAgeLabel);
  const steps = stepsBetween(labels.map((label) => label?.age ?? Number.NaN));
  const meetsNext = (step: number, at: number) =>
    step > 0 && labels[at + 1]!.age - (labels[at]!.until ?? labels[at]!.age) <= 1;
  return (
    labels.length >= THRESHOLDS[FUNCTION_AT_AGE.test(firstHead) ? "fewestAges" : "fewestAgesAcross"] &&
    (steps.every(meetsNext) || steps.every((step, at) => step === 5 || (at < 2 && step < 5 && step > 0)))
  );
}

function transposed(rows: readonly Row[], firstAgeColumn: number): Row[] {
  checkSize(0, rows.length, 0);
  const held = rows.map(heldRow);
  const isWide = ({ cells }: Row) => countOf(cells, Boolean) > 2;
  const [ages, ...body] = held.filter(isWide);
  const asAge = (head: string) => (readAgeLabel(head) && !/^X\d+\./.test(head) ? head : withoutCode(head));
  // A column such as "All ages" labels nothing.
  const hasTotals = firstAgeColumn > 1 && isSummaryLabel(ages!.cells[firstAgeColumn - 1]!);
  const lastLabel = firstAgeColumn - (hasTotals ? 2 : 1);
  // R's "V1" only numbers its column.
  const ageHead = /^V\d/.test(ages!.cells[firstAgeColumn]!) ? "" : "Age";
  const turned = range(0, ages!.cells.length - 1).map((column) => {
    const corner = column === lastLabel ? ageHead : "";
    const first = column <= lastLabel ? corner : asAge(ages!.cells[column]!);
    return { line: column + 1, cells: [first, ...body.map(({ cells }) => cells[column] ?? "")] };
  });
  // A title over some of the rows, such as "Females", becomes a head over each of them.
  const titles = held.filter((row) => !isWide(row) && row.cells[0] && !isFigure(row.cells[0]));
  const over = body.map(({ line }) => titles.findLast((title) => title.line < line)?.cells[0] ?? "");
  const coded = ages!.cells.slice(firstAgeColumn).filter((head) => withoutCode(head) !== head);
  return [
    // The letter of heads such as "m0" says what the figures are, and so is kept as a title.
    ...(FUNCTION_AT_AGE.test(coded[0] ?? "") ? [{ line: 1, cells: [`${coded[0]} … ${coded.at(-1)}`] }] : []),
    ...(distinct(over).length > 1 ? [{ line: 1, cells: ["", ...over] }] : []),
    ...turned,
  ];
}

/** A row for each figure, with its labels and its age, so that each of the file's rows is a table. */
function melted(rows: readonly Row[], firstAgeColumn: number): Row[] {
  const { cells: heads, line } = heldRow(rows[0]!);
  checkSize(rows.length * (heads.length - firstAgeColumn), 0, 0);
  const ageColumns = range(firstAgeColumn, heads.length - 1).filter((column) => heads[column]);
  const ages = heads.map(withoutCode);
  const stem = /^\p{L}*/u.exec(heads[firstAgeColumn + 1]!)![0];
  const body = rows.slice(1).flatMap(({ line, cells }) => {
    const labels = cells.slice(0, firstAgeColumn);
    return ageColumns.map((column) => ({ line, cells: [...labels, ages[column]!, cells[column] ?? ""] }));
  });
  return [{ line, cells: [...heads.slice(0, firstAgeColumn), "Age", stem || "value"] }, ...body];
}

function levelOf(label: string): "year" | "age" | "sex" | "group" {
  if (isPeriod(label)) return "year";
  return isLikelyAge(readAgeLabel(label)) ? "age" : sexNamed(label) ? "sex" : "group";
}

/** An outline nests sex, age and year in its first column, and only the innermost rows have figures. */
export function withOutlineFlattened(rows: readonly Row[]): ReshapedRows | undefined {
  const isLabelOnly = (cells: readonly string[]) => cells[0] !== "" && !cells.slice(1).some(Boolean);
  const sample = firstRows(rows.slice(0, SEARCH_LIMITS.tableRows));
  const ageRows = sample.filter(({ cells }, at) => {
    const next = sample[at + 1]?.cells;
    return next && isLabelOnly(cells) && levelOf(cells[0]!) === "age" && levelOf(next[0]!) !== "age";
  });
  const headRow = sample.findLastIndex(({ line, cells }) => line < (ageRows[0]?.line ?? 0) && !isLabelOnly(cells));
  if (ageRows.length < THRESHOLDS.fewestOutlinedAges || headRow < 0) return undefined;
  const body = rows.slice(headRow + 1);
  const end = body.findLastIndex(({ cells }) => cells.slice(1).some(isFigure)) + 1;
  const levels = distinct(body.slice(0, end).map((row) => levelOf(leadingCells(row, 1)[0]!))).filter(
    (level) => level !== "age",
  );
  const width = sample.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const beside = (cells: readonly string[]) => range(1, width - 1).map((column) => cells[column] ?? "");
  const labels: Record<string, string> = {};
  const flat = body.slice(0, end).flatMap(({ line, cells }) => {
    labels[levelOf(cells[0]!)] = cells[0]!;
    const keys = levels.map((level) => labels[level] ?? "");
    return isLabelOnly(cells) ? [] : { line, cells: [labels.age ?? "", ...beside(cells), ...keys] };
  });
  const heads = { line: sample[headRow]!.line, cells: ["Age", ...beside(sample[headRow]!.cells), ...levels] };
  return {
    rows: [...sample.slice(0, headRow), heads, ...flat],
    layout: `the first column is an outline of age and ${levels.join(" and ")}`,
    evidence: `${ageRows.length} rows hold only an age, with other labels under it`,
    needed: `${THRESHOLDS.fewestOutlinedAges} such rows (fewestOutlinedAges)`,
    line: ageRows[0]!.line,
  };
}

const KEY_MARKS = /[\s|_:;,/.-]+/;

/** A column may join each age to its labels, as in "T_M|65", "male_65_2031" or "F65". */
export function withKeysApart(rows: readonly Row[]): ReshapedRows | undefined {
  const sample = firstRows(rows.slice(0, SEARCH_LIMITS.tableRows));
  const heads = sample[0]?.cells ?? [];
  // Beside a column that is headed as ages, a later key is only an identifier.
  const width = heads.some(isAgeHead) ? 1 : Math.min(heads.length, SEARCH_LIMITS.keyColumns);
  for (let column = 0; column < width; column++) {
    const reshaped = withKeyApart(column, rows, sample);
    if (reshaped) return reshaped;
  }
  return undefined;
}

function withKeyApart(
  column: number,
  rows: readonly Row[],
  [heads, ...body]: readonly Row[],
): ReshapedRows | undefined {
  const joined = body
    .map(({ cells }) => cells[column] ?? "")
    .filter((key) => /\p{L}/u.test(key) && /\d/.test(key) && !isFigure(key));
  if (joined.length === 0 || body.length - joined.length > THRESHOLDS.strayFigures) return undefined;
  const cut = (cell: string, at: number) => {
    const parts = cell.split(/(\d+)/);
    return {
      age: parts[at] ?? "",
      labels: parts
        .with(Math.min(at, parts.length - 1), " ")
        .join("")
        .split(KEY_MARKS),
    };
  };
  for (let at = 1; at < joined[joined.length >> 1]!.split(/(\d+)/).length; at += 2) {
    const keys = joined.map((key) => cut(key, at));
    const groups = [...groupBy(keys, ({ labels }) => labels.join()).values()];
    const spansAges = (group: typeof keys) =>
      group.every(({ age }) => isLikelyAge(readUsualAge(age))) &&
      distinct(group.map(({ age }) => age)).length >= THRESHOLDS.fewestOutlinedAges;
    // The sample may end in the middle of the last table.
    const others = groups.slice(0, body.length + 1 < rows.length ? -1 : undefined).filter((group) => !spansAges(group));
    const whole = groups.filter(spansAges);
    if (whole.length < 2 || others.flat().length > THRESHOLDS.strayFigures) continue;
    const labelSets = whole.map(([first]) => first!.labels);
    const width = Math.max(...labelSets.map(({ length }) => length));
    const places = range(0, width - 1).filter((place) => labelSets.some((labels) => labels[place]));
    const apart = ({ line, cells }: Row) => {
      const { age, labels } = cut(cells[column] ?? "", at);
      return { line, cells: cells.toSpliced(column, 1, ...places.map((place) => labels[place] ?? "none"), age) };
    };
    const names = places.map((_, number) => `key ${number + 1}`);
    return {
      rows: [
        { line: heads!.line, cells: heads!.cells.toSpliced(column, 1, ...names, "Age") },
        ...rows.slice(1).map(apart),
      ],
      layout: `column ${column + 1} joins each age to its labels`,
      evidence: `${whole.length} sets of labels each have their own ages`,
      needed: `${THRESHOLDS.fewestOutlinedAges} ages for each (fewestOutlinedAges)`,
      line: body[0]!.line,
    };
  }
  return undefined;
}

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

/** Turns the numbers of the rows, from 1, into ages from 0. */
export function withAgesLowered(rows: readonly Row[], ageColumns: readonly number[]): Row[] {
  const lowered = (cell: string, column: number) =>
    ageColumns.includes(column) && /^[1-9]\d*$/.test(cell) ? String(Number(cell) - 1) : cell;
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
