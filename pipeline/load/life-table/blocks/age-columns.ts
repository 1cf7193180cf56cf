import { distinct, range, shareOf, stepsBetween } from "../../../collections.js";
import {
  agesTakenForDate,
  isAgeHead,
  isAgeWord,
  isLikelyAge,
  isPartOfYear,
  mentionsAge,
  readAgeLabel,
  readUsualAge,
} from "../../lexicon/ages.js";
import { isFigure } from "../../lexicon/figures.js";
import { isKeyHead, isRowNumberHead } from "../../lexicon/heads.js";
import type { Row } from "../../text/rows.js";
import { SEARCH_LIMITS, THRESHOLDS } from "../thresholds.js";

/** Where a sheet's ages are. */
export interface AgeColumns {
  /** More than one where the table is set in panels, and none if no ages were found. */
  readonly columns: readonly number[];
  /** The head that named them, if one did. */
  readonly head?: { readonly text: string; readonly line: number };
  /** True when a headed column does not count up, as the ages of a list of clients do not. */
  readonly isUnordered?: boolean;
  /** Otherwise the column that counts most like ages, and the share of its steps that are 1, 4, 5 or 10. */
  readonly counting?: CountingColumn;
}

interface CountingColumn {
  readonly column: number;
  readonly share: number;
}

export const AGE_STEPS = [1, 4, 5, 10];
/** Enough rows under the heads to pass the weeks and months of the first year, and to see figures vary. */
const ROWS_UNDER_HEADS = 15;

export function findAgeColumns(rows: readonly Row[]): AgeColumns {
  const sample = firstRows(rows);
  return byHead(sample, isAgeHead) ?? byHead(sample, mentionsAge) ?? byCounting(sample);
}

/** The first rows, with their cells split once. Fewer are taken of a wide sheet. */
export function firstRows(rows: readonly Row[]): Row[] {
  const sample: Row[] = [];
  const wanted = Math.min(SEARCH_LIMITS.sampledRows, rows.length);
  for (let cells = 0; sample.length < wanted && cells < SEARCH_LIMITS.sampledCells; ) {
    const row = rows[sample.length]!;
    // Copy each row. If V8 sees the splitter's arrays survive, it allocates later ones in old space, and memory grows.
    sample.push({ line: row.line, cells: [...row.cells] });
    cells += sample.at(-1)!.cells.length;
  }
  return sample;
}

function byHead(rows: readonly Row[], isHead: (text: string) => boolean): AgeColumns | undefined {
  for (const [index, { cells, line }] of rows.entries()) {
    if (cells.filter(Boolean).length < 2) continue;
    const below = rows.slice(index + 1, index + 1 + ROWS_UNDER_HEADS);
    const cellsIn = (column: number) => below.map((row) => row.cells[column] ?? "");
    const hasAgesBelow = (column: number) =>
      cellsIn(column)
        .filter((cell) => !isPartOfYear(cell) && !agesTakenForDate(cell))
        .slice(0, THRESHOLDS.rowsToFirstAge)
        .some((cell) => isLikelyAge(readAgeLabel(cell))) &&
      !holdsFractions(rows.slice(index + 1, index + 1 + 3 * ROWS_UNDER_HEADS), column);
    const named = [...cells.keys()].filter(
      (column) =>
        !isFigure(cells[column]) && isHead(cells[column]!) && !readAgeLabel(cells[column]) && hasAgesBelow(column),
    );
    if (named.length === 0) continue;
    // A database's key for an age group is no age.
    const columns = named.filter(
      (column) => !isKeyHead(cells[column]!) || named.every((own) => isKeyHead(cells[own]!)),
    );
    // "Age" beside "Age in months" or "x" is one column of ages, not two panels: a panel has figures of its own.
    const leastDistinct = 2 * below.length > ROWS_UNDER_HEADS + 1 ? 2 : 1;
    const hasFigures = (column: number) => new Set(cellsIn(column).filter(isFigure)).size >= leastDistinct;
    const startsPanel = (column: number, position: number) =>
      position === 0 || range(columns[position - 1]! + 1, column - 1).some(hasFigures);
    const starts = columns.filter(startsPanel);
    const finest = starts.map((start, panel) =>
      finestAges(
        columns.filter((column) => column >= start && column < (starts[panel + 1] ?? Infinity)),
        rows.slice(index + 1),
      ),
    );
    finest.push(...agesUnderLowerHeads(below, finest.at(-1)!));
    const steps = stepsBetween(
      cellsIn(finest[0]!).flatMap((cell) => readAgeLabel(agesTakenForDate(cell) ?? cell)?.age ?? []),
    );
    const isUnordered =
      shareOfAgeSteps(steps.filter(Boolean).map(Math.abs)) <= THRESHOLDS.ageStepShare && steps.some(Boolean);
    return { columns: finest, head: { text: cells[finest[0]!]!, line }, isUnordered };
  }
  return undefined;
}

/** "Age" may be the value of a setting above a table, and then stands over its rates. */
function holdsFractions(rows: readonly Row[], column: number): boolean {
  const figures = rows.map(({ cells }) => cells[column]).filter(isFigure);
  return shareOf(figures, (cell) => /^0[.,]\d*[1-9]/.test(cell!)) > THRESHOLDS.ageStepShare;
}

