import type { Basis } from "../basis.js";
import {
  annuity,
  assurance,
  combine,
  endowment,
  paying,
  premium,
  rescale,
  valueBenefits,
  withoutNegatives,
} from "../benefit.js";
import { annuityCertain } from "../certain.js";
import { certainValue } from "../forward-sum.js";
import { isCurve, spotRate } from "../interest.js";
import { carryWhileAllLive, type Measure } from "../measure.js";
import { JOINT, SINGLE, STATUSES, type Status } from "../status.js";
import { annuityPayout, lifetimePayout } from "../yearly-flow.js";

/** What the measures of one status share. */
export function onStatus(family: string, status: Status) {
  const { name, lifeCounts } = status;
  return { name: `${family}-${name}`, family, status, lifeCounts, symmetric: true, usesRate: true };
}

export const ASSURANCE_TERMS = ["term", "defer", "frequency", "growth", "increase"] as const;
export const ANNUITY_TERMS = [...ASSURANCE_TERMS, "timing", "approximation"] as const;

const carryOf = (status: Status) => (status === SINGLE || status === JOINT ? { carry: carryWhileAllLive } : {});

const annuityOn = (status: Status): Measure => ({
  ...onStatus("annuity", status),
  ...carryOf(status),
  title: (lives) => `Annuities on ${status.phrase(lives)}`,
  meaning: (lives, unit) => `the value of an annuity of ${unit} on ${status.phrase(lives)}`,
  shortTitle: "Annuities",
  label: status === SINGLE ? "Annuity" : status.label,
  places: 3,
  unit: "annuity",
  accepts: [...ANNUITY_TERMS, "guarantee"],
  values: (basis, cells) => annuity(status.expand(basis.tables.length), basis, cells),
});

const assuranceOn = (status: Status): Measure => ({
  ...onStatus("assurance", status),
  ...carryOf(status),
  title: (lives) => `Assurances on ${status.phrase(lives)}`,
  meaning: (lives, unit) => `the single premium for an assurance of ${unit} on ${status.phrase(lives)}`,
  shortTitle: "Assurances",
  label: "Single premium",
  places: 5,
  unit: "sum",
  accepts: ASSURANCE_TERMS,
  conventions: ["assurance"],
  values: (basis, cells) => assurance(status.expand(basis.tables.length), basis, cells),
});

const endowmentOn = (status: Status): Measure => ({
  ...onStatus("endowment", status),
  title: (lives) => `Endowments on ${status.phrase(lives)}`,
  meaning: (lives, unit) => `the value of ${unit} to be paid on the survival of ${status.phrase(lives)}`,
  shortTitle: "Endowments",
  label: "Endowment",
  places: 5,
  unit: "sum",
  accepts: ["term", "defer"],
  objection: ({ term }) => (term === undefined ? "needs a term, at whose end it is paid" : undefined),
  values: (basis, cells) => endowment(status.expand(basis.tables.length), basis, cells),
});

const premiumOn = (status: Status): Measure => ({
  ...onStatus("premium", status),
  title: (lives) => `Annual premiums on ${status.phrase(lives)}`,
  meaning: (lives, unit) => `the annual premium for an assurance of ${unit} on ${status.phrase(lives)}`,
  shortTitle: "Annual premiums",
  label: "Annual premium",
  places: 5,
  unit: "premium",
  accepts: ["term", "defer", "frequency", "approximation"],
  conventions: ["assurance", "premium"],
  objection: ({ term }) => (term === 0 ? "needs a term of at least one year" : undefined),
  values: (basis, cells) => premium(status.expand(basis.tables.length), basis, cells),
});

const expectationOf = (status: Status): Measure => ({
  ...onStatus("expectation", status),
  ...carryOf(status),
  title: (lives) => `Expectation of ${status === SINGLE ? "life" : status.phrase(lives)}`,
  meaning: (lives) => `the complete expectation, in years, of ${status.phrase(lives)}`,
  shortTitle: "Expectations",
  label: "Expectation",
  places: 2,
  unit: "years",
  usesRate: false,
  accepts: ["term", "defer"],
  conventions: ["expectation"],
  values: (basis, cells) =>
    valueBenefits(paying(status.expand(basis.tables.length), lifetimePayout), { ...basis, rate: 0 }, cells),
});

/** Milne, arts. 101–102: on average half an instalment has accrued at the failure. */
const apportionedAnnuityOn = (status: Status): Measure => ({
  ...onStatus("annuity-apportioned", status),
  ...carryOf(status),
  title: (lives) => `Annuities to the day of death on ${status.phrase(lives)}`,
  meaning: (lives, unit) => `the value of an annuity of ${unit}, paid to the day of death, on ${status.phrase(lives)}`,
  shortTitle: "Apportioned annuities",
  label: "To the day of death",
  places: 3,
  unit: "annuity",
  accepts: [...ASSURANCE_TERMS, "approximation"],
  values(basis, cells) {
    const lives = status.expand(basis.tables.length);
    const accrued = basis.frequency === "continuous" ? 0 : 0.5 / (basis.frequency ?? 1);
    return combine(
      annuity(lives, basis, cells),
      assurance(lives, basis, cells),
      (paid, cover) => paid + accrued * cover,
    );
  },
});

/** Milne, arts. 75 and 174–178: what is left of a perpetuity, or of a term of years, after the lives. */
const reversionAfter = (status: Status): Measure => ({
  ...onStatus("reversion", status),
  title: (lives) => `Reversions after ${status.phrase(lives)}`,
  meaning: (lives, unit) => `the value of the reversion of ${unit} a year after ${status.phrase(lives)}`,
  shortTitle: "Reversions",
  label: "Reversion",
  places: 3,
  unit: "annuity",
  accepts: ["term", "defer", "frequency", "timing"],
  objection: ({ term, rate }) =>
    term === undefined && spotRate(rate, Infinity) <= 0
      ? "needs a term, or a rate above 0: the perpetuity has no finite value"
      : undefined,
  values(basis, cells) {
    const whole = wholeInterest(basis);
    const lifeInterest = annuity(status.expand(basis.tables.length), basis, cells);
    return withoutNegatives(rescale(lifeInterest, -1, whole));
  },
});

/** The annuity-certain for the term, or the perpetuity. A curve is flat after its last year. */
function wholeInterest(basis: Basis): number {
  const { rate, term = Infinity, defer = 0, frequency, timing } = basis;
  const flatFrom = Math.min(defer + term, Math.max(defer, isCurve(rate) ? rate.spots.length : 0));
  const rest = { term: basis.term === undefined ? undefined : defer + term - flatFrom, defer: flatFrom };
  return (
    certainValue(annuityPayout(0, basis), basis, defer, flatFrom) +
    (rest.term === 0 ? 0 : annuityCertain({ ...rest, rate: spotRate(rate, flatFrom), frequency, timing }))
  );
}

export const STATUS_MEASURES: readonly Measure[] = [
  annuityOn,
  assuranceOn,
  endowmentOn,
  premiumOn,
  expectationOf,
  apportionedAnnuityOn,
  reversionAfter,
].flatMap((family) => STATUSES.map(family));
