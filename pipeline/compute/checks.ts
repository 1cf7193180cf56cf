import { InputError, quote } from "../errors.js";
import { LIMITS } from "../limits.js";
import { listed } from "../words.js";
import { statedTerms, TERM_NAMES, type Terms, TIMINGS } from "./basis.js";
import { type LifeTable, lastAge } from "./life-table.js";
import type { Measure } from "./measure.js";

export function checkRate(rate: number): void {
  if (!(rate > -100 && rate <= LIMITS.highestRate)) {
    throw new InputError(
      `the rate ${rate} is out of range: give per cent, above -100 and at most ${LIMITS.highestRate}.`,
    );
  }
}

export function checkWholeNumber(name: string, value: number | undefined, least: number, most: number): void {
  if (value !== undefined && !(Number.isInteger(value) && value >= least && value <= most)) {
    throw new InputError(`${name} must be a whole number from ${least} to ${most}, not ${value}.`);
  }
}

export function checkTerms({ term, defer, frequency, timing }: Terms): void {
  checkWholeNumber("term", term, 0, LIMITS.years);
  checkWholeNumber("defer", defer, 0, LIMITS.years);
  checkWholeNumber("frequency", frequency, 1, LIMITS.frequency);
  if (timing !== undefined && !TIMINGS.includes(timing)) {
    throw new InputError(`timing must be ${listed(TIMINGS, "or")}, not ${quote(String(timing))}.`);
  }
}

/** Refuses what the measure cannot value, and terms that it would otherwise ignore in silence. */
export function checkUse(measure: Measure, lives: number, rate: number | undefined, terms: Terms): void {
  if (!measure.lifeCounts.includes(lives)) {
    const wanted = `${listed(measure.lifeCounts, "or")} ${measure.lifeCounts[0] === 1 ? "life" : "lives"}`;
    throw new InputError(`${measure.name} is on ${wanted}, not ${lives}.`);
  }
  if (measure.usesRate) {
    if (rate === undefined) throw new InputError(`${measure.name} needs a rate of interest, in per cent.`);
    checkRate(rate);
  }
  checkTerms(terms);
  const stated = statedTerms(terms);
  const refused = TERM_NAMES.find((name) => name in stated && !measure.accepts.includes(name));
  if (refused) throw new InputError(`${refused} does not apply to ${measure.name}.`);
  const objection = measure.objection?.(terms, rate ?? 0);
  if (objection) throw new InputError(`${measure.name} ${objection}.`);
}

export function checkTableCount(tables: number, lives: number): void {
  if (tables !== 1 && tables !== lives) {
    const wanted = lives === 1 ? "one table" : `one table for all the lives, or one for each of the ${lives}`;
    throw new InputError(`${tables} tables were given: give ${wanted}.`);
  }
}

/** For tables that a program makes itself. Those from `loadMortality` always pass. */
export function checkTable(table: LifeTable): void {
  if (!(table?.living instanceof Float64Array))
    throw new InputError("table must come from loadMortality, fromLiving or fromDeathRates.");
  checkWholeNumber("the first age", table.firstAge, 0, LIMITS.oldestAge);
  checkWholeNumber("the last age", lastAge(table), table.firstAge, LIMITS.oldestAge);
  const { living } = table;
  for (let index = 0; index < living.length; index++) {
    if (!(living[index]! > 0 && living[index]! <= (living[index - 1] ?? Number.MAX_VALUE))) {
      throw new InputError(
        `the number living at age ${table.firstAge + index} must be above 0, and no more than at the age before.`,
      );
    }
  }
}

export function hasAge(table: LifeTable, age: number): boolean {
  return Number.isInteger(age) && age >= table.firstAge && age <= lastAge(table);
}

export function checkAge(table: LifeTable, age: number): void {
  if (!Number.isInteger(age)) throw new InputError(`an age must be a whole number of years, not ${age}.`);
  if (!hasAge(table, age)) {
    throw new InputError(`age ${age} is outside the table, which runs from ${table.firstAge} to ${lastAge(table)}.`);
  }
}

export function checkFinite(value: number): number {
  if (Number.isFinite(value)) return value;
  throw new InputError("a value is too large to compute: use a rate nearer to 0.");
}
