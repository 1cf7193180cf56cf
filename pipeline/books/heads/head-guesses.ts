// What a column may be, if its heads and printed ages are right.

import { cached, distinct } from "../../collections.js";
import type { Rate } from "../../compute/interest.js";
import { POWERS_OF_TEN } from "../../compute/rounding.js";
import { evenSample } from "../../diff/statistics.js";
import { AGE_HEAD, EQUAL_AGES, headLines, MEASURE_WORDS } from "../../load/lexicon/book-headings.js";
import { onPage, type PrintedAs } from "../../printed-forms.js";
import { isLifeTableColumn } from "../../tabulated.js";
import { type Candidates, NO_LIFE, RATES_ON_ONE_LIFE, USUAL_RATES } from "../candidates.js";
import { type TextColumn, usualPlaces } from "../layout/columns.js";
import { compoundInterestRate } from "../layout/compound-interest.js";
import type { RawFigure } from "../layout/figures.js";
import { ageReadersFor } from "../matching/age-readers.js";
import { type AgeReader, type CellAges, type Hypothesis, precisionOf } from "../matching/fit.js";
import type { CandidateMortality, Quantity, ValueGrid } from "../matching/value-grid.js";
import { BOOK_THRESHOLDS as T } from "../thresholds.js";
import { type ColumnHeads, termsSuggested } from "./column-heads.js";

/** A hypothesis on every figure of a column at once, since `read` gives each its ages. */
export interface HeadGuess extends Hypothesis {
  readonly read: AgeReader;
}

export interface HeadSearch {
  readonly column: TextColumn;
  readonly heads: ColumnHeads;
  readonly candidates: Candidates;
  /** What the columns before it were, the likeliest first. */
  readonly recent: readonly Hypothesis[];
  /** The mortalities that the user, the heading or those columns suggest. */
  readonly likely: readonly CandidateMortality[];
}

const PROBES = 3;

/** Finds the grids that have a column's figures at their printed ages, by trying a few rows. */
export class HeadGuesser {
  private readonly places: number;
  private readonly hasLongFigures: boolean;
  private readonly probes: readonly RawFigure[];
  private readonly readings = new Map<number, { read: AgeReader; ages: (CellAges | undefined)[] }[]>();

  constructor(private readonly search: HeadSearch) {
    const { column } = search;
    this.places = usualPlaces(column);
    const labelled = column.filter(({ label }) => label);
    // A figure of few digits fits too much.
    const long = labelled.filter(({ value, places }) => value * POWERS_OF_TEN[places]! >= T.unitsOfProbe);
    this.hasLongFigures = long.length > 0;
    const rows = long.length >= PROBES ? long : labelled;
    this.probes = evenSample(rows.slice(Math.floor(rows.length / (2 * PROBES))), PROBES);
  }

  /** The kinds of column that came before, at the rates of the heads or at their own. */
  *likeRecent(): Generator<HeadGuess> {
    const { recent, heads, candidates } = this.search;
    for (const { grid, per, form, places } of recent) {
      // Figures of a digit or two are exact in too many tables, unless they are printed as the last were.
      if (places !== this.places && !this.hasLongFigures) continue;
      const { candidate, quantity } = grid;
      const rates = quantity.measure.usesRate
        ? distinct([heads.rate ?? grid.rate, grid.rate, ...heads.rates])
        : [undefined];
      for (const rate of rates)
        yield* this.on(candidates.gridsOf(candidate, this.underThisHead(quantity), rate), { per, form });
    }
  }

  /** Where terms run across the page, the same measure for the term at this column's head. */
  private underThisHead(quantity: Quantity): Quantity[] {
    const { heads, candidates } = this.search;
    const axis = (["term", "defer", "duration"] as const).find((name) => name in quantity.terms);
    if (!axis || !Number.isInteger(heads.number) || !heads.number) return [quantity];
    const alike = candidates.onTerms({ ...quantity.terms, [axis]: heads.number });
    return [
      ...alike.filter(({ measure, lives }) => measure === quantity.measure && lives === quantity.lives),
      quantity,
    ];
  }

  /** Batches of guesses, the likeliest first. Each is made only if the last did not settle the column. */
  *afresh(): Generator<HeadGuess[]> {
    const { candidates, heads, likely, recent, column } = this.search;
    const stated: Rate[] = distinct([...heads.rates, ...[candidates.hints.rate ?? []].flat()]);
    const usual = distinct([...recent.flatMap(({ grid }) => grid.rate ?? []), ...USUAL_RATES]);
    const rates = stated.length === 0 ? usual : heads.rate === undefined ? stated : [heads.rate];
    const every = (mortalities: readonly CandidateMortality[], at: readonly Rate[]) => [
      ...candidates.atRates(mortalities, at),
      ...candidates.withRates(mortalities, candidates.onlyUnderHeads, at),
    ];
    yield this.on(every(likely, rates));
    // Beside annuities at another rate, powers of one number are Makeham's c to the x, and no table of interest.
    const solved = () => distinct([...usual, ...RATES_ON_ONE_LIFE, ...[compoundInterestRate(column) ?? []].flat()]);
    const interest = stated.length > 0 ? stated : solved();
    yield this.on(candidates.withRates([NO_LIFE], candidates.certain, interest));
    if (stated.length > rates.length) yield this.on(every(likely, stated));
    const withTerms = termsSuggested(heads)
      .flatMap((terms) => candidates.onTerms(terms))
      .filter(({ lives }) => this.probes.every(({ label }) => label!.numbers.length >= lives));
    const inDepth = likely.slice(0, T.mortalitiesInDepth);
    yield this.on(candidates.withRates(inDepth, withTerms, stated.length > 0 ? rates : [0, ...rates]));
    const mostLives = this.mayBeOnMoreLives() ? Infinity : 1;
    yield this.on(candidates.commonAtRates(rates).filter(({ quantity }) => quantity.lives <= mostLives));
  }

