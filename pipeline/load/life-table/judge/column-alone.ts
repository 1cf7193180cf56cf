import { distinct, median, stepsBetween } from "../../../collections.js";
import { LIMITS } from "../../../limits.js";
import type { AgeLabel } from "../../lexicon/ages.js";
import { type ColumnKind, isCountKind, mentionsPopulation, mentionsRate } from "../../lexicon/heads.js";
import { THRESHOLDS, type ThresholdName } from "../thresholds.js";
import { type ColumnReading, type ColumnTest, fails, passes } from "./column-tests.js";
import type { ColumnEvidence } from "./evidence.js";
import { dividedBy, intervalsAs, ratesFromExpectations } from "./identities.js";
import { humanShare, isHumanMortality, isTooLight, measureLifeSpan } from "./life-span.js";
import {
  finiteValues,
  firstAboveZero,
  greatestValue,
  kindByShape,
  shareRising,
  startsFromRadix,
  sumsToRadix,
} from "./shape.js";

// What each column is, before it is compared with any other.

export const RATE_UNITS = [1, 100, 1000, 10_000, 100_000];

/** The head is believed if the figures allow it, and otherwise the shape is tried. The last test is the outcome. */
export function testColumnAlone(column: ColumnEvidence, ages: readonly AgeLabel[]): ColumnTest[] {
  const { kind, isFirm } = column.claim;
  if (kind === "never") return [fails(column, "head-excludes")];
  // An expectation of life is only a check, and waits for a table to be tied to.
  if (kind === "ex" && greatestValue(column) > 1) return [];
  if (areExpectations(column, ages)) return [fails(column, "expectations", { kind: "lx" })];
  const ofHead = kind && kind !== "ex" && kind !== "other" ? [testHead(column, kind, ages)] : [];
  if (ofHead[0]?.passed) return ofHead;
  const ofShape = testShape(column, ages);
  if (!ofShape.passed) return [...ofHead, ofShape];
  const reading = { ...ofShape.reading!, inferredFrom: "shape" as const };
  // Under "Lx", only a round number at the start shows that these are the living and not the years lived.
  const isOtherFunction = kind === "other" && (reading.kind === "lx" ? !startsFromRadix(column) : isFirm);
  return [...ofHead, isOtherFunction ? fails(column, "head-other", reading) : { ...ofShape, reading }];
}

/** e(x) falls with age as l(x) does, and is often headed `Lx`. But it starts from no radix, and gives its own life span. */
function areExpectations(column: ColumnEvidence, ages: readonly AgeLabel[]): boolean {
  const greatest = greatestValue(column);
  // Pension laws give it in months, with a decimal that numbers living would lack.
  const inYears = greatest > LIMITS.oldestAge && column.unit < 1 ? dividedBy(column, 12) : column;
  if (greatest <= 1 || greatestValue(inYears) > LIMITS.oldestAge || startsFromRadix(column)) return false;
  const intervals = ratesFromExpectations(ages, inYears, 0).flatMap((own, row) =>
    own && Number.isFinite(own.rate) ? { ...own, age: ages[row]!.age, years: 1 } : [],
  );
  return isHumanMortality(intervals) && intervals.every(({ rate, tolerance }) => rate + tolerance >= 0);
}

function testHead(column: ColumnEvidence, kind: ColumnKind, ages: readonly AgeLabel[]): ColumnTest {
  const { per, claim } = column;
  const unit = isCountKind(kind) ? undefined : (per ?? (kind === "px" ? asSurvival(column, ages)?.per : undefined));
  const reading = { kind, per: unit, inferredFrom: claim.isFirm ? undefined : ("words" as const) };
  const isRefutable = finiteValues(column).length >= THRESHOLDS.fewestFigures;
  const refutation = (isRefutable && refuteByShape(column, kind, ages)) || refuteByLifeSpan(column, reading, ages);
  return refutation || passes(column, "head", reading);
}

function refuteByShape(column: ColumnEvidence, kind: ColumnKind, ages: readonly AgeLabel[]): ColumnTest | undefined {
  if (kind === "lx" && column.claim.isFirm) return refuteByRising(column, "risesUnderSymbol");
  if (kind === "lx") {
    const first = firstAboveZero(column);
    if (first > 1 && first < THRESHOLDS.greatestAnnuity && !Number.isInteger(first))
      return fails(column, "annuity-values", { kind }, { measured: first, threshold: "greatestAnnuity" });
    return (
      refuteByRising(column, "risesUnderWords") ?? (asSurvival(column, ages) && fails(column, "better-as", { kind }))
    );
  }
  if (kind === "px" && finiteValues(column).every((value) => value > (column.per ?? 1)) && !asSurvival(column, ages))
    return fails(column, "above-one", { kind });
  // A lone "D" may be any code.
  const asDeaths = kind === "dx" && column.head === "D" ? testLifeSpan(column, [{ kind }], ages) : undefined;
  return asDeaths?.passed ? undefined : asDeaths;
}

/**
 * A head is set aside if the figures give a human life span only as another function. "Survival" may be for one year or
 * from birth, "p" may be the chance of death, and "deaths" may be rates.
 */
