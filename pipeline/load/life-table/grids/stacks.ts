import { cached, countOf, distinct, groupBy } from "../../../collections.js";
import { readAgeLabel } from "../../lexicon/ages.js";
import { isFigure } from "../../lexicon/figures.js";
import { asWholeYear, isPeriod, usualKeyName } from "../../lexicon/heads.js";
import { isSexHead, type Sex, sexesOf } from "../../lexicon/sexes.js";
import { leadingCells, type Row } from "../../text/rows.js";
import { slug } from "../../text/slug.js";
import { firstRows } from "../blocks/age-columns.js";
import type { HeadedRows } from "../blocks/blocks.js";
import { type Labels, RESERVED_NAMES } from "../raw-table.js";
import { SEARCH_LIMITS, THRESHOLDS } from "../thresholds.js";
import type { HeadedColumn } from "./column-heads.js";

/** A column that labels rows, such as the year or the sex. */
export interface KeyColumn {
  readonly column: HeadedColumn;
  /** The selector for it, from its head. */
  readonly name: string;
  /** What its values show it to be, whatever its head. */
  readonly role?: "year" | "sex";
  readonly values: readonly string[];
  /** The sex that each value means. */
  readonly sexes?: Readonly<Record<string, Sex | undefined>>;
}

/** The rows of a panel that have the same value in every key. */
export interface KeyedRows {
  readonly labels: Labels;
  readonly rows: Row[];
}

/** A column in dictionary encoding: each row's value is an index into the distinct values. */
class EncodedColumn {
  readonly values: string[] = [];
  readonly codes: Int32Array;
  private readonly byText = new Map<string, number>();
  private readonly bySlug = new Map<string, number>();
  private readonly last = { text: "", code: -1 };

  constructor(
    rows: number,
    private readonly isMerged = true,
  ) {
    this.codes = new Int32Array(rows);
  }

  /** A merged cell names its group on the first row only, so a blank repeats the value above. */
  set(row: number, cell = ""): void {
    const text = cell || (this.isMerged ? "" : "none");
    if (this.last.code < 0 || (text && text !== this.last.text)) {
      this.last.text = text;
      this.last.code = this.byText.get(text) ?? this.add(text);
    }
    this.codes[row] = this.last.code;
  }

  private add(text: string): number {
    const code = cached(this.bySlug, slug(text), () => this.values.push(text) - 1);
    // Of two spellings, the one without a footnote's mark or a slip stands for both.
    if (text && text.length < this.values[code]!.length) this.values[code] = text;
    this.byText.set(text, code);
    return code;
  }
}

interface KeyedPanel {
  readonly keys: KeyColumn[];
  readonly stacks: KeyedRows[];
  /** Columns that might have been keys, but are past the limit on those. */
  readonly untried: readonly HeadedColumn[];
  /** Rows with a label that no other row has, and which so belong to no table. */
  readonly mislabelled: readonly Row[];
}

/** Separates tables that are stacked in one panel, by the columns that tell them apart. `taken` columns hold figures. */
export function splitByKeys(
  block: HeadedRows,
  ageColumn: number,
  others: readonly HeadedColumn[],
  taken: readonly HeadedColumn[],
): KeyedPanel {
  const { panel, mislabelled } = findKeys(block, ageColumn, others, taken);
  if (mislabelled.length === 0) return { ...panel, mislabelled };
  const rows = block.rows.filter((row) => !mislabelled.includes(row));
  return { ...findKeys({ ...block, rows }, ageColumn, others, taken).panel, mislabelled };
}

