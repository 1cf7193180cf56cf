import { range } from "../../collections.js";
import { InputError } from "../../errors.js";
import { CERTAIN_VALUES } from "../certain.js";
import { flatRates, isCurve, type Rate } from "../interest.js";
import type { Listing } from "../listing.js";

const YEARS = range(1, 100);

export function compoundInterestListings(given: readonly Rate[]): Listing[] {
  if (given.some(isCurve)) throw new InputError("compound-interest needs single rates, and not a curve.");
  const rates = flatRates(given);
  return CERTAIN_VALUES.map((certain) => ({
    name: certain.name,
    title: certain.title,
    meaning: certain.meaning("UNIT"),
    keyNames: ["years"],
    keyHead: "Years",
    keys: YEARS.map((years) => [years]),
    columns: rates.map((rate) => ({
      head: { rate },
      places: 6,
      values: YEARS.map((term) => certain.evaluate({ rate, term })),
    })),
  }));
}
