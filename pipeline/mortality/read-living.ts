import { distinct, range, sum } from "../collections.js";
import { interpolateLiving } from "../compute/interpolation.js";
import { RADIX } from "../compute/life-table.js";
import { power } from "../compute/power.js";
import type { Explain } from "../decisions.js";
import { InputError } from "../errors.js";
import { readFigures } from "../load/lexicon/figures.js";
import { isCountKind, symbolOf } from "../load/lexicon/heads.js";
import { blankEnds, inAgeOrder, isAbridged, spareRowsNotices } from "../load/life-table/age-order.js";
import { compareRows, shareAgreeing, yearsToComplete } from "../load/life-table/judge/identities.js";
import type { ColumnBeside, RawColumn, RawRow } from "../load/life-table/raw-table.js";
import { THRESHOLDS } from "../load/life-table/thresholds.js";
import { joined, listed } from "../words.js";
import { asIntervalOrYearly, offerToInterpolate } from "./abridged-rates.js";
import {
  bestReading,
  centralRateNotice,
  crossCheck,
  type PrintedTable,
  readingInWords,
  referenceOf,
  withRatesSettled,
} from "./best-reading.js";
import { checkedRows, corrected, type GivenRow } from "./checked-figures.js";
import { checkColumnsBeside, readBeside } from "./columns-beside.js";
import { type ReadColumn, readColumns, whichForce } from "./read-columns.js";
import { lifeSpanNotice, readingWarnings } from "./reading-notices.js";
import type { Selectors } from "./selectors.js";

/** The numbers living at every age that the source speaks of. They end in 0 only if the source does. */
export interface OpenTable {
  readonly firstAge: number;
  readonly living: readonly number[];
  /** True when the last age is one past the last death rate given. */
  readonly gainedAnAge: boolean;
  /** True when the last row stands for all older ages. */
  readonly endsOpen?: boolean;
  /** The complete expectation of life that the source gives on its last row, with one unit in its last place. */
  readonly lastExpectation?: {
    readonly age: number;
    readonly years: number;
    readonly unit: number;
    readonly from: "e(x)" | "m(x)";
  };
  readonly column: string;
  readonly adjustments: readonly string[];
  readonly warnings: readonly string[];
  /** Those of the warnings that are about single cells or rows. */
  readonly ofCells?: readonly string[];
}

/** Takes the best of a table's columns, checks it against the others, and turns it into numbers living. */
export function readLiving(
  raw: readonly RawColumn[],
  rawRows: readonly RawRow[],
  selectors: Selectors,
  explain?: Explain,
  beside: readonly ColumnBeside[] = [],
): OpenTable {
  const sorted = inAgeOrder(rawRows);
  if (sorted.length < 2) throw new InputError("a life table needs figures for at least two ages.");
  const spacing = spacingOf(sorted, raw, selectors);
  const [sampled, byIntervals] = [spacing === "sample ages", spacing === "intervals"];
  const columns = readColumns(raw, sorted, selectors);
  const expectations = expectationsIn(raw, sorted);
  const rows = withOpenEnd(sorted, columns, expectations?.values.at(-1), byIntervals);
  const read = sampled ? [] : readBeside(beside, rows);
  const printed = { rows, columns, expectations: sampled ? undefined : expectations, beside: read };
  const { table, warnings } = withKindSettled(printed, byIntervals, selectors, explain);
  const best = bestReading(table, spacing !== "single years", explain);
  if (best.kind === "mux" && best.inferredFrom) throw whichForce(best, selectors);
  const { column: chosen, notes } = corrected(best, rows, selectors);
  const given = checkedRows(chosen, table, selectors);
  if (sampled && isCountKind(chosen.kind)) throw new InputError("interpolate=yearly is for a column of rates.");
  const knots = livingAtGivenAges(chosen, sampled ? atEveryAge(given) : given, table.columns, byIntervals);
  const checks = crossCheck(chosen, table, explain);
  const further = checkColumnsBeside(beside, read, referenceOf(chosen, table), rows, symbolOf(chosen.kind));
  const checked = distinct([...checks.agreeing.map(({ kind }) => symbolOf(kind)), ...further.agreeing]);
  const last = given.at(-1)!;
  const hasEnded = knots.living.at(-1) === 0 && !last.open;
  const ofCells = [
    ...blankEnds(rawRows, given, hasEnded || chosen.values[last.index + 1] !== undefined ? "start" : undefined),
    ...checks.warnings,
  ];
  return {
    ofCells,
    firstAge: given[0]!.age,
    living: byIntervals ? fillAges(knots.ages, knots.living) : knots.living,
    gainedAnAge: knots.ages.at(-1)! > last.age,
    endsOpen: last.open,
    lastExpectation: expectationAt(last, chosen, table),
    column: joined([readingInWords(chosen), checked.length > 0 && `checked against ${listed(checked)}`]),
    adjustments: [...notes, ...(spacing === "single years" ? [] : [interpolationNote(chosen, sampled)])],
    warnings: [
      ...further.warnings,
      ...spareRowsNotices(rawRows),
      ...warnings,
      ...readingWarnings(chosen, given),
      ...(sampled ? [] : lifeSpanNotice(chosen, rows, given)),
      ...(spacing === "single years" ? centralRateNotice(chosen, rows) : []),
      ...ofCells,
    ],
  };
}

