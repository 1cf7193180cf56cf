import { distinct, range } from "../../collections.js";
import { checkAge, checkUse } from "../../compute/checks.js";
import type { Rate } from "../../compute/interest.js";
import { agesOf, LIFE_NAMES, sameTable } from "../../compute/life-table.js";
import type { Listing } from "../../compute/listing.js";
import { compoundInterestListings } from "../../compute/listings/compound-interest.js";
import { mortalityListing } from "../../compute/listings/mortality.js";
import { pioneerListings } from "../../compute/listings/pioneers.js";
import type { Measure } from "../../compute/measure.js";
import { findMeasure } from "../../compute/measures/index.js";
import { statedTerms } from "../../compute/terms.js";
import { defaultLives } from "../../compute/valuation.js";
import { InputError, locate, nearestName, unknownName } from "../../errors.js";
import type { GridSection, Life, Section } from "../../volume.js";
import { parseAges } from "../number-lists.js";
import { loadRates } from "../rates.js";
import { checkedName } from "./names.js";
import { type Declared, LISTING_NAMES, type MeasureEntry, type Path } from "./schema.js";

export type DeclaredLife = Life & { readonly ages?: readonly number[] };

export const USUAL_MEASURES = ["annuity-single", "annuity-joint", "annuity-last-survivor"];
const USUAL_CSV_PLACES = 6;

type Numbers = MeasureEntry["rates"];
export const asText = (numbers: Numbers) => [numbers].flat().join(",");

/** The tables of a volume in order. The mortality comes first unless it is given another place. */
export function resolveSections(declared: Declared, lives: readonly DeclaredLife[]): Section[] {
  const { definition, placeOf } = declared;
  const parseRates = (text: string) => loadRates(text, declared.folder);
  const parsed = <T>(parse: (text: string) => T[], numbers: Numbers, path: Path) =>
    numbers === undefined ? undefined : locate(placeOf(path), () => parse(asText(numbers)));
  const volumeRates = parsed(parseRates, definition.rates, ["rates"]);
  const volumeAges = parsed(parseAges, definition.ages, ["ages"]);
  for (const [index, { mortality, ages }] of lives.entries()) {
    locate(placeOf(ages ? ["tables", index, "ages"] : ["ages"]), () => {
      for (const age of ages ?? volumeAges ?? []) checkAge(mortality, age);
    });
  }
  const entries = (definition.measures ?? USUAL_MEASURES).map((entry) =>
    typeof entry === "string" ? { measure: entry } : entry,
  );
  const takenNames = new Set<string>();
  const asSection = (listing: Listing): Section => ({
    kind: "listing",
    listing: { ...listing, name: claim([listing.name], takenNames) },
  });
  const sections = entries.flatMap((entry: MeasureEntry, index): Section[] => {
    const path = ["measures", index];
    const rates = parsed(parseRates, entry.rates, [...path, "rates"]) ?? volumeRates;
    const ages = parsed(parseAges, entry.ages, [...path, "ages"]);
    const agesFor = (life: DeclaredLife) => ages ?? life.ages ?? volumeAges ?? agesOf(life.mortality);
    return locate(placeOf(path), () => {
      const listings = listingsFor(entry, lives, rates);
      if (listings) return listings.map(asSection);
      return gridsFor({ places: definition.places, ...entry }, lives, rates, agesFor, takenNames);
    });
  });
  if (entries.some(({ measure }) => measure === "mortality")) return sections;
  return [...mortalityListings(lives).map(asSection), ...sections];
}

function listingsFor({ measure }: MeasureEntry, lives: readonly DeclaredLife[], rates: readonly Rate[] | undefined) {
  const { mortality } = lives[0]!;
  if (measure === "mortality") return mortalityListings(lives);
  if (measure === "pioneers") return pioneerListings(mortality, mortality.title);
  if (measure === "compound-interest") return compoundInterestListings(required(rates, measure));
  if (typeof measure === "string" && nearestName(measure, LISTING_NAMES))
    throw unknownName("measure", measure, LISTING_NAMES);
  return undefined;
}

