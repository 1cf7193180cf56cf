import { median, shareOf, sum } from "../../../collections.js";
import { HUMAN_FORCES, THRESHOLDS } from "../thresholds.js";

/** A death rate over `years` from `age`. */
export interface RateInterval {
  readonly age: number;
  readonly years: number;
  readonly rate: number;
  /** Twice the error that rounding may have put in it. */
  readonly tolerance?: number;
}

const forceOf = (rate: number, years: number) => (rate > 1 ? Infinity : -Math.log1p(-rate) / years);

/** The adult ages, each with its force of mortality as a multiple of the least and of the most that people show. */
function adultForces(intervals: readonly RateInterval[]) {
  return intervals.flatMap(({ age: first, years, rate, tolerance = 0 }) => {
    const age = first + years / 2;
    const next = HUMAN_FORCES.findIndex((bound) => bound.age > age);
    if (next < 1 || rate === 1) return [];
    const [below, above] = [HUMAN_FORCES[next - 1]!, HUMAN_FORCES[next]!];
    const bound = (side: "least" | "most") =>
      below[side] * Math.exp((Math.log(above[side] / below[side]) * (age - below.age)) / (above.age - below.age));
    const force = forceOf(rate, years);
    const [least, most, slack] = [bound("least"), bound("most"), tolerance / 2 / years];
    const isHuman =
      force + slack >= least / THRESHOLDS.humanMargin &&
      (age >= THRESHOLDS.closingAge || force - slack <= most * THRESHOLDS.impairedMargin);
    return [{ age, force, overLeast: force / least, overMost: force / most, isHuman }];
  });
}

/** The share of adult ages at which the death rate is within human bounds. It is 0 if there is a `fault`. */
export function measureLifeSpan(intervals: readonly RateInterval[]): {
  share: number;
  fault?: "few-ages" | "no-ageing" | "early-deaths";
} {
  // A generation has no deaths at the ages that it had passed when it was first observed.
  const isFollowedToOldAge = intervals.some(({ rate }) => rate >= THRESHOLDS.oldAgeRate && rate < 1);
  const start = isFollowedToOldAge ? intervals.findIndex(({ rate }) => rate !== 0) : 0;
  const adult = adultForces(intervals.slice(start));
  if (adult.length < THRESHOLDS.fewestAges) return { share: 0, fault: "few-ages" };
  const youth = intervals.filter(({ age }) => age >= 10 && age < 30).map(({ rate, years }) => forceOf(rate, years));
  if (median(youth) > THRESHOLDS.greatestForceInYouth) return { share: 0, fault: "early-deaths" };
  // The force grows slowly in youth, and may level off at the oldest ages.
  const middle = adult.filter(({ age }) => age >= 50 && age <= 95);
  const ageing = middle.length >= Math.max(THRESHOLDS.fewestAges, adult.length / 2) ? middle : adult;
  const third = Math.floor(ageing.length / 3);
  const [young, old] = [ageing.slice(0, third), ageing.slice(-third)];
  const years = (sum(old.map(({ age }) => age)) - sum(young.map(({ age }) => age))) / third;
  const [before, after] = [young, old].map((ages) => median(ages.map(({ force }) => force)));
  if (!(after! > before! * Math.exp(THRESHOLDS.leastAgeing * years))) return { share: 0, fault: "no-ageing" };
  // Rates of a disease may pass for mortality in middle age, but fall away from it later.
  const oldest = ageing.slice(-Math.max(THRESHOLDS.fewestAges, third));
  return { share: Math.min(...[adult, oldest].map((ages) => shareOf(ages, ({ isHuman }) => isHuman))) };
}

export const humanShare = (intervals: readonly RateInterval[]) => measureLifeSpan(intervals).share;
export const isHumanMortality = (intervals: readonly RateInterval[]) => humanShare(intervals) >= THRESHOLDS.humanShare;

/** True for figures too small to be anyone's mortality, as margins of error and rates of improvement are. */
export function isTooLight(intervals: readonly RateInterval[]): boolean {
  const old = adultForces(intervals).filter(({ age, force }) => age >= 60 && force !== 0);
  const oldest = old.filter(({ age }) => age >= 90).map(({ force }) => force);
  if (oldest.length >= THRESHOLDS.fewestAges && median(oldest) < THRESHOLDS.leastForceAtNinety) return true;
  const light = shareOf(old, ({ overLeast }) => overLeast < THRESHOLDS.lightFraction);
  return old.length >= THRESHOLDS.fewestFigures && light >= THRESHOLDS.lightShare;
}

/** True for rates that are mostly above any that people show, as those of other animals are. */
export function isTooHeavy(intervals: readonly RateInterval[]): boolean {
  const heavy = adultForces(intervals).map(({ isHuman, overMost }) => !isHuman && overMost > 1);
  return heavy.length >= THRESHOLDS.fewestFigures && shareOf(heavy, Boolean) >= THRESHOLDS.humanShare;
}

/** Whether the oldest rates are human, where populations differ least. Undefined if none is old enough. */
export function fitsOldAge(intervals: readonly RateInterval[]): boolean | undefined {
  const oldest = adultForces(intervals)
    .filter(({ age }) => age >= 70)
    .slice(-3);
  if (oldest.length === 0) return undefined;
  const margin = THRESHOLDS.oldAgeMargin;
  return oldest.every(({ overLeast, overMost }) => overLeast >= 1 - margin && overMost <= 1 + margin);
}