function findKeys(
  block: HeadedRows,
  ageColumn: number,
  others: readonly HeadedColumn[],
  taken: readonly HeadedColumn[],
) {
  const sample = firstRows(block.rows);
  const possible = withoutBirthYears(possibleKeys(sample, ageColumn, others, taken), sample, ageColumn);
  const untried = possible.splice(SEARCH_LIMITS.keyColumns);
  // A figure that stands once beside the table, such as a rate of interest, labels nothing.
  const isLoneFigure = ({ index }: HeadedColumn, value: string) =>
    isFigure(value) && !isPeriod(value) && countOf(sample, ({ cells }) => cells[index]) === 1;
  const { rows, ages, encoded } = encodeColumns(block.rows, ageColumn, possible, sample);
  const rowsOfAge = new Int32Array(ages.values.length);
  for (let row = 0; row < rows.length; row++) rowsOfAge[ages.codes[row]!]!++;
  const mostRepeats = rowsOfAge.reduce((most, own) => Math.max(most, own), 0);
  const found = possible.flatMap((column, position) => {
    const { values, codes } = encoded[position]!;
    if (values.length > mostRepeats) return [];
    const key = describeKey(column, values, block.titleCells[column.index]);
    const isKey =
      values.length > 1
        ? key.role || key.name === "year" || valuesSpanAges(encoded[position]!, ages, rows.length)
        : column.head && values[0] && !isLoneFigure(column, values[0]);
    return isKey ? [{ key, codes }] : [];
  });
  const repeatsAges = (own: readonly KeyedRows[]) => own.some((stack) => stack.rows.length > ages.values.length);
  let stacks = groupRows(rows, found);
  if (repeatsAges(stacks)) {
    // A key may mark tables that are too short to span the ages, as abridged ones among yearly ones are.
    const added = possible.flatMap((column, position) => {
      const { values, codes } = encoded[position]!;
      const isKey = !found.some((own) => own.codes === codes) && changesOnlyAtRestarts(codes, ages, rows.length);
      return isKey ? [{ key: describeKey(column, values), codes }] : [];
    });
    found.push(...added);
    if (added.length > 0) stacks = groupRows(rows, found);
  }
  const hasRepeats = repeatsAges(stacks);
  const mislabelled = encoded
    .filter(({ codes, values }) => {
      const isKey = found.some((key) => key.codes === codes) || values.some(isPeriod);
      return mostRepeats > 1 && (isKey || (hasRepeats && values.length > 2));
    })
    .flatMap((column) => rows[rowOfLoneValue(column, ages, rows.length)] ?? []);
  return { panel: { keys: found.map(({ key }) => key), stacks, untried: mostRepeats > 1 ? untried : [] }, mislabelled };
}

/** The row of the one value that stands once, in a column whose other values each span the ages; or -1. */
function rowOfLoneValue({ values, codes }: EncodedColumn, ages: EncodedColumn, rows: number): number {
  const counts = new Int32Array(values.length);
  for (let row = 0; row < rows; row++) counts[codes[row]!]!++;
  const least = Math.max(THRESHOLDS.fewestFigures, THRESHOLDS.keyAgeShare * ages.values.length);
  const rare = counts.filter((count) => count < least);
  return values.length > 1 && rare.length === 1 && rare[0] === 1 ? codes.indexOf(counts.indexOf(1)) : -1;
}

/** A key has no more values than an age has rows. A sample of shuffled rows may break that, so words need only repeat. */
function possibleKeys(
  sample: readonly Row[],
  ageColumn: number,
  others: readonly HeadedColumn[],
  taken: readonly HeadedColumn[],
): HeadedColumn[] {
  const byAge = groupBy(sample, ({ cells }) => cells[ageColumn]);
  const mostRepeats = Math.max(...[...byAge.values()].map(({ length }) => length));
  return others.filter((column) => {
    const values = distinct(sample.map(({ cells }) => cells[column.index]).filter(Boolean));
    const isFunction = column.kind && values.some(isFigure);
    const isTaken = taken.includes(column) && !values.every((value) => isPeriod(value!) && !column.head);
    const most = values.some(isFigure) ? mostRepeats + 1 : Math.max(mostRepeats + 1, sample.length / 2);
    return !isFunction && !isTaken && values.length <= most && (values.length > 0 || column.head);
  });
}

/** Beside the calendar year and the age, the year of birth tells nothing more, and would leave one age to each table. */
function withoutBirthYears(keys: readonly HeadedColumn[], sample: readonly Row[], ageColumn: number): HeadedColumn[] {
  const years = keys.filter(({ index }) => isPeriod(sample[0]!.cells[index] ?? ""));
  const isBefore = (born: HeadedColumn, now: HeadedColumn) =>
    born !== now &&
    sample.every(
      ({ cells }) =>
        Math.abs(Number(cells[now.index]) - Number(cells[born.index]) - Number.parseInt(cells[ageColumn]!, 10)) <= 1,
    );
  const varies = ({ index }: HeadedColumn) => sample.some(({ cells }) => cells[index] !== sample[0]!.cells[index]);
  return keys.filter((key) => !(years.includes(key) && varies(key) && years.some((now) => isBefore(key, now))));
}

