// The first hypothesis on any table: that its heads and ages mean what they say. The figures must confirm it.

import { countOf, distinct, groupBy, sum } from "../../collections.js";
import { packedAges } from "../../diff/recompute.js";
import { MEASURE_WORDS } from "../../load/lexicon/book-headings.js";
import { cited, gridPhrase } from "../decision-log.js";
import type { TextColumn } from "../layout/columns.js";
import type { RawFigure } from "../layout/figures.js";
import { usualAgeStep } from "../matching/age-readers.js";
import {
  type AnchoredGuess,
  agesAfter,
  type CellAges,
  type ColumnFit,
  type Hypothesis,
  isExact,
  isHit,
  type PlacedFigure,
  placeAt,
} from "../matching/fit.js";
import type { FitLedger } from "../matching/fit-ledger.js";
import { USUAL_STEPS } from "../matching/value-index.js";
import { evidencePhrase, weighFit } from "../matching/weigh-fit.js";
import type { BookContext, Page } from "../region.js";
import { BOOK_THRESHOLDS as T } from "../thresholds.js";
import { type ColumnHeads, headsOfBlock, shareOfTitle } from "./column-heads.js";
import { type HeadGuess, HeadGuesser } from "./head-guesses.js";

interface Trial {
  readonly guess: HeadGuess;
  readonly placed: readonly PlacedFigure[];
  readonly hits: number;
  readonly exact: number;
}

/** The fits that the heads give, by the number of the block. They are also entered in the ledger. */
export async function matchByHeads(
  pages: readonly Page[],
  reader: HeadsReader,
  ledger: FitLedger,
  afterBlock: () => Promise<void>,
): Promise<Map<number, ColumnFit[]>> {
  const found = new Map<number, ColumnFit[]>();
  const read = (page: Page, isThorough: boolean) => {
    const fits = reader.read(page, isThorough);
    for (const fit of fits) ledger.accept(page, fit);
    if (fits.length > 0) found.set(page.index, fits);
  };
  for (const page of pages) {
    read(page, ledger.promptFor(page) !== undefined && ledger.isAnnounced(page));
    await afterBlock();
  }
  // Backward, since a table may open with blocks that are too short to prove it.
  for (const page of pages.toReversed()) {
    if (found.has(page.index) || !found.has(page.index + 1)) continue;
    reader.recall(found.get(page.index + 1)!);
    read(page, false);
  }
  return found;
}

/** Reads blocks one after another, and remembers what the last ones were. */
export class HeadsReader {
  /** The kinds of column that were last found, the latest first, each with its place after the ages. */
  private recent: { kind: Hypothesis; slot: number }[] = [];
  private recentAt = 0;

  constructor(
    private readonly context: BookContext,
    private readonly ledger: FitLedger,
  ) {}

  /**
   * Fits for the columns whose figures agree at their printed ages. None, if any such column has lost its way, since
   * the search follows a damaged column better. Unless `isThorough`, only the kinds of column that came before are tried.
   */
  read(page: Page, isThorough: boolean): ColumnFit[] {
    const { block, index } = page;
    if (block.start - this.recentAt > T.neighbourDistance || this.recentAt - block.end > T.neighbourDistance)
      this.recent = [];
    if (!isThorough && this.recent.length === 0) return [];
    const headsOf = headsOfBlock(this.context.text, block, this.context.words.headingOf(index));
    const fits: ColumnFit[] = [];
    let inVain = 0;
    const tryColumn = (column: TextColumn, mayBeNew: boolean) => {
      const isNewAllowed = mayBeNew && isThorough && inVain < T.columnsSearchedInVain && hasAgesInOrder(column);
      const trial = this.bestTrial(page, column, headsOf(column), isNewAllowed);
      inVain = trial ? 0 : inVain + Number(isNewAllowed);
      if (!trial) return false;
      this.remember(trial.guess, column);
      fits.push(...runsOf(trial));
      return true;
    };
    const labelled = block.figures.filter(({ label }) => label);
    const left = [...groupBy(labelled, ({ slot }) => slot).values()].filter((column) => !tryColumn(column, true));
    // Panels side by side may be at different rates.
    const panels = panelNumbers(labelled);
    inVain = 0;
    for (const column of left) {
      const parts = [...groupBy(column, ({ label }) => panels.get(label!)).values()];
      if (parts.length > 1) for (const part of parts) tryColumn(part, true);
      // A column that shows too little by itself may be like one that was found after it.
      else if (fits.length > 0) tryColumn(column, false);
    }
    const alone = fits.filter(({ placed }) => placed.length === 1 && !isHit(placed[0]!));
    const lost = alone.find(({ placed }) => !isInRunningHead(placed[0]!.figure, this.context.text));
    if (!lost) return fits.filter((fit) => !alone.includes(fit));
    this.context.log?.add("heads", [lost.placed[0]!.figure], {
      tried: "the table can be read by its heads and ages alone",
      measured: "this figure is off, and its ages are out of step, so the table is searched instead",
      threshold: "every figure that is off stands in step with its neighbours",
      passed: false,
    });
    return [];
  }