  /** Values on several lives are slow to compute on every mortality, so the ages or the words must suggest them. */
  private mayBeOnMoreLives(): boolean {
    const { text, number } = this.search.heads;
    const words = headLines(text);
    const isAgeAbove = Number.isInteger(number) && AGE_HEAD.test(words);
    const hasTwoAges = isAgeAbove || this.probes.some(({ label }) => label!.numbers.length > 1);
    return hasTwoAges || MEASURE_WORDS.severalLives.test(text) || EQUAL_AGES.test(text);
  }

  private on(grids: readonly ValueGrid[], known?: PrintedAs): HeadGuess[] {
    const { probes, places } = this;
    const guesses: HeadGuess[] = [];
    const exact = probes.map(() => 0);
    for (const grid of grids) {
      for (const { read, ages } of this.readingsFor(grid.quantity.lives)) {
        for (let probe = 0; probe < probes.length; probe++)
          exact[probe] = ages[probe] ? grid.at(ages[probe]!) : Number.NaN;
        if (!known && !this.hasShapeOf(exact)) continue;
        const forms = known ? [known] : probes.slice(0, 2).flatMap((one, at) => formsGiving(one, exact[at]!, grid));
        const found = forms.find((form) => this.isBorneOut({ grid, places, ...form }, exact));
        if (found) guesses.push({ grid, places, read, ...found });
      }
    }
    return guesses;
  }

  /** Any one of the probes may be a misprint. */
  private isBorneOut(guess: Hypothesis, exact: readonly number[]): boolean {
    const hits = this.probes.filter(
      (probe, at) => Math.abs(probe.value - onPage(guess, exact[at]!)) <= T.hitUnits * precisionOf(guess, probe),
    );
    return hits.length >= Math.max(1, this.probes.length - 1);
  }

  /**
   * A quick test that nearly every grid fails. In any printed form, two probes are in the grid's proportion, in its
   * inverse, or as far apart as its logarithms.
   */
  private hasShapeOf(exact: readonly number[]): boolean {
    const { probes } = this;
    for (let at = 0; at < probes.length; at++) {
      const next = (at + 1) % probes.length;
      const [one, other] = [probes[at]!.value, probes[next]!.value];
      const unit = 1 / POWERS_OF_TEN[Math.min(probes[at]!.places, probes[next]!.places)]!;
      const ratio = exact[at]! / exact[next]!;
      const units = T.hitUnits + 1;
      const slack =
        units * (unit / one + unit / other + T.precisionOfAnnuities * (1 + 1 / exact[at]! + 1 / exact[next]!));
      if (Math.abs((ratio * other) / one - 1) <= slack || Math.abs((ratio * one) / other - 1) <= slack) return true;
      // Only the mantissas count, since a bar over the characteristic is lost.
      const apart = Math.log10(ratio) - (one - other);
      if (Math.abs(apart - Math.round(apart)) <= units * (2 * unit + T.precisionOfAnnuities)) return true;
    }
    return probes.length < PROBES;
  }

  private readingsFor(lives: number) {
    return cached(this.readings, lives, () => {
      const { heads, column } = this.search;
      const { number } = heads;
      const across: AgeReader[] =
        lives === 2 && Number.isInteger(number)
          ? [({ numbers }) => [numbers.at(-1)!, number!], ({ numbers }) => [number!, numbers.at(-1)!]]
          : [];
      const equal: AgeReader = ({ numbers }) => Array(lives).fill(numbers.at(-1));
      const printed = lives > 3 ? [] : ageReadersFor(lives, heads.heading, new Map(), column);
      const hasOneAge = this.probes.some(({ label }) => label!.numbers.length === 1);
      const found = new Map<string, { read: AgeReader; ages: (CellAges | undefined)[] }>();
      const ifEqual = lives < 3 || EQUAL_AGES.test(heads.text) ? [equal] : [];
      for (const read of hasOneAge ? [...across, ...printed, equal] : [...printed, ...across, ...ifEqual]) {
        const ages = this.probes.map(({ label }) => read(label!));
        if (ages.filter(Boolean).length * 2 > ages.length) cached(found, JSON.stringify(ages), () => ({ read, ages }));
      }
      return [...found.values()];
    });
  }
}

/** The printed forms in which a value comes near a figure. The plainest is first. */
function formsGiving({ value, places }: RawFigure, exact: number, { quantity, rate }: ValueGrid): PrintedAs[] {
  if (!(exact > 0 && value > 0)) return [];
  const { unit, name } = quantity.measure;
  const forms: PrintedAs[] = [];
  const slack = T.nearShare + T.hitUnits / (value * POWERS_OF_TEN[places]!);
  const addScale = (ratio: number, times: number, least: number, form?: "reciprocal") => {
    const power = Math.round(Math.log10(ratio / times));
    const per = Number(`${times}e${power}`);
    if (power >= least && Math.abs(ratio / per - 1) <= slack) forms.push({ per, form });
  };
  addScale(value / exact, 1, unit === "column" ? -Infinity : 0);
  if (unit === "column" || isLifeTableColumn(name)) return forms;
  // The interest of a capital of 1, for life.
  if (unit === "annuity" && typeof rate === "number" && rate > 0) addScale(value / exact, rate, -2);
  addScale(value * exact, 1, 0, "reciprocal");
  for (const form of ["logarithm", "logarithm-plus-10"] as const)
    if (Math.abs(onPage({ per: 1, form }, exact) / value - 1) <= slack) forms.push({ per: 1, form });
  return forms;
}
