import { distinct } from "../collections.js";
import { describeRates } from "../compute/interest.js";
import { findMeasure } from "../compute/measures/index.js";
import { formatFixed } from "../compute/rounding.js";
import { describeTerms } from "../compute/terms.js";
import type { Series } from "../original.js";
import { counted, grouped, listed } from "../words.js";
import { type Collation, errorOf, type Figure, type Finding, isClose, VERDICT_NAMES } from "./collation.js";

export const agesPhrase = (ages: readonly number[]) => ages.join(" & ");

export function unitsPhrase(units: number): string {
  const size = Math.abs(units);
  return `${size < 20 ? formatFixed(size, 1) : grouped(formatFixed(size, 0))} units ${units < 0 ? "low" : "high"}`;
}

export const errorPhrase = (figure: Figure) => `It is ${unitsPhrase(errorOf(figure))}`;

/** To one more place than the book, so that the reader can see which way it rounds. */
export function computedText({ computed, places }: Figure): string {
  return Number.isNaN(computed) ? "" : formatFixed(computed, places + 1);
}

export function seriesTitle({ measure, lives, terms, per, mortality }: Series): string {
  return [
    findMeasure(measure)
      .title(lives)
      .replace(/^Commutation columns/, `Column ${findMeasure(measure).label}`),
    describeTerms(terms),
    per !== 1 && `per ${per}`,
    mortality && `by ${listed(distinct(mortality.tables.map(({ title }) => title)))}`,
  ]
    .filter(Boolean)
    .join(", ");
}

export function seriesPhrase(series: Series): string {
  return `${seriesTitle(series)}${series.rate === undefined ? "" : `, at ${describeRates([series.rate])}`}`;
}

export const findingPhrase = ({ series, message }: Finding) => `${seriesPhrase(series)}. ${message}`;

/** "297 figures: 205 agree, 79 rounding, …" */
export function tally({ figures, counts }: Collation): string {
  const present = VERDICT_NAMES.filter((verdict) => counts[verdict] > 0);
  const parts = present.map((verdict) =>
    verdict === "slip" || verdict === "misprint"
      ? counted(counts[verdict], verdict)
      : `${grouped(counts[verdict])} ${verdict === "agrees" && counts[verdict] > 1 ? "agree" : verdict}`,
  );
  return `${counted(figures.length, "figure")}: ${parts.join(", ")}`;
}

/** The figures worth a reader's attention, less those that a finding on the whole table accounts for. */
export function errata({ figures }: Collation): Figure[] {
  return figures.filter((figure) => !isClose(figure) && !figure.finding);
}
