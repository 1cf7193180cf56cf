import { range, sum } from "../collections.js";
import { checkWholeNumber } from "../compute/checks.js";
import { fitGompertz } from "../compute/laws.js";
import { agesOf, deathRateAt, fromLiving, type LifeTable, lastAge } from "../compute/life-table.js";
import { formatFixed } from "../compute/rounding.js";
import type { Decision } from "../decisions.js";
import { InputError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { SelectorQuestion } from "./questions.js";
import type { OpenTable } from "./read-living.js";
import { closeSelector, type Selectors } from "./selectors.js";

export interface ClosedTable {
  readonly table: LifeTable;
  readonly closing: string;
  /** True when the source itself does not bring everyone to an end. */
  readonly needsNotice: boolean;
  /** Why the table may be inspected but not valued. */
  readonly refusal?: SelectorQuestion;
}

/** A last death rate below this stops short of old age. */
const LEAST_LAST_RATE = 0.1;
const AGES_FITTED = 15;
/** A law fitted to younger ages than this is no guide to old age. */
const YOUNGEST_EXTENDED = 50;
const USUAL_EXTENSION = 120;
/** Where no more than this share reach the last row, it hardly matters when they die. */
const FEW_LEFT = 0.01;
/** An open row from this age on is too rare to need a notice. */
const EXTREME_AGE = 105;

/** Decides where life ends, from the table and the selectors `close` and `extend`. */
export function closeTable(open: OpenTable, selectors: Selectors): ClosedTable {
  const table = fromLiving(open.firstAge, open.living);
  const extend = selectors.flag("extend", ["gompertz"], true);
  const close = closeSelector(selectors);
  if (extend) return extended(table, extend.age ?? usualEnd(table));
  if (close?.age !== undefined) return cutShort(table, close.age);
  if (open.living.at(-1) === 0) return endedBySource(table, open, close !== undefined);
  const last = lastAge(table);
  const matched = !close && last >= YOUNGEST_EXTENDED && fallsShort(table, open) && carriedOn(table, open);
  if (matched) return matched;
  const rate = Number(lastRateOf(table).toPrecision(5));
  const closing = open.gainedAnAge
    ? `The death rates end at age ${last - 1} with ${rate}, not 1, so the table is closed by adding one age: ${allDie(last)}`
    : `The numbers living end at age ${last}, so the table is closed there: ${allDie(last)}`;
  if (rate >= LEAST_LAST_RATE || close) return { table, closing, needsNotice: true };
  return { table, closing, needsNotice: true, refusal: stopsShort(table, rate, open.ofCells ?? [], selectors) };
}

export function closingDecision({ table, closing, refusal }: ClosedTable): Decision {
  return {
    place: "the end of the table",
    tried: `life ends at age ${lastAge(table)}`,
    measured: `${closing} The death rate before that is ${Number(lastRateOf(table).toPrecision(5))}`,
    threshold: `an end in the source, a last rate of at least ${LEAST_LAST_RATE}, or close or extend`,
    passed: !refusal,
  };
}

function cutShort(table: LifeTable, age: number): ClosedTable {
  checkWholeNumber("the age to close at", age, table.firstAge, lastAge(table));
  const living = table.living.slice(0, age - table.firstAge + 1);
  return { table: { ...table, living }, closing: `The table is cut short: ${allDie(age)}`, needsNotice: true };
}

/** The source brings the living to 0, by its figures or by an open last row. */
function endedBySource(table: LifeTable, open: OpenTable, isCloseAsked: boolean): ClosedTable {
  const last = lastAge(table);
  const manyReach = table.living.at(-1)! > FEW_LEFT * table.living[0]!;
  if (!open.endsOpen || open.living.length > table.living.length + 1) {
    const isSudden = manyReach && last >= 60 && lastRateOf(table) < 2 * LEAST_LAST_RATE;
    return { table, closing: `The table ends of itself: ${allDie(last)}`, needsNotice: isSudden };
  }
  const closing = `The last row stands for all ages from ${last}: ${allDie(last)}`;
  const matters = manyReach || (last < EXTREME_AGE && open.lastExpectation?.from === "e(x)");
  const spread = matters && !isCloseAsked ? carriedOn(table, open) : undefined;
  return spread ?? { table, closing, needsNotice: last < EXTREME_AGE };
}

const lastRateOf = (table: LifeTable) => (table.living.length > 1 ? deathRateAt(table, lastAge(table) - 1) : 1);
const allDie = (age: number) => `all who reach age ${age} die within that year.`;
const usualEnd = (table: LifeTable) => Math.min(LIMITS.oldestAge, Math.max(USUAL_EXTENSION, lastAge(table) + 10));

/** A blank or a row that was left out may be the cause, so the `notices` of those are repeated. */
function stopsShort(
  table: LifeTable,
  rate: number,
  notices: readonly string[],
  selectors: Selectors,
): SelectorQuestion {
  const last = lastAge(table);
  const cause = `the table stops short of old age: its last death rate, at age ${last - 1}, is ${rate}, so whole-life values would be too low.`;
  const fault = [cause, ...notices].join(" ");
  const lastDeaths = agesOf(table).findLast((age) => age < last && deathRateAt(table, age) > 0);
  // Some publishers put 0 where they mean that there is no more.
  if (rate === 0 && lastDeaths !== undefined && deathRateAt(table, lastDeaths) >= LEAST_LAST_RATE) {
    const note = `To let all die at age ${lastDeaths + 1}, where the rates drop to 0`;
    return new SelectorQuestion(fault, "remedy", [
      { note, selectors: selectors.with({ close: String(lastDeaths + 1) }) },
    ]);
  }
  const close = { note: `To let all die at age ${last}`, selectors: selectors.with({ close: "" }) };
  const extend = { note: "To carry it on by a fitted law", selectors: selectors.with({ extend: "" }) };
  return new SelectorQuestion(fault, "remedy", last < YOUNGEST_EXTENDED ? [close] : [close, extend]);
}

function fittedLaw(table: LifeTable) {
  const ages = agesOf(table).slice(0, -1).slice(-AGES_FITTED);
  const rateAt = fitGompertz(ages.map((age) => ({ age, deathRate: deathRateAt(table, age) })));
  return { rateAt, name: `Gompertz’s law, fitted to ages ${ages[0]} to ${ages.at(-1)}` };
}

function withLaterAges(table: LifeTable, toAge: number, rateAt: (age: number) => number): LifeTable {
  const living = [...table.living];
  for (const age of range(lastAge(table), toAge - 1)) living.push(living.at(-1)! * (1 - rateAt(age)));
  return fromLiving(table.firstAge, living);
}

function extended(table: LifeTable, toAge: number): ClosedTable {
  const from = lastAge(table);
  checkWholeNumber("the age to extend to", toAge, from + 1, LIMITS.oldestAge);
  const law = fittedLaw(table);
  const longer = withLaterAges(table, toAge, law.rateAt);
  const closing = `From age ${from} the table is extended by ${law.name}; ${allDie(lastAge(longer))}`;
  return { table: longer, closing, needsNotice: true };
}

function expectationOf({ firstAge, living }: LifeTable, age: number): number {
  return sum(living.subarray(age - firstAge + 1)) / living[age - firstAge]! + 0.5;
}

/** True if letting all die at the last age would give less than the file's last expectation of life. */
function fallsShort(table: LifeTable, { lastExpectation: printed }: OpenTable): boolean {
  return printed !== undefined && printed.years - expectationOf(table, printed.age) > Math.max(printed.unit, 0.01);
}

/** Spreads those left over the later ages, to match any last expectation. Undefined if there is nothing to go by. */
function carriedOn(table: LifeTable, { lastExpectation: expectation, endsOpen }: OpenTable): ClosedTable | undefined {
  const from = lastAge(table);
  if (from >= LIMITS.oldestAge || (expectation && expectation.years <= 0.5)) return undefined;
  let law = { rateAt: (_: number) => 0.5, name: "a constant death rate" };
  try {
    law = fittedLaw(table);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (!expectation) return undefined;
  }
  const timesForce = (factor: number) =>
    withLaterAges(table, usualEnd(table), (age) => -Math.expm1(factor * Math.log1p(-law.rateAt(age))));
  const yearsLeft = (longer: LifeTable) => expectationOf(longer, expectation?.age ?? from);
  let [low, high] = expectation ? [0.001, 1000] : [1, 1];
  while (high / low > 1 + 1e-12) {
    const middle = Math.sqrt(low * high);
    if (yearsLeft(timesForce(middle)) > expectation!.years) low = middle;
    else high = middle;
  }
  const isTooLong = expectation !== undefined && yearsLeft(timesForce(low)) < expectation.years - 0.005;
  if (isTooLong && !endsOpen) return undefined;
  const longer = timesForce(isTooLong ? 1 : low);
  const matched = !expectation
    ? ""
    : isTooLong
      ? `, without the file’s ${expectation.from}, which gives an impossible ${formatFixed(expectation.years, 2)} years there`
      : `, with the force of mortality scaled to give an expectation of ${formatFixed(yearsLeft(longer), 2)} years there, from the file’s ${expectation.from}`;
  const cause = endsOpen
    ? `The last row stands for all ages from ${from}`
    : `The last row, for age ${expectation!.age}, leaves some alive`;
  const closing = `${cause}, so the table is carried on by ${law.name}${matched}; ${allDie(lastAge(longer))}`;
  return { table: longer, closing, needsNotice: true };
}
