import { distinct, groupBy, sum } from "../collections.js";
import { describeTerms } from "../compute/describe-terms.js";
import { describeRates, orderedRates, type Rate } from "../compute/interest.js";
import type { Series, SeriesMortality } from "../original.js";
import { isMoney, moneyText, PRINTED_FORMS } from "../printed-forms.js";
import { findTabulated } from "../tabulated.js";
import { counted, grouped, joined, listed } from "../words.js";
import {
  type Collation,
  type Figure,
  type Finding,
  formatAt,
  gapOf,
  isClose,
  lastPlace,
  VERDICT_NAMES,
} from "./collation.js";

export const agesPhrase = (ages: readonly number[]) => ages.join(" & ");

/** Keeps "19 & 24" on one line. */
export const unbroken = (text: string) => text.replace(/(?<=\d) & (?=\d)/g, "\u00a0&\u00a0");

/** A smaller amount, in units of the last place, is given to one place more than the book has. */
const LEAST_ROUNDED_AMOUNT = 20;

/** An amount on the scale that a figure is printed on, such as "0.53", "1,200" or "2s. 6d.". */
export function sizePhrase(size: number, figure: Figure): string {
  if (isMoney(figure.series)) return moneyPhrase(size);
  const places = figure.places + Number(size < LEAST_ROUNDED_AMOUNT * lastPlace(figure));
  const text = formatAt(size, places);
  return (places > figure.places ? text.replace(/\.?0$/, (zero) => (places > 0 ? "" : zero)) : text).replace(
    /^\d+/,
    grouped,
  );
}

function moneyPhrase(inPence: number): string {
  const [pounds, shillings, pence] = moneyText(inPence).split(" ").map(Number) as [number, number, number];
  return joined([pounds > 0 && `£${grouped(pounds)}`, pounds + shillings > 0 && `${shillings}s.`, `${pence}d.`], " ");
}

export const gapPhrase = (gap: number, figure: Figure) =>
  `${sizePhrase(Math.abs(gap), figure)} too ${gap < 0 ? "low" : "high"}`;

export const errorPhrase = (figure: Figure) => `It is ${gapPhrase(gapOf(figure), figure)}`;

/** To one more place than the book, so that the reader can see which way it rounds. */
export function valueText(value: number, { places, series }: Figure): string {
  if (Number.isNaN(value)) return "";
  return isMoney(series) ? moneyText(value) : formatAt(value, places + 1);
}

export const computedText = (figure: Figure) => valueText(figure.computed, figure);

export function seriesTitle({ measure, lives, terms, per, form, mortality }: Series): string {
  return [
    findTabulated(measure)
      .title(lives)
      .replace(/^Commutation columns/, `Column ${findTabulated(measure).label}`)
      .replace(/(?<=ommutation factor)s/, ` ${findTabulated(measure).label}`),
    describeTerms(terms, lives),
    per !== 1 && `per ${per}`,
    form && PRINTED_FORMS[form].phrase,
    mortality && `by ${listed(mortalityTitles(mortality))}`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** With no interest, a pure endowment is the chance of surviving its term. Beside other rates it is still an endowment. */
export const areChancesOfSurvival = (table: readonly Series[]) =>
  table.every(({ measure, rate }) => rate === 0 && findTabulated(measure).family === "endowment");

/** The title of series that differ only in their rate. */
export function tableTitle(table: readonly Series[]): string {
  const title = seriesTitle(table[0]!);
  return areChancesOfSurvival(table) ? title.replace(/^Pure endowments on/, "Chances of survival of") : title;
}

/** The rates that go with `tableTitle`. */
export function ratesInTitle(table: readonly Series[]): Rate[] {
  return areChancesOfSurvival(table) ? [] : orderedRates(table.flatMap(({ rate }) => rate ?? []));
}

export function mortalityTitles({ name, tables, isRecovered }: SeriesMortality): string[] {
  if (isRecovered) return [`the book’s own figures (${shortName(name)})`];
  return distinct(tables.map(({ title }) => title.replace(`(${name})`, () => `(${shortName(name)})`)));
}

/** A life table in a book is named by the book's path, which means nothing to whoever is sent the report. */
export const shortName = (mortality: string) => mortality.replace(/^.*#line=(\d+)$/s, "line $1");

export function seriesPhrase(series: Series): string {
  const rates = ratesInTitle([series]);
  return joined([tableTitle([series]), rates.length > 0 && `at ${describeRates(rates)}`]);
}

export const findingPhrase = ({ series, message }: Finding) => `${seriesPhrase(series)}. ${message}`;

const headed = (what: string) => ({ label: `at another ${what}`, cause: `the whole table fits another ${what}` });

/** How the figures that a finding explains are summed up, and what is said of each. */
export const FINDING_PHRASES: Record<Finding["kind"], { label: string; cause: string }> = {
  rate: headed("rate"),
  timing: headed("timing"),
  frequency: headed("frequency"),
  scale: headed("scale"),
  measure: { ...headed("measure"), label: "of another measure" },
  truncated: { label: "truncated", cause: "the figures were truncated" },
  interpolated: { label: "interpolated", cause: "its difference of age looks interpolated" },
  mortality: { label: "on a different mortality", cause: "the table seems to rest on a somewhat different mortality" },
};

/** How many figures have each verdict, with those that a finding explains counted under it, and not as unexplained. */
export function tallies({ counts, findings }: Collation): [label: string, count: number][] {
  const explained = [...groupBy(findings, ({ kind }) => FINDING_PHRASES[kind].label)].map(
    ([label, alike]): [string, number] => [label, sum(alike.map(({ covers }) => covers.size))],
  );
  const left = { ...counts, unexplained: counts.unexplained - sum(explained.map(([, count]) => count)) };
  const byVerdict = VERDICT_NAMES.map((verdict): [string, number] => [verdict, left[verdict]]);
  return [...byVerdict, ...explained].filter(([, count]) => count > 0);
}

/** "297 figures: 205 agree, 79 rounding, …" */
export function tally(collation: Collation): string {
  return `${counted(collation.figures.length, "figure")}: ${talliesPhrase(tallies(collation))}`;
}

export function talliesPhrase(counts: readonly [label: string, count: number][]): string {
  const parts = counts.map(([label, count]) =>
    label === "slip" || label === "misprint"
      ? counted(count, label)
      : `${grouped(count)} ${label === "agrees" && count > 1 ? "agree" : label}`,
  );
  return parts.join(", ");
}

/** The figures worth a reader's attention, less those that a finding on the whole table accounts for. */
export function errata({ differing }: Collation): Figure[] {
  return differing.filter((figure) => !isClose(figure) && figure.verdict !== "unchecked" && !figure.finding);
}
