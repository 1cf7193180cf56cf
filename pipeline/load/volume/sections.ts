import { distinct, range } from "../../collections.js";
import { checkAge, checkAgeOfLife, checkUse } from "../../compute/checks.js";
import type { Rate } from "../../compute/interest.js";
import { agesOf, LIFE_NAMES, sameTable } from "../../compute/life-table.js";
import type { Listing } from "../../compute/listing.js";
import { LISTINGS } from "../../compute/listings/index.js";
import { mortalityListings } from "../../compute/listings/mortality.js";
import type { Measure } from "../../compute/measure.js";
import { findMeasure, MEASURES } from "../../compute/measures/index.js";
import { statedTerms } from "../../compute/terms.js";
import { defaultLives } from "../../compute/valuation.js";
import { InputError, locate, unknownName } from "../../errors.js";
import type { GridSection, Life, Section } from "../../volume.js";
import { parseAges } from "../number-lists.js";
import { loadRates } from "../rates.js";
import { checkedName } from "./names.js";
import { type Declared, LISTING_NAMES, type MeasureEntry, type Path } from "./schema.js";

export interface DeclaredLife extends Life {
  /** In the volume's `lives`. */
  readonly position: number;
  /** Tells its CSVs from those on the volume's own tables, for which it is empty. */
  readonly tag: string;
  readonly ages?: readonly number[];
}

export interface DeclaredLives {
  readonly all: readonly DeclaredLife[];
  readonly usual: readonly DeclaredLife[];
  /** For those entries of `measures` that have tables of their own. */
  readonly ofEntries: readonly (readonly DeclaredLife[] | undefined)[];
}

export const USUAL_MEASURES = ["annuity-single", "annuity-joint", "annuity-last-survivor"];
const USUAL_CSV_PLACES = 6;
const USUAL_CSV_SIGNIFICANT = 12;

type Numbers = MeasureEntry["rates"];
export const asText = (numbers: Numbers) => [numbers].flat().join(",");

export const oneLine = (text: string | number | undefined) =>
  text === undefined
    ? undefined
    : String(text)
        .replace(/[\s\p{Cc}]+/gu, " ")
        .trim()
        .normalize("NFC");

/** The tables of a volume in order. The mortality comes first unless it is given another place. */
export function resolveSections(declared: Declared, { all, usual, ofEntries }: DeclaredLives): Section[] {
  const { definition, placeOf } = declared;
  const parseRates = (text: string) => loadRates(text, declared.folder);
  const parsed = <T>(parse: (text: string) => T[], numbers: Numbers, path: Path) =>
    numbers === undefined ? undefined : locate(placeOf(path), () => parse(asText(numbers)));
  const volumeRates = parsed(parseRates, definition.rates, ["rates"]);
  const volumeAges = parsed(parseAges, definition.ages, ["ages"]);
  for (const [index, { mortality, ages }] of usual.entries()) {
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
    const lives = ofEntries[index] ?? usual;
    const rates = parsed(parseRates, entry.rates, [...path, "rates"]) ?? volumeRates;
    const ages = parsed(parseAges, entry.ages, [...path, "ages"]);
    const agesFor = (life: DeclaredLife) => ages ?? life.ages ?? volumeAges;
    const { places, significant } = definition;
    const own = locate(placeOf(path), () => {
      const listings =
        entry.measure === "mortality" ? mortalityOf(ofEntries[index] ?? all) : listingsFor(entry, lives, rates);
      return listings?.map(asSection) ?? gridsFor({ places, significant, ...entry }, lives, rates, agesFor, takenNames);
    });
    return own.map((section) => ({ ...section, label: oneLine(entry.label), title: oneLine(entry.title) }));
  });
  if (entries.some(({ measure }) => measure === "mortality")) return sections;
  return [...mortalityOf(all).map(asSection), ...sections];
}

