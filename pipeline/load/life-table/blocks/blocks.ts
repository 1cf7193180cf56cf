import { countOf, groupBy, range } from "../../../collections.js";
import { InputError, printable, quote } from "../../../errors.js";
import { LIMITS } from "../../../limits.js";
import { grouped } from "../../../words.js";
import { type AgeLabel, isPartOfYear, readAgeLabel } from "../../lexicon/ages.js";
import { hasDecimals, isFigure } from "../../lexicon/figures.js";
import { heldRow, leadingCells, type Row } from "../../text/rows.js";
import { repeatedAge } from "../age-order.js";
import { SEARCH_LIMITS, THRESHOLDS } from "../thresholds.js";
import { type AgeColumns, firstRows } from "./age-columns.js";
import { type BlockHeads, isRowOfHeads, readBlockHeads } from "./block-heads.js";
import { RowClassifier } from "./row-classifier.js";

// Stage 1: from rows of cells to blocks.

/** Rows of figures under one set of heads. */
export interface HeadedRows extends BlockHeads {
  readonly rows: readonly Row[];
  /** More than one where the table is set in panels. */
  readonly ageColumns: readonly number[];
  /** For each column, whether any of its cells holds a digit. */
  readonly hasDigits: readonly boolean[];
  /** True when some age is in unusual words or in a code, such as "Y65". */
  readonly hasUnusualAges: boolean;
  /** Rows among or under its own that have figures but no age, such as totals. */
  readonly strays: readonly Row[];
}

type OpenBlock = HeadedRows & { rows: Row[]; strays: Row[]; hasDigits: boolean[]; hasUnusualAges: boolean };

/** A block of this many cells, and too many rows for one table, is read on by the fast path. */
const CELLS_OF_LONG_BLOCK = 10_000;

/** Parts the rows that have an age and figures from the titles, heads and notes around them. */
export function findHeadedRows(
  rows: readonly Row[],
  { columns, isUnordered }: AgeColumns,
  rowWord: string,
): HeadedRows[] {
  const collector = new BlockCollector(rows, columns, rowWord, isUnordered);
  for (let index = 0; index < rows.length; index++) collector.add(index);
  collector.keepStrays();
  return collector.blocks;
}

class BlockCollector {
  readonly blocks: OpenBlock[] = [];
  private readonly rowKinds: RowClassifier;
  /** The rows without an age since the last row of figures. */
  private textRows: Row[] = [];
  private strays: Row[] = [];
  private textRowCount = 0;
  private hasNewHeads = false;
  private dividesFirstYear = false;
  private fastPath?: (row: Row) => boolean;

  constructor(
    private readonly rows: readonly Row[],
    private readonly ageColumns: readonly number[],
    private readonly rowWord: string,
    isUnordered?: boolean,
  ) {
    this.rowKinds = new RowClassifier(rows, ageColumns, isUnordered);
  }

  add(index: number): void {
    const lazyRow = this.rows[index]!;
    if (this.textRows.length === 0 && this.fastPath?.(lazyRow)) {
      this.blocks.at(-1)!.rows.push(lazyRow);
      return;
    }
    const row = heldRow(lazyRow);
    const age = this.rowKinds.ageOfFigures(row, index);
    if (age) this.addFigures(row, lazyRow, age);
    else if (this.rowKinds.isLabelledTotal(row)) this.strays.push(row);
    else this.addText(row, index);
  }

  /** Gives a block the stray rows since the last figures, but for those that proved to be `heads`. */
  keepStrays(block = this.blocks.at(-1), heads: readonly Row[] = []): void {
    const isHeads = (row: Row) =>
      heads.includes(row) && countOf(row.cells, isFigure) * 2 < countOf(row.cells, Boolean) - 1;
    for (const row of this.strays) if (!isHeads(row)) block?.strays.push(row);
    this.strays = [];
  }

  private addText(row: Row, index: number): void {
    const label = row.cells[this.ageColumns[0]!] ?? "";
    this.dividesFirstYear ||= isPartOfYear(label);
    if (this.rowKinds.isStray(row)) {
      const isUnderHeads = this.blocks.length > 0 || this.hasNewHeads;
      if (isUnderHeads && this.rowKinds.hasDamagedAge(row, index)) throw notAnAge(`${this.rowWord} ${row.line}`, label);
      // Under known heads, a row of decimals, or one labelled as its neighbours are, is no further head.
      const isFigures = row.cells.every((cell, column) => !cell || this.ageColumns.includes(column) || isFigure(cell));
      if (isUnderHeads || isFigures) this.strays.push(row);
      if (
        isUnderHeads &&
        ((isFigures && row.cells.some(hasDecimals)) || this.rowKinds.sharesLabel(index, THRESHOLDS.rowsToFirstAge))
      )
        return;
    }
    this.checkLimit(row, ++this.textRowCount, "rows with no age", SEARCH_LIMITS.rowsWithoutAge);
    this.hasNewHeads ||= isRowOfHeads(row);
    this.textRows.push(row);
  }