  /** Forgets all but these fits. */
  recall(fits: readonly ColumnFit[]): void {
    this.recent = [];
    for (const fit of fits) this.remember(fit, [fit.placed[0]!.figure]);
  }

  /** For a column that the search could not prove: guesses to follow, of kinds that only the heads suggest. */
  *guessesFor(page: Page, column: TextColumn): Generator<AnchoredGuess[]> {
    if (!hasAgesInOrder(column)) return;
    const heads = headsOfBlock(this.context.text, page.block, this.context.words.headingOf(page.index))(column);
    for (const guesses of this.guesserFor(page, column, heads).afresh()) {
      yield guesses.slice(0, T.guessesFollowed).flatMap((guess) => {
        const placed = column.map((figure) =>
          placeAt(guess, figure, (figure.label && guess.read(figure.label)) ?? [-1]),
        );
        const hits = placed.filter(isHit);
        const middle = hits[hits.length >> 1];
        if (!middle) return [];
        return { ...guess, anchor: placed.indexOf(middle), ages: middle.ages, step: usualAgeStep(column, guess.read) };
      });
    }
  }

  private guesserFor({ index }: Page, column: TextColumn, heads: ColumnHeads): HeadGuesser {
    const { candidates, words } = this.context;
    const { slot } = column[0]!;
    const recent = this.recent.toSorted((a, b) => Number(b.slot === slot) - Number(a.slot === slot));
    const kinds = recent.map(({ kind }) => kind);
    const search = {
      column,
      heads,
      candidates,
      recent: kinds,
      get likely() {
        const named = [...candidates.given, ...words.namedIn(words.headingOf(index))];
        const suggested = distinct([...named, ...kinds.map(({ grid }) => grid.candidate)]);
        return candidates.withPairs(
          suggested.length > 0 ? suggested : words.namedAnywhere().slice(0, T.mortalitiesInDepth),
        );
      },
    };
    return new HeadGuesser(search);
  }

  private bestTrial(page: Page, column: TextColumn, heads: ColumnHeads, isNewAllowed: boolean): Trial | undefined {
    const guesser = this.guesserFor(page, column, heads);
    const trials: Trial[] = [];
    const attempt = (guess: HeadGuess) => {
      const trial = trialOf(guess, column);
      if (trial.hits >= T.shareOfHitsUnderHead * column.length) trials.push(trial);
      return trial;
    };
    for (const guess of guesser.likeRecent()) {
      const trial = attempt(guess);
      if (trial.exact === column.length) return this.explained(trial, column, "like the columns before it", true);
    }
    for (const guesses of isNewAllowed ? guesser.afresh() : []) {
      for (const guess of guesses) attempt(guess);
      if (trials.some(({ exact }) => exact * 2 > column.length)) break;
    }
    const [best] = trials.sort((a, b) => b.exact + b.hits - a.exact - a.hits || merit(b, heads) - merit(a, heads));
    if (!best) return isNewAllowed ? this.explainedFailure(column) : undefined;
    const fit = { ...best.guess, placed: best.placed, from: 0, to: column.length, isLoose: false };
    const weighed = weighFit(fit, this.ledger.searchFor(page, column));
    return this.explained(best, column, evidencePhrase(weighed), weighed.margin >= 0);
  }

  private explained(trial: Trial, column: TextColumn, evidence: string, passed: boolean): Trial | undefined {
    this.context.log?.add("heads", column, {
      tried: `at its printed ages the column is ${gridPhrase(trial.guess)}`,
      measured: `${trial.exact} of ${column.length} figures are exact; ${evidence}`,
      threshold: `${cited("shareOfHitsUnderHead", "per cent")} within ${cited("hitUnits", "units")}, and the evidence that a search would need`,
      passed,
    });
    return passed ? trial : undefined;
  }

  private explainedFailure(column: TextColumn): undefined {
    this.context.log?.add("heads", column, {
      tried: "the column is what its heads suggest, at its printed ages",
      measured: "no such measure, on any candidate mortality, has its figures",
      threshold: `${cited("shareOfHitsUnderHead", "per cent")} within ${cited("hitUnits", "units")}`,
      passed: false,
    });
  }

