import type { LifeTable } from "./life-table.js";

export const TIMINGS = ["arrear", "advance"] as const;
export type Timing = (typeof TIMINGS)[number];

/** When a benefit is paid. The term starts after the deferment. */
export interface Terms {
  /** Years of payment or cover; for life when absent. */
  readonly term?: number;
  /** Years before the term starts. */
  readonly defer?: number;
  /** Payments a year. */
  readonly frequency?: number;
  readonly timing?: Timing;
}

export const TERM_NAMES = ["term", "defer", "frequency", "timing"] as const;
export type TermName = (typeof TERM_NAMES)[number];

/** All that a value depends on but the ages. */
export interface Basis extends Terms {
  /** One table for each life. */
  readonly tables: readonly LifeTable[];
  /** Effective annual interest, in per cent. */
  readonly rate: number;
}

export function discountFactor(rate: number): number {
  return 100 / (100 + rate);
}

/** The terms alone, less any that say what is assumed anyway. */
export function statedTerms({ term, defer, frequency, timing }: Terms): Terms {
  return {
    ...(term !== undefined && { term }),
    ...(defer !== undefined && defer !== 0 && { defer }),
    ...(frequency !== undefined && frequency !== 1 && { frequency }),
    ...(timing !== undefined && timing !== "arrear" && { timing }),
  };
}