/** Whether rates are q(x) or m(x) is for the user to say, then for the other columns, then for the life span. */
function withKindSettled(table: PrintedTable, byIntervals: boolean, selectors: Selectors, explain?: Explain) {
  if (selectors.has("kind")) return { table, warnings: [] };
  const [only, second] = table.columns;
  if (!byIntervals || second || only?.kind !== "qx") return withRatesSettled(table, explain);
  const { column, warnings } = asIntervalOrYearly(only, table.rows, selectors);
  return { table: { ...table, columns: [column] }, warnings };
}

/** An abridged table has figures for whole intervals, unless `interpolate=yearly` says that they are for sample ages. */
function spacingOf(
  rows: readonly RawRow[],
  raw: readonly RawColumn[],
  selectors: Selectors,
): "single years" | "intervals" | "sample ages" {
  const abridged = isAbridged(rows);
  const interpolation = selectors.flag("interpolate", ["monotone", "yearly"]);
  if (!abridged) return "single years";
  if (interpolation) return interpolation.word === "yearly" ? "sample ages" : "intervals";
  const [only, second] = raw;
  const isLoneRate = !second && only?.kind === "qx" && !only.scalingFactor && !selectors.has("kind");
  throw offerToInterpolate(rows, isLoneRate ? readColumns(raw, rows, selectors)[0] : undefined, selectors);
}

function expectationsIn(raw: readonly RawColumn[], rows: readonly RawRow[]) {
  const index = raw.findIndex(({ kind }) => kind === "ex");
  if (index < 0) return undefined;
  const cells = rows.map((row) => row.cells[index]!);
  return { kind: "ex" as const, ...readFigures(cells, "ex") };
}

/** A last row is open, whatever its label, if all die on it and yet have years to live. */
function withOpenEnd(
  rows: RawRow[],
  columns: readonly ReadColumn[],
  expectation: number | undefined,
  abridged: boolean,
) {
  const rate = columns.find(({ kind }) => kind === "qx")?.values.at(-1);
  const isOpen =
    expectation! > 1 && (rate === 1 || (abridged && rate === undefined && rows.at(-1)!.until === undefined));
  return isOpen ? rows.with(-1, { ...rows.at(-1)!, open: true }) : rows;
}