function refuteByLifeSpan(column: ColumnEvidence, reading: ColumnReading, ages: readonly AgeLabel[]) {
  const { kind, inferredFrom } = reading;
  // Counts under their symbol are checked against the other columns. Counts of deaths may look like rates in any unit.
  if ((isCountKind(kind) && !inferredFrom) || (kind === "dx" && greatestValue(column) > 1)) return undefined;
  // Any rising rates give a human life span as deaths, so that is no evidence for the head.
  if (kind !== "dx" && isHumanMortality(intervalsAs(column, reading, ages))) return undefined;
  const { passed, rule, reading: other } = testShape(column, ages);
  // No shape tells one kind of death rate from another.
  const isOther = other?.kind !== (kind === "mx" || kind === "mux" ? "qx" : kind);
  return passed && rule === "life-span" && isOther ? fails(column, "better-as", { kind }) : undefined;
}

function refuteByRising(column: ColumnEvidence, threshold: ThresholdName): ColumnTest | undefined {
  const measured = shareRising(column);
  return measured > THRESHOLDS[threshold] ? fails(column, "rises", { kind: "lx" }, { measured, threshold }) : undefined;
}

/** Without a known head a column must give a human life span. A bare one too short to show that need only have the shape. */
function testShape(column: ColumnEvidence, ages: readonly AgeLabel[]): ColumnTest {
  const { isBare, per, head } = column;
  const values = finiteValues(column);
  const negative = values.filter((value) => value < 0).length;
  if (negative > THRESHOLDS.strayFigures)
    return fails(column, "negative", undefined, { measured: negative, threshold: "strayFigures" });
  const kind = kindByShape(column, per);
  const survival = kind === "qx" ? undefined : asSurvival(column, ages);
  if (survival) return testLifeSpan(column, [survival], ages);
  if (kind === "lx" && mentionsPopulation(head) && !startsFromRadix(column))
    return fails(column, "population", { kind });
  if (kind && isBare) {
    const reading = { kind, per: kind === "qx" ? per : undefined };
    if (isTooLight(intervalsAs(column, reading, ages)))
      return fails(column, "too-light", reading, { threshold: "lightFraction" });
    if (intervalsAs(column, reading, ages).filter(({ age }) => age >= 50).length < THRESHOLDS.fewestFigures)
      return passes(column, "shape", reading);
  }
  if (kind === "lx")
    return (!isBare && refuteByRising(column, "risesUnderUnknown")) || testLifeSpan(column, [{ kind }], ages);
  // Shares of anything add up to 1.
  if (greatestValue(column) > 1 && sumsToRadix(column) && isHumanMortality(intervalsAs(column, { kind: "dx" }, ages)))
    return passes(column, "sums-to-radix", { kind: "dx" });
  if (distinct(stepsBetween(values).map((step) => step.toPrecision(6))).length <= 2) return fails(column, "even-steps");
  if (kind === "qx")
    return {
      ...testLifeSpan(
        column,
        [
          { kind, per },
          { kind: "mx", per },
        ],
        ages,
      ),
      reading: { kind, per },
    };
  // The unit is left for l(x) or the user to give.
  const asRates = (per ? [] : possibleUnits(column, ages)).map((unit) => ({ kind: "qx" as const, per: unit }));
  return { ...testLifeSpan(column, asRates, ages), reading: { kind: "qx" } };
}

/** The units in which figures above 1 may be rates. Counts of deaths look the same until the oldest ages, and then dwindle. */
function possibleUnits(column: ColumnEvidence, ages: readonly AgeLabel[]): number[] {
  const [values, greatest] = [finiteValues(column), greatestValue(column)];
  const dwindles = median(values.filter(Boolean).slice(-THRESHOLDS.fewestAges)) < median(values);
  if (greatest <= 1 || dwindles) return [];
  const risesToTheEnd =
    ages[column.values.indexOf(greatest)]!.age >
    Math.max(THRESHOLDS.closingAge, ages.at(-1)!.age - THRESHOLDS.fewestAges);
  return RATE_UNITS.slice(1).filter(
    (unit) => risesToTheEnd || mentionsRate(column.head) || values.at(-1) === unit || !values.every(Number.isInteger),
  );
}

const THRESHOLD_OF_FAULT = {
  "few-ages": "fewestAges",
  "no-ageing": "leastAgeing",
  "early-deaths": "greatestForceInYouth",
} as const;

/** Passes if any of the readings gives a human life span. */
function testLifeSpan(column: ColumnEvidence, readings: readonly ColumnReading[], ages: readonly AgeLabel[]) {
  const [best] = readings
    .map((reading) => measureLifeSpan(intervalsAs(column, reading, ages)))
    .sort((a, b) => b.share - a.share);
  if (!best) return fails(column, "no-shape");
  if (best.fault) return fails(column, best.fault, readings[0], { threshold: THRESHOLD_OF_FAULT[best.fault] });
  const outcome = best.share >= THRESHOLDS.humanShare ? passes : fails;
  return outcome(column, "life-span", readings[0], { measured: best.share, threshold: "humanShare" });
}

/** Chances of surviving a year fall as the numbers living do, but give another life span. */
function asSurvival(column: ColumnEvidence, ages: readonly AgeLabel[]): ColumnReading | undefined {
  const greatest = greatestValue(column);
  const per = column.per ?? RATE_UNITS.find((unit) => unit >= greatest);
  if (!per || firstAboveZero(column) === per) return undefined;
  const asChances = humanShare(intervalsAs(column, { kind: "px", per }, ages));
  const isBetter =
    asChances >= THRESHOLDS.humanShare && asChances > humanShare(intervalsAs(column, { kind: "lx" }, ages));
  return isBetter ? { kind: "px", per } : undefined;
}
