import { distinct } from "../../../collections.js";
import { flatRates, isCurve, type Rate } from "../../../compute/interest.js";
import type { Listing } from "../../../compute/listing.js";
import type { Measure } from "../../../compute/measure.js";
import { findMeasure } from "../../../compute/measures/index.js";
import { checkFinite, formatFixed, placesFor } from "../../../compute/rounding.js";
import { evaluate } from "../../../compute/valuation.js";
import { basisOf, type GridSection, ratesOrNone, type Section } from "../../../volume.js";
import { type Book, sentence, unitOf } from "../book.js";
import type { Arrangement } from "./plan.js";
import { gridCaption, gridTitle, ratesPhrase, stubHead } from "./wording.js";

export interface DraftColumn {
  readonly source: number;
  readonly rate?: Rate;
  readonly places: number;
  readonly significant?: number;
  readonly head: string;
  /** As long as any figure in the column. */
  readonly longest: string;
}

/** Columns that belong in one table, if the page is wide enough. */
export interface Draft {
  readonly arrangement: Arrangement;
  readonly stubHead: string;
  /** The highest ages, which set the width of the stub. */
  readonly widestKey: readonly number[];
  readonly columns: readonly DraftColumn[];
  describe(columns: readonly DraftColumn[]): { title: string; caption: string; rates: string };
}

export function draftsOf(book: Book, section: Section): Draft[] {
  if (section.kind === "grid") return gridDrafts(book, section);
  const { listing, title = listing.title } = section;
  return listing.csvOnly ? [] : [listingDraft(book, { ...listing, title })];
}

const ratesIn = (columns: readonly DraftColumn[]) => distinct(columns.flatMap(({ rate }) => rate ?? []));

function listingDraft(book: Book, listing: Listing): Draft {
  return {
    arrangement: "listing",
    stubHead: listing.keyHead,
    widestKey: listing.keys.at(-1)!,
    columns: listing.columns.map(({ head, places, values }, source) => ({
      source,
      places,
      longest: longestFigure([values], places),
      ...("rate" in head ? { rate: head.rate, head: ratesPhrase(book, [head.rate]) } : { head: head.label }),
    })),
    describe(columns) {
      const rates = ratesIn(columns);
      const at = rates.length > 0 ? `, at ${ratesPhrase(book, rates)}` : "";
      const caption = sentence(`${book.template.showing} ${listing.meaning.replace("UNIT", unitOf(book))}${at}`);
      return { title: listing.title, caption, rates: ratesPhrase(book, rates, 2) };
    },
  };
}

function gridDrafts(book: Book, section: GridSection): Draft[] {
  const lives = section.lives.length;
  const arrangement = lives === 1 ? "ages" : lives === 2 && !section.equalAges ? book.template.twoLives : "differences";
  const measures = section.columns.map(({ measure }) => findMeasure(measure));
  const longest = measures.map((measure, source) =>
    longestFigure(
      extremes(book, section, measure),
      section.columns[source]!.bookPlaces,
      section.columns[source]!.bookSignificant,
    ),
  );
  const labelsDiffer = distinct(measures.map(({ label }) => label)).length === measures.length;
  const column = (source: number, rate: Rate | undefined): DraftColumn => {
    const measure = measures[source]!;
    const byRate = measures.length === 1 && rate !== undefined;
    const head = byRate ? ratesPhrase(book, [rate]) : labelsDiffer ? measure.label : measure.title(lives);
    const { bookPlaces: places, bookSignificant: significant } = section.columns[source]!;
    return { source, rate, places, significant, head, longest: longest[source]! };
  };
  const draft = (columns: readonly DraftColumn[]): Draft => ({
    arrangement,
    stubHead: stubHead(book, section, arrangement),
    widestKey: section.ages.slice(0, arrangement === "grid" ? 1 : lives).map((ages) => ages.at(-1)!),
    columns,
    describe(shown) {
      const shownMeasures = distinct(shown.map(({ source }) => measures[source]!));
      const rates = ratesIn(shown);
      const caption = gridCaption(book, section, arrangement, shownMeasures, rates);
      return { title: gridTitle(book, section, shownMeasures), caption, rates: ratesPhrase(book, rates, 2) };
    },
  });
  const rates = ratesOrNone(section);
  const sources = [...measures.keys()];
  if (arrangement === "grid") return sources.flatMap((source) => rates.map((rate) => draft([column(source, rate)])));
  if (measures.length === 1) return [draft(rates.map((rate) => column(0, rate)))];
  return rates.map((rate) => draft(sources.map((source) => column(source, rate))));
}

const SAMPLING_STEP = 12;

/**
 * Values at the lowest and the highest rate, among which is the longest figure at any rate. Three lives are only
 * sampled: a figure that is a digit longer than any sampled still fits, in the padding of its cell.
 */
function extremes({ volume }: Book, section: GridSection, measure: Measure): Float64Array[] {
  const rates = ratesOrNone(section);
  const [xs = [], ys = [], zs] = section.ages.map((ages) =>
    ages.filter((age, index) => index % SAMPLING_STEP === 0 || age === ages.at(-1)),
  );
  const samples = zs ? xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => [x, y, z]))) : ["grid" as const];
  const flat = flatRates(section.rates);
  return distinct([rates[0], ...flat.slice(-1), ...section.rates.filter(isCurve)]).flatMap((rate) =>
    samples.map((cells) => evaluate(measure.name, basisOf(volume, section, rate), cells)),
  );
}

function longestFigure(lists: readonly ArrayLike<number>[], places: number, significant?: number): string {
  let [least, most, smallest] = [0, 0, Infinity];
  for (const values of lists) {
    for (let index = 0; index < values.length; index++) {
      const value = values[index]!;
      if (value > 0 && value < smallest) smallest = value;
      if (value < least) least = value;
      else if (!(value <= most)) most = checkFinite(value);
    }
  }
  return [most, least, Math.min(smallest, most)]
    .map((value) => formatFixed(value, placesFor(value, places, significant)))
    .reduce((longest, next) => (next.length > longest.length ? next : longest));
}