  private remember(kind: Hypothesis, column: TextColumn): void {
    const { slot, start } = column[0]!;
    const isSame = ({ kind: { grid, per, form }, slot: other }: (typeof this.recent)[number]) =>
      grid.quantity === kind.grid.quantity &&
      grid.candidate === kind.grid.candidate &&
      per === kind.per &&
      form === kind.form &&
      (other === slot || grid === kind.grid);
    this.recent = [{ kind, slot }, ...this.recent.filter((one) => !isSame(one))].slice(0, T.kindsRemembered);
    this.recentAt = start;
  }
}

function trialOf(guess: HeadGuess, column: TextColumn): Trial {
  const placed = column.map((figure) => placeAt(guess, figure, guess.read(figure.label!) ?? [-1], guess.read));
  return { guess, placed, hits: countOf(placed, isHit), exact: countOf(placed, isExact) };
}

/** Whether a number follows words on its line, as in the running head "Table H (10.2)". */
function isInRunningHead({ start }: RawFigure, text: string): boolean {
  const before = text
    .slice(Math.max(0, start - T.gapAfterLabel), start)
    .split("\n")
    .at(-1)!;
  return /\p{L}{4}[^\d]*$/u.test(before);
}

/** Among measures with the same values: the plainest form, the one that the heads name, and then the commonest. */
function merit({ guess: { grid, per, form } }: Trial, heads: ColumnHeads): number {
  const { measure, lives, rarity, terms } = grid.quantity;
  const isPrescribed =
    measure.name.startsWith("irs-") &&
    (grid.candidate.name.startsWith("irs-") || MEASURE_WORDS.lifeEstate.test(heads.text));
  return sum([
    per === 1 && !form ? 1 : 0,
    grid.candidate.isGiven ? 1 : 0,
    isPrescribed ? 1 : 0,
    -Object.keys(terms).length,
    -lives,
    shareOfTitle(measure.title(lives), heads),
    -rarity / 100,
  ]);
}

/** Whether most rows have another a year, or five or ten years, on. */
function hasAgesInOrder(column: TextColumn): boolean {
  if (column.length < T.rowsUnderNewHead) return false;
  const ages = column.map(({ label }) => label?.numbers.at(-1) ?? Number.NaN);
  const printed = new Set(ages.filter((age) => age >= 0));
  return countOf(ages, (age) => USUAL_STEPS[1]!.some(([years]) => printed.has(age + years!))) * 2 > column.length;
}

/** For each label, how many others stand before it on its line. */
function panelNumbers(figures: TextColumn) {
  const lines = groupBy(
    figures.filter(({ slot }) => slot === 0),
    ({ row }) => row,
  );
  return new Map([...lines.values()].flatMap((line) => line.map(({ label }, panel) => [label!, panel] as const)));
}

/** Cuts the figures under one head into runs of ages at one step. A cell that is printed twice starts a run. */
function runsOf({ guess, placed }: Trial): ColumnFit[] {
  const { grid, per, form, places } = guess;
  const byAges = new Map(placed.toReversed().map((one) => [packedAges(one.ages), one]));
  const after = ({ ages }: PlacedFigure, step: CellAges, rows = 1) =>
    byAges.get(packedAges(agesAfter(ages, step, rows)));
  const { lives } = grid.quantity;
  const directions = lives === 2 ? USUAL_STEPS[2]! : [Array(lives).fill(1)];
  const sample = placed.slice(0, T.rowsForAgeStep);
  const [rising] = USUAL_STEPS[1]!
    .flatMap(([years]) => directions.map((step) => step.map((one) => one * years!)))
    .map((step) => ({ step, pairs: sample.filter((one) => after(one, step)) }))
    .sort((a, b) => b.pairs.length - a.pairs.length);
  const falling = countOf(rising!.pairs, (one) => after(one, rising!.step)!.figure.start < one.figure.start);
  const step = rising!.step.map((years) => (falling * 2 > rising!.pairs.length ? 0 - years : years));
  const isFirstOfCell = (one: PlacedFigure) => byAges.get(packedAges(one.ages)) === one;
  const isInTable = (one: PlacedFigure | undefined): one is PlacedFigure => !!one && !Number.isNaN(one.expected);
  return placed
    .filter((one) => !isFirstOfCell(one) || !isInTable(one) || !isInTable(after(one, step, -1)))
    .map((first) => {
      const run = [first];
      const continues = isFirstOfCell(first) && isInTable(first);
      for (let next = after(first, step); continues && isInTable(next); next = after(next, step)) run.push(next);
      return { grid, per, form, places, step, placed: run, from: 0, to: run.length, isLoose: false };
    });
}
