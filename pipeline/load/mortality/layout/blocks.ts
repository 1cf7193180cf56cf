import { range, stepsBetween } from "../../../collections.js";
import { InputError, quote } from "../../../errors.js";
import type { Row } from "../../text/rows.js";
import { isAgeHead, isLikelyAge, isPeriod, kindInWords, readAgeLabel, symbolIn } from "./heads.js";

/** Rows of figures under one set of heads. */
export interface Block {
  /** The rows of column heads, top down. */
  readonly heads: readonly Row[];
  /** Titles, and any line that introduces just this block. */
  readonly titles: readonly string[];
  readonly label: string;
  readonly rows: Row[];
  /** More than one where the table is set in panels. */
  readonly ageColumns: readonly number[];
}

const MOST_HEAD_ROWS = 4;
const isFigure = (cell: string | undefined) => cell !== undefined && /^[-+−]?[.,·]?\d[\d\s.,·'’eE+%‰-]*$/.test(cell);
const filled = (row: Row) => row.cells.filter(Boolean);

/** Finds the tables in a sheet by their columns of ages, whatever titles and notes surround them. */
export function findBlocks(rows: readonly Row[], rowWord: string): Block[] {
  const ageColumns = headedAgeColumns(rows) ?? countingColumns(rows);
  const blocks: Block[] = [];
  let between: Row[] = [];
  for (const row of rows) {
    if (!isData(row, ageColumns)) {
      if (blocks.length > 0 || between.some(holdsHeads)) refuseDamagedAge(row, ageColumns, rowWord);
      between.push(row);
      continue;
    }
    const previous = blocks.at(-1);
    if (!previous || between.some(holdsHeads) || (between.length > 0 && startsAgain(row, previous))) {
      blocks.push(openBlock(between, ageColumns, previous));
    }
    blocks.at(-1)!.rows.push(row);
    between = [];
  }
  return blocks;
}

function isData(row: Row, ageColumns: readonly number[]): boolean {
  const label = ageColumns.map((column) => readAgeLabel(row.cells[column])).find(Boolean);
  const others = row.cells.filter((cell, column) => cell && !ageColumns.includes(column));
  // A damaged figure still makes a row, so that it is reported; a numbered footnote does not.
  return (
    label !== undefined &&
    others.some((cell) => isFigure(cell) || (isLikelyAge(label) && cell.length < 12 && others.length < 3))
  );
}

function holdsHeads(row: Row): boolean {
  const cells = filled(row);
  return (
    cells.length > 1 &&
    cells.some((cell) => cell.length < 80 && (isAgeHead(cell) || symbolIn(cell) || kindInWords(cell)))
  );
}

function startsAgain(row: Row, block: Block): boolean {
  const ageIn = (candidate: Row) => readAgeLabel(candidate.cells[block.ageColumns[0]!])?.age ?? Infinity;
  return ageIn(row) < ageIn(block.rows.at(-1)!);
}

/** A misread age on the first or last row would otherwise pass for a title or a note. */
function refuseDamagedAge(row: Row, ageColumns: readonly number[], rowWord: string): void {
  const label = row.cells[ageColumns[0]!] ?? "";
  const others = row.cells.filter((cell, column) => cell && !ageColumns.includes(column));
  const isHeadOrSum =
    isAgeHead(label) ||
    (label.length > 12 && others.length < 3) ||
    /^(total|sum|all|source|note|table|insgesamt)|:$/i.test(label);
  // Flags may stand between the figures, but not words.
  const isMostlyFigures =
    others.some(isFigure) && others.every((cell) => isFigure(cell) || (cell.length === 1 && others.length > 2));
  const numbersTheColumns =
    others.length > 1 && others.every((cell, index) => Number(cell) === Number(others[0]) + index);
  if (isHeadOrSum || numbersTheColumns || others.every(isPeriod) || !isMostlyFigures) return;
  throw new InputError(
    `${rowWord} ${row.line}: ${label ? `${quote(label)} is not an age` : "the age is missing"}. Ages are whole years.`,
  );
}

function openBlock(above: readonly Row[], ageColumns: readonly number[], previous: Block | undefined): Block {
  // A title may be cut into cells by its commas, but it starts at the margin with several words.
  const isTitle = (row: Row) =>
    /\s/.test(row.cells[0]!) && row !== above.at(-1) && !row.cells.some((cell) => isAgeHead(cell) || symbolIn(cell));
  const candidates = above.filter((row) => row.cells.slice(1).some(Boolean) && !isTitle(row)).slice(-MOST_HEAD_ROWS);
  const ownHeads = !previous || candidates.some(holdsHeads);
  const heads = ownHeads ? candidates : previous.heads;
  const lines = above.filter((row) => !heads.includes(row)).map((row) => filled(row).join(", "));
  return { heads, titles: previous?.titles ?? lines, label: lines.at(-1) ?? "", rows: [], ageColumns };
}

function headedAgeColumns(rows: readonly Row[]): number[] | undefined {
  for (const [index, row] of rows.entries()) {
    if (filled(row).length < 2) continue;
    const below = rows.slice(index + 1, index + 7);
    const columns = range(0, row.cells.length - 1).filter(
      (column) => isAgeHead(row.cells[column]!) && below.some((next) => isLikelyAge(readAgeLabel(next.cells[column]))),
    );
    // "Age" beside "Age in months" or "x" is one column of ages, not two panels.
    if (columns.length > 0) return columns.filter((column) => !columns.includes(column - 1));
  }
  return undefined;
}

/** With no head to go by: the first column that counts upward as ages do, and any panel that carries it on. */
function countingColumns(rows: readonly Row[]): number[] {
  const sample = rows.slice(0, 1000);
  const width = Math.max(0, ...sample.map((row) => row.cells.length));
  const columns: number[] = [];
  let lastAge = 0;
  for (let column = 0; column < width; column++) {
    const ages = sample
      .map((row) => readAgeLabel(row.cells[column]))
      .filter(isLikelyAge)
      .map(({ age }) => age);
    const steps = stepsBetween(ages);
    const counts = steps.filter((step) => [1, 4, 5, 10].includes(step)).length * 2 > steps.length;
    const carriesOn = ages[0] === lastAge + 1 && (counts || ages.length === 1) && !columns.includes(column - 1);
    if (columns.length === 0 ? counts : carriesOn) {
      columns.push(column);
      lastAge = ages.at(-1)!;
    }
  }
  return columns;
}
