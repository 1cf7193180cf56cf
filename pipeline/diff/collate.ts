import { distinct, groupBy } from "../collections.js";
import { lastAge } from "../compute/life-table.js";
import { checkFinite } from "../compute/rounding.js";
import { InputError, locate } from "../errors.js";
import { type Original, type PrintedFigure, tablesOfSeries } from "../original.js";
import type { OriginalSource } from "../volume.js";
import { counted } from "../words.js";
import { judgeAlone } from "./closeness.js";
import { type Collation, type Figure, type Finding, isClose, judge, VERDICT_NAMES, type Verdict } from "./collation.js";
import { findingsOn } from "./findings.js";
import { findLoneMisprints, findWrongAges } from "./lone-errors.js";
import { agesPhrase, errorPhrase } from "./phrases.js";
import { readPrintedNumbers } from "./printed-numbers.js";
import { type Recomputation, recompute } from "./recompute.js";
import { testRecursion } from "./recursion-test.js";
import { traceToAnnuities } from "./worked-from-annuities.js";

const MOST_NOTES_OF_A_KIND = 50;

/** Compares every figure of an original with recomputation, and gives each a verdict. */
export function collate(source: OriginalSource, original: Original): Collation {
  return locate(source.path, () => judgeAll(source, original));
}

function judgeAll(source: OriginalSource, original: Original): Collation {
  const figures = new Array<Figure>(original.length);
  const findings: Finding[] = [];
  const repeats: string[] = [];
  for (const [series, positions] of groupBy(original.keys(), (position) => original[position]!.series)) {
    const tables = tablesOfSeries(series, source);
    if (tables.length === 0)
      throw new InputError(`line ${original[positions[0]!]!.line}: nothing says which mortality it was computed on.`);
    const exact = recompute(series, tables, positions.length);
    const examined = withValues(
      positions.map((position) => original[position]!),
      exact,
    );
    findings.push(...judgeSeries(examined, exact));
    for (const note of repeatedRows(examined)) repeats.push(note);
    for (const [index, position] of positions.entries()) figures[position] = examined[index]!;
  }
  traceToAnnuities(figures, source);
  const counts = Object.fromEntries(VERDICT_NAMES.map((verdict) => [verdict, 0])) as Record<Verdict, number>;
  for (const { verdict } of figures) counts[verdict]++;
  const reach = ({ series }: Figure) =>
    distinct(tablesOfSeries(series, source).map((table) => `${table.firstAge} to ${lastAge(table)}`)).join(" and ");
  const outside = figures
    .filter(({ computed }) => Number.isNaN(computed))
    .map(
      (figure) =>
        `Line ${figure.line}: ${agesPhrase(figure.ages)} is outside the table, which runs from ${reach(figure)}.`,
    );

  return { source, figures, findings, counts, notes: [repeats, outside].flatMap(abridged) };
}

function withValues(printed: readonly PrintedFigure[], exact: Recomputation): Figure[] {
  const computed = printed.map(({ ages }) => exact.at(ages));
  for (const value of computed) if (!Number.isNaN(value)) checkFinite(value);
  const numbers = readPrintedNumbers(
    printed.map((figure) => figure.printed),
    computed,
    exact.measure.places,
  );
  return printed.map(({ line, series, ages, printed: text }, index) => ({
    line,
    series,
    ages,
    printed: text,
    computed: computed[index]!,
    value: numbers[index]!.value,
    places: numbers[index]!.places,
    verdict: "unexplained",
    evidence: "",
  }));
}

function judgeSeries(figures: readonly Figure[], exact: Recomputation): Finding[] {
  for (const figure of figures) judgeAlone(figure, exact);
  if (!figures.every(isClose)) {
    const youngest = exact.basis.tables.map(({ firstAge }) => firstAge);
    const recursionApplies = exact.measure.carry?.(exact.basis, youngest) !== undefined;
    findWrongAges(figures, exact);
    if (recursionApplies) testRecursion(figures, exact);
    findLoneMisprints(figures, recursionApplies);
  }
  const findings = findingsOn(figures, exact);
  // Where the whole table has a cause, a step that happens to hold or fail is no evidence.
  for (const finding of findings) {
    const { kind, covers } = finding;
    const cause =
      kind === "interpolated" ? "its difference of age looks interpolated" : `the whole table fits another ${kind}`;
    for (const figure of covers) {
      Object.assign(figure, { likelyReading: undefined, likelyAges: undefined, finding });
      judge(figure, "unexplained", `${errorPhrase(figure)}; ${cause}.`);
    }
  }
  return findings;
}

function repeatedRows(figures: readonly Figure[]): string[] {
  const firstSeen = new Map<number, Figure>();
  return figures.flatMap((figure) => {
    const key = figure.ages.reduce((packed, age) => packed * 1000 + age, 0);
    const first = firstSeen.get(key);
    if (!first) firstSeen.set(key, figure);
    if (!first || String(first.ages) !== String(figure.ages)) return [];
    return `Line ${figure.line}: a duplicate of line ${first.line}, at ${agesPhrase(figure.ages)}, with ${first.printed === figure.printed ? "the same" : "another"} figure.`;
  });
}

function abridged(notes: readonly string[]): string[] {
  const rest = notes.length - MOST_NOTES_OF_A_KIND;
  return rest > 0
    ? [...notes.slice(0, MOST_NOTES_OF_A_KIND), `And ${counted(rest, "more line")} of the same kind.`]
    : [...notes];
}
