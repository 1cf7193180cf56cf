import { discountFactor, isCurve, rateLabel, spotRate } from "../compute/interest.js";
import { findMeasure } from "../compute/measures/index.js";
import { counterpart } from "../compute/measures/on-status.js";
import { formatFixed, POWERS_OF_TEN } from "../compute/rounding.js";
import { tablesOfSeries } from "../original.js";
import type { OriginalSource } from "../volume.js";
import { unitsOff } from "./closeness.js";
import { type Figure, isOpenCase, judge, lastPlace } from "./collation.js";
import { errorPhrase } from "./phrases.js";
import { recompute } from "./recompute.js";

const ANNUITY_PLACES = 3;
/** The figure must fix the annuity this closely, or some three-place annuity would always fit. */
const LEAST_SHARPNESS = 10;

/**
 * Whole-life assurances and premiums were worked from three-place annuities, by A = 1 − d(1 + a), and then printed
 * to more places than that can give.
 */
export function traceToAnnuities(figures: readonly Figure[], source: OriginalSource): void {
  const address = (measure: string, { series, ages }: Figure) =>
    `${measure} ${rateLabel(series.rate)} ${ages} ${series.mortality?.name}`;
  const isPlain = ({ series }: Figure) => Object.keys(series.terms).length === 0;
  const open = figures.filter(
    (figure) =>
      isOpenCase(figure) &&
      isPlain(figure) &&
      !isCurve(figure.series.rate) &&
      ["assurance", "premium"].includes(findMeasure(figure.series.measure).family ?? ""),
  );
  if (open.length === 0) return;
  const printedAnnuities = new Map(
    figures.filter(isPlain).map((figure) => [address(figure.series.measure, figure), figure]),
  );
  for (const figure of open) {
    const { series } = figure;
    const measure = findMeasure(series.measure);
    const { name } = counterpart(measure, "annuity")!;
    const interestInAdvance = 1 - discountFactor(spotRate(series.rate!, 0));
    const from = (annuity: number) =>
      series.per *
      (measure.family === "premium" ? 1 / (1 + annuity) - interestInAdvance : 1 - interestInAdvance * (1 + annuity));
    const exact = recompute({ ...series, measure: name, per: 1 }, tablesOfSeries(series, source)).at(figure.ages);
    const unit = 1 / POWERS_OF_TEN[ANNUITY_PLACES]!;
    if (Math.abs(from(exact + unit) - from(exact)) < LEAST_SHARPNESS * lastPlace(figure)) continue;
    const follows = (annuity: number) => Number.isFinite(annuity) && unitsOff(figure, from(annuity)) <= 1;
    const rounded = [0, -1, 1]
      .map((step) => formatFixed(exact + step * unit, ANNUITY_PLACES))
      .find((annuity) => follows(Number(annuity)));
    const printed = printedAnnuities.get(address(name, figure));
    const error = errorPhrase(figure);
    if (rounded) judge(figure, "rounding", `${error}, but follows from the annuity taken to three places, ${rounded}.`);
    else if (printed && follows(printed.value)) {
      judge(
        figure,
        "carried",
        `${error}, but follows from the printed annuity on the same lives, ${formatFixed(printed.value, printed.places)}, where the error came in.`,
      );
    }
  }
}
