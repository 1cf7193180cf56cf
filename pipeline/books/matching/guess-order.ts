import { distinct } from "../../collections.js";
import type { Rate } from "../../compute/interest.js";
import { USUAL_RATES } from "../candidates.js";
import { compoundInterestRate } from "../layout/compound-interest.js";
import { BOOK_THRESHOLDS as T } from "../thresholds.js";
import type { ColumnSearch } from "./column-search.js";
import type { AnchoredGuess } from "./fit.js";
import type { Guesser } from "./guesses.js";
import type { SearchBudget } from "./search-budget.js";
import type { CandidateMortality, ValueGrid } from "./value-grid.js";

/** Batches of guesses, the likeliest and cheapest first. Each is made only if the last did not settle the column. */
export type GuessBatches = Generator<AnchoredGuess[]>;

export const neighbourGrids = ({ neighbours }: ColumnSearch) => distinct(neighbours.map(({ grid }) => grid));

/** The mortalities that the heading, the user or the neighbours suggest. */
export const suggestedMortalities = ({ named, neighbours }: ColumnSearch) =>
  distinct([...named, ...neighbours.map(({ grid }) => grid.candidate)]);

export function* firstLookGuesses(search: ColumnSearch, budget: SearchBudget, isProved: () => boolean): GuessBatches {
  const { candidates, column, guesser } = search;
  yield* onNeighbourGrids(search);
  if (column.length < T.rowsAlone) return;
  const isPrompted = search.isActuarial || suggestedMortalities(search).length > 0;
  const isSmooth = runsSmoothly(search);
  if (guesser.smoothShare > 0) yield* byValue(search, isPrompted);
  const wasIndexEnough = isSmooth && guesser.isYearByYear && column.length > T.rowsForIndexAlone;
  if (guesser.places > 1 && (isPrompted || isSmooth) && !wasIndexEnough)
    for (const anchor of fewerAnchors(guesser)) yield guesser.fromAges(candidates.indexed, anchor);
  if (!isPrompted || column.length < T.rowsForRareMeasures || !search.isAnnounced()) return;
  if (compoundInterestRate(column) !== undefined) return yield* search.fromHeads?.() ?? [];
  if (isSmooth && guesser.places > 2 && !guesser.isYearByYear && budget.trySpend(search, 1))
    for (const anchor of fewerAnchors(guesser)) yield inIndex(search, 2, anchor, true);
  const likely = likelyMortalities(search);
  yield* onLikelyMortalities(search, likely, budget, isProved);
  if (!isProved() && isSmooth && search.fromHeads && budget.trySpend(search, 1)) yield* search.fromHeads();
  if (!isProved()) yield* onAnyMortality(search, likely.length > 0, budget, isProved);
}

/** Only what the neighbours suggest: their own grids, then the common grids of their mortalities. */
export function* secondLookGuesses(search: ColumnSearch): GuessBatches {
  const { candidates, column, guesser } = search;
  yield* onNeighbourGrids(search);
  const nearby = neighbourGrids(search);
  const grids = distinct(nearby.map(({ candidate }) => candidate)).flatMap((candidate) => candidates.common(candidate));
  if (column.length < T.rowsAlone || grids.length === 0) return;
  for (const anchor of fewerAnchors(guesser)) yield guesser.fromAges(grids, anchor);
  if (!runsSmoothly(search)) return;
  const atAnyRate = grids.filter(({ quantity }) => nearby.some((grid) => grid.quantity === quantity));
  for (const anchor of fewerAnchors(guesser)) yield guesser.fromGrids(distinct([...nearby, ...atAnyRate]), anchor);
}

const fewerAnchors = ({ anchors }: Guesser) => (anchors.length > 3 ? anchors.filter((_, at) => at % 2 === 1) : anchors);

/** Of three rows, only the middle one can be smooth. */
const runsSmoothly = ({ guesser, column }: ColumnSearch) =>
  guesser.isSmooth || (column.length === 3 && guesser.smoothShare > 0);

const hasAges = ({ column }: ColumnSearch) => column.filter(({ label }) => label).length * 2 > column.length;

function likelyMortalities(search: ColumnSearch): CandidateMortality[] {
  const suggested = suggestedMortalities(search);
  return (suggested.length > 0 ? suggested : search.inBook()).slice(0, T.mortalitiesInDepth);
}

