import { range, sum } from "../collections.js";
import { InputError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { withExtraRisk } from "./adjustments.js";
import { type Lives, loadedPremium, valueOn } from "./contracts.js";
import type { LifeTable } from "./life-table.js";
import { value } from "./valuation.js";

/** `loading` is in per cent of the net premium; the loaded premium is what is returned, without interest. */
type LoadedLives = Lives & { loading?: number };

/**
 * Makeham (1866): the single premium for a deferred annuity, returned on death or withdrawal before the annuity is
 * entered upon. `withdrawal` is the yearly chance of withdrawing, and acts only during the deferment.
 */
export function deferredAnnuityWithReturn(
  contract: LoadedLives & { table: LifeTable; defer: number; withdrawal?: number },
): number {
  const { defer, withdrawal = 0 } = contract;
  const waiting = { ...contract, table: withExtraRisk(contract.table, withdrawal) };
  const annuity = valueOn("annuity", contract, { defer }) * (1 - withdrawal) ** (defer * contract.ages.length);
  return premiumFor(annuity, 1, valueOn("assurance", waiting, { term: defer }), contract.loading);
}

/** An endowment of 1, with the premiums returned on earlier death (the letter after Otter's, no. 1). */
export function endowmentWithReturn(contract: LoadedLives & { term: number }): { single: number; annual: number } {
  const { term, loading } = contract;
  const endowment = valueOn("endowment", contract, { term });
  const premiums = valueOn("annuity", contract, { term, timing: "advance" });
  return {
    single: premiumFor(endowment, 1, valueOn("assurance", contract, { term }), loading),
    annual: premiumFor(endowment, premiums, increasingAssurance(contract, term), loading),
  };
}

/** The annual premium for a whole-life assurance of 1 with all premiums returned at death (no. 2). */
export function assuranceWithReturn(contract: LoadedLives): number {
  const premiums = valueOn("annuity", contract, { timing: "advance" });
  const returned = increasingAssurance(contract, LIMITS.oldestAge + 1);
  return premiumFor(valueOn("assurance", contract), premiums, returned, contract.loading);
}

/** 1 on the death of x within the term, or on surviving it, in either case only if y is then alive (no. 3). */
export function contingentEndowmentAssurance(contract: Lives & { term: number }): { single: number; annual: number } {
  const { table, ages, rate, term } = contract;
  const single =
    value("assurance-contingent-first", { table, ages, rate, term }) + valueOn("endowment", contract, { term });
  return { single, annual: single / valueOn("annuity", contract, { term, timing: "advance" }) };
}

/** Pays k on death in the k-th year. */
function increasingAssurance(lives: Lives, term: number): number {
  return sum(range(0, term - 1).map((defer) => valueOn("assurance", lives, { defer, term: term - defer })));
}

/** Solves premium · `paid` = loaded (`benefit` + premium · `returned`). */
function premiumFor(benefit: number, paid: number, returned: number, loading = 0): number {
  const kept = paid - loadedPremium(returned, loading);
  if (!(kept > 1e-12)) throw new InputError("no premium is enough: its return costs as much as it brings in.");
  return loadedPremium(benefit, loading) / kept;
}
