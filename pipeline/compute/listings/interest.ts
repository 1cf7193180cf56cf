// Tables that depend on no life, with a column for each rate.

import { range } from "../../collections.js";
import { CERTAIN_VALUES, type CertainBasis, type CertainValue } from "../certain.js";
import { frequencyAdjustment, payoutAdjustment, TABLE_B, TABLE_D } from "../irs-certain.js";
import type { Listing } from "../listing.js";
import type { Timing } from "../terms.js";

export const compoundInterestListings = (rates: readonly number[]) =>
  CERTAIN_VALUES.map((certain) => byYears(certain, 100, rates));

export const termCertainListings = (rates: readonly number[]) => TABLE_B.map((certain) => byYears(certain, 60, rates));

/** A charitable remainder unitrust may run for 20 years at most. */
export const unitrustTermListings = (rates: readonly number[]) => [byYears(TABLE_D, 20, rates)];

function byYears(certain: CertainValue, years: number, rates: readonly number[]): Listing {
  const terms = range(1, years).map((term) => ({ term }));
  return {
    name: certain.name,
    title: certain.title,
    meaning: certain.meaning("UNIT"),
    rateName: certain.rateName,
    keyNames: ["years"],
    keyHead: "Years",
    keys: terms.map(({ term }) => [term]),
    columns: byRate(rates, certain.places, terms, certain.evaluate),
  };
}

export function adjustmentListings(timing: Timing, rates: readonly number[]): Listing[] {
  const when = timing === "advance" ? "beginning" : "end";
  const rows = [1, 2, 4, 12, 52].map((frequency) => ({ frequency, timing }));
  const note =
    timing === "advance"
      ? "The adjustment for payment at the beginning of each period is for a term certain alone. On a life, adjust as for the end of each period, and add the first payment."
      : "For an annuity paid at the end of each half-year, quarter, month or week, multiply the yearly annuity factor by the adjustment for the end of the period.";
  return [
    {
      name: `irs-adjustment-${when}`,
      title: `Adjustment factors, ${when} of period`,
      meaning: `the factor that adjusts a yearly annuity for payment at the ${when} of each period`,
      note,
      keyNames: ["frequency"],
      keyHead: "Payments a year",
      keys: rows.map(({ frequency }) => [frequency]),
      columns: byRate(rates, 4, rows, frequencyAdjustment),
    },
  ];
}

export function payoutAdjustmentListings(rates: readonly number[]): Listing[] {
  const rows = [1, 2, 4, 12].flatMap((frequency) => range(0, 12 / frequency).map((months) => ({ frequency, months })));
  return [
    {
      name: "irs-payout-adjustment",
      title: "Payout adjustment factors",
      meaning:
        "the factor that turns a unitrust’s stated payout into its adjusted payout rate, by the payouts a year and the whole months from the valuation to the first",
      note: "The payout adjustment is entered at the section 7520 rate of interest. The stated payout times that factor is the adjusted payout rate, at which the other tables of unitrusts are entered.",
      keyNames: ["frequency", "months"],
      keyHead: "Payouts a year, months",
      keys: rows.map(({ frequency, months }) => [frequency, months]),
      columns: byRate(rates, 6, rows, payoutAdjustment),
    },
  ];
}

function byRate(
  rates: readonly number[],
  places: number,
  rows: readonly Omit<CertainBasis, "rate">[],
  evaluate: (basis: CertainBasis) => number,
): Listing["columns"] {
  return rates.map((rate) => ({ head: { rate }, places, values: rows.map((row) => evaluate({ ...row, rate })) }));
}