/** A closed row's e(x) counts only if the rest of its column agrees with the table. */
function expectationAt({ index, age, open }: GivenRow, chosen: ReadColumn, table: PrintedTable) {
  const { expectations, columns } = table;
  const years = expectations?.values[index] ?? 0;
  if (expectations && years > 0) {
    const reference = referenceOf(chosen, table);
    if (!open && shareAgreeing(compareRows(reference, expectations)) < THRESHOLDS.tieShare) return undefined;
    const { unit } = expectations;
    return { age, years: years + yearsToComplete(reference, expectations), unit, from: "e(x)" as const };
  }
  const central = [chosen, ...columns].find(({ kind }) => kind === "mx")?.values[index];
  return open && central! > 0 ? { age, years: 1 / central!, unit: 0, from: "m(x)" as const } : undefined;
}

function livingAtGivenAges(
  { kind }: ReadColumn,
  given: readonly GivenRow[],
  columns: readonly ReadColumn[],
  abridged: boolean,
) {
  const last = given.at(-1)!;
  const lastWidth = abridged && !last.open ? last.age - given.at(-2)!.age : 1;
  const ages = [...given.map(({ age }) => age), last.age + lastWidth];
  const values = given.map(({ value }) => value);
  if (kind === "dx") return { ages, living: ages.map((_, index) => sum(values.slice(index))) };
  if (kind === "lx") {
    const next = last.open ? 0 : livingAfter(last, columns);
    return next === undefined ? { ages: ages.slice(0, -1), living: values } : { ages, living: [...values, next] };
  }
  const living = [RADIX];
  for (const [index, { value, open }] of given.entries()) {
    const width = ages[index + 1]! - ages[index]!;
    const mean = kind === "mux" ? (value + (values[index + 1] || value)) / 2 : value;
    living.push(open ? 0 : living[index]! * survivalFrom(kind, mean, width));
  }
  return { ages, living };
}

function survivalFrom(kind: ReadColumn["kind"], value: number, width: number): number {
  if (kind === "px" || kind === "qx") return kind === "px" ? value : 1 - value;
  return width > 1 || kind === "mux" ? Math.exp(-width * value) : Math.max(0, 1 - value / (1 + value / 2));
}

/** The last row's deaths or rate tell how many outlive it, which l(x) alone does not. */
function livingAfter(last: GivenRow, columns: readonly ReadColumn[]): number | undefined {
  for (const kind of ["qx", "px", "dx"] as const) {
    const value = columns.find((column) => column.kind === kind)?.values[last.index];
    const next =
      value === undefined ? Number.NaN : kind === "dx" ? last.value - value : last.value * survivalFrom(kind, value, 1);
    if (next >= 0 && next <= last.value) return next;
  }
  return undefined;
}

function fillAges(ages: readonly number[], living: readonly number[]): number[] {
  const alive = living.findLastIndex((number) => number > 0) + 1;
  const filled = interpolateLiving(ages.slice(0, alive), living.slice(0, alive));
  if (alive === living.length) return filled;
  // 0 has no logarithm, so the last interval's deaths are spread evenly.
  const years = ages[alive]! - ages[alive - 1]!;
  return [...filled, ...range(1, years).map((year) => living[alive - 1]! * (1 - year / years))];
}

/** One-year rates given at sample ages, joined geometrically. */
function atEveryAge(given: readonly GivenRow[]): GivenRow[] {
  return given.flatMap((row, index) => {
    const next = given[index + 1];
    if (!next) return [row];
    return range(row.age, next.age - 1).map((age) => {
      const t = (age - row.age) / (next.age - row.age);
      return { ...row, age, value: power(row.value, 1 - t) * power(next.value, t) };
    });
  });
}

function interpolationNote({ kind }: ReadColumn, sampled: boolean): string {
  if (sampled) return "The one-year rates between the given ages are interpolated geometrically.";
  const reading = kind === "qx" || kind === "px" ? ", each rate being read as for its whole interval" : "";
  return `The table is abridged${reading}. The numbers living between the given ages are interpolated by a monotone cubic through their logarithms.`;
}
