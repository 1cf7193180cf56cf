import { cached, range } from "../collections.js";
import type { Timing } from "./basis.js";

/**
 * What one year pays, valued at its start, to lives that are all then alive.
 * With deaths spread evenly over the year it is linear in each life's chance of surviving that year, so it is kept
 * as eight coefficients: bit 0, 1 or 2 of the index says whether p(x), p(y) or p(z) is a factor.
 * Paying monthly therefore costs no more for each figure than paying yearly.
 */
export type YearlyFlow = Float64Array;

/** A chance within the year for one life: `constant + slope · p`. */
type Chance = readonly [constant: number, slope: number];

interface Payment {
  readonly value: number;
  readonly chances: readonly Chance[];
}

const aliveAt = (time: number): Chance => [1 - time, time];

const whileAllLive = (lives: number, time: number, value: number): Payment => ({
  value,
  chances: Array(lives).fill(aliveAt(time)),
});

export function annuityFlow(lives: number, discount: number, frequency: number, timing: Timing): YearlyFlow {
  return flowOf(`annuity ${lives} ${discount} ${frequency} ${timing}`, () =>
    periods(frequency).map(({ start, end }) => {
      const time = timing === "advance" ? start : end;
      return whileAllLive(lives, time, discount ** time / frequency);
    }),
  );
}

/** 1 at the end of the period in which the first of the lives fails. */
export function assuranceFlow(lives: number, discount: number, frequency: number): YearlyFlow {
  return flowOf(`assurance ${lives} ${discount} ${frequency}`, () =>
    periods(frequency).flatMap(({ start, end }) => [
      whileAllLive(lives, start, discount ** end),
      whileAllLive(lives, end, -(discount ** end)),
    ]),
  );
}

/** 1 at the end of the period in which x dies with y alive: an even chance when both die in it. */
export function contingentFlow(discount: number, frequency: number): YearlyFlow {
  return flowOf(`contingent ${discount} ${frequency}`, () =>
    periods(frequency).map(({ start, end }) => ({
      value: discount ** end / frequency,
      chances: [[1, -1], aliveAt((start + end) / 2)],
    })),
  );
}

/** Years lived, counting half for the year of failure. */
export function lifetimeFlow(lives: number): YearlyFlow {
  return flowOf(`lifetime ${lives}`, () => [whileAllLive(lives, 0, 0.5), whileAllLive(lives, 1, 0.5)]);
}

function periods(frequency: number): { start: number; end: number }[] {
  return range(1, frequency).map((period) => ({ start: (period - 1) / frequency, end: period / frequency }));
}

// A book asks for the same few flows once for each difference of age.
const recentFlows = new Map<string, YearlyFlow>();
const MOST_RECENT_FLOWS = 500;

function flowOf(key: string, payments: () => Payment[]): YearlyFlow {
  if (recentFlows.size > MOST_RECENT_FLOWS) recentFlows.clear();
  return cached(recentFlows, key, () => {
    const flow = new Float64Array(8);
    for (const { value, chances } of payments()) {
      for (let bits = 0; bits < 1 << chances.length; bits++) {
        flow[bits]! += chances.reduce((product, chance, life) => product * chance[(bits >> life) & 1]!, value);
      }
    }
    return flow;
  });
}
