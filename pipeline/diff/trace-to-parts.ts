import { cached, groupBy, median, sum } from "../collections.js";

import { rateLabel } from "../compute/interest.js";
import { lastAge, tablesForLives } from "../compute/life-table.js";

import { statedTerms } from "../compute/terms.js";
import type { Series } from "../original.js";
import type { Mortality } from "../volume.js";
import { listed } from "../words.js";
import { isExactWork, unitsOff } from "./closeness.js";
import {
  diagonalOf,
  type Figure,
  formatAt,
  gapOf,
  isComparable,
  isOpenCase,
  judge,
  lastPlace,
  unitOfPlace,
  workingUnit,
} from "./collation.js";
import { type Derivation, type DerivationPart, derivationsOf } from "./derivations.js";
import { agesPhrase, errorPhrase, sizePhrase } from "./phrases.js";
import { canBeValued, packedAges, type Recomputation, recompute } from "./recompute.js";
import { countOf, evenSample, quantile } from "./statistics.js";
import { driftAt, MOST_DEVIATIONS, ROUNDING_SPREAD, SLACK } from "./steps.js";

/** The places that annuities, and sums or chances, usually had when another kind of figure was worked from them. */
const USUAL_PLACES_OF_PARTS = [
  { annuity: 3, other: 4 },
  { annuity: 3, other: 5 },
  { annuity: 4, other: 5 },
  { annuity: 4, other: 6 },
];
/** Where one unit of a part moves the figure by this many, only the values that whole units give are allowed. */
const LEAST_SHARPNESS = 10;
const FIGURES_TRIED_PER_METHOD = 30;
const FEWEST_TO_RULE_OUT_A_METHOD = 12;
/** A series with more open cases than this is traced only if a sample of them can be. */
const MOST_TRACED_UNSAMPLED = 500;

/** The exact values of a series, and those of them that the original prints. */
interface PartColumn {
  readonly tables: readonly Mortality[];
  readonly values: Recomputation;
  find(ages: readonly number[]): Figure | undefined;
}

/** The parts that the figures of an original may be worked from. One may be printed in another of its tables. */
export class PartsCatalogue {
  private readonly printed = new Map<string, (() => Figure[])[]>();
  private readonly columns = new Map<string, PartColumn | false>();

  add(series: Series, tables: readonly Mortality[], figures: () => Figure[]): void {
    cached(this.printed, addressOf(series, tables), () => []).push(figures);
  }

  /** False if the series has no meaning on these tables. */
  column(series: Series, tables: readonly Mortality[]): PartColumn | false {
    const address = addressOf(series, tables);
    return cached(this.columns, address, () => {
      if (!canBeValued(series, tables)) return false;
      const values = recompute(series, tables);
      const anyOrder = values.measure.symmetric && tables.every(({ checksum }) => checksum === tables[0]!.checksum);
      const keyOf = (ages: readonly number[]) => packedAges(anyOrder ? ages.toSorted((a, b) => a - b) : ages);
      const figures = (this.printed.get(address) ?? []).flatMap((read) => read()).filter(isComparable);
      const byAges = new Map(figures.map((figure) => [keyOf(figure.ages), figure]));
      return { tables, values, find: (ages) => (byAges.size > 0 ? byAges.get(keyOf(ages)) : undefined) };
    });
  }
}

function addressOf({ measure, rate, terms, lives }: Series, tables: readonly Mortality[]): string {
  const mortality = tablesForLives(tables, lives).map(({ checksum, title }) => checksum + title);
  return JSON.stringify([measure, rateLabel(rate), statedTerms(terms), mortality]);
}

/** One part of one figure. */
interface Lookup {
  readonly part: DerivationPart;
  readonly ages: readonly number[];
  readonly exact: number;
  readonly places: number;
  /** How far one unit of its last place moves the figure. */
  readonly effect: number;
  /** The standard deviation of its error, in those units. */
  readonly drift: number;
  readonly printed: Figure | undefined;
}

