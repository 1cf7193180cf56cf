import { range, sum } from "../collections.js";
import { InputError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { checkWholeNumber } from "./checks.js";
import { fromLiving, type LifeTable, RADIX } from "./life-table.js";
import { power } from "./power.js";

/** The force of mortality at age x is a + b·cˣ. Gompertz's law has a = 0. */
export interface MakehamLaw {
  readonly a: number;
  readonly b: number;
  readonly c: number;
}

export function makehamTable({ a, b, c }: MakehamLaw, firstAge: number, lastAge: number): LifeTable {
  if (!(a >= 0 && b > 0 && c > 1)) throw new InputError("the law needs a of 0 or more, b above 0 and c above 1.");
  checkWholeNumber("the first age", firstAge, 0, LIMITS.oldestAge);
  checkWholeNumber("the last age", lastAge, firstAge, LIMITS.oldestAge);
  const hazard = (age: number) => a * (age - firstAge) + (b * (power(c, age) - power(c, firstAge))) / Math.log(c);
  return fromLiving(
    firstAge,
    range(firstAge, lastAge).map((age) => RADIX * Math.exp(-hazard(age))),
  );
}

/**
 * The death rate in a year of the select period, where the force of mortality s years after selection is the law's
 * times factor^(period − s).
 */
export function selectMakehamRate(
  { a, b, c }: MakehamLaw,
  factor: number,
  period: number,
  age: number,
  duration: number,
): number {
  const overTheYear = (growth: number) => (power(growth, duration) * (growth - 1)) / Math.log(growth);
  return -Math.expm1(
    -power(factor, period) * (a * overTheYear(1 / factor) + b * power(c, age) * overTheYear(c / factor)),
  );
}

/** One of `limit` persons born dies each year. */
export function deMoivreTable(limit: number, firstAge = 0): LifeTable {
  checkWholeNumber("the limit of life", limit, 1, LIMITS.oldestAge);
  checkWholeNumber("the first age", firstAge, 0, limit - 1);
  return fromLiving(
    firstAge,
    range(firstAge, limit - 1).map((age) => limit - age),
  );
}

/** Gompertz's law by least squares on the logarithm of the yearly hazard. Gives the death rate at any age. */
export function fitGompertz(points: readonly { age: number; deathRate: number }[]): (age: number) => number {
  const logs = points
    .filter(({ deathRate }) => deathRate > 0 && deathRate < 1)
    .map(({ age, deathRate }) => ({ age, log: Math.log(-Math.log1p(-deathRate)) }));
  const meanAge = sum(logs.map(({ age }) => age)) / logs.length;
  const meanLog = sum(logs.map(({ log }) => log)) / logs.length;
  const slope =
    sum(logs.map(({ age, log }) => (age - meanAge) * (log - meanLog))) /
    sum(logs.map(({ age }) => (age - meanAge) * (age - meanAge)));
  if (logs.length < 3 || !(slope > 0)) {
    throw new InputError("no law can be fitted, because the last death rates do not rise with age.");
  }
  return (age) => -Math.expm1(-Math.exp(meanLog + slope * (age - meanAge)));
}
