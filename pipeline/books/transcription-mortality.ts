import { distinct, groupBy, mapped, sum } from "../collections.js";
import { unitOfPlace } from "../diff/collation.js";
import { readSeriesNumbers } from "../diff/printed-numbers.js";
import { recompute } from "../diff/recompute.js";
import { evenSample } from "../diff/statistics.js";
import type { Original, PrintedFigure, Series } from "../original.js";
import { listed } from "../words.js";
import { cited, type DecisionLog } from "./decision-log.js";
import type { CandidateMortality } from "./matching/value-grid.js";
import { BOOK_THRESHOLDS as T } from "./thresholds.js";

/**
 * Gives each series of a transcription the mortality that its figures fit. A series that is too short to tell, or wrongly
 * headed, takes that of the rest. Undefined if nothing fits.
 */
export function withMortalityIdentified(
  original: Original,
  candidates: readonly CandidateMortality[],
  log?: DecisionLog,
): { original: Original; notes: string[] } | undefined {
  const trials = [...groupBy(original, ({ series }) => series)].map(([series, figures]) => {
    const sample = evenSample(figures, T.transcribedSample);
    return {
      series,
      line: figures[0]!.line,
      tried: sample.length,
      hits: candidates.map((candidate) => hitsOn(candidate, series, sample)),
    };
  });
  const winner = (hits: readonly number[], tried: number) => {
    const [most = 0, next = 0] = hits.toSorted((a, b) => b - a);
    return most >= Math.max(T.transcribedHits, tried / T.transcribedPerHit) && most > T.transcribedLead * next
      ? candidates[hits.indexOf(most)]
      : undefined;
  };
  const own = trials.map(({ hits, tried }) => winner(hits, tried));
  for (const [index, { series, line, hits, tried }] of trials.entries()) {
    const [most = 0, next = 0] = hits.toSorted((a, b) => b - a);
    log?.add("mortality", `from line ${line}`, {
      tried: `the figures of ${series.measure} rest on ${candidates[hits.indexOf(most)]!.name}`,
      measured: `${most} of ${tried} figures agree, and ${next} on the next best mortality`,
      threshold: `${cited("transcribedHits", "figures")}, one in ${cited("transcribedPerHit")}, and over ${cited("transcribedLead", "times the next best")}`,
      passed: own[index] !== undefined,
    });
  }
  const found = distinct(own.flatMap((candidate) => candidate ?? []));
  const totals = candidates.map((_, index) => sum(trials.map(({ hits }) => hits[index]!)));
  const usual = found.length === 1 ? found[0] : winner(totals, sum(trials.map(({ tried }) => tried)));
  if (!usual && own.includes(undefined)) return undefined;
  const identified = new Map(
    trials.map(({ series }, index) => {
      const { name, tables } = own[index] ?? usual!;
      return [series, { ...series, mortality: { name, tables } }];
    }),
  );
  const names = distinct([...identified.values()].map(({ mortality }) => mortality.name));
  return {
    original: mapped(original, (figure) => ({ ...figure, series: identified.get(figure.series)! })),
    notes: [...(original.notes ?? []), `No mortality is named. The figures fit ${listed(names)}.`],
  };
}

function hitsOn({ tables }: CandidateMortality, series: Series, figures: readonly PrintedFigure[]): number {
  const exact = recompute(series, tables);
  const computed = figures.map(({ ages }) => exact.at(ages));
  return readSeriesNumbers(series, figures, computed).filter(
    ({ value, places }, index) =>
      value > 0 &&
      Math.abs(value - computed[index]!) <= T.hitUnits * Math.max(unitOfPlace(places), T.precisionOfLogarithms * value),
  ).length;
}
