import type { Basis } from "../basis.js";
import { annuity, assurance, rescale } from "../benefit.js";
import type { Cells } from "../cells.js";
import { spotRate } from "../interest.js";
import type { Measure } from "../measure.js";
import { LAST_SURVIVOR, SINGLE, type Status } from "../status.js";
import { onStatus } from "./on-status.js";

const halfYearsInterest = (basis: Basis) => 1 + spotRate(basis.rate, 0) / 200;

function factors(status: Status): Measure[] {
  const remainder = (basis: Basis, cells: Cells) =>
    rescale(assurance(status.expand(basis.tables.length), basis, cells), halfYearsInterest(basis));
  const factor = (name: string, label: string, places: number, interest: string) => ({
    ...onStatus(`irs-${name}`, status),
    title: () => `${label} factors, ${status === SINGLE ? "single life" : "last to die"}`,
    meaning: (lives: number) => `the factor for ${interest} ${status.phrase(lives)}`,
    label,
    places,
    accepts: [],
    conventions: ["irs" as const],
    oneRateOnly: "section 7520 prescribes one",
    wholeAgesOnly: "the regulations take the age at the nearest birthday",
  });
  return [
    { ...factor("remainder", "Remainder", 5, "a remainder after"), unit: "sum", values: remainder },
    {
      ...factor("life-estate", "Life estate", 5, "the income during"),
      unit: "sum",
      values: (basis, cells) => rescale(remainder(basis, cells), -1, 1),
    },
    {
      ...factor("annuity", "Annuity", 4, "an annuity on"),
      unit: "annuity",
      // Equal to (1 − remainder)/i, in a form that also holds at 0 per cent.
      values: (basis, cells) =>
        annuity(status.expand(basis.tables.length), basis, cells).map(
          (value) => ((1 + value) * halfYearsInterest(basis)) / (1 + spotRate(basis.rate, 0) / 100) - 0.5,
        ),
    },
  ];
}

export const IRS_MEASURES: readonly Measure[] = [SINGLE, LAST_SURVIVOR].flatMap(factors);
