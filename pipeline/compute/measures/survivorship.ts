import { type Basis, discountFactor, TERM_NAMES } from "../basis.js";
import { annuity, type Benefit, valueBenefits } from "../benefit.js";
import { carryWhileAllLive, type Measure } from "../measure.js";
import { assuranceFlow, contingentFlow } from "../yearly-flow.js";

const ORDERED_PAIR = { lifeCounts: [2], symmetric: false, usesRate: true };

function xDiesFirst({ rate, frequency = 1 }: Basis, weight: number): Benefit {
  return { lives: [0, 1], weight, flow: contingentFlow(discountFactor(rate), frequency) };
}

export const SURVIVORSHIP_MEASURES: readonly Measure[] = [
  {
    ...ORDERED_PAIR,
    name: "annuity-reversionary",
    title: () => "Reversionary annuities",
    meaning: (_, unit) => `the value of an annuity of ${unit} to y after the death of x`,
    label: "Annuity to y after x",
    places: 3,
    unit: "annuity",
    accepts: TERM_NAMES,
    evaluate: (basis, cells) =>
      annuity(
        [
          { lives: [1], weight: 1 },
          { lives: [0, 1], weight: -1 },
        ],
        basis,
        cells,
      ),
  },
  {
    ...ORDERED_PAIR,
    name: "survivorship-probability",
    title: () => "Probabilities of survivorship",
    meaning: () => "the probability that x dies before y",
    label: "Chance that x dies first",
    places: 4,
    unit: "chance",
    usesRate: false,
    accepts: ["term", "defer"],
    evaluate(basis, cells) {
      const undiscounted = { ...basis, rate: 0 };
      return valueBenefits([xDiesFirst(undiscounted, 1)], undiscounted, cells);
    },
    carry: carryWhileAllLive,
  },
  {
    ...ORDERED_PAIR,
    name: "assurance-contingent-first",
    title: () => "Assurances on the first death",
    meaning: (_, unit) => `the value of ${unit} payable on the death of x, if y is then alive`,
    label: "If x dies first",
    places: 5,
    unit: "sum",
    accepts: ["term", "defer", "frequency"],
    evaluate: (basis, cells) => valueBenefits([xDiesFirst(basis, 1)], basis, cells),
    carry: carryWhileAllLive,
  },
  {
    ...ORDERED_PAIR,
    name: "assurance-contingent-second",
    title: () => "Assurances on the second death",
    meaning: (_, unit) => `the value of ${unit} payable on the death of x, if y is already dead`,
    label: "If x dies second",
    places: 5,
    unit: "sum",
    accepts: ["term", "defer", "frequency"],
    evaluate(basis, cells) {
      const xDies = { lives: [0], weight: 1, flow: assuranceFlow(1, discountFactor(basis.rate), basis.frequency ?? 1) };
      return valueBenefits([xDies, xDiesFirst(basis, -1)], basis, cells);
    },
  },
];
