import { cached, distinct, groupBy } from "../collections.js";
import { type Rate, rateLabel } from "../compute/interest.js";
import { tablesForLives } from "../compute/life-table.js";
import type { Terms } from "../compute/terms.js";
import { canBeValued } from "../diff/recompute.js";
import { secantRoot } from "../diff/secant.js";
import { sexWithin, withoutSex } from "../load/lexicon/sexes.js";
import { bundledTables } from "../mortality/bundled.js";
import { loadSharedMortality } from "../mortality/load-mortality.js";
import { NO_MORTALITY } from "../tabulated.js";
import type { Mortality, OriginalDefaults } from "../volume.js";
import { type CandidateMortality, type Quantity, ValueGrid } from "./matching/value-grid.js";
import { ValueIndex } from "./matching/value-index.js";
import { CERTAIN_QUANTITIES, QUANTITIES_UNDER_HEADS, quantitiesFor, quantitiesOnTerms } from "./quantities.js";
import { BOOK_THRESHOLDS as T } from "./thresholds.js";

/** A table from `--table`, with the words that named it. */
export interface GivenTable {
  readonly name: string;
  readonly table: Mortality;
  /** True for one of a folder's tables, which are too many to try in full. */
  readonly isInFolder?: boolean;
}

/** The candidate on which compound interest is computed. */
export const NO_LIFE: CandidateMortality = { name: "compound interest", tables: [NO_MORTALITY], isGiven: false };

export const RATES_ON_ONE_LIFE = [1, 1.5, 2, 2.5, 3, 3.25, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9, 10];
export const USUAL_RATES = [3, 3.5, 4, 4.5, 5, 6];
/** No annuity or expectation is greater, nor any sum per 100. */
export const GREATEST_VALUE = 120;
const MOST_DIAGONALS_KEPT = 50_000;

/** Every mortality, quantity and rate that a figure might be. One instance caches them for any number of books. */
export class Candidates {
  readonly quantities: readonly Quantity[];
  private readonly commonFirst: readonly Quantity[];
  private readonly commonGrids = new Map<CandidateMortality, ValueGrid[]>();
  private readonly otherGrids = new Map<string, ValueGrid[]>();
  private readonly usable = new Map<string, boolean>();
  private indexedGrids?: ValueGrid[];
  private readonly indexes = new Map<number | "large", ValueIndex>();
  private readonly termed = new Map<string, Quantity[]>();
  private readonly singleGrids = new Map<CandidateMortality, Map<Quantity, Map<unknown, ValueGrid[]>>>();
  private diagonals = 0;
  /** The columns of a life table, and four lives of one age. Only their heads and ages can find them. */
  readonly onlyUnderHeads = QUANTITIES_UNDER_HEADS;
  readonly certain = CERTAIN_QUANTITIES;
  /** A man's table with a woman's, in both orders. They are not indexed, and so are found only at printed ages. */
  readonly pairs: readonly CandidateMortality[];
  /** The tables that the user gave, or that the book has led to. */
  readonly given: readonly CandidateMortality[];

  constructor(
    readonly all: readonly CandidateMortality[],
    readonly hints: OriginalDefaults = {},
    readonly folder: readonly CandidateMortality[] = [],
    /** The candidates that these extend for one book. Their index serves. */
    private readonly base?: Candidates,
  ) {
    this.quantities = base?.quantities ?? quantitiesFor(hints);
    this.commonFirst = this.quantities.toSorted((a, b) => Number(b.isCommon) - Number(a.isCommon));
    this.pairs = pairsBySex(all);
    this.given = all.filter(({ isGiven }) => isGiven);
  }

  get isAnyGiven(): boolean {
    return this.base?.isAnyGiven ?? this.given.length + this.folder.length > 0;
  }

  /** These candidates and some more, which are then found by their printed ages. */
  with(more: readonly CandidateMortality[]): Candidates {
    return new Candidates([...more, ...this.all], this.hints, this.folder, this);
  }

  /** The mortalities, and then any pair that one of them belongs to. */
  withPairs(mortalities: readonly CandidateMortality[]): CandidateMortality[] {
    const tables = new Set(mortalities.flatMap((one) => one.tables));
    const related = this.pairs.filter((pair) => pair.tables.some((table) => tables.has(table)));
    return distinct([...mortalities, ...related]).filter((one) => one !== NO_LIFE);
  }

  /** Every measure on one life or two that takes these terms. */
  onTerms(terms: Terms): Quantity[] {
    return cached(this.termed, JSON.stringify(terms), () => quantitiesOnTerms(terms));
  }

