import { LIMITS } from "../../../limits.js";
import { type AgeLabel, isAgeHead, isLikelyAge, isPartOfYear, mentionsAge, readAgeLabel } from "../../lexicon/ages.js";
import { isFigure, isMissingValue, readFigures } from "../../lexicon/figures.js";
import { isPeriod, isSummaryLabel } from "../../lexicon/heads.js";
import { withDigitsRestored } from "../../lexicon/look-alikes.js";
import { heldRow, type Row } from "../../text/rows.js";
import { SEARCH_LIMITS, THRESHOLDS } from "../thresholds.js";
import { AGE_STEPS } from "./age-columns.js";

const WIDEST_INTERVAL = 10;

/** Tells rows of figures from titles, notes and totals. It learns the wordings of the sheet's ages as it goes. */
export class RowClassifier {
  private readonly labels = new Map<string | undefined, AgeLabel>();
  private readonly knownWordings = new Set<string | undefined>([undefined]);
  private readonly textOfAge = new Map<number, string | undefined>();
  private readonly ageColumn: number;
  private last?: { readonly row: Row; readonly age: number };

  constructor(
    private readonly rows: readonly Row[],
    private readonly ageColumns: readonly number[],
    /** True for records in no order of age, where a row's neighbours say nothing of it. */
    private readonly isUnordered = false,
  ) {
    this.ageColumn = ageColumns[0]!;
  }

  /** The row's age, if it is a row of figures. */
  ageOfFigures(row: Row, index: number): AgeLabel | undefined {
    const age = this.ageOf(row);
    if (this.isUnordered && isLikelyAge(age) && this.otherCells(row).some(isFigure)) return age;
    if (
      !age ||
      this.breaksSequence(row, index, age) ||
      this.numbersColumns(row, index, age) ||
      !this.hasFigures(row, index, age)
    )
      return undefined;
    this.last = { row, age: age.age };
    this.textOfAge.set(age.age, row.cells[this.ageColumn]);
    return age;
  }

  /** A summary under a table, such as "e65" or "0-110", may read as an age. It leaps, and no row follows on from it. */
  private breaksSequence(row: Row, index: number, { age }: AgeLabel): boolean {
    if (!this.last || (age >= this.last.age && age <= this.last.age + WIDEST_INTERVAL)) return false;
    const earlier = this.textOfAge.get(age);
    const leaps = Math.abs(age - this.last.age) > WIDEST_INTERVAL;
    const isUnlike = earlier !== undefined && (leaps || earlier !== row.cells[this.ageColumn]);
    if (!isUnlike && !(leaps && age > LIMITS.oldestAge)) return false;
    const next = this.rows[index + 1] && this.ageOf(this.rows[index + 1]!);
    return !(next && Math.abs(next.age - age) <= WIDEST_INTERVAL) && !this.sharesLabel(index);
  }

  /** A row "1, 2, 3" under the heads numbers the columns, unless age 2 follows it. */
  private numbersColumns({ cells }: Row, index: number, { age }: AgeLabel): boolean {
    if (age !== this.ageColumn + 1 || this.last?.age === age - 1 || !/^\d$/.test(cells[0]!)) return false;
    return cells.every((cell, column) => cell === String(column + 1)) && this.agesBeside(index)[1] !== age + 1;
  }

  private hasFigures(row: Row, index: number, age: AgeLabel): boolean {
    const isKnownWording = this.knownWordings.has(age.wording) || this.isWordedAsNext(index, age);
    if (row.cells.findLastIndex((cell, column) => this.isFigureAt(cell, column)) < 0) {
      // A row with a damaged figure is kept, so that it is reported. A numbered footnote is not.
      const others = this.otherCells(row);
      const isDamaged = isKnownWording && isLikelyAge(age) && others.length < 3 && others.some(isShortCell);
      const isBlankOrWorded = others.every((cell) => isMissingValue(cell) || /\d[.,]\d/.test(cell));
      return (
        isDamaged ||
        (isKnownWording && isBlankOrWorded && this.isInRun(index, age.age)) ||
        this.sharesLabel(index, THRESHOLDS.rowsToFirstAge)
      );
    }
    if (this.knownWordings.has(age.wording)) return true;
    // A new wording in a gap of one year is that year's age, misread.
    const [before, after] = this.agesBeside(index);
    if (after === before! + 2 && age.age !== after - 1) return false;
    if (!(isKnownWording || this.linesUpWithNeighbour(row, index)) || this.otherCells(row).every(isPeriod))
      return false;
    this.knownWordings.add(age.wording);
    return true;
  }

  /** The first row has none before it to have taught its wording, and the next may be damaged. */
  private isWordedAsNext(index: number, { age, wording }: AgeLabel): boolean {
    if (this.last) return false;
    const later = this.rows.slice(index + 1, index + 3).flatMap((row) => this.ageOf(row) ?? []);
    return later.some((next) => next.wording === wording && next.age >= age && next.age <= age + WIDEST_INTERVAL);
  }