/** One way in which one figure may have been worked. */
interface FigureWorking {
  readonly lookups: readonly Lookup[];
  /** The figure that these values of the parts give, on the printed scale. */
  result(values: readonly number[]): number;
}

interface WorkingMethod {
  readonly needsPrintedParts: boolean;
  workingOf(figure: Figure): FigureWorking | undefined;
}

/**
 * Clears the figures that follow from rounded or printed parts, as a last survivor follows from a(x) + a(y) − a(xy).
 * Where the recursion applies too, it widens each figure's working unit to what the parts can resolve.
 */
export function traceToParts(
  figures: readonly Figure[],
  exact: Recomputation,
  tables: readonly Mortality[],
  catalogue: PartsCatalogue,
): void {
  const open = figures.filter(isOpenCase);
  if (open.length === 0) return;
  const comparable = figures.filter(isComparable);
  const methods = derivationsOf(exact.series).flatMap((derivation) => methodsOf(derivation, exact, tables, catalogue));
  const sample = evenSample(comparable, FIGURES_TRIED_PER_METHOD);
  const plausible = isExactWork(figures)
    ? []
    : methods.filter((method) => !method.needsPrintedParts && !isTooCoarse(method, sample));
  // The recursion accounts better for a table whose parts would have been finer than its own last place.
  const telling = exact.carry
    ? plausible.filter(
        (method) => median(sample.map((figure) => coarseness(method.workingOf(figure)) / lastPlace(figure))) > 0.8,
      )
    : plausible;
  const byAges = new Map((telling.length > 0 ? comparable : []).map((figure) => [packedAges(figure.ages), figure]));
  const neighboursOf = ({ ages }: Figure) => [-1, 1].flatMap((years) => byAges.get(packedAges(ages, years)) ?? []);
  const trace = (figure: Figure) => {
    const workings = new Map<WorkingMethod, FigureWorking | false>();
    const byAny = (some: readonly WorkingMethod[], clears: (working: FigureWorking) => boolean) =>
      some.some((method) => {
        const working = cached(workings, method, () => method.workingOf(figure) ?? false);
        return working && clears(working);
      });
    return (
      byAny(telling, (working) => working.lookups.length === 1 && followsFromRounded(figure, working, 1)) ||
      byAny(methods, (working) => followsFromPrinted(figure, working)) ||
      byAny(telling, (working) => followsFromRounded(figure, working)) ||
      byAny(telling, (working) => isWithinRounding(figure, working, neighboursOf(figure)))
    );
  };
  if (open.length > MOST_TRACED_UNSAMPLED && !evenSample(open, MOST_TRACED_UNSAMPLED / 5).some(trace)) return;
  for (const figure of open) if (isOpenCase(figure)) trace(figure);
  if (!exact.carry || plausible.length === 0 || !open.some(isOpenCase)) return;
  for (const figure of comparable)
    figure.workingUnit =
      workingUnit(figure) + Math.max(...plausible.map((method) => coarseness(method.workingOf(figure))));
}