function* onNeighbourGrids(search: ColumnSearch): GuessBatches {
  const grids = neighbourGrids(search);
  if (grids.length === 0) return;
  for (const anchor of search.guesser.anchors) yield search.guesser.fromAges(grids, anchor);
  yield search.guesser.fromNeighbours(search.neighbours);
}

function inIndex({ candidates, column, guesser }: ColumnSearch, lives: number, anchor: number, anyStep = false) {
  return guesser.fromIndex(candidates.indexFor(lives, column[anchor]!.value), anchor, anyStep, candidates.hints.per);
}

function* byValue(search: ColumnSearch, isPrompted: boolean): GuessBatches {
  const { column, guesser } = search;
  for (const anchor of isPrompted ? guesser.anchors : fewerAnchors(guesser)) yield inIndex(search, 1, anchor);
  const isFine = guesser.places > 2;
  if (!isFine && column.length < (isPrompted ? T.coarseRowsPrompted : T.coarseRowsUnprompted)) return;
  for (const anchor of isPrompted && isFine ? guesser.anchors : fewerAnchors(guesser)) yield inIndex(search, 2, anchor);
}

/** Every measure: at the rates of the heads, then at the usual rates. */
function* onLikelyMortalities(
  search: ColumnSearch,
  likely: readonly CandidateMortality[],
  budget: SearchBudget,
  isProved: () => boolean,
): GuessBatches {
  const { guesser, rates, neighbours } = search;
  const suggested = suggestedMortalities(search);
  const nearbyRates = distinct(neighbours.slice(0, T.neighboursForRates).flatMap(({ grid }) => grid.rate ?? []));
  yield* byAges(search, everyGrid(search, likely, rates.length > 0 ? rates : nearbyRates));
  if (!isProved() && guesser.isSmooth && suggested.length === 1 && rates.length === 1 && budget.trySpend(search, 1))
    for (const anchor of slowAnchors(guesser)) yield guesser.fromGrids(everyGrid(search, suggested, rates), anchor);
  if (!isProved() && hasAges(search) && likely.length > 0 && budget.trySpend(search, likely.length))
    yield* byAges(search, everyGrid(search, likely, [...USUAL_RATES, 0]));
}

/** An annuity at an unusual rate, which is solved for; then every measure, if no mortality was likely. */
function* onAnyMortality(
  search: ColumnSearch,
  wasAnyLikely: boolean,
  budget: SearchBudget,
  isProved: () => boolean,
): GuessBatches {
  const { candidates, column, guesser } = search;
  if (!hasAges(search) || !guesser.isSmooth || (guesser.places <= 3 && column.length < T.rowsForAnyMortality)) return;
  const anchors = slowAnchors(guesser);
  const middle = anchors[anchors.length >> 1]!;
  const { label, value } = column[middle]!;
  const couldBeAnnuity = label && value > T.leastSolvedAnnuity && guesser.places > 2 && !guesser.isLarge;
  if (search.rates.length === 0 && couldBeAnnuity && budget.trySpend(search, T.costOfSolvingRate))
    yield guesser.fromAges(candidates.atRatesGiving(value, label.numbers.at(-1)!), middle);
  if (isProved() || wasAnyLikely) return;
  const rates = search.rates.length > 0 ? search.rates : USUAL_RATES;
  if (budget.trySpend(search, (candidates.all.length * rates.length) / USUAL_RATES.length))
    yield* byAges(search, everyGrid(search, candidates.all, rates));
}

const slowAnchors = ({ anchors }: Guesser) => anchors.slice(0, T.anchorsInSlowSearch);

function everyGrid(
  { candidates, guesser }: ColumnSearch,
  mortalities: readonly CandidateMortality[],
  rates: readonly Rate[],
) {
  return candidates
    .atRates(mortalities, rates)
    .filter(({ quantity }) => guesser.isLarge || quantity.measure.unit !== "column");
}

/** A row with no ages is sought by its value, on one life only. */
function* byAges({ column, guesser }: ColumnSearch, grids: readonly ValueGrid[]): GuessBatches {
  const onOneLife = () => grids.filter(({ quantity }) => quantity.lives === 1);
  for (const anchor of slowAnchors(guesser))
    yield column[anchor]!.label ? guesser.fromAges(grids, anchor) : guesser.fromGrids(onOneLife(), anchor);
}
