import { groupBy } from "../collections.js";
import type { PrintedFigure, RecoveredTable, Series } from "../original.js";
import { checkRecomputed } from "./check-recomputed.js";
import { likelyReading, markUnreadable } from "./closeness.js";
import { type Figure, judge, unitOfPlace } from "./collation.js";
import { crossCheck } from "./cross-check.js";
import type { FigureCheck } from "./figure-check.js";
import { FreshFigure } from "./judged-figures.js";
import { errorPhrase } from "./phrases.js";
import { readSeriesNumbers } from "./printed-numbers.js";
import { recoveredTable } from "./recovered-table.js";
import type { AgedReading } from "./step-witnesses.js";

/**
 * Judges the series that have no mortality table, by the others that share their mortality.
 * Returns their figures, and the life table that each mortality's figures give.
 */
export function judgeRecovered(
  all: readonly Series[],
  figuresOf: (series: Series) => readonly (PrintedFigure | Figure)[],
) {
  const judged = new Map<Series, Figure[]>();
  const tables = new Map<string, RecoveredTable>();
  for (const [name, related] of groupBy(all, ({ mortality }) => mortality?.name)) {
    if (!related.some(({ mortality }) => mortality?.isRecovered)) continue;
    const columns = related.map((series) => {
      const printed = figuresOf(series);
      const estimates = printed.map((own) => ("computed" in own ? own.computed : (own.estimate ?? Number.NaN)));
      const figures = readSeriesNumbers(series, printed, estimates).map(({ value, places }, index) => {
        const own = printed[index]!;
        // A figure that its table shows to be wrong must not cast doubt on the table.
        const isWrong = "verdict" in own && own.verdict === "misprint";
        return { own, ages: own.ages, value: isWrong ? own.computed : value, places, unit: unitOfPlace(places) };
      });
      return { series, figures };
    });
    const check = crossCheck(columns);
    const table = recoveredTable(name!, columns, check);
    if (table) tables.set(name!, table);
    const recomputed = table && checkRecomputed(columns, check, table);
    for (const { series, figures } of columns.filter((column) => column.series.mortality!.isRecovered))
      judged.set(
        series,
        judgedFigures(figures, (reading) => recomputed?.get(reading) ?? check.checkOf(reading)),
      );
  }
  return { judged, tables };
}

interface ReadFigure extends AgedReading {
  readonly own: PrintedFigure;
  readonly places: number;
}

function judgedFigures(readings: readonly ReadFigure[], checkOf: (reading: ReadFigure) => FigureCheck): Figure[] {
  const figures = new Map<AgedReading | undefined, Figure>();
  for (const reading of readings) {
    const { verdict, expected, evidence } = checkOf(reading);
    const computed = Number.isNaN(reading.value) ? (reading.own.estimate ?? Number.NaN) : expected;
    const figure: Figure = new FreshFigure(reading.own, computed, reading.value, reading.places);
    figures.set(reading, figure);
    if (Number.isNaN(reading.value)) markUnread(figure);
    else if (verdict === "misprint") {
      figure.likelyReading = likelyReading(figure, expected);
      judge(figure, verdict, `${errorPhrase(figure)}. ${evidence} The likely reading is ${figure.likelyReading}.`);
    } else
      judge(figure, verdict, ["slip", "carried"].includes(verdict) ? `${errorPhrase(figure)}. ${evidence}` : evidence);
  }
  for (const reading of readings) figures.get(reading)!.origin = figures.get(checkOf(reading).origin);
  return [...figures.values()];
}

function markUnread(figure: Figure): void {
  if (Number.isNaN(figure.computed)) judge(figure, "unreadable", "It is not a number.");
  else markUnreadable(figure, figure.computed);
}
