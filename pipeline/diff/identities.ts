// Whatever the mortality, a(x) / (1 + a(x + 1)) is v·p(x). So any column that can be turned into annuities gives the
// chance of living a year at each age, and two such columns test each other.

import { range, sum } from "../collections.js";
import type { Terms } from "../compute/terms.js";
import type { Series } from "../original.js";
import { onPage } from "../printed-forms.js";
import { findTabulated } from "../tabulated.js";
import { CHECK_THRESHOLDS as T } from "./check-thresholds.js";
import { secantRoot } from "./secant.js";

/** The years from row to row at which a column can be tested. */
export const AGE_INTERVALS = [1, 5, 10];
/** Between rows that are several years apart, death rates are taken to grow by this much a year. */
const GROWTH_BETWEEN_ROWS = 1.07;
const SECANT_STEPS = 5;

/** How two figures some years apart are tied. `logChance` is that of all the lives' living through those years. */
export interface Identity {
  readonly years: number;
  /** True where the younger figure gives that chance by itself, as a death rate does. */
  readonly ignoresOlder?: boolean;
  logChance(younger: number, older: number): number;
  younger(older: number, logChance: number): number;
  older(younger: number, logChance: number): number;
}

/** A measure's value from the annuity in arrear on the same lives, and back. */
interface Conversion {
  fromAnnuity(annuity: number): number;
  toAnnuity(value: number): number;
}

const linear = (constant: number, slope: number): Conversion => ({
  fromAnnuity: (annuity) => constant + slope * annuity,
  toAnnuity: (value) => (value - constant) / slope,
});

/** The IRS's remainder is the assurance with half a year's simple interest. */
const irsFactor = (interest: number) => (1 + interest / 2) / (1 + interest);

/** Payments within the year follow Woolhouse's rule, or else deaths spread evenly over it. */
function ofAnnuity({ timing, frequency = 1, approximation }: Terms, interest: number): Conversion {
  const instalment = frequency === "continuous" ? 0 : 1 / frequency;
  const first = timing === "advance" ? instalment : 0;
  if (frequency === 1 || approximation === "woolhouse" || interest === 0)
    return linear((1 - instalment) / 2 + first, 1);
  const force = Math.log1p(interest);
  const nominal = (sign: number) => (instalment ? (sign * Math.expm1(sign * force * instalment)) / instalment : force);
  const product = nominal(1) * nominal(-1);
  const slope = (interest * interest) / (1 + interest) / product;
  return linear(slope - (interest - nominal(1)) / product - instalment + first, slope);
}

/** By family of measure. The rate of interest is a fraction. */
const CONVERSIONS: Record<string, (interest: number) => Conversion> = {
  expectation: () => linear(0.5, 1),
  assurance: (i) => linear(1 / (1 + i), -i / (1 + i)),
  reversion: (i) => linear(1 / i, -1),
  premium: (i) => ({
    fromAnnuity: (annuity) => 1 / (1 + annuity) - i / (1 + i),
    toAnnuity: (premium) => 1 / (premium + i / (1 + i)) - 1,
  }),
  "irs-remainder": (i) => linear(irsFactor(i), -i * irsFactor(i)),
  "irs-life-estate": (i) => linear(1 - irsFactor(i), i * irsFactor(i)),
  "irs-annuity": (i) => linear((1 - irsFactor(i)) / i, irsFactor(i)),
};

/** Undefined unless the series is for the whole of life, ends at the first death, and is at one flat rate. */
export function identityOf(series: Series, years = 1): Identity | undefined {
  const { measure, rate = 0 } = series;
  if (typeof rate !== "number") return undefined;
  const force = Math.log1p(rate / 100);
  if (measure === "living" || measure === "commutation-d-single")
    return series.form || years > 1 ? undefined : ofColumn(force);
  if (measure === "death-rate") return series.form || years > 1 ? undefined : ofDeathRates(series.per);
  const conversion = conversionOf(series);
  if (!conversion) return undefined;
  const { fromAnnuity, toAnnuity } = conversion;
  const annuities = ofAnnuities(force, years);
  return {
    years,
    logChance: (younger, older) =>
      toAnnuity(younger) > 0 ? annuities.logChance(toAnnuity(younger), toAnnuity(older)) : Number.NaN,
    younger: (older, logChance) => fromAnnuity(annuities.younger(toAnnuity(older), logChance)),
    older: (younger, logChance) => fromAnnuity(annuities.older(toAnnuity(younger), logChance)),
  };
}

/** Each year's share in the logarithm of the chance of living through them all. */
export function sharesOfYears(years: number): number[] {
  const rates = range(0, years - 1).map((year) => GROWTH_BETWEEN_ROWS ** year);
  const total = sum(rates);
  return rates.map((rate) => rate / total);
}

