import { chunks, distinct } from "../../collections.js";
import { isCurve, rateValue } from "../../compute/interest.js";
import { LIFE_NAMES } from "../../compute/life-table.js";
import { TERM_NAMES, type TermName } from "../../compute/terms.js";
import { type CsvCell, textCsv } from "../../render/csv/text-csv.js";
import { type Collation, errorOf, type Figure } from "../collation.js";
import { agesPhrase } from "../phrases.js";

const ROWS_AT_A_TIME = 200;
const orNull = (number: number | undefined) => (number === undefined || Number.isNaN(number) ? null : number);
const unitsOf = (figure: Figure) => orNull(Math.round(errorOf(figure) * 100) / 100 + 0);

/** These always have a column. The other terms have one, after the rest, only where they are used. */
const USUAL_TERMS = TERM_NAMES.slice(0, 4);
const VERDICT_FIELDS = "per,printed,computed,units_off,verdict,likely_reading,likely_ages,evidence,line".split(",");

/** The CSV of every figure, in pieces. It is itself an original that `diff` can read. */
export function* figuresCsv({ figures }: Collation): Generator<string> {
  const series = distinct(figures.map((figure) => figure.series));
  const otherTerms = TERM_NAMES.slice(USUAL_TERMS.length).filter((name) => series.some(({ terms }) => name in terms));
  const hasCurve = series.some(({ rate }) => isCurve(rate));
  yield textCsv([["measure", "rate", ...LIFE_NAMES, ...USUAL_TERMS, ...VERDICT_FIELDS, ...otherTerms]]);
  for (const some of chunks(figures, ROWS_AT_A_TIME)) {
    const rows = some.map((figure) => csvCells(figure, otherTerms));
    // Rows that agree hold nothing to quote, and a large table is nearly all such rows.
    const holdText = hasCurve || some.some(({ printed, evidence }) => evidence !== "" || !/^[\d.]+$/.test(printed));
    yield holdText ? textCsv(rows) : `${rows.join("\n")}\n`;
  }
}

function csvCells(figure: Figure, otherTerms: readonly TermName[]): CsvCell[] {
  const { measure, rate, terms, per } = figure.series;
  const [x, y, z] = figure.ages;
  return [
    measure,
    rateValue(rate),
    x,
    y,
    z,
    ...USUAL_TERMS.map((name) => terms[name]),
    per,
    figure.printed,
    orNull(figure.computed),
    unitsOf(figure),
    figure.verdict,
    figure.likelyReading,
    figure.likelyAges && agesPhrase(figure.likelyAges),
    figure.evidence,
    figure.line,
    ...otherTerms.map((name) => terms[name]),
  ];
}

/** One JSON object, in pieces, since the largest originals would not fit in one string comfortably. */
export function* collationsJson(collations: readonly Collation[], more: object): Generator<string> {
  const originals = collations.map(({ source, figures, counts, notes }) => ({
    name: source.name,
    title: source.title,
    figures: figures.length,
    counts,
    notes,
  }));
  const findings = collations.flatMap(({ source, findings: found }) =>
    found.map(({ kind, series, message }) => ({
      original: source.name,
      kind,
      measure: series.measure,
      rate: rateValue(series.rate) ?? null,
      message,
    })),
  );
  yield `${JSON.stringify({ originals, findings, ...more }, null, 1).slice(0, -2)},\n "figures": [`;
  let separator = "\n";
  for (const { source, figures } of collations) {
    for (const some of chunks(figures, ROWS_AT_A_TIME)) {
      yield separator + some.map((figure) => JSON.stringify(figureRecord(source.name, figure))).join(",\n");
      separator = ",\n";
    }
  }
  yield "\n ]\n}\n";
}

function figureRecord(original: string, figure: Figure) {
  const { series, ages, printed, verdict, line, evidence, likelyReading, likelyAges } = figure;
  return {
    original,
    line,
    measure: series.measure,
    rate: rateValue(series.rate) ?? null,
    x: ages[0],
    y: orNull(ages[1]),
    z: orNull(ages[2]),
    ...series.terms,
    per: series.per === 1 ? undefined : series.per,
    printed,
    computed: orNull(figure.computed),
    verdict,
    evidence: evidence || undefined,
    likelyReading,
    likelyAges,
  };
}
