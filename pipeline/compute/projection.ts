import { range } from "../collections.js";
import { InputError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { hasAge } from "./checks.js";
import { deathRateAt, fromDeathRates, type LifeTable, lastAge, livingAt } from "./life-table.js";

/** The mortality that lives of each age now will meet. It is put together step by step, and then tabulated once. */
export interface Outlook {
  /** Absent when all lives meet the same table. */
  readonly kind?: "select" | "generational";
  /**
   * The table for a life now of this age, which may start later than that, or undefined if there is none. With no age,
   * the table that all share: of select mortality, the ultimate.
   */
  tableAt(ageNow?: number): LifeTable | undefined;
}

export interface SelectRates {
  /** The years that selection lasts. */
  readonly period: number;
  /** The death rate `duration` whole years after selection at `age`, if it is known. */
  rateAt(age: number, duration: number): number | undefined;
}

/** Which calendar year goes with each age: that of each life's own future, of one generation, or one for all. */
export interface Calendar {
  readonly kind: "valued-in" | "born" | "static-year";
  readonly year: number;
}

/** The share by which the death rate at an age falls from the year before to this year. */
export type ImprovementScale = (age: number, year: number) => number;

export const sameForAll = (table: LifeTable): Outlook => ({ tableAt: () => table });

/** Changes each table in the same way. */
export function changeTables({ kind, tableAt }: Outlook, change: (table: LifeTable) => LifeTable): Outlook {
  return {
    kind,
    tableAt(ageNow) {
      const table = tableAt(ageNow);
      return table && change(table);
    },
  };
}

/** The table that has these rates from `first`, and in which all die at `last`. */
function tableOfRates(first: number, last: number, rateAt: (age: number) => number): LifeTable {
  return fromDeathRates(first, range(first, last - 1).map(rateAt));
}

/** Lives selected `yearsAgo`, who meet what is left of their select rates and then the ultimate ones. */
export function withSelection(ultimate: LifeTable, { period, rateAt }: SelectRates, yearsAgo: number): Outlook {
  if (yearsAgo >= period) return sameForAll(ultimate);
  const tableAt = (ageNow?: number) => {
    if (ageNow === undefined) return ultimate;
    const selectedAt = ageNow - yearsAgo;
    if (selectedAt < 0 || ageNow > lastAge(ultimate)) return undefined;
    if (ageNow === lastAge(ultimate) && rateAt(selectedAt, yearsAgo) === undefined) return undefined;
    const rates: number[] = [];
    for (let age = ageNow; age < lastAge(ultimate) && rates.at(-1) !== 1; age++) {
      const duration = age - selectedAt;
      const rate =
        duration < period
          ? rateAt(selectedAt, duration)
          : hasAge(ultimate, age)
            ? deathRateAt(ultimate, age)
            : undefined;
      if (rate === undefined) return undefined;
      rates.push(rate);
    }
    return fromDeathRates(ageNow, rates);
  };
  return { kind: "select", tableAt };
}

function yearAt({ kind, year }: Calendar, age: number, ageNow: number): number {
  return kind === "static-year" ? year : year + age - (kind === "born" ? 0 : ageNow);
}

/** What the death rate at `age` in the year `from` is multiplied by, to give that of the year `to`. */
export function improvementFactor(scale: ImprovementScale, age: number, from: number, to: number): number {
  let factor = 1;
  for (let year = Math.min(from, to) + 1; year <= Math.max(from, to); year++) factor *= 1 - scale(age, year);
  return to >= from ? factor : 1 / factor;
}

/**
 * Carries rates that belong to `baseYear` into the years that the calendar gives. The last age's rate stays 1.
 * @example improved(sameForAll(table), () => 0.01, 2012, { kind: "valued-in", year: 2021 })
 */
export function improved(base: Outlook, scale: ImprovementScale, baseYear: number, calendar: Calendar): Outlook {
  const isGenerational = calendar.kind === "valued-in";
  const tableAt = (ageNow?: number) => {
    const table = base.tableAt(ageNow);
    if (!table || (isGenerational && !(ageNow! <= lastAge(table)))) return undefined;
    const first = isGenerational ? Math.max(table.firstAge, ageNow!) : table.firstAge;
    return tableOfRates(first, lastAge(table), (age) =>
      Math.min(1, deathRateAt(table, age) * improvementFactor(scale, age, baseYear, yearAt(calendar, age, ageNow!))),
    );
  };
  return { kind: isGenerational ? "generational" : base.kind, tableAt };
}

/** Reads across rates by age and calendar year. A table runs from its first known rate to a rate of 1, or to its last. */
export function acrossYears(rateAt: (age: number, year: number) => number | undefined, calendar: Calendar): Outlook {
  const isGenerational = calendar.kind === "valued-in";
  const tableAt = (ageNow?: number) => {
    if (isGenerational && ageNow === undefined) return undefined;
    const rates: number[] = [];
    let first = isGenerational ? ageNow! : 0;
    for (let age = first; age < LIMITS.oldestAge && rates.at(-1) !== 1; age++) {
      const rate = rateAt(age, yearAt(calendar, age, ageNow!));
      if (rate !== undefined) rates.push(rate);
      else if (rates.length === 0) first++;
      else break;
    }
    return rates.length > 0 ? fromDeathRates(first, rates) : undefined;
  };
  return { kind: isGenerational ? "generational" : undefined, tableAt };
}

function kindOfBoth(one: Outlook, other: Outlook): Outlook["kind"] {
  return [one.kind, other.kind].includes("generational") ? "generational" : (one.kind ?? other.kind);
}

/** The first's rates below `fromAge`, and the second's from it. */
export function followedBy(first: Outlook, second: Outlook, fromAge: number): Outlook {
  const tableAt = (ageNow?: number) => {
    const later = second.tableAt(ageNow);
    if (!later || ageNow! >= fromAge) return later;
    const earlier = first.tableAt(ageNow);
    if (!earlier) return undefined;
    const fault = (cause: string) => new InputError(`from-age is ${fromAge}, but ${cause}.`);
    if (earlier.firstAge >= fromAge) throw fault(`the first table only starts at age ${earlier.firstAge}`);
    if (lastAge(earlier) < fromAge) throw fault(`the first table has no one living after age ${lastAge(earlier)}`);
    if (!hasAge(later, fromAge)) throw fault(`the second table runs from age ${later.firstAge} to ${lastAge(later)}`);
    return tableOfRates(earlier.firstAge, lastAge(later), (age) => deathRateAt(age < fromAge ? earlier : later, age));
  };
  return { kind: kindOfBoth(first, second), tableAt };
}

/** Death rates averaged, with `share` from the other, at the ages that both have reached. One that has ended counts as 1. */
export function blended(one: Outlook, other: Outlook, share: number): Outlook {
  const tableAt = (ageNow?: number) => {
    const [ours, theirs] = [one.tableAt(ageNow), other.tableAt(ageNow)];
    if (!ours || !theirs) return undefined;
    const rateOn = (table: LifeTable, age: number) => (age < lastAge(table) ? deathRateAt(table, age) : 1);
    return tableOfRates(
      Math.max(ours.firstAge, theirs.firstAge),
      Math.max(lastAge(ours), lastAge(theirs)),
      (age) => (1 - share) * rateOn(ours, age) + share * rateOn(theirs, age),
    );
  };
  return { kind: kindOfBoth(one, other), tableAt };
}

/** A rate recovered from two products has noise in its last digits, which must not decide a half. */
export function withRoundedRates(table: LifeTable, places: number): LifeTable {
  const rounded = (rate: number) => Number(`${Math.round(Number(`${rate.toFixed(14)}e${places}`))}e-${places}`);
  return tableOfRates(table.firstAge, lastAge(table), (age) => rounded(deathRateAt(table, age)));
}

export function withRadix({ firstAge, living }: LifeTable, radix: number): LifeTable {
  return { firstAge, living: living.map((alive) => (alive / living[0]!) * radix) };
}

/** The outlook as the one table that values are computed from, over the longest run of ages that a life may have now. */
export function tabulate({ kind, tableAt }: Outlook): LifeTable {
  const shared = kind === "generational" ? undefined : tableAt();
  if (!kind && shared) return shared;
  const runs: LifeTable[][] = [[]];
  for (const age of kind ? range(0, LIMITS.oldestAge) : []) {
    const table = tableAt(age);
    if (table && hasAge(table, age))
      runs.at(-1)!.push({ firstAge: age, living: table.living.slice(age - table.firstAge) });
    else runs.push([]);
  }
  const [tables = []] = runs.sort((a, b) => b.length - a.length);
  if (!kind || tables.length === 0)
    throw new InputError("these selectors leave no age with death rates to the end of life.");
  const columns = shared ? tables.map((table) => meeting(table, shared)) : tables;
  const { firstAge, living } = columns[0]!;
  const comingYear = columns.slice(0, -1).map((table) => deathRateAt(table, table.firstAge));
  const now = fromDeathRates(firstAge, comingYear, living[0]);
  return { ...now, byAgeNow: { kind, living: columns.slice(0, now.living.length).map((table) => table.living) } };
}

/** Select numbers living are worked back from the ultimate ones, into which they run. */
function meeting(select: LifeTable, ultimate: LifeTable): LifeTable {
  const age = Math.min(lastAge(select), lastAge(ultimate));
  const factor = livingAt(ultimate, age) / livingAt(select, age);
  return factor > 0 && Number.isFinite(factor) ? withRadix(select, select.living[0]! * factor) : select;
}