function ofAnnuities(force: number, years: number): Identity {
  const shares = sharesOfYears(years);
  const younger = (older: number, logChance: number) =>
    shares.reduceRight((later, share) => Math.exp(share * logChance - force) * (1 + later), older);
  const older = (first: number, logChance: number) =>
    shares.reduce((earlier, share) => earlier / Math.exp(share * logChance - force) - 1, first);
  // The logarithm of an annuity is nearly linear in the unknown, so secants find it in a few steps.
  const bySecants = (first: number, last: number) => {
    const gapAt = (logChance: number) => Math.log(younger(last, logChance) / first);
    return secantRoot(gapAt, { first: 0, second: (gap) => -gap, steps: SECANT_STEPS, tolerance: 1e-12 });
  };
  return {
    years,
    younger,
    older,
    logChance: years > 1 ? bySecants : (first, last) => Math.log(first / (1 + last)) + force,
  };
}

/** Between a figure as it is printed and the annuity in arrear. */
export function conversionOf(series: Series): Conversion | undefined {
  const { measure, rate = 0, terms, form } = series;
  const { timing, frequency, approximation, ...otherTerms } = terms;
  const { family = "" } = findTabulated(measure);
  const isPlain = /-(single|joint)$/.test(measure) && Object.keys(otherTerms).length === 0;
  if (!isPlain || typeof rate !== "number" || form?.startsWith("logarithm")) return undefined;
  const own =
    family === "annuity" ? ofAnnuity(terms, rate / 100) : frequency ? undefined : CONVERSIONS[family]?.(rate / 100);
  if (!own) return undefined;
  const scale = onPage(series, 1);
  return {
    fromAnnuity: (annuity) => onPage(series, own.fromAnnuity(annuity)),
    toAnnuity: (printed) => own.toAnnuity(form === "reciprocal" ? scale / printed : printed / scale),
  };
}

const ofColumn = (force: number): Identity => ({
  years: 1,
  logChance: (younger, older) => Math.log(older / younger) + force,
  younger: (older, logChance) => older / Math.exp(logChance - force),
  older: (younger, logChance) => younger * Math.exp(logChance - force),
});

const ofDeathRates = (per: number): Identity => ({
  years: 1,
  ignoresOlder: true,
  logChance: (younger) => Math.log1p(-younger / per),
  younger: (_, logChance) => -per * Math.expm1(logChance),
  older: () => Number.NaN,
});

/** A measurement, with its standard deviation. */
export interface Estimate {
  readonly mean: number;
  readonly spread: number;
}

/** A printed number, and one unit of its last place. */
export interface Reading {
  readonly value: number;
  readonly unit: number;
}

const SPREAD_OF_ROUNDING = Math.sqrt(1 / 12);

/**
 * The logarithm of the chance of living from one figure's age to the other's, and how far their rounding may move it.
 * Over several years it also depends a little on when the deaths fall, which the figures do not show.
 */
export function stepEstimate({ logChance, years }: Identity, younger: Reading, older: Reading): Estimate | undefined {
  const mean = logChance(younger.value, older.value);
  const byYounger = logChance(younger.value + SPREAD_OF_ROUNDING * younger.unit, older.value) - mean;
  const byOlder = logChance(younger.value, older.value + SPREAD_OF_ROUNDING * older.unit) - mean;
  const byUnevenDeaths = T.errorPerYearSkipped * (years - 1) * mean;
  const spread = Math.sqrt(byYounger * byYounger + byOlder * byOlder + byUnevenDeaths * byUnevenDeaths);
  return spread > 0 && Number.isFinite(mean + spread) ? { mean, spread } : undefined;
}

/** How many standard deviations the first stands above the second. */
export const deviations = (one: Estimate, other: Estimate) =>
  (one.mean - other.mean) / Math.sqrt(one.spread * one.spread + other.spread * other.spread);

export const sumOfEstimates = (parts: readonly Estimate[]): Estimate => ({
  mean: sum(parts.map(({ mean }) => mean)),
  spread: Math.hypot(...parts.map(({ spread }) => spread)),
});

export const scaled = ({ mean, spread }: Estimate, factor: number): Estimate => ({
  mean: mean * factor,
  spread: spread * Math.abs(factor),
});

/** The mean, with each estimate weighted by its precision. */
export function pooled(estimates: readonly Estimate[]): Estimate {
  let [weights, total] = [0, 0];
  for (const { mean, spread } of estimates) {
    weights += 1 / (spread * spread);
    total += mean / (spread * spread);
  }
  return { mean: total / weights, spread: 1 / Math.sqrt(weights) };
}