/** One pass over the rows that have an age in this panel. */
function encodeColumns(
  all: readonly Row[],
  ageColumn: number,
  columns: readonly HeadedColumn[],
  sample: readonly Row[],
) {
  const ages = new EncodedColumn(all.length);
  const encoded = columns.map(({ index }) => new EncodedColumn(all.length, mayBeMerged(sample, index)));
  const rows: Row[] = new Array(all.length);
  const width = Math.max(ageColumn, ...columns.map(({ index }) => index)) + 1;
  let count = 0;
  for (const row of all) {
    const cells = leadingCells(row, width);
    if (!cells[ageColumn]) continue;
    ages.set(count, cells[ageColumn]);
    for (let key = 0; key < encoded.length; key++) encoded[key]!.set(count, cells[columns[key]!.index]);
    rows[count++] = row;
    // With no key, so many rows must repeat an age, and will be refused.
    if (count > SEARCH_LIMITS.sampledRows && encoded.length === 0) break;
  }
  rows.length = count;
  return { rows, ages, encoded };
}

/** Merged cells never give one label on two rows running. Where a column does, a run of blanks is a label too. */
function mayBeMerged(sample: readonly Row[], column: number): boolean {
  const labels = sample.map(({ cells }) => cells[column]);
  const blanks = labels.length - countOf(labels, Boolean);
  const repeats = labels.filter((label, row) => label && label === labels[row - 1]).length;
  return blanks <= THRESHOLDS.strayFigures || repeats <= THRESHOLDS.strayFigures;
}

/** True for a column that changes its value, but only on rows where the ages start again. */
function changesOnlyAtRestarts(codes: Int32Array, ages: EncodedColumn, rows: number): boolean {
  const numbers = ages.values.map((text) => readAgeLabel(text)?.age ?? 0);
  let changes = 0;
  for (let row = 1; row < rows; row++) {
    if (codes[row] === codes[row - 1]) continue;
    if (numbers[ages.codes[row]!]! >= numbers[ages.codes[row - 1]!]!) return false;
    changes++;
  }
  return changes > 0;
}

/** True if most of its values, and at least two, each cover the ages. A table or two may be a fragment. */
function valuesSpanAges({ values, codes }: EncodedColumn, ages: EncodedColumn, rows: number): boolean {
  const leastAges = THRESHOLDS.keyAgeShare * ages.values.length;
  const needed = Math.max(2, Math.floor(values.length / 2) + 1);
  if (needed * leastAges > rows) return false;
  const [isSeen, covered] = [new Uint8Array(values.length * ages.values.length), new Int32Array(values.length)];
  for (let row = 0; row < rows; row++) {
    const pair = codes[row]! * ages.values.length + ages.codes[row]!;
    covered[codes[row]!]! += 1 - isSeen[pair]!;
    isSeen[pair] = 1;
  }
  return covered.filter((count) => count >= leastAges).length >= needed;
}

function groupRows(rows: readonly Row[], keys: readonly { key: KeyColumn; codes: Int32Array }[]): KeyedRows[] {
  const varying = keys.filter(({ key }) => key.values.length > 1);
  const stacks = new Map<string, KeyedRows>();
  const stackOf = (row: number) =>
    cached(stacks, varying.map(({ codes }) => codes[row]).join(), () => ({
      labels: Object.fromEntries(keys.map(({ key, codes }) => [key.name, key.values[codes[row]!]!])),
      rows: [],
    }));
  const differsFromAbove = (row: number) => {
    for (const { codes } of varying) if (codes[row] !== codes[row - 1]) return true;
    return false;
  };
  let stack: KeyedRows | undefined;
  for (let row = 0; row < rows.length; row++) {
    if (!stack || differsFromAbove(row)) stack = stackOf(row);
    stack.rows.push(rows[row]!);
  }
  return [...stacks.values()];
}

function describeKey(column: HeadedColumn, values: readonly string[], title = ""): KeyColumn {
  const head = slug(column.head) || `column-${column.index + 1}`;
  const name = RESERVED_NAMES.includes(head) ? `${head}-column` : (usualKeyName(head) ?? head);
  if (values.map(asWholeYear).every(isPeriod)) return { column, name, values, role: "year" };
  const sexes = values.length <= THRESHOLDS.sexCodes ? [...sexesOf(values, slug(column.head || title))] : [];
  const meanings = sexes.map(([, sex]) => sex);
  const namesSexes =
    meanings.includes("male") && meanings.includes("female") && distinct(meanings).length === values.length;
  const role = isSexHead(head) || namesSexes ? "sex" : undefined;
  return { column, name, values, role, sexes: sexes.length > 0 ? Object.fromEntries(sexes) : undefined };
}
