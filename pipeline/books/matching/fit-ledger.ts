import { cached, distinct } from "../../collections.js";
import type { TextColumn } from "../layout/columns.js";
import type { RowLabel } from "../layout/figures.js";
import type { BookContext, Page, Region } from "../region.js";
import { BOOK_THRESHOLDS as T } from "../thresholds.js";
import { headRateOf } from "./book-words.js";
import type { ColumnSearch } from "./column-search.js";
import type { CellAges, ColumnFit } from "./fit.js";
import { Guesser } from "./guesses.js";
import { OccupiedCells } from "./occupied-cells.js";
import type { CandidateMortality } from "./value-grid.js";

/** The fits that one pass has so far. Each that it accepts vouches for the columns that it searches afterwards. */
export class FitLedger {
  private readonly byBlock = new Map<number, { fits: ColumnFit[]; correctedAges: Map<RowLabel, CellAges> }>();
  private readonly cells: OccupiedCells;
  private readonly mortalities: Set<CandidateMortality>;

  constructor(
    private readonly context: BookContext,
    regions: readonly Region[] = [],
  ) {
    for (const { index, fits, correctedAges } of regions)
      this.byBlock.set(index, { fits: [...fits], correctedAges: new Map(correctedAges) });
    this.cells = new OccupiedCells(regions);
    this.mortalities = new Set(
      regions.flatMap(({ fits, withdrawn }) => [...fits, ...withdrawn].map(({ grid }) => grid.candidate)),
    );
  }

  /** The region with the fits that the ledger now has for it. */
  updated(region: Region): Region {
    return { ...region, ...this.entryFor(region) };
  }

  accept(region: Page, fit: ColumnFit): void {
    const { fits, correctedAges } = this.entryFor(region);
    fits.push(fit);
    this.mortalities.add(fit.grid.candidate);
    this.cells.add(fit.grid, fit.placed);
    if (fit.placed.every(({ agesShown }) => agesShown === 1)) return;
    const hasOwnLabels = distinct(fit.placed.map(({ figure }) => figure.label)).length * 2 > fit.placed.length;
    if (!hasOwnLabels || fit.isLoose) return;
    for (const { figure, agesShown, ages } of fit.placed)
      if (figure.label && agesShown < 1) correctedAges.set(figure.label, ages);
  }

  /** Why a block may be expected to hold a table, if anything says so. */
  promptFor(page: Page): string | undefined {
    return this.promptWith(page, () => this.context.words.isActuarial(page.index));
  }

  /** As `promptFor`, but a word counts only in the block's own heading, or in that of an earlier page of its table. */
  isAnnounced(page: Page): boolean {
    return this.promptWith(page, () => this.context.words.isHeadedAsActuarial(page.index)) !== undefined;
  }

  private promptWith({ index, block }: Page, hasWords: () => boolean): string | undefined {
    const { isExpected, candidates } = this.context;
    if (isExpected || candidates.isAnyGiven) return "the options, or the file's form, say that there are tables";
    if (hasWords()) return 'words such as "annuity" stand above it';
    return this.neighboursOf(index, block.figures).length > 0 ? "a table was found nearby" : undefined;
  }

  neighboursOf(index: number, figures: TextColumn): ColumnFit[] {
    if (this.mortalities.size === 0) return [];
    const [first, last] = [figures[0]!.start, figures.at(-1)!.start];
    const near: { fit: ColumnFit; distance: number }[] = [];
    for (let other = index - T.neighbourBlocks; other <= index + T.neighbourBlocks; other++) {
      for (const fit of this.byBlock.get(other)?.fits ?? []) {
        const distance = Math.max(0, fit.placed[0]!.figure.start - last, first - fit.placed.at(-1)!.figure.start);
        if (distance < T.neighbourDistance) near.push({ fit, distance });
      }
    }
    return near
      .sort((a, b) => a.distance - b.distance)
      .slice(0, T.neighbourFits)
      .map(({ fit }) => fit);
  }

  guesserFor(region: Page, column: TextColumn): Guesser {
    return new Guesser(column, () => this.context.words.headingOf(region.index), this.entryFor(region).correctedAges);
  }

  searchFor(region: Page, column: TextColumn, guesser = this.guesserFor(region, column)): ColumnSearch {
    const { text, candidates, words, isExpected } = this.context;
    const heading = words.headingOf(region.index);
    const ownRate = headRateOf(heading, region.block, column);
    return {
      text,
      candidates,
      column,
      guesser,
      isActuarial: isExpected || words.isActuarial(region.index),
      isAnnounced: () => this.isAnnounced(region),
      rates: distinct([
        ...(ownRate === undefined ? heading.rates : [ownRate]),
        ...[candidates.hints.rate ?? []].flat(),
      ]),
      named: distinct([...candidates.given, ...words.namedIn(heading)]),
      neighbours: this.neighboursOf(region.index, column),
      inBook: () => distinct([...this.mortalities, ...words.namedAnywhere()]),
      isTaken: (grid, { ages, figure }) => this.cells.isTakenNear(grid, ages, figure.start),
      isInSameBlock: (fit) => this.entryFor(region).fits.includes(fit),
    };
  }

  private entryFor({ index }: Page) {
    return cached(this.byBlock, index, () => ({ fits: [], correctedAges: new Map() }));
  }
}