  /** Each quantity at each rate, or once if it needs none. */
  withRates(mortalities: readonly CandidateMortality[], quantities: readonly Quantity[], rates: readonly Rate[]) {
    return mortalities.flatMap((one) => [undefined, ...rates].flatMap((rate) => this.gridsOf(one, quantities, rate)));
  }

  /** The grids that can be computed at this rate. The same one is given each time. */
  gridsOf(candidate: CandidateMortality, quantities: readonly Quantity[], rate: Rate | undefined): ValueGrid[] {
    if (this.base?.all.includes(candidate)) return this.base.gridsOf(candidate, quantities, rate);
    const own = cached(this.singleGrids, candidate, () => new Map());
    return quantities.flatMap((quantity) =>
      quantity.measure.usesRate === (rate !== undefined)
        ? cached(
            cached(own, quantity, () => new Map()),
            rate,
            () => this.grid(candidate, quantity, rate),
          )
        : [],
    );
  }

  /** Dropping the cached grids between books costs only time, and keeps the memory of a long scan level. */
  trim(): void {
    if (this.diagonals <= MOST_DIAGONALS_KEPT) return;
    for (const byQuantity of this.singleGrids.values())
      for (const quantity of byQuantity.keys()) if (!quantity.isCommon) byQuantity.delete(quantity);
    this.otherGrids.clear();
    this.diagonals = 0;
  }

  /** The common grids of every mortality, but for commutation columns. */
  get indexed(): readonly ValueGrid[] {
    if (this.base) return this.base.indexed;
    this.indexedGrids ??= this.all.flatMap((one) =>
      this.common(one).filter(({ quantity }) => quantity.measure.unit !== "column"),
    );
    return this.indexedGrids;
  }

  /** The index in which to look up a value. Commutation columns are slow to compute, and have one of their own. */
  indexFor(lives: number, value: number): ValueIndex {
    if (this.base) return this.base.indexFor(lives, value);
    const isLarge = lives === 1 && value > GREATEST_VALUE * (this.hints.per ?? 1);
    const mayBeLarge = ({ quantity }: ValueGrid) =>
      quantity.lives === 1 && (quantity.measure.unit === "column" || quantity.scales.includes(1000));
    const grids = () =>
      isLarge
        ? this.all.flatMap((candidate) => this.common(candidate).filter(mayBeLarge))
        : this.indexed.filter(({ quantity }) => quantity.lives === lives);
    return cached(this.indexes, isLarge ? "large" : lives, () => new ValueIndex(grids()));
  }

  common(candidate: CandidateMortality): ValueGrid[] {
    return cached(this.commonGrids, candidate, () =>
      this.quantities
        .filter(({ isCommon }) => isCommon)
        .flatMap((quantity) => {
          const rates = distinct([
            ...(quantity.lives === 1 && quantity.measure.unit !== "column" ? RATES_ON_ONE_LIFE : USUAL_RATES),
            this.hints.rate ?? 5,
          ]);
          return this.withRates([candidate], [quantity], rates);
        }),
    );
  }

  /** Every quantity at these rates, with the quantities that need none. */
  atRates(mortalities: readonly CandidateMortality[], rates: readonly Rate[]): ValueGrid[] {
    const grids: ValueGrid[] = [];
    for (const candidate of mortalities) {
      for (const rate of [undefined, ...rates])
        grids.push(
          ...cached(this.otherGrids, `${rateLabel(rate)} ${candidate.name}`, () =>
            this.gridsOf(candidate, this.commonFirst, rate),
          ),
        );
    }
    return grids;
  }

  /** The common quantities, three joint lives, and those that only heads can find, on every mortality and pair. */
  commonAtRates(rates: readonly Rate[]): ValueGrid[] {
    const isUsual = ({ isCommon, measure, terms }: Quantity) =>
      isCommon || (measure.name === "annuity-joint" && !terms.timing);
    const quantities = [...this.quantities.filter(isUsual), ...this.onlyUnderHeads];
    const atRate = (rate: Rate | undefined) =>
      cached(this.otherGrids, `${rateLabel(rate)}`, () =>
        [...this.all, ...this.pairs].flatMap((one) => this.gridsOf(one, quantities, rate)),
      );
    return atRate(undefined).concat(...rates.map(atRate));
  }