function listingsFor({ measure }: MeasureEntry, lives: readonly Life[], rates: readonly Rate[] | undefined) {
  if (typeof measure !== "string") return undefined;
  const known = [...MEASURES.map(({ name }) => name), ...LISTING_NAMES];
  const listings = LISTINGS.get(measure);
  if (!listings && !MEASURES.some(({ name }) => name === measure.toLowerCase()))
    throw unknownName("measure", measure, known);
  return listings?.({ table: lives[0]!.mortality, rates: () => required(rates, measure) });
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

function mortalityOf(lives: readonly DeclaredLife[]): Listing[] {
  return livesWithOwnTable(lives).flatMap((life) => {
    const { mortality, tag } = lives[life]!;
    return mortalityListings(mortality, `mortality${tag ? `-${tag}` : suffixFor(life)}`, mortality.title);
  });
}

function gridsFor(
  entry: MeasureEntry,
  lives: readonly DeclaredLife[],
  declaredRates: readonly Rate[] | undefined,
  chosenAges: (life: DeclaredLife) => readonly number[] | undefined,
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
  const skipped = Math.max(...measures.map(({ skipsYears = 0 }) => skipsYears));
  const agesFor = (life: DeclaredLife) => chosenAges(life) ?? agesOf(life.mortality).slice(skipped);
  const equalAges = count > 1 && entry["equal-ages"];
  const bookOnly = [entry["book-only"] ?? []].flat().map(findMeasure);
  const ownTables = range(0, lives.length - 1).filter(
    (life) => livesWithOwnTable(lives).includes(life) || String(agesFor(lives[life]!)) !== String(agesFor(lives[0]!)),
  );
  const lifeSets =
    count === 1 ? ownTables.map((life) => [life]) : [range(0, count - 1).map((life) => (lives.length > 1 ? life : 0))];
  return lifeSets.map((positions) => {
    const tables = positions.map((life) => lives[life]!.mortality);
    for (const measure of measures)
      for (const rate of rates.length > 0 ? rates : [undefined]) checkUse(measure, count, rate, entry, tables);
    const own = positions.map((life) => agesFor(lives[life]!));
    const shared = own[0]!.filter((age) => own.every((list) => list.includes(age)));
    if (equalAges && shared.length === 0) throw new InputError("equal-ages needs an age that all the lives can have.");
    const ages = equalAges ? own.map(() => shared) : own;
    for (const [life, table] of tables.entries()) {
      for (const age of ages[life]!) checkAge(table, age);
      for (const measure of measures) checkAgeOfLife(measure, table, ages[life]![0] ?? table.firstAge);
    }
    const alike = positions.every(
      (life, index) =>
        sameTable(lives[life]!.mortality, lives[positions[0]!]!.mortality) && String(ages[index]) === String(ages[0]),
    );
    const columnFor = (measure: Measure) => {
      const name = `${entry.name === undefined ? measure.name : checkedName(String(entry.name))}${suffixFor(positions[0]!)}`;
      const qualities = [
        ...(count === 3 ? ["three-lives"] : []),
        ...(equalAges ? ["equal-ages"] : []),
        ...Object.entries(terms).map((pair) => pair.join("-")),
        ...distinct(positions.map((life) => lives[life]!.tag).filter(Boolean)),
      ];
      const bookPlaces = typeof entry.places === "number" ? entry.places : measure.places;
      const bookSignificant = entry.significant ?? (typeof entry.places === "number" ? undefined : measure.significant);
      const isUsual = entry.places === undefined && entry.significant === undefined;
      return {
        measure: measure.name,
        ...(bookOnly.includes(measure)
          ? { csvName: name, bookOnly: true }
          : { csvName: claim([name, [name, ...qualities].join("-")], takenNames) }),
        csvSignificant: bookSignificant && isUsual ? USUAL_CSV_SIGNIFICANT : bookSignificant,
        bookSignificant,
        csvPlaces: isUsual ? USUAL_CSV_PLACES : bookPlaces,
        bookPlaces,
      };
    };
    const interchangeable = alike && measures.every((measure) => measure.symmetric);
    return {
      kind: "grid",
      columns: measures.map(columnFor),
      lives: positions.map((life) => lives[life]!.position),
      ages,
      rates,
      terms,
      interchangeable,
      ...(equalAges && { equalAges }),
    };
  });
}

/** The first of `names` that no other CSV has, or else the last with a number. Case is ignored, as some disks do. */
function claim(names: readonly string[], taken: Set<string>): string {
  const numbered = range(2, taken.size + 2).map((number) => `${names.at(-1)}-${number}`);
  const name = [...names, ...numbered].find((candidate) => !taken.has(candidate.toLowerCase()))!;
  taken.add(name.toLowerCase());
  return name;
}
