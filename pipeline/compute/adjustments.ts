import { InputError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { checkPeriodTable, checkWholeNumber, hasAge } from "./checks.js";
import { agesOf, deathRateAt, fromDeathRates, type LifeTable, lastAge } from "./life-table.js";

/** Multiplies every death rate, up to 1. The table still ends where it did, or sooner. */
export function scaleMortality(table: LifeTable, factor: number): LifeTable {
  if (!(factor > 0 && Number.isFinite(factor))) throw new InputError(`the scale must be above 0, not ${factor}.`);
  return withDeathRates(table, (rate) => Math.min(1, rate * factor));
}

/** Treats every life as `years` older, or younger if that is negative. */
export function rateAges(table: LifeTable, years: number): LifeTable {
  checkWholeNumber("the age rating", years, lastAge(table) - LIMITS.oldestAge, lastAge(table));
  const dropped = Math.max(0, years - table.firstAge);
  const { firstAge, living, byAgeNow } = table;
  return {
    firstAge: firstAge + dropped - years,
    living: living.slice(dropped),
    ...(byAgeNow && { byAgeNow: { ...byAgeNow, living: byAgeNow.living.slice(dropped) } }),
  };
}

/** Makeham (1866): a second cause of leaving, independent of death, with a yearly chance at each age. */
export function withSecondDecrement(table: LifeTable, second: LifeTable | ((age: number) => number)): LifeTable {
  if (typeof second !== "function") checkPeriodTable(second, "a second decrement");
  const chanceAt =
    typeof second === "function" ? second : (age: number) => (hasAge(second, age) ? deathRateAt(second, age) : 0);
  return withDeathRates(table, (rate, age) => {
    const chance = chanceAt(age);
    if (!(chance >= 0 && chance <= 1)) throw new InputError(`a yearly chance must be from 0 to 1, not ${chance}.`);
    return 1 - (1 - rate) * (1 - chance);
  });
}

/** The same yearly chance of an outside cause of death at every age: Makeham's 1 − k. */
export function withExtraRisk(table: LifeTable, chance: number): LifeTable {
  return withSecondDecrement(table, () => chance);
}

/** Makeham's three outcomes of a year. Where both causes would strike, each is as likely to come first. */
export function competingChances(deathRate: number, withdrawalRate: number) {
  return {
    remains: (1 - deathRate) * (1 - withdrawalRate),
    dies: deathRate * (1 - withdrawalRate / 2),
    withdraws: withdrawalRate * (1 - deathRate / 2),
  };
}

function withDeathRates(table: LifeTable, adjust: (rate: number, age: number) => number): LifeTable {
  const adjusted = (one: LifeTable) => {
    const rates = agesOf(one)
      .slice(0, -1)
      .map((age) => adjust(deathRateAt(one, age), age));
    return fromDeathRates(one.firstAge, rates, one.living[0]);
  };
  const { firstAge, byAgeNow } = table;
  const now = adjusted(table);
  if (!byAgeNow) return now;
  const living = byAgeNow.living
    .slice(0, now.living.length)
    .map((own, index) => adjusted({ firstAge: firstAge + index, living: own }).living);
  return { ...now, byAgeNow: { ...byAgeNow, living } };
}
