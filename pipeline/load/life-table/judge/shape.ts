import { shareOf, stepsBetween, sum } from "../../../collections.js";
import type { Figures } from "../../lexicon/figures.js";
import { THRESHOLDS } from "../thresholds.js";

// Simple measures of a column's figures.

export const finiteValues = ({ values }: Figures) => values.filter((value): value is number => Number.isFinite(value));
export const greatestValue = (figures: Figures) => Math.max(0, ...finiteValues(figures));
export const firstAboveZero = (figures: Figures) => finiteValues(figures).find(Boolean) ?? 0;
export const isRadix = (count: number) => /^10*$/.test(String(count));
export const startsFromRadix = (figures: Figures) => isRadix(firstAboveZero(figures));

/** The deaths of a life table add up to its radix, but for their rounding. */
export function sumsToRadix(figures: Figures): boolean {
  const values = finiteValues(figures);
  const total = sum(values);
  const radix = Number(total.toPrecision(1));
  return isRadix(radix) && Math.abs(total - radix) <= figures.unit * Math.sqrt(values.length) + 1e-6;
}

/** Leading zeros stand for ages before the table starts. */
const withoutLeadingZeros = (values: readonly number[]) => values.slice(Math.max(0, values.findIndex(Boolean)));

export function shareRising(figures: Figures): number {
  return shareOf(stepsBetween(withoutLeadingZeros(finiteValues(figures))), (step) => step > 0) || 0;
}

/** Falling counts are l(x), and rising fractions are q(x). */
export function kindByShape(figures: Figures, per = 1): "lx" | "qx" | undefined {
  const finite = finiteValues(figures);
  const values = withoutLeadingZeros(finite);
  const mostly = (test: (value: number, index: number) => boolean) =>
    values.filter(test).length >= THRESHOLDS.shapeShare * values.length;
  const [first = 0, last = 0] = [values[0], values.at(-1)];
  const falls = last < first && mostly((value, index) => index === 0 || value <= values[index - 1]!);
  if (falls && (first >= THRESHOLDS.leastRadix || first === 1 || values.every(Number.isInteger))) return "lx";
  // The later half is compared with the first quartile, since the rates of infancy are high too.
  const rises = Math.max(...finite.slice(finite.length >> 1)) > finite[finite.length >> 2]!;
  const isRates = first < THRESHOLDS.greatestFirstRate * per && mostly((value) => value >= 0 && value <= per);
  return rises && isRates ? "qx" : undefined;
}
