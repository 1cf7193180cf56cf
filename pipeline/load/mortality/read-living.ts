import { range, sum } from "../../collections.js";
import { interpolateLiving } from "../../compute/interpolation.js";
import { RADIX } from "../../compute/life-table.js";
import { InputError, quote } from "../../errors.js";
import { grouped, listed } from "../../words.js";
import { inAgeOrder, isAbridged } from "./ages.js";
import { type Column, crossCheck, mostPrecise, readColumns, symbolOf } from "./choose-column.js";
import type { RawRow, RawTable } from "./raw-table.js";
import type { Selectors } from "./selectors.js";

/** The numbers living at every age that the source speaks of. They end in 0 only if the source does. */
export interface OpenTable {
  readonly firstAge: number;
  readonly living: readonly number[];
  /** True when the last age is one past the last death rate given. */
  readonly gainedAnAge: boolean;
  /** True when the last row stands for all older ages. */
  readonly lastRowIsOpen: boolean;
  readonly column: string;
  readonly adjustments: readonly string[];
  readonly warnings: readonly string[];
}

export function readLiving(raw: RawTable, selectors: Selectors): OpenTable {
  const rows = withoutEmptyEnds(inAgeOrder(raw.rows));
  if (rows.length < 2) throw new InputError("a life table needs figures for at least two ages.");
  const abridged = isAbridged(rows);
  const interpolation = selectors.flag("interpolate", ["monotone", "yearly"]);
  if (abridged && !interpolation) {
    const ages = rows
      .slice(0, 4)
      .map(({ age }) => age)
      .join(", ");
    throw new InputError(
      `this table is abridged (ages ${ages} …), not yearly. To fill in the ages between, use ${selectors.pasteable("interpolate")}`,
    );
  }
  const columns = readColumns(raw.columns, rows, selectors);
  const chosen = mostPrecise(columns, abridged);
  const given = checkedRows(chosen, rows, selectors);
  const sampled = abridged && interpolation?.word === "yearly";
  if (sampled && !["qx", "px", "mx"].includes(chosen.kind))
    throw new InputError("interpolate=yearly is for a column of rates.");
  const knots = livingFrom(chosen, sampled ? atEveryAge(given) : given, columns, abridged && !sampled);
  const living = abridged && !sampled ? fillAges(knots.ages, knots.living) : knots.living;
  const others = columns.filter((column) => column !== chosen).map(({ kind }) => symbolOf(kind));
  const per = chosen.per === 1 ? "" : ` per ${grouped(chosen.per)}`;
  return {
    firstAge: given[0]!.age,
    living,
    gainedAnAge: knots.ages.at(-1)! > given.at(-1)!.age,
    lastRowIsOpen: given.at(-1)!.open ?? false,
    column: `${symbolOf(chosen.kind)}${per}${others.length > 0 ? `, checked against ${listed(others)}` : ""}`,
    adjustments: abridged ? [interpolationNote(chosen, sampled)] : [],
    warnings: [...raw.warnings, ...readingWarnings(chosen, given), ...crossCheck(chosen, columns, rows, abridged)],
  };
}

type GivenRow = RawRow & { readonly value: number; readonly index: number };

function withoutEmptyEnds(rows: readonly RawRow[]): readonly RawRow[] {
  const hasFigure = (row: RawRow) => row.cells.some((cell) => /\w/.test(cell));
  return rows.slice(Math.max(0, rows.findIndex(hasFigure)), rows.findLastIndex(hasFigure) + 1);
}

function checkedRows({ kind, values, cells }: Column, rows: readonly RawRow[], selectors: Selectors): GivenRow[] {
  const isGiven = (value: number | undefined) => value !== undefined;
  const given = range(Math.max(0, values.findIndex(isGiven)), values.findLastIndex(isGiven)).map((index) => {
    const row = rows[index]!;
    const value = values[index];
    const fault = (cause: string) => new InputError(`${row.place}: ${symbolOf(kind)} at age ${row.age} ${cause}`);
    if (value === undefined) throw fault("is missing. Fill it in.");
    if (Number.isNaN(value)) throw fault(`is ${quote(cells[index]!)}, which is not a number. Correct it.`);
    if (value < 0 && kind !== "qx" && kind !== "px") throw fault(`is ${cells[index]}, below 0. Correct it.`);
    if ((kind === "qx" || kind === "px") && (value < 0 || value > 1)) {
      const manyAbove = values.filter((other) => other! > 1).length > 2;
      throw fault(
        `is ${cells[index]}, outside 0 to 1. ${manyAbove ? `If the rates are per 1,000, use ${selectors.pasteable("per=1000")}` : "Correct it."}`,
      );
    }
    if (kind === "mx" && value > 20)
      throw fault(`is ${cells[index]}. If the rates are per 1,000, use ${selectors.pasteable("per=1000")}`);
    if (kind === "lx" && value > (values[index - 1] ?? Infinity)) {
      throw fault(
        `rises to ${cells[index]} from ${cells[index - 1]} at age ${rows[index - 1]!.age}. The number living cannot rise: correct one of them.`,
      );
    }
    return { ...row, value, index };
  });
  if (
    given.length < 2 ||
    (kind === "lx" && given[0]!.value === 0) ||
    (kind === "dx" && given.every(({ value }) => value === 0))
  ) {
    throw new InputError(`the ${symbolOf(kind)} column has no one living at two ages.`);
  }
  return given;
}

function livingFrom({ kind }: Column, given: readonly GivenRow[], columns: readonly Column[], abridged: boolean) {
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
    living.push(open ? 0 : living[index]! * survivalFrom(kind, value, width));
  }
  return { ages, living };
}

function survivalFrom(kind: Column["kind"], value: number, width: number): number {
  if (kind !== "mx") return kind === "px" ? value : 1 - value;
  return width > 1 ? Math.exp(-width * value) : Math.max(0, 1 - value / (1 + value / 2));
}

/** The last row's deaths or rate tell how many outlive it, which l(x) alone does not. */
function livingAfter(last: GivenRow, columns: readonly Column[]): number | undefined {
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
  // No logarithm reaches nothing, so the last interval's deaths are spread evenly.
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
      return { ...row, age, value: row.value ** (1 - t) * next.value ** t };
    });
  });
}

function interpolationNote({ kind }: Column, sampled: boolean): string {
  if (sampled) return "The one-year rates between the given ages are interpolated geometrically.";
  const reading = kind === "qx" || kind === "px" ? ", each rate being read as for its whole interval" : "";
  return `The table is abridged${reading}. The numbers living between the given ages are interpolated by a monotone cubic through their logarithms.`;
}

function readingWarnings({ kind, inferred }: Column, given: readonly GivenRow[]): string[] {
  const certainDeath = given.findIndex(({ value }) => (kind === "qx" && value === 1) || (kind === "px" && value === 0));
  const endsEarly = certainDeath >= 0 && certainDeath < given.length - 1;
  return [
    ...(inferred ? [`No head says what the figures are. By their shape they are read as ${symbolOf(kind)}.`] : []),
    ...(kind === "dx" ? ["The numbers living are summed from d(x), which is taken to cover every death."] : []),
    ...(endsEarly ? [`The death rate is 1 at age ${given[certainDeath]!.age}, so the later ages are not used.`] : []),
  ];
}
