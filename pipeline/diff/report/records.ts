import { chunks } from "../../collections.js";
import { type CsvCell, textCsv } from "../../render/csv/text-csv.js";
import { type Collation, errorOf, type Figure } from "../collation.js";
import { agesPhrase } from "../phrases.js";

const ROWS_AT_A_TIME = 200;
const orNull = (number: number | undefined) => (number === undefined || Number.isNaN(number) ? null : number);
const unitsOf = (figure: Figure) => orNull(Math.round(errorOf(figure) * 100) / 100 + 0);

const FIELDS =
  "measure,rate,x,y,z,term,defer,frequency,timing,per,printed,computed,units_off,verdict,likely_reading,likely_ages,evidence,line";

/** The CSV of every figure, in pieces. It is itself an original that `diff` can read. */
export function* figuresCsv({ figures }: Collation): Generator<string> {
  yield textCsv([FIELDS.split(",")]);
  for (const some of chunks(figures, ROWS_AT_A_TIME)) {
    const rows = some.map(csvCells);
    // Rows that agree hold nothing to quote, and a large table is nearly all such rows.
    const holdText = some.some(({ printed, evidence }) => evidence !== "" || !/^[\d.]+$/.test(printed));
    yield holdText ? textCsv(rows) : `${rows.join("\n")}\n`;
  }
}

function csvCells(figure: Figure): CsvCell[] {
  const { measure, rate, terms, per } = figure.series;
  const [x, y, z] = figure.ages;
  return [
    measure,
    rate,
    x,
    y,
    z,
    terms.term,
    terms.defer,
    terms.frequency,
    terms.timing,
    per,
    figure.printed,
    orNull(figure.computed),
    unitsOf(figure),
    figure.verdict,
    figure.likelyReading,
    figure.likelyAges && agesPhrase(figure.likelyAges),
    figure.evidence,
    figure.line,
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
      rate: orNull(series.rate),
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
    rate: orNull(series.rate),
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