function methodsOf(
  derivation: Derivation,
  exact: Recomputation,
  allTables: readonly Mortality[],
  catalogue: PartsCatalogue,
): WorkingMethod[] {
  const { parts, formula, lacksConstant, onlyIfPrinted } = derivation;
  const { per, lives } = exact.series;
  const sources = parts.map((part) => {
    const tables = part.lives.map((life) => tablesForLives(allTables, lives)[life]!);
    const series = { measure: part.measure.name, rate: part.rate, terms: part.terms, lives: part.lives.length, per: 1 };
    return catalogue.column(series, tables);
  });
  if (!sources.every((source) => source !== false)) return [];
  // The methods of one derivation differ only in their places, and are asked about each figure in turn.
  let last: { figure: Figure; found: Omit<Lookup, "places" | "effect">[] } | undefined;
  const lookUp = (figure: Figure) =>
    parts.map((part, index) => {
      const { tables, values, find } = sources[index]!;
      const ages = part.lives.map((life, position) => figure.ages[life]! + part.years[position]!);
      const allAreDead = ages.some((age, life) => age > lastAge(tables[life]!));
      return { part, ages, exact: allAreDead ? 0 : values.at(ages), drift: driftAt(ages, values), printed: find(ages) };
    });

  const workingOf = (figure: Figure, fixed: readonly (number | undefined)[]): FigureWorking | undefined => {
    if (onlyIfPrinted && !onlyIfPrinted(figure.ages)) return undefined;
    if (last?.figure !== figure) last = { figure, found: lookUp(figure) };
    const values = last.found.map((lookup) => lookup.exact);
    const constant = lacksConstant ? figure.computed - per * formula(values) : 0;
    const result = (of: readonly number[]) => constant + per * formula(of);
    const whole = result(values);
    if (!(Math.abs(whole - figure.computed) < lastPlace(figure) / 20)) return undefined;
    const ownPlaces = Math.min(20, figure.places + Math.round(Math.log10(per)));
    const lookups = last.found.map((lookup, index) => {
      const places = fixed[index] ?? ownPlaces;
      // A value of exactly 0 is the same at any number of places.
      const effect = lookup.exact === 0 ? 0 : result(values.with(index, lookup.exact + unitOfPlace(places))) - whole;
      const { part, ages, drift, printed } = lookup;
      return { part, ages, exact: lookup.exact, drift, printed, places, effect };
    });
    return { lookups, result };
  };
  // A part of the figure's own kind has the figure's own places.
  const choices = USUAL_PLACES_OF_PARTS.map(({ annuity, other }) =>
    parts.map(
      ({ places, measure: { unit } }) =>
        places ?? (unit === exact.measure.unit ? undefined : unit === "annuity" ? annuity : other),
    ),
  );
  return [...new Map(choices.map((places) => [String(places), places])).values()].map((places) => ({
    needsPrintedParts: onlyIfPrinted !== undefined,
    workingOf: (figure) => workingOf(figure, places),
  }));
}

/** How far the figure moves if every part is a unit off. */
const coarseness = (working: FigureWorking | undefined) =>
  sum(working?.lookups.map(({ effect }) => Math.abs(effect)) ?? []);

/** True when the table is much nearer the truth than this method could have brought it. */
function isTooCoarse(method: WorkingMethod, sample: readonly Figure[]): boolean {
  const deviations = sample.flatMap((figure) => {
    const spread =
      ROUNDING_SPREAD * Math.hypot(...(method.workingOf(figure)?.lookups.map(({ effect }) => effect) ?? []));
    return spread > lastPlace(figure) ? Math.abs(gapOf(figure)) / spread : [];
  });
  return deviations.length >= FEWEST_TO_RULE_OUT_A_METHOD && quantile(deviations, 0.8) < 0.5;
}

/** The most that the rounding of these parts can move a figure. Parts from one column drift together. */
function allowance(figure: Figure, lookups: readonly Lookup[]): number {
  const columns = groupBy(
    lookups,
    ({ part, ages, effect }) => `${part.measure.name} ${diagonalOf(ages)} ${effect > 0}`,
  );
  const spreads = [...columns.values()].map((alike) => sum(alike.map(({ effect, drift }) => effect * drift)));
  return SLACK * lastPlace(figure) + MOST_DEVIATIONS * Math.hypot(...spreads);
}

function followsFromPrinted(figure: Figure, { lookups, result }: FigureWorking): boolean {
  const asPrinted = ({ printed, exact }: Lookup) => (printed ? printed.value / printed.series.per : exact);
  const shift = (lookup: Lookup) =>
    Math.abs(((asPrinted(lookup) - lookup.exact) / unitOfPlace(lookup.places)) * lookup.effect);
  const [cause] = lookups
    .filter(({ printed }) => printed && unitsOff(printed, printed.computed) > 1)
    .sort((a, b) => shift(b) - shift(a));
  if (!cause?.printed) return false;
  const left = Math.abs(figure.value - result(lookups.map(asPrinted)));
  const unprinted = lookups.filter(({ printed }) => !printed);
  if (!(left <= Math.min(allowance(figure, unprinted), Math.abs(gapOf(figure)) / 2))) return false;
  const { printed, part } = cause;
  figure.origin = printed;
  const source = `the printed ${nounOf(part)} at ${agesPhrase(printed.ages)}, ${formatAt(printed.value, printed.places)}`;
  judge(figure, "carried", `${errorPhrase(figure)}, but follows from ${source}, which is itself off.`);
  return true;
}