/** A table further right may have its head for ages on a lower row. Its ages must count up, since many heads mention age. */
function agesUnderLowerHeads(rows: readonly Row[], after: number): number[] {
  const countsUp = (column: number, from: number) => {
    const ages = rows.slice(from).flatMap(({ cells }) => readUsualAge(cells[column])?.age ?? []);
    return ages.length >= THRESHOLDS.fewestAges && stepsBetween(ages).every((step) => step === 1);
  };
  const columns = rows.flatMap(({ cells }, row) =>
    [...cells.keys()].filter((column) => column > after + 1 && isAgeWord(cells[column]!) && countsUp(column, row)),
  );
  return distinct(columns).sort((a, b) => a - b);
}

/** Of columns side by side that all name ages, the first, unless it only groups the ages of another. */
function finestAges(columns: readonly number[], rows: readonly Row[]): number {
  if (columns.length === 1) return columns[0]!;
  const counts = columns.map(
    (column) =>
      new Set(
        rows
          .map(({ cells }) => readAgeLabel(cells[column]))
          .filter(isLikelyAge)
          .map(({ age }) => age),
      ).size,
  );
  const most = Math.max(...counts);
  return columns[counts.findIndex((count) => count * THRESHOLDS.agesPerGroup > most)]!;
}

/** The first column that counts as ages do, unless it only numbers the rows and a later one counts too. */
function byCounting(rows: readonly Row[]): AgeColumns {
  const found = countingFrom(rows, 0);
  if (found.columns.length !== 1) return found;
  const first = found.columns[0]!;
  const start = rows.findIndex(({ cells }) => isFigure(cells[first]));
  const [heads, body] = [rows[start - 1]?.cells ?? [], rows.slice(start)];
  if (!isRowNumbers(heads[first] ?? "", body, first)) return found;
  const later = countingFrom(rows, first + 1);
  const [next] = later.columns;
  if (next === undefined) return found;
  const isEndOfInterval = !heads[next] && Number(body[0]!.cells[next]) === Number(body[0]!.cells[first]) + 1;
  const steps = stepsBetween(body.flatMap(({ cells }) => readAgeLabel(cells[next])?.age ?? []));
  const leastRising = THRESHOLDS.risingAgeShare * Math.max(THRESHOLDS.fewestFigures, steps.length);
  return !isEndOfInterval && steps.filter((step) => step > 0).length >= leastRising ? later : found;
}

function isRowNumbers(head: string, body: readonly Row[], column: number): boolean {
  const top = body[0]?.cells[column] ?? "";
  return (
    isRowNumberHead(head) &&
    /^[01]$/.test(top) &&
    body.every(({ cells }, row) => !isFigure(cells[column]) || Number(cells[column]) === Number(top) + row)
  );
}

/** The first column from `from` on that counts upward as ages do, and the columns of any panels that continue it. */
function countingFrom(rows: readonly Row[], from: number): AgeColumns {
  const sample = rows.slice(0, SEARCH_LIMITS.tableRows);
  const width = Math.max(0, ...sample.map((row) => row.cells.length));
  const agesIn = (column: number, read: typeof readAgeLabel) =>
    sample.flatMap(({ cells }) => {
      const label = read(cells[column]);
      return isLikelyAge(label) ? label.age : [];
    });
  let counting: CountingColumn | undefined;
  for (let column = from; column < width; column++) {
    const ages = agesIn(column, readAgeLabel);
    // Ages may run from the oldest down. Numbers living also fall by ones at the end, but not all the way.
    const falls = ages.length >= THRESHOLDS.fewestFigures && stepsBetween(ages).every((step) => step === -1);
    const steps = stepsBetween(falls && column === 0 ? ages.toReversed() : ages);
    const changes = steps.filter(Boolean);
    const share = shareOfAgeSteps(changes.length >= THRESHOLDS.fewestStepsOfLongLayout ? changes : steps);
    if (share > (counting?.share ?? 0)) counting = { column, share };
    if (share <= THRESHOLDS.ageStepShare) continue;
    const laterAges = range(column + 1, width - 1).map((later) => agesIn(later, readUsualAge));
    return { columns: panelsAfter(column, ages.at(-1)!, laterAges), counting };
  }
  return { columns: [], counting };
}

function panelsAfter(first: number, firstPanelEnd: number, laterAges: readonly number[][]): number[] {
  const columns = [first];
  let lastAge = firstPanelEnd;
  for (const [offset, ages] of laterAges.entries()) {
    const column = first + 1 + offset;
    const counts = ages.length === 1 || shareOfAgeSteps(stepsBetween(ages)) > THRESHOLDS.ageStepShare;
    if (ages[0] !== lastAge + 1 || !counts || columns.at(-1) === column - 1) continue;
    columns.push(column);
    lastAge = ages.at(-1)!;
  }
  return columns;
}

const shareOfAgeSteps = (steps: readonly number[]) => shareOf(steps, (step) => AGE_STEPS.includes(step)) || 0;
