import { range, sum } from "../collections.js";
import { InputError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { annuityCertain } from "./certain.js";
import { checkWholeNumber } from "./checks.js";
import { discountFactor } from "./interest.js";
import type { LifeTable } from "./life-table.js";
import { power } from "./power.js";
import type { Terms } from "./terms.js";
import { value } from "./valuation.js";

/** The lives that a contract is written on. */
export interface Lives {
  readonly table: LifeTable | readonly LifeTable[];
  readonly ages: readonly number[];
  /** Effective annual interest, in per cent. */
  readonly rate: number;
  /** `single` for one life and `joint` for more, unless another is named. */
  readonly status?: "single" | "joint" | "last-survivor" | "two-of-three";
}

export function valueOn(family: string, { table, ages, rate, status }: Lives, terms: Terms = {}): number {
  return value(`${family}-${status ?? (ages.length === 1 ? "single" : "joint")}`, { table, ages, rate, ...terms });
}

/** Milne, arts. 99–100: the assurance less the premiums still to come. By default one has just been paid. */
export function policyValue(policy: Lives & { sumAssured: number; premium: number; premiumDue?: boolean }): number {
  const premiums = valueOn("annuity", policy, { timing: policy.premiumDue ? "advance" : "arrear" });
  return policy.sumAssured * valueOn("assurance", policy) - policy.premium * premiums;
}

export interface Succession extends Lives {
  /** The age of each successor when named, in order. */
  readonly successorAges: readonly number[];
  /** By default, the table of the first present life. */
  readonly successorTable?: LifeTable;
  /** Whether the rent of the year of a death is halved (art. 106) or goes to the successor whole (art. 103). */
  readonly apportioned?: boolean;
}

/** Milne, arts. 103–108: the value of 1 a year to the present holder, then to each successor in turn. */
export function successiveLives(succession: Succession): number[] {
  const { rate, successorAges, apportioned } = succession;
  const table = succession.successorTable ?? [succession.table].flat()[0]!;
  const holders: Lives[] = [succession, ...successorAges.map((age) => ({ table, ages: [age], rate }))];
  const keptAtDeath = apportioned ? 0.5 : 0;
  let valueOfEntry = 1;
  return holders.map((holder, index) => {
    const assurance = valueOn("assurance", holder);
    const onEntry = index === 0 ? 0 : 1 - keptAtDeath;
    const onLeaving = index === holders.length - 1 ? 0 : keptAtDeath * assurance;
    const interest = valueOfEntry * (onEntry + valueOn("annuity", holder) + onLeaving);
    valueOfEntry *= assurance;
    return interest;
  });
}

/** Milne, arts. 172–173: the rest of an annuity-certain (a perpetuity without `term`), if the lives fail `within` years. */
export function conditionalReversion(reversion: Lives & { within: number; term?: number }): number {
  const { rate, within, term } = reversion;
  checkWholeNumber("within", within, 0, term ?? LIMITS.years);
  const afterwards = annuityCertain({ rate, term: term === undefined ? undefined : term - within });
  const failedByThen = power(discountFactor(rate), within) - valueOn("endowment", reversion, { term: within });
  return valueOn("reversion", reversion, { term: within }) + failedByThen * afterwards;
}

/**
 * Otter (1859): a term assurance on one life or joint lives, from commutation columns, here divided through by D.
 * His equation (10) is transcribed with − N(x+t, y+t); it must be +, as his (6) less his (9) shows.
 */
export function termAssuranceByColumns(lives: Lives & { term: number }): { single: number; annual: number } {
  const { rate, term } = lives;
  checkWholeNumber("term", term, 1, LIMITS.years);
  if (lives.status === "last-survivor" || lives.status === "two-of-three")
    throw new InputError("commutation columns are for one life or joint lives.");
  // Each difference of two N is summed as the D between them: subtracting would lose every digit at a negative rate.
  const column = range(0, term).map((years) => valueOn("endowment", lives, { term: years }));
  const premiums = sum(column.slice(0, -1));
  const cover = discountFactor(rate) * premiums - sum(column.slice(1));
  return { single: cover, annual: cover / premiums };
}

/** A net premium with a loading, in per cent of it. */
export function loadedPremium(net: number, loading: number): number {
  if (!(loading > -100 && Number.isFinite(loading)))
    throw new InputError(`a loading of ${loading} per cent is out of range.`);
  return net * (1 + loading / 100);
}
