import { median } from "../../collections.js";
import { evenSample } from "../../diff/statistics.js";
import { gridPhrase } from "../decision-log.js";
import type { TextColumn } from "../layout/columns.js";
import { headRateOf } from "../matching/book-words.js";
import { hitsIn } from "../matching/fit.js";
import type { ValueGrid } from "../matching/value-grid.js";
import { evidencePhrase, type WeighedFit } from "../matching/weigh-fit.js";
import type { BookContext, Region } from "../region.js";
import { BOOK_THRESHOLDS as T } from "../thresholds.js";

// This only words a message, and decides no placing.

export interface NearestCandidate {
  /** The mortality, measure and rate, in words. */
  readonly candidate: string;
  readonly mortality: string;
  readonly measure: string;
  /** What was measured, and what was needed. */
  readonly shortfall: string;
}

const ROWS_COMPARED = 9;
/** Among so many grids, one comes within 3 to 20 per cent of most smooth columns by chance. */
const FARTHEST_NAMED = 0.02;

/** A fit that most of a column agrees with, else the grid that is nearest at the printed ages, else the best of the rest. */
export function nearestCandidate(
  columns: readonly TextColumn[],
  region: Region,
  context: BookContext,
): NearestCandidate | undefined {
  const longest = columns.reduce((most, column) => (column.length > most.length ? column : most));
  const left = new Set(columns.flat());
  const [best] = region.unproved
    .filter(({ fit, evidence, penalty }) => evidence > penalty && fit.placed.some(({ figure }) => left.has(figure)))
    .sort((a, b) => hitsIn(b.fit) - hitsIn(a.fit));
  const isConvincing = best && hitsIn(best.fit) * 2 > longest.length;
  return (!isConvincing && nearestAtPrintedAges(longest, region, context)) || (best && shortOfProof(best));
}

function shortOfProof(weighed: WeighedFit): NearestCandidate {
  const needed = weighed.objection ? "" : `, where ${T[weighed.needed]} are needed`;
  return namedCandidate(weighed.fit.grid, weighed.fit.per, `${evidencePhrase(weighed)}${needed}`);
}

function nearestAtPrintedAges(column: TextColumn, { index, block }: Region, { candidates, words }: BookContext) {
  const rows = evenSample(
    column.filter(({ label, value }) => label && value > 0),
    ROWS_COMPARED,
  );
  if (rows.length < T.rowsAlone) return undefined;
  const lives = Math.min(2, median(rows.map(({ label }) => label!.numbers.length)));
  const ages = rows.map(({ label }) => label!.numbers.slice(-lives));
  const headRate = headRateOf(words.headingOf(index), block, column);
  const all = candidates.indexed.filter(({ quantity }) => quantity.lives === lives);
  const atHeadRate = all.filter(({ rate }) => rate !== undefined && rate === headRate);
  let nearest: { grid: ValueGrid; per: number; off: number } | undefined;
  for (const grid of atHeadRate.length > 0 ? atHeadRate : all) {
    for (const per of grid.quantity.scales) {
      const errorAt = (row: number) => Math.abs(rows[row]!.value / (per * grid.at(ages[row]!)) - 1);
      const limit = nearest?.off ?? FARTHEST_NAMED;
      let misses = 0;
      for (let row = 0; row < rows.length && misses * 2 < rows.length; row++) if (!(errorAt(row) < limit)) misses++;
      if (misses * 2 < rows.length) nearest = { grid, per, off: median(rows.map((_, row) => errorAt(row))) };
    }
  }
  if (!nearest) return undefined;
  const needed = `a fit needs ${T.hitUnits} units of the last place, or ${100 * T.looseMedian} per cent and the mortality named`;
  return namedCandidate(
    nearest.grid,
    nearest.per,
    `at the printed ages the figures are ${(100 * nearest.off).toFixed(2)} per cent off at the median, and ${needed}`,
  );
}

function namedCandidate(grid: ValueGrid, per: number, shortfall: string): NearestCandidate {
  return {
    candidate: gridPhrase({ grid, per }),
    mortality: grid.candidate.name,
    measure: grid.quantity.measure.name,
    shortfall,
  };
}
