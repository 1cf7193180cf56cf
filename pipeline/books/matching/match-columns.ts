import { distinct, groupBy, sum } from "../../collections.js";
import { cited, fitPhrase } from "../decision-log.js";
import { HeadsReader, matchByHeads } from "../heads/match-by-heads.js";
import { type LaidOutBlock, layOutColumns, type TextColumn } from "../layout/columns.js";
import type { TextBlock } from "../layout/figures.js";
import { hasSmoothRun } from "../layout/smoothness.js";
import { type BookContext, emptyRegion, type Page, type Region, unidentifiedRuns } from "../region.js";
import { BOOK_THRESHOLDS as T } from "../thresholds.js";
import { type ColumnFit, figuresOfFit, hitsIn } from "./fit.js";
import { FitLedger } from "./fit-ledger.js";
import { bestExactFit } from "./identify-column.js";
import { SearchBudget } from "./search-budget.js";
import type { WeighedFit } from "./weigh-fit.js";

interface FirstLook {
  readonly context: BookContext;
  readonly ledger: FitLedger;
  readonly budget: SearchBudget;
  readonly heads: HeadsReader;
}

/**
 * The first look: by the heads, and then by search for what they leave.
 * Returns a region for each block that holds a table, or may be expected to.
 */
export async function matchColumns(
  pages: readonly Page[],
  context: BookContext,
  afterBlock: () => Promise<void>,
): Promise<Region[]> {
  const ledger = new FitLedger(context);
  const look = { context, ledger, budget: new SearchBudget(), heads: new HeadsReader(context, ledger) };
  const headed = await matchByHeads(pages, look.heads, ledger, afterBlock);
  const regionOf = ({ index, block }: Page) => emptyRegion(index, layOutAround(block, headed.get(index) ?? []));
  const searched = new Map<number, Region>();
  for (const page of pages) {
    const { index, block } = page;
    const prompt = ledger.promptFor(page);
    const passed = prompt !== undefined || (block.figures.length >= T.rowsUnprompted && hasSmoothRun(block));
    context.log?.add("blocks", block.figures, {
      tried: "these figures may be a table",
      measured:
        prompt ??
        `no actuarial word or table is near, and ${passed ? "some figures run" : "too few figures run"} smoothly`,
      threshold: `such a word within ${cited("reachOfActuarialWord", "characters")}, a table nearby, or ${cited("rowsUnprompted", "figures")} with a smooth run`,
      passed,
    });
    if (passed) searched.set(index, searchBlock(regionOf(page), prompt !== undefined, look));
    await afterBlock();
  }
  return pages.flatMap((page) => (ledger.promptFor(page) ? (searched.get(page.index) ?? regionOf(page)) : []));
}

/** Each fit is a column already. Only the other figures need laying out. */
function layOutAround(block: TextBlock, fits: readonly ColumnFit[]): LaidOutBlock {
  if (fits.length === 0) return layOutColumns(block);
  const columns = fits.map(figuresOfFit);
  if (sum(columns.map(({ length }) => length)) === block.figures.length) return { ...block, columns };
  const placed = new Set(columns.flat());
  const rest = layOutColumns({ ...block, figures: block.figures.filter((figure) => !placed.has(figure)) });
  const figures = [...placed, ...rest.figures].sort((a, b) => a.start - b.start);
  return { ...block, figures, columns: [...columns, ...rest.columns] };
}