  private addFigures(row: Row, lazyRow: Row, { wording }: AgeLabel): void {
    const [before, block] = [this.blocks.at(-1), this.blockFor(row)];
    if (this.strays.length > 0) this.keepStrays(before ?? block, block.heads);
    checkWidth(row, block.headWidth, this.rowWord);
    for (let column = 0; column < row.cells.length; column++)
      if (!block.hasDigits[column]) block.hasDigits[column] = /\d/.test(row.cells[column]!);
    block.hasUnusualAges ||= wording !== undefined;
    const count = block.rows.push(lazyRow);
    if (!this.fastPath && count * row.cells.length >= CELLS_OF_LONG_BLOCK && count > 2 * LIMITS.oldestAge) {
      checkRowsDiffer(block, this.rowWord);
      this.fastPath = fastPathFor(block);
    }
    if (this.textRows.length > 0) this.textRows = [];
    this.hasNewHeads = false;
  }

  /** New heads open a new block, and so does any text after which the ages start again. */
  private blockFor(row: Row): OpenBlock {
    const { blocks, ageColumns, textRows } = this;
    const last = blocks.at(-1);
    if (last && this.dividesFirstYear && last.rows.length < THRESHOLDS.rowsOfFirstYear && restartsAges(row, last)) {
      last.strays.push(...last.rows.splice(0));
      return last;
    }
    if (last && !this.hasNewHeads && !(textRows.length > 0 && restartsAges(row, last))) return last;
    const heads = readBlockHeads(textRows, ageColumns[0]!, last);
    blocks.push({ ...heads, rows: [], strays: [], ageColumns, hasDigits: [], hasUnusualAges: false });
    this.checkLimit(row, blocks.length, "tables", LIMITS.blocks);
    this.fastPath = undefined;
    return blocks.at(-1)!;
  }

  private checkLimit({ line }: Row, count: number, what: string, limit: number): void {
    if (count > limit)
      throw new InputError(`${this.rowWord} ${line}: more ${what} than the limit of ${grouped(limit)}.`, "over-limit");
  }
}

function restartsAges(row: Row, { rows, ageColumns }: HeadedRows): boolean {
  const ageIn = ({ cells }: Row) => readAgeLabel(cells[ageColumns[0]!])?.age ?? Infinity;
  return ageIn(row) < ageIn(rows.at(-1)!);
}

/** Far into a block, a known age with a figure after it is enough, and the rest of the row need not be split. */
function fastPathFor({ rows, ageColumns: [ageColumn = 0], hasDigits }: HeadedRows): (row: Row) => boolean {
  const sample = firstRows(rows);
  const ages = new Set(sample.map(({ cells }) => cells[ageColumn]));
  const figureColumn = sample[0]!.cells.findIndex((cell, column) => column > ageColumn && isFigure(cell));
  const wordColumns = range(0, hasDigits.length - 1).filter((column) => !hasDigits[column]);
  const width = Math.max(figureColumn, ageColumn, ...wordColumns) + 1;
  return (row) => {
    const cells = leadingCells(row, width);
    const gainsDigits = wordColumns.some((column) => !hasDigits[column] && /\d/.test(cells[column] ?? ""));
    return ages.has(cells[ageColumn]) && isFigure(cells[figureColumn]) && !gainsDigits;
  };
}

/** Refuses early a long block that repeats its rows, or that has no column to tell its tables apart. */
function checkRowsDiffer({ rows, ageColumns: [ageColumn = 0], hasDigits }: HeadedRows, rowWord: string): void {
  const sample = firstRows(rows);
  const alike = groupBy(sample, ({ cells }) => (hasDigits.length > 2 ? cells.join() : cells[ageColumn]));
  if (alike.size * 4 > sample.length) return;
  const [first, again] = [...alike.values()]
    .filter(({ length }) => length > 1)
    .sort((a, b) => a[1]!.line - b[1]!.line)[0]!;
  throw repeatedAge(printable(again!.cells[ageColumn]!), `${rowWord} ${again!.line}`, `${rowWord} ${first!.line}`);
}

/** An unquoted "100,000" or "0,5" in a comma-separated file pushes figures past the last head. */
export function checkWidth({ cells, line }: Row, headWidth: number, rowWord: string): void {
  // Only lines of text are cut into cells.
  if (rowWord !== "line" || cells.length <= headWidth || !/^\d/.test(cells[headWidth]!)) return;
  throw new InputError(
    `${rowWord} ${line}: there are more figures than column heads. If a number holds a comma or a space, put it in quotation marks.`,
  );
}

export function notAnAge(place: string, text: string): InputError {
  return new InputError(
    `${place}: ${text ? `${quote(text)} is not an age` : "the age is missing"}. Ages are whole years.`,
  );
}