function required(rates: readonly Rate[] | undefined, name: string): readonly Rate[] {
  if (!rates) throw new InputError(`${name} needs rates of interest, such as "rates: 3,4,5" or --rates 3,4,5.`);
  return rates;
}

/** The positions of the lives whose table no earlier life has. */
function livesWithOwnTable(lives: readonly Life[]): number[] {
  return range(0, lives.length - 1).filter(
    (life) => lives.findIndex((other) => sameTable(other.mortality, lives[life]!.mortality)) === life,
  );
}

const suffixFor = (life: number) => (life === 0 ? "" : `-${LIFE_NAMES[life]}`);

function mortalityListings(lives: readonly Life[]): Listing[] {
  return livesWithOwnTable(lives).map((life) => {
    const { mortality } = lives[life]!;
    return mortalityListing(mortality, `mortality${suffixFor(life)}`, mortality.title);
  });
}

function gridsFor(
  entry: MeasureEntry,
  lives: readonly DeclaredLife[],
  declaredRates: readonly Rate[] | undefined,
  agesFor: (life: DeclaredLife) => readonly number[],
  takenNames: Set<string>,
): GridSection[] {
  const measures = [entry.measure].flat().map(findMeasure);
  const count = entry.lives ?? Math.max(...measures.map((measure) => defaultLives(measure, lives.length)));
  const rates = measures.some((measure) => measure.usesRate) ? required(declaredRates, measures[0]!.name) : [];
  if (distinct(measures.map((measure) => measure.usesRate)).length > 1) {
    throw new InputError("measures that stand side by side must all depend on the rate, or none of them.");
  }
  if (entry.name !== undefined && measures.length > 1)
    throw new InputError("name is for one measure, not for several side by side.");
  if (lives.length > 1 && count > lives.length)
    throw new InputError(`${measures[0]!.name} on ${count} lives needs one table, or ${count}.`);
  const terms = statedTerms(entry);
  const ownTables = range(0, lives.length - 1).filter(
    (life) => livesWithOwnTable(lives).includes(life) || String(agesFor(lives[life]!)) !== String(agesFor(lives[0]!)),
  );
  const lifeSets =
    count === 1 ? ownTables.map((life) => [life]) : [range(0, count - 1).map((life) => (lives.length > 1 ? life : 0))];
  return lifeSets.map((positions) => {
    const tables = positions.map((life) => lives[life]!.mortality);
    for (const measure of measures)
      for (const rate of rates.length > 0 ? rates : [undefined]) checkUse(measure, count, rate, entry, tables);
    const ages = positions.map((life) => agesFor(lives[life]!));
    for (const [index, life] of positions.entries())
      for (const age of ages[index]!) checkAge(lives[life]!.mortality, age);
    const alike = positions.every(
      (life, index) =>
        sameTable(lives[life]!.mortality, lives[positions[0]!]!.mortality) && String(ages[index]) === String(ages[0]),
    );
    const columnFor = (measure: Measure) => {
      const name = `${entry.name === undefined ? measure.name : checkedName(String(entry.name))}${suffixFor(positions[0]!)}`;
      const qualities = [
        ...(count === 3 ? ["three-lives"] : []),
        ...Object.entries(terms).map((pair) => pair.join("-")),
      ];
      const bookPlaces = typeof entry.places === "number" ? entry.places : measure.places;
      return {
        measure: measure.name,
        csvName: claim([name, [name, ...qualities].join("-")], takenNames),
        csvPlaces: entry.places === undefined ? USUAL_CSV_PLACES : bookPlaces,
        bookPlaces,
      };
    };
    const interchangeable = alike && measures.every((measure) => measure.symmetric);
    return { kind: "grid", columns: measures.map(columnFor), lives: positions, ages, rates, terms, interchangeable };
  });
}

/** The first of `names` that no other CSV has, or else the last with a number. Case is ignored, as some disks do. */
function claim(names: readonly string[], taken: Set<string>): string {
  const numbered = range(2, taken.size + 2).map((number) => `${names.at(-1)}-${number}`);
  const name = [...names, ...numbered].find((candidate) => !taken.has(candidate.toLowerCase()))!;
  taken.add(name.toLowerCase());
  return name;
}