/** The longest column first. What a fit leaves of its column is searched again, as a column of its own. */
function searchBlock(region: Region, wasPrompted: boolean, look: FirstLook): Region {
  const { ledger, budget, context } = look;
  budget.startBlock(region.block.start);
  const unproved: WeighedFit[] = [];
  const nearlyProved: WeighedFit[] = [];
  const waiting = unidentifiedRuns(ledger.updated(region)).sort((a, b) => b.length - a.length);
  let isPrompted = wasPrompted;
  for (const column of waiting) {
    const found = searchColumn(region, column, isPrompted, look);
    if (found && found.margin >= 0) {
      acceptFit(region, found.fit, look);
      isPrompted = true;
      waiting.push(...[column.slice(0, found.fit.from), column.slice(found.fit.to)].filter(({ length }) => length > 0));
    } else if (found) {
      unproved.push(found);
      if (hitsIn(found.fit) >= T.shareOfHitsToPool * column.length) nearlyProved.push(found);
    }
  }
  for (const fit of provedTogether(nearlyProved, isPrompted, context)) acceptFit(region, fit, look);
  if (ledger.updated(region).fits.length === 0) searchAcross(region, look);
  for (const column of budget.refused) {
    context.log?.add("columns", column, {
      tried: "every rarer measure can be searched for this column",
      measured: "the book's ration of slow searches had run out",
      threshold: `${cited("budgetAtStart", "searches")}, more for each find and with length, and ${cited("columnsSearchedInVain", "columns")} of a table in vain`,
      passed: false,
    });
  }
  return { ...ledger.updated(region), unproved, unsearched: [...budget.refused] };
}

function searchColumn(region: Region, column: TextColumn, isPrompted: boolean, look: FirstLook) {
  const { ledger, budget, context } = look;
  const fromHeads = () => look.heads.guessesFor(region, column);
  const guesser = (isPrompted || column.length >= T.rowsUnprompted) && ledger.guesserFor(region, column);
  if (guesser && (isPrompted || (guesser.places >= T.placesUnprompted && guesser.isSmooth)))
    return bestExactFit({ ...ledger.searchFor(region, column, guesser), fromHeads }, budget, context.log);
  context.log?.add("columns", column, {
    tried: "the column is worth searching, with no actuarial word near",
    measured: guesser
      ? `${guesser.places} decimals, and ${Math.round(100 * guesser.smoothShare)} per cent of its rows are smooth`
      : "it is too short",
    threshold: `${cited("rowsUnprompted", "rows")}, ${cited("placesUnprompted", "decimals")} and ${cited("shareOfSmoothRows", "per cent")} smooth`,
    passed: false,
  });
  return undefined;
}

function acceptFit(region: Region, fit: ColumnFit, { ledger, budget }: FirstLook): void {
  ledger.accept(region, fit);
  budget.rewardFind();
}

/** Short columns side by side, that agree on their mortality and ages, may prove together what none can alone. */
function provedTogether(unproved: readonly WeighedFit[], isPrompted: boolean, { log }: BookContext): ColumnFit[] {
  const groups = groupBy(unproved, ({ fit }) => `${fit.grid.candidate.name} ${fit.placed[0]!.ages}`);
  return [...groups.values()].flatMap((group) => {
    const others = distinct(group.map(({ fit }) => fit.grid)).length - 1;
    if (others === 0) return [];
    const best = group.reduce((most, one) => (one.margin > most.margin ? one : most));
    const credit =
      T.creditPerPooledColumn * Math.min(T.pooledColumns, others) + (isPrompted ? 0 : T.creditInPlaceOfWords);
    const passed = best.margin + credit >= 0;
    log?.add("columns", figuresOfFit(best.fit), {
      tried: `${group.length} columns on one mortality prove one another, the best being ${fitPhrase(best.fit)}`,
      measured: best.objection ?? `it lacks ${(-best.margin).toFixed(1)} bits, and the others add ${credit}`,
      threshold: `nothing lacking, at ${cited("creditPerPooledColumn", "bits")} for each other column`,
      passed,
    });
    return passed ? group.map(({ fit }) => fit) : [];
  });
}

/** Some tables run across the page, with the ages along the top. */
function searchAcross(region: Region, look: FirstLook): void {
  const lines = [...groupBy(region.block.figures, ({ row }) => row).values()];
  let failures = 0;
  for (const line of lines.filter(({ length }) => length >= T.rowsUnprompted)) {
    const guesser = look.ledger.guesserFor(region, line);
    const found =
      guesser.isSmooth && bestExactFit(look.ledger.searchFor(region, line, guesser), look.budget, look.context.log);
    if (found && found.margin >= 0) acceptFit(region, found.fit, look);
    else if (++failures >= T.linesSearchedInVain) return;
  }
}
