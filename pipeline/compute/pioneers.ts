import { range, sum } from "../collections.js";
import { InputError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { annuityCertain } from "./certain.js";
import { checkAge, checkPeriodTable, checkWholeNumber } from "./checks.js";
import { discountFactor } from "./interest.js";
import { fromLiving, type LifeTable, lastAge, livingAt } from "./life-table.js";
import { power } from "./power.js";

// The early ways of valuing a life annuity, as Poitras reports them. Rates are in per cent.

/** Ulpian's scale (third century): the years' purchase allowed at an age, with no interest. */
export function ulpianYears(age: number): number {
  checkWholeNumber("age", age, 0, LIMITS.oldestAge);
  if (age >= 40 && age < 50) return 59 - age;
  const bands = [
    [20, 30],
    [25, 28],
    [30, 25],
    [35, 22],
    [40, 20],
    [55, 9],
    [60, 7],
  ] as const;
  return bands.find(([below]) => age < below)?.[1] ?? 5;
}

const DE_WITT_AGES = { first: 3, end: 80 };

/** De Witt's chances of dying in a half-year. */
function deWittChance(age: number): number {
  if (age < 53) return 1;
  if (age < 63) return 2 / 3;
  return age < 73 ? 1 / 2 : 1 / 3;
}

const deWittChancesFrom = (age: number) =>
  range(0, 2 * (DE_WITT_AGES.end - age) - 1).map((halfYears) => deWittChance(age + halfYears / 2));

/** De Witt (1671): the mean of half-yearly annuities-certain, weighted by the chance of each length of life. */
export function deWittAnnuity(age = DE_WITT_AGES.first, rate = 4): number {
  checkWholeNumber("age", age, DE_WITT_AGES.first, DE_WITT_AGES.end - 1);
  const chances = deWittChancesFrom(age);
  let [certain, weighted] = [0, 0];
  for (const [halfYears, chance] of chances.entries()) {
    if (halfYears > 0) certain += power(discountFactor(rate), halfYears / 2) / 2;
    weighted += chance * certain;
  }
  return weighted / sum(chances);
}

/** The whole years lived by the eight nominees of de Witt's letters to Hudde. */
export const DE_WITT_LIFETIMES = [7, 15, 24, 33, 41, 50, 59, 68] as const;

/** The annuity on the longest of `lives` drawn from the eight, without putting any back. */
export function deWittLastSurvivor(lives: number, rate = 4): number {
  checkWholeNumber("lives", lives, 1, DE_WITT_LIFETIMES.length);
  const ways = DE_WITT_LIFETIMES.map((_, shorter) => binomial(shorter, lives - 1));
  return sum(DE_WITT_LIFETIMES.map((term, index) => ways[index]! * annuityCertain({ rate, term }))) / sum(ways);
}

function binomial(n: number, k: number): number {
  return range(1, k).reduce((ways, step) => (ways * Math.max(0, n - k + step)) / step, 1);
}

export const BERNOULLI_AGES: readonly number[] = [0, 6, 16, 26, 36, 46, 56, 66, 76, 86];
const BERNOULLI_SURVIVORS = [100, 64, 40, 25, 16, 10, 6, 3, 1, 0] as const;

/** Nicholas Bernoulli (1709): mean annuities-certain by decades of death. The year of death is paid for in full. */
export function bernoulliAnnuity(age: number, rate = 5): number {
  const start = BERNOULLI_AGES.slice(0, -1).indexOf(age);
  if (start < 0) throw new InputError(`Bernoulli's method is for ages ${BERNOULLI_AGES.slice(0, -1).join(", ")}.`);
  const byDecade = range(start, BERNOULLI_AGES.length - 2).map((decade) => {
    const terms = range(BERNOULLI_AGES[decade]! - age + 1, BERNOULLI_AGES[decade + 1]! - age);
    const deaths = BERNOULLI_SURVIVORS[decade]! - BERNOULLI_SURVIVORS[decade + 1]!;
    return (deaths * sum(terms.map((term) => annuityCertain({ rate, term })))) / terms.length;
  });
  return sum(byDecade) / BERNOULLI_SURVIVORS[start]!;
}

/** Bernoulli's survivors as a yearly table, with deaths spread evenly between his ages. */
export function bernoulliTable(): LifeTable {
  const living = BERNOULLI_AGES.slice(1).flatMap((end, decade) => {
    const years = end - BERNOULLI_AGES[decade]!;
    const deaths = BERNOULLI_SURVIVORS[decade]! - BERNOULLI_SURVIVORS[decade + 1]!;
    return range(0, years - 1).map((year) => BERNOULLI_SURVIVORS[decade]! - (deaths * year) / years);
  });
  return fromLiving(0, living);
}

/** Halley (1693): each year's payment, discounted and weighted by the chance of living to receive it. */
export function halleyAnnuity(table: LifeTable, age: number, rate = 6): number {
  checkPeriodTable(table, "Halley’s method");
  checkAge(table, age);
  const payments = range(1, lastAge(table) - age).map(
    (year) => power(discountFactor(rate), year) * livingAt(table, age + year),
  );
  return sum(payments) / livingAt(table, age);
}

/** De Moivre (1725): the closed form when the living fall by equal steps to none at `limit`. */
export function deMoivreAnnuity(age: number, rate: number, limit = 86): number {
  checkWholeNumber("age", age, 0, limit - 1);
  const term = limit - age;
  if (rate === 0) return (term - 1) / 2;
  return (1 - ((1 + rate / 100) * annuityCertain({ rate, term })) / term) / (rate / 100);
}

/** De Moivre's joint annuity from single ones, exact only if each life has one chance of dying at all ages. */
export function deMoivreJointRule(singleAnnuities: readonly number[], rate: number): number {
  const carry = singleAnnuities.reduce(
    (product, annuity) => (product * annuity) / (1 + annuity) / discountFactor(rate),
    discountFactor(rate),
  );
  return carry / (1 - carry);
}

/** Simpson (1742): two unequal joint lives, from the joint annuities on two of the younger and two of the elder age. */
export function simpsonJointRule(bothYounger: number, bothElder: number): number {
  return bothYounger === 0 ? 0 : bothElder + (bothElder * (bothYounger - bothElder)) / (2 * bothYounger);
}
