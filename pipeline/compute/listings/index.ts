import { InputError } from "../../errors.js";
import { flatRates, isCurve, type Rate } from "../interest.js";
import type { LifeTable } from "../life-table.js";
import type { Listing } from "../listing.js";
import {
  adjustmentListings,
  compoundInterestListings,
  payoutAdjustmentListings,
  termCertainListings,
  unitrustTermListings,
} from "./interest.js";
import { pioneerListings } from "./pioneers.js";

interface ListingInputs {
  readonly table: LifeTable & { readonly title: string };
  /** Refuses if the volume gives none. */
  rates(): readonly Rate[];
}

const atRates = (listings: (rates: readonly number[]) => Listing[]) => (inputs: ListingInputs) => {
  if (inputs.rates().some(isCurve)) throw new InputError("tables of interest need single rates, and not a curve.");
  return listings(flatRates(inputs.rates()));
};

/** What a volume may list that is neither a measure nor its mortality. */
export const LISTINGS: ReadonlyMap<string, (inputs: ListingInputs) => Listing[]> = new Map([
  ["compound-interest", atRates(compoundInterestListings)],
  ["pioneers", ({ table }) => pioneerListings(table, table.title)],
  ["irs-term-certain", atRates(termCertainListings)],
  ["irs-adjustment-end", atRates((rates) => adjustmentListings("arrear", rates))],
  ["irs-adjustment-beginning", atRates((rates) => adjustmentListings("advance", rates))],
  ["irs-unitrust-term-certain", atRates(unitrustTermListings)],
  ["irs-payout-adjustment", atRates(payoutAdjustmentListings)],
]);