/** The part that moves the figure least, if the figure can take only values that are far apart. */
function latticeOf(figure: Figure, lookups: readonly Lookup[]): Lookup | undefined {
  const moving = lookups.filter(({ effect }) => Math.abs(effect) > lastPlace(figure) / 100);
  const [finest] = moving.toSorted((a, b) => Math.abs(a.effect) - Math.abs(b.effect));
  if (!finest || Math.abs(finest.effect) < LEAST_SHARPNESS * lastPlace(figure)) return undefined;
  const isMultiple = ({ effect }: Lookup) =>
    Math.abs(effect / finest.effect - Math.round(effect / finest.effect)) < 0.001;
  return moving.every(isMultiple) ? finest : undefined;
}

/** The parts, rounded, give this very figure. Where it fixes a part sharply, that part may also have drifted. */
function followsFromRounded(figure: Figure, { lookups, result }: FigureWorking, mostDrift = Infinity): boolean {
  const values = lookups.map(({ exact, places }) => Number(formatAt(exact, places)));
  const finest = latticeOf(figure, lookups);
  if (finest) {
    const units = Math.round((figure.value - result(values)) / finest.effect);
    if (Math.abs(units) > mostDrift) return false;
    if (Math.abs(units) > 1 && Math.abs(gapOf(figure)) > allowance(figure, lookups)) return false;
    values[lookups.indexOf(finest)]! += units * unitOfPlace(finest.places);
  }
  const worked = result(values);
  if (!Number.isFinite(worked) || unitsOff(figure, worked) > (finest ? 1 : 0)) return false;
  const shown = lookups.flatMap(({ part, ages, places, effect }, index) =>
    Math.abs(effect) > lastPlace(figure) / 100
      ? { noun: nounOf(part), text: `${formatAt(values[index]!, places)} at ${agesPhrase(ages)}` }
      : [],
  );
  const phrases = shown.map(({ noun, text }, index) =>
    noun === shown[index - 1]?.noun ? text : `the ${noun} ${text}`,
  );
  judge(figure, "rounding", `${errorPhrase(figure)}, but follows from rounded parts: ${listed(phrases)}.`);
  return true;
}

function isWithinRounding(figure: Figure, working: FigureWorking, neighbours: readonly Figure[]): boolean {
  const { lookups } = working;
  const most = allowance(figure, lookups);
  if (latticeOf(figure, lookups) || !(Math.abs(gapOf(figure)) <= most)) return false;
  // Parts drift slowly, so they cannot set one figure far beyond both of its neighbours.
  const leap = 1.2 * coarseness(working) + lastPlace(figure);
  const isLeftBehind = (other: Figure) =>
    Math.abs(gapOf(other)) <= most && Math.sign(gapOf(figure)) * (gapOf(figure) - gapOf(other)) > leap;
  if (countOf(neighbours, isLeftBehind) === 2) return false;
  const { part, places } = lookups.reduce((a, b) => (Math.abs(b.effect) > Math.abs(a.effect) ? b : a));
  const method = `working it from rounded parts, with each ${nounOf(part)} to ${places} places`;
  judge(figure, "rounding", `${errorPhrase(figure)}, but ${method}, can move it by ${sizePhrase(most, figure)}.`);
  return true;
}

const NOUNS: Partial<Record<string, string>> = { annuity: "annuity", years: "expectation", chance: "probability" };

function nounOf({ measure }: DerivationPart): string {
  return (
    NOUNS[measure.unit] ?? (measure.family === "assurance" || measure.family === "endowment" ? measure.family : "value")
  );
}
