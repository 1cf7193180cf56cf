import { range } from "../../collections.js";
import { checkWholeNumber } from "../../compute/checks.js";
import { fitGompertz } from "../../compute/laws.js";
import { agesOf, deathRateAt, fromLiving, type LifeTable, lastAge } from "../../compute/life-table.js";
import { LIMITS } from "../../limits.js";
import type { OpenTable } from "./read-living.js";
import type { Selectors } from "./selectors.js";

export interface ClosedTable {
  readonly table: LifeTable;
  readonly closing: string;
  /** True when the source itself does not bring everyone to an end. */
  readonly needsNotice: boolean;
  /** Why the table may be inspected but not valued. */
  readonly refusal?: string;
}

const LEAST_LAST_RATE = 0.1;
const AGES_FITTED = 15;
const USUAL_EXTENSION = 120;

/** Decides where life ends, from the table and the selectors `close` and `extend`. */
export function closeTable(open: OpenTable, selectors: Selectors): ClosedTable {
  const table = fromLiving(open.firstAge, open.living);
  const last = lastAge(table);
  const extend = selectors.flag("extend", ["gompertz"], true);
  const close = selectors.flag("close", ["last"], true);
  if (extend) return extended(table, extend.age ?? Math.min(LIMITS.oldestAge, Math.max(USUAL_EXTENSION, last + 10)));
  if (close?.age !== undefined) {
    checkWholeNumber("the age to close at", close.age, table.firstAge, last);
    const living = table.living.slice(0, close.age - table.firstAge + 1);
    return { table: { ...table, living }, closing: `The table is cut short: ${allDie(close.age)}`, needsNotice: true };
  }
  const lastRate = table.living.length > 1 ? deathRateAt(table, last - 1) : 1;
  if (open.living.at(-1) === 0) {
    if (!open.lastRowIsOpen) return { table, closing: `The table ends of itself: ${allDie(last)}`, needsNotice: false };
    return {
      table,
      closing: `The last row stands for all ages from ${last}: ${allDie(last)}`,
      needsNotice: last < 105,
    };
  }
  const rate = Number(lastRate.toPrecision(5));
  const closing = open.gainedAnAge
    ? `The death rates end at age ${last - 1} with ${rate}, not 1, so the table is closed by adding one age: ${allDie(last)}`
    : `The numbers living end at age ${last}, so the table is closed there: ${allDie(last)}`;
  if (rate >= LEAST_LAST_RATE || close) return { table, closing, needsNotice: true };
  const refusal =
    `the table stops short of old age: its last death rate, at age ${last - 1}, is ${rate}, so whole-life values would be too low. ` +
    `To let all die at age ${last}, use ${selectors.pasteable("close")}. To carry it on by a fitted law, use ${selectors.pasteable("extend")}`;
  return { table, closing, needsNotice: true, refusal };
}

const allDie = (age: number) => `all who reach age ${age} die within that year.`;

function extended(table: LifeTable, toAge: number): ClosedTable {
  const from = lastAge(table);
  checkWholeNumber("the age to extend to", toAge, from + 1, LIMITS.oldestAge);
  const fitted = agesOf(table).slice(0, -1).slice(-AGES_FITTED);
  const rateAt = fitGompertz(fitted.map((age) => ({ age, deathRate: deathRateAt(table, age) })));
  const living = [...table.living];
  for (const age of range(from, toAge - 1)) living.push(living.at(-1)! * (1 - rateAt(age)));
  const longer = fromLiving(table.firstAge, living);
  const law = `Gompertz’s law, fitted to ages ${fitted[0]} to ${fitted.at(-1)}`;
  return {
    table: longer,
    closing: `From age ${from} the table is extended by ${law}; ${allDie(lastAge(longer))}`,
    needsNotice: true,
  };
}