  /** The annuities on one life that have this value at this age, at some tenth or eighth of one per cent. */
  atRatesGiving(value: number, age: number): ValueGrid[] {
    const quantities = this.quantities.filter(({ lives, measure }) => lives === 1 && measure.unit === "annuity");
    const isInRange = (rate: number) => rate > 0 && rate < T.greatestSolvedRate;
    return this.all.flatMap((candidate) =>
      quantities.flatMap((quantity) => {
        // The reciprocal of an annuity is nearly linear in the rate, so secants find the rate in a few steps.
        const gapAt = (rate: number) =>
          1 / (this.grid(candidate, quantity, rate)[0]?.at([age]) ?? Number.NaN) - 1 / value;
        const rate = secantRoot(gapAt, { first: 3, second: () => 6, steps: 3, tolerance: 1e-4, isInRange });
        const round = [10, 8]
          .map((parts) => Math.round(rate * parts) / parts)
          .find((one) => Math.abs(one - rate) < T.solvedRateError);
        return round && isInRange(round)
          ? this.atRates([candidate], [round]).filter((grid) => grid.quantity === quantity)
          : [];
      }),
    );
  }

  private grid(candidate: CandidateMortality, quantity: Quantity, rate: Rate | undefined): ValueGrid[] {
    const { tables } = candidate;
    if (tables.length > 1 && tables.length !== quantity.lives) return [];
    // Undiscounted, the columns of one life are the mortality table itself.
    if (rate === 0 && quantity.lives === 1 && quantity.measure.unit === "column") return [];
    // `canBeValued` is slow when it throws, so its answer is cached. One plain rate above 0 stands for all.
    const key = `${quantity.measure.name} ${quantity.lives} ${JSON.stringify(quantity.terms)} ${typeof rate === "number" && rate > 0 ? "" : rateLabel(rate)} ${candidate.name}`;
    const isUsable = cached(this.usable, key, () =>
      canBeValued(
        { measure: quantity.measure.name, lives: quantity.lives, rate, terms: quantity.terms, per: 1 },
        tablesForLives(tables, quantity.lives),
      ),
    );
    const onComputing = (diagonals: number) => {
      if (!quantity.isCommon) this.diagonals += diagonals;
    };
    return isUsable ? [new ValueGrid(candidate, quantity, rate, onComputing)] : [];
  }
}

/**
 * The bundled tables, after any that were given. Several given tables are tried singly, and also as one for each life.
 * @example const candidates = await loadCandidates([{ name: "my.csv", table: await loadMortality("my.csv") }]);
 */
export async function loadCandidates(
  tables: readonly GivenTable[] = [],
  hints: OriginalDefaults = {},
): Promise<Candidates> {
  const asCandidate = ({ name, table }: GivenTable) => ({ name, tables: [table], isGiven: true });
  const given = tables.filter(({ isInFolder }) => !isInFolder);
  const folder = tables.filter(({ isInFolder }) => isInFolder).map(asCandidate);
  const bundled = await Promise.all(
    [...bundledTables().keys()].map(async (name) => ({ name, table: await loadSharedMortality(name) })),
  );
  const isNew = ({ table }: GivenTable) =>
    !table.byAgeNow && !given.some((own) => own.table.checksum === table.checksum);
  const together = { name: given.map(({ name }) => name).join(" & "), tables: given.map(({ table }) => table) };
  const all = [
    ...given.map(asCandidate),
    ...(given.length === 2 || given.length === 3 ? [{ ...together, isGiven: true }] : []),
    ...bundled.filter(isNew).map(({ name, table }) => ({ name, tables: [table], isGiven: false })),
  ];
  return new Candidates(all, hints, folder);
}

/** Tables whose names differ only in their sex. */
function pairsBySex(all: readonly CandidateMortality[]): CandidateMortality[] {
  const sexOf = ({ name }: CandidateMortality) => sexWithin(name.replaceAll("_", " "));
  const sexed = all.filter((one) => one.tables.length === 1 && sexOf(one));
  return [...groupBy(sexed, ({ name }) => withoutSex(name.replaceAll("_", " "))).values()].flatMap((alike) => {
    const couple = ["male", "female"].flatMap((sex) => alike.find((one) => sexOf(one) === sex) ?? []);
    return (couple.length < 2 ? [] : [couple, couple.toReversed()])
      .map((two) => ({
        name: two.map(({ name }) => name).join(" & "),
        tables: two.flatMap(({ tables }) => tables),
        isGiven: two[0]!.isGiven,
      }))
      .filter(({ name }) => !all.some((one) => one.name === name));
  });
}
