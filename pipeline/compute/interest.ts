import { InputError, quote } from "../errors.js";
import { LIMITS } from "../limits.js";
import { listed } from "../words.js";
import { formatPlain } from "./rounding.js";

/** Spot rates in per cent. A payment due t years from now is discounted at `spots[⌊t⌋]`, or at the last. */
export interface RateCurve {
  /** Stands for the curve in a CSV or a caption. */
  readonly label: string;
  readonly spots: readonly number[];
}

/** Effective annual interest in per cent, or a curve of such rates. */
export type Rate = number | RateCurve;

export const isCurve = (rate: Rate | undefined): rate is RateCurve => typeof rate === "object";

export function discountFactor(rate: number): number {
  return 100 / (100 + rate);
}

export function spotRate(rate: Rate, year: number): number {
  return isCurve(rate) ? (rate.spots[year] ?? rate.spots.at(-1)!) : rate;
}

/**
 * The three segment rates of 26 CFR 1.417(e)-1: for payments in years 0 to 4, 5 to 19, and 20 on.
 * @example value("annuity-single", { table, ages: [60], rate: segmentRates(1.76, 4.15, 5.13) })
 */
export function segmentRates(first: number, second: number, third: number): RateCurve {
  return {
    label: [first, second, third].map(formatPlain).join("/"),
    spots: [...Array<number>(5).fill(first), ...Array<number>(15).fill(second), third],
  };
}

/** Reads "1.76/4.15/5.13". Undefined for anything else. */
export function readSegmentRates(text: string): RateCurve | undefined {
  const parts = text.split("/").map((part) => part.replace("−", "-").replace(",", ".").replace("%", "").trim());
  if (parts.length !== 3 || !parts.every((part) => /^[-+]?(\d+\.?\d*|\.\d+)$/.test(part))) return undefined;
  return segmentRates(...(parts.map(Number) as [number, number, number]));
}

export const isSegmented = (rate: Rate | undefined) => isCurve(rate) && readSegmentRates(rate.label) !== undefined;

export function checkRate(rate: Rate): void {
  if (isCurve(rate)) {
    if (!Array.isArray(rate?.spots) || rate.spots.length === 0 || rate.spots.some(isCurve))
      throw new InputError("a curve of rates must be { label, spots }, with a rate for each year from 0.");
    for (const spot of rate.spots) checkRate(spot);
  } else if (typeof rate !== "number") {
    throw new InputError(`the rate must be a number of per cent, not ${quote(String(rate))}.`);
  } else if (!(rate > -100 && rate <= LIMITS.highestRate)) {
    throw new InputError(
      `the rate ${rate} is out of range: give per cent, above -100 and at most ${LIMITS.highestRate}.`,
    );
  }
}

/** As it stands in a CSV: "4.5", "1.76/4.15/5.13", "curve.csv", or nothing. Rates with one label are one rate. */
export function rateLabel(rate: Rate | undefined): string {
  return rate === undefined ? "" : isCurve(rate) ? rate.label : formatPlain(rate);
}

/** For JSON: a number, or a curve's label. */
export const rateValue = (rate: Rate | undefined) => (isCurve(rate) ? rate.label : rate);

/** Flat rates rising, then curves in the order given, each once. */
export function orderedRates(rates: readonly Rate[]): Rate[] {
  const once = [...new Map(rates.map((rate) => [rateLabel(rate), rate])).values()];
  return [...flatRates(once).sort((a, b) => a - b), ...once.filter(isCurve)];
}

export const flatRates = (rates: readonly Rate[]) => rates.filter((rate) => typeof rate === "number");

/** "3, 4 and 5 per cent", "0.2 to 20 per cent" when there are more than `most`, or "the spot rates of curve.csv". */
export function describeRates(rates: readonly Rate[], perCent = "per cent", most = 6): string {
  const flat = flatRates(rates);
  const figures = [
    ...(flat.length <= most ? flat.map(rateLabel) : [`${rateLabel(flat[0])} to ${rateLabel(flat.at(-1))}`]),
    ...rates.filter(isSegmented).map(rateLabel),
  ];
  const files = rates.filter((rate) => isCurve(rate) && !isSegmented(rate)).map(rateLabel);
  const parts = [
    figures.length > 0 && `${listed(figures).replaceAll("-", "−")} ${perCent}`,
    files.length > 0 && `the spot rates of ${listed(files)}`,
  ];
  return parts.filter(Boolean).join(" and ");
}
