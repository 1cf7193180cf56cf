import { cached, distinct } from "../collections.js";
import { lastAge } from "../compute/life-table.js";
import { checkFinite } from "../compute/rounding.js";
import { InputError, locate } from "../errors.js";
import { type Original, type PrintedFigure, type Series, tablesOfSeries } from "../original.js";
import type { Mortality, OriginalSource } from "../volume.js";
import { counted } from "../words.js";
import { allowForColumns, judgeAlone } from "./closeness.js";
import { type Collation, countVerdicts, type Figure, type Finding, isClose, suspend } from "./collation.js";
import { findingsOn } from "./findings.js";
import { findLoneMisprints, findWrongAges } from "./lone-errors.js";
import { agesPhrase, errorPhrase, FINDING_PHRASES } from "./phrases.js";
import { readPrintedNumbers } from "./printed-numbers.js";
import { packed, type Recomputation, recompute } from "./recompute.js";
import { testRecursion } from "./recursion-test.js";
import { withdrawSharedFaults } from "./shared-faults.js";
import { PartsCatalogue, traceToParts } from "./trace-to-parts.js";

const MOST_NOTES_OF_A_KIND = 50;

/**
 * Compares every figure of an original with recomputation, and gives each a verdict.
 * @example collate(source, await readOriginal(source)).counts.misprint
 */
export function collate(source: OriginalSource, original: Original): Collation {
  return locate(source.path, () => judgeAll(source, original));
}

function judgeAll(source: OriginalSource, original: Original): Collation {
  const figures = new Array<Figure>(original.length);
  const parts = new PartsCatalogue();
  const all = [...positionsBySeries(original)].map(([series, positions]) => {
    const printed = positions.map((position) => original[position]!);
    const tables = tablesOfSeries(series, source);
    if (tables.length === 0)
      throw new InputError(`line ${printed[0]!.line}: nothing says which mortality it was computed on.`);
    const examined = withValues(printed, recompute(series, tables));
    for (let index = 0; index < positions.length; index++) figures[positions[index]!] = examined[index]!;
    parts.add(series, tables, examined);
    return { series, tables, examined };
  });
  const findings = all.flatMap(({ series, tables, examined }) => judgeSeries(examined, series, tables, parts));
  findings.push(...withdrawSharedFaults(figures).map(applied));
  const counts = countVerdicts(figures);
  const repeats = all.flatMap(({ examined }) => repeatedRows(examined));
  const outside = figures.filter(({ computed }) => Number.isNaN(computed)).map((figure) => outsideNote(figure, source));
  return { source, figures, findings, counts, notes: [repeats, outside].flatMap(abridged) };
}

function positionsBySeries(original: Original): Map<Series, number[]> {
  const bySeries = new Map<Series, number[]>();
  let [series, positions]: [Series?, number[]?] = [];
  for (let position = 0; position < original.length; position++) {
    if (original[position]!.series !== series) {
      series = original[position]!.series;
      positions = cached(bySeries, series, () => []);
    }
    positions!.push(position);
  }
  return bySeries;
}

function withValues(printed: readonly PrintedFigure[], exact: Recomputation): Figure[] {
  const computed = printed.map(({ ages }) => exact.at(ages));
  for (const value of computed) if (!Number.isNaN(value)) checkFinite(value);
  const numbers = readPrintedNumbers(
    printed.map((figure) => figure.printed),
    computed,
    exact.measure.places,
  );
  return printed.map(({ line, series, ages, printed: text }, index) => {
    const { value, places, isCutShort } = numbers[index]!;
    const figure: Figure = {
      line,
      series,
      ages,
      printed: text,
      computed: computed[index]!,
      value,
      places,
      verdict: "unexplained",
      evidence: "",
    };
    if (isCutShort) figure.isCutShort = true;
    judgeAlone(figure);
    return figure;
  });
}

function judgeSeries(
  figures: readonly Figure[],
  series: Series,
  tables: readonly Mortality[],
  parts: PartsCatalogue,
): Finding[] {
  if (figures.every(({ verdict }) => verdict === "agrees")) return [];
  const exact = recompute(series, tables);
  allowForColumns(figures, exact);
  if (!figures.every(isClose)) {
    traceToParts(figures, exact, tables, parts);
    findWrongAges(figures, exact);
    if (exact.carry) testRecursion(figures, exact);
    findLoneMisprints(figures, exact);
  }
  return findingsOn(figures, exact).map(applied);
}

/** Where the whole table has a cause, a step that happens to hold or fail is no evidence. */
function applied(finding: Finding): Finding {
  for (const figure of finding.covers)
    suspend(figure, `${errorPhrase(figure)}; ${FINDING_PHRASES[finding.kind].cause}.`, finding);
  return finding;
}

function outsideNote({ line, ages, series }: Figure, source: OriginalSource): string {
  const reach = distinct(tablesOfSeries(series, source).map((table) => `${table.firstAge} to ${lastAge(table)}`));
  return `Line ${line}: ${agesPhrase(ages)} is outside the table, which runs from ${reach.join(" and ")}.`;
}

function repeatedRows(figures: readonly Figure[]): string[] {
  // Most files are in order, and then nothing need be remembered.
  if (figures.every(({ ages }, index) => index === 0 || packed(ages) > packed(figures[index - 1]!.ages))) return [];
  const firstSeen = new Map<number, Figure>();
  const notes: string[] = [];
  for (const figure of figures) {
    const key = packed(figure.ages);
    const first = firstSeen.get(key);
    if (!first) firstSeen.set(key, figure);
    else if (String(first.ages) === String(figure.ages)) {
      const which = first.printed === figure.printed ? "the same" : "another";
      notes.push(
        `Line ${figure.line}: a duplicate of line ${first.line}, at ${agesPhrase(figure.ages)}, with ${which} figure.`,
      );
    }
  }
  return notes;
}

function abridged(notes: readonly string[]): string[] {
  const rest = notes.length - MOST_NOTES_OF_A_KIND;
  return rest > 0
    ? [...notes.slice(0, MOST_NOTES_OF_A_KIND), `And ${counted(rest, "more line")} of the same kind.`]
    : [...notes];
}