  /** True if the age follows the last row of figures, or leads into the next row. */
  private isInRun(index: number, age: number): boolean {
    const next = this.rows[index + 1];
    if (this.last && this.last.row.line === this.rows[index - 1]?.line && AGE_STEPS.includes(age - this.last.age))
      return true;
    const ahead = next && this.ageOf(next);
    return ahead !== undefined && AGE_STEPS.includes(ahead.age - age) && this.otherCells(next!).some(isFigure);
  }

  /** A long layout has labelled rows for totals. They are neither heads nor titles. */
  isLabelledTotal({ cells }: Row): boolean {
    const isLabel = (cell: string, column: number) => column !== this.ageColumn && /\p{L}/u.test(cell);
    return /^(total|unk|all ages)$/i.test(cells[this.ageColumn] ?? "") && cells.some(isLabel) && cells.some(isFigure);
  }

  /** True for a row with no age that has figures of its own, and not the years or numbers of the columns. */
  isStray(row: Row): boolean {
    const others = this.otherCells(row);
    const label = row.cells[this.ageColumn] ?? "";
    return others.some(isFigure) && !others.every(isPeriod) && !areColumnNumbers(others) && !isAgeHead(label);
  }

  /** True for a stray row that stands where an age is wanting, or that is the first or last row with its age misread. */
  hasDamagedAge(row: Row, index: number): boolean {
    const label = row.cells[this.ageColumn] ?? "";
    // Projections have a row "-1" for those born during the year.
    if (mentionsAge(label) || isPartOfYear(label) || isSummaryLabel(label) || /^[-−]1$/.test(label)) return false;
    const [before, after] = this.agesBeside(index);
    if (before !== undefined && after !== undefined && after >= before) return after === before + 2;
    const restored = Number.parseFloat(withDigitsRestored(label));
    if (Math.abs(restored - before! - 1) < 1 || Math.abs(restored - after! + 1) < 1) return true;
    // At either end, a label that holds no number is a lost age if its figures carry on those of the table.
    const [beside, ...others] = this.neighbours(index).filter((other) => this.ageOf(other));
    return !/\d/.test(label) && others.length === 0 && beside !== undefined && this.carriesOn(row, beside);
  }

  private agesBeside(index: number): (number | undefined)[] {
    return [this.rows[index - 1], this.rows[index + 1]].map((row) => row && this.ageOf(row)?.age);
  }

  private carriesOn(row: Row, beside: Row): boolean {
    const [ours, theirs] = [row, beside].map(
      (own) => readFigures(this.otherCells(own).filter(isFigure), undefined).values,
    );
    const isNear = (value: number | undefined, at: number) =>
      Math.abs(Math.log(value! / theirs![at]!)) < Math.log(THRESHOLDS.stepBetweenRows);
    return this.patternOf(row) === this.patternOf(beside) && ours!.every(isNear);
  }

  private ageOf({ cells }: Row): AgeLabel | undefined {
    for (const column of this.ageColumns) {
      const known = this.labels.get(cells[column]);
      if (known) return known;
      const label = readAgeLabel(cells[column]);
      if (label && this.labels.size < SEARCH_LIMITS.sampledRows) this.labels.set(cells[column], label);
      if (label) return label;
    }
    return undefined;
  }

  private isFigureAt(cell: string, column: number): boolean {
    return isFigure(cell) && !this.ageColumns.includes(column);
  }

  private otherCells({ cells }: Row): string[] {
    return cells.filter((cell, column) => cell && !this.ageColumns.includes(column));
  }

  private neighbours(index: number): Row[] {
    return [this.rows[index - 1], this.rows[index + 1]].flatMap((row) => (row ? heldRow(row) : []));
  }

  /** A title may hold a number too, but its figures do not stand in the same columns as the next row's. */
  private linesUpWithNeighbour(row: Row, index: number): boolean {
    return this.neighbours(index).some((other) => this.ageOf(other) && this.patternOf(other) === this.patternOf(row));
  }

  private patternOf({ cells }: Row): string {
    return cells.map((cell, column) => this.isFigureAt(cell, column)).join();
  }

  /**
   * True for a row of a long layout, however damaged: it has a label, such as "Males", in common with a row within
   * `reach` that has an age. Several rows running may lack an age, or their figures.
   */
  sharesLabel(index: number, reach = 1): boolean {
    const { cells } = this.rows[index]!;
    const near = [
      ...this.rows.slice(Math.max(0, index - reach), index),
      ...this.rows.slice(index + 1, index + 1 + reach),
    ];
    return near
      .map(heldRow)
      .some(
        ({ cells: other }) =>
          other.length === cells.length &&
          isLikelyAge(readAgeLabel(other[this.ageColumn])) &&
          cells.some((cell, column) => column !== this.ageColumn && cell === other[column] && /\p{L}/u.test(cell)),
      );
  }
}

const isShortCell = (cell: string) => cell.length < THRESHOLDS.noteLength;

const areColumnNumbers = (cells: readonly string[]) =>
  cells.length > 1 && cells.every((cell, index) => Number.parseInt(cell, 10) === Number(cells[0]) + index);
