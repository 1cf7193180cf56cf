// A collation as its reader sees it: table by table, with the ages in the order that the page has them.

import type { SurveyedCollation } from "../../books/collate-source.js";
import type { FoundFigure, FoundTable } from "../../books/survey/survey.js";
import { cached, groupBy } from "../../collections.js";
import { describeRates } from "../../compute/interest.js";
import { LIFE_NAMES } from "../../compute/life-table.js";
import { errorOf, type Figure } from "../../diff/collation.js";
import { agesPhrase, ratesInTitle, seriesTitle, tableTitle, unbroken } from "../../diff/phrases.js";
import type { Series } from "../../original.js";
import { findTabulated, isCompoundInterest } from "../../tabulated.js";
import type { OriginalSource } from "../../volume.js";
import { joined, listed } from "../../words.js";

export const MOST_FIGURES_SHOWN = 4000;

/** The series that differ only in their rate. In a book they also stand together. */
export interface PrintedTable {
  readonly id: string;
  readonly title: string;
  readonly series: readonly Series[];
  readonly found?: FoundTable;
  figures: number;
  /** Of as many of its figures as a report could show. */
  readonly firstPositions: number[];
  /** The figures that do not agree, in the order of the file. */
  readonly differing: Entry[];
  /** For the plot: by first age, the errors of the figures that agree, in tenths of the last place. */
  readonly agreeing: Map<number, Set<number>>;
}

/** A figure in its place. */
export interface Entry {
  readonly figure: Figure;
  readonly found?: FoundFigure;
  readonly table: PrintedTable;
  /** Its number in the order of the file. */
  readonly position: number;
  /** In the page's order. */
  readonly ages: readonly number[];
}

export interface PrintedTables {
  readonly tables: readonly PrintedTable[];
  entryAt(position: number): Entry;
  /** For a figure that does not agree. */
  entryOf(figure: Figure): Entry;
}

export function printedTables({ figures, series: all, source, survey }: SurveyedCollation): PrintedTables {
  const groups = survey
    ? survey.tables.map((found) => ({ series: found.series, found }))
    : [...groupBy(all, (series) => `${series.measure} ${seriesTitle(series)}`).values()].map((series) => ({ series }));
  const tables = groups.map(
    (group, index): PrintedTable => ({
      ...group,
      id: `table-${index + 1}`,
      title: tableTitle(group.series.map((series) => withMortality(series, source))),
      figures: 0,
      firstPositions: [],
      differing: [],
      agreeing: new Map(),
    }),
  );
  const bySeries = new Map<Series, PrintedTable[]>();
  for (const table of tables.toSorted((a, b) => (a.found?.start ?? 0) - (b.found?.start ?? 0)))
    for (const series of table.series) cached(bySeries, series, () => []).push(table);

  const entryAt = (position: number): Entry => {
    const figure = figures.at(position)!;
    const found = survey?.figures[position];
    const own = bySeries.get(figure.series)!;
    const table = (found && own.findLast((one) => one.found!.start <= found.start)) ?? own[0]!;
    return { figure, found, table, position, ages: found?.isReversed ? figure.ages.toReversed() : figure.ages };
  };
  const entries = new Map<Figure, Entry>();
  for (let position = 0; position < figures.length; position++) {
    const entry = entryAt(position);
    const { figure, table, ages } = entry;
    if (table.figures++ < MOST_FIGURES_SHOWN) table.firstPositions.push(position);
    if (figure.verdict === "agrees")
      cached(table.agreeing, ages[0]!, noErrors).add(Math.round(10 * errorOf(figure)) | 0);
    else {
      table.differing.push(entry);
      entries.set(figure, entry);
    }
  }
  return { tables, entryAt, entryOf: (figure) => entries.get(figure)! };
}

/** A transcription's series need not name the mortality that its source was given. */
function withMortality(series: Series, { tables }: OriginalSource): Series {
  if (series.mortality || isCompoundInterest(series.measure)) return series;
  return { ...series, mortality: { name: "", tables: tables.slice(0, series.lives) } };
}

const noErrors = () => new Set<number>();

/** Such as "at 3 and 4 per cent", or nothing for a measure with no rate. */
export function ratesPhrase(series: readonly Series[]): string {
  const rates = ratesInTitle(series);
  return rates.length > 0 ? `at ${describeRates(rates)}` : "";
}

export function tableHeading({ title, series, found }: PrintedTable): string {
  return joined([found?.number, joined([title, ratesPhrase(series)])], ". ");
}

/** Whether it matters which life has which age. */
export const isOrdered = ({ measure, lives, mortality }: Series) =>
  lives > 1 && lives <= LIFE_NAMES.length && (!findTabulated(measure).symmetric || (mortality?.tables.length ?? 0) > 1);

/** Says which life is x. */
export function meaningOf({ series: [first] }: PrintedTable): string {
  const { measure, lives, mortality } = first!;
  const tables = mortality?.tables ?? [];
  const whose =
    tables.length > 1 ? `, with ${listed(tables.map(({ title }, life) => `${LIFE_NAMES[life]} on ${title}`))}` : "";
  return `It shows ${findTabulated(measure).meaning(lives, "1")}${whose}.`;
}

/** Such as "23 & 3 (x is 3), 4 per cent". It names the rate only where the table has several. */
export function cellPhrase({ figure, ages, table, found }: Entry): string {
  const { series } = figure;
  const where = isCompoundInterest(series.measure)
    ? `${ages[0]} ${ages[0] === 1 ? "year" : "years"}`
    : `${ages.length > 1 ? "" : "age "}${unbroken(agesPhrase(ages))}`;
  const whose = found && isOrdered(series) && ages[0] !== ages.at(-1) ? ` (x is ${figure.ages[0]})` : "";
  return joined([where + whose, table.series.length > 1 && series.rate !== undefined && describeRates([series.rate])]);
}

/** The evidence names other cells by x and y. A reader must find them as the page has them: elder first, or younger. */
export function evidenceOf({ figure, found, ages }: Entry): string {
  const direction = Math.sign(ages.at(-1)! - ages[0]!);
  if (!found || direction === 0) return figure.evidence;
  return figure.evidence.replace(/\d+(?: & \d+)+/g, (phrase) => {
    const cited = phrase.split(" & ").map(Number);
    return Math.sign(cited.at(-1)! - cited[0]!) === -direction ? agesPhrase(cited.reverse()) : phrase;
  });
}
