import { chunks, distinct } from "../../collections.js";
import { gridIndex } from "../../compute/cells.js";
import { isCurve, isSegmented, type Rate } from "../../compute/interest.js";
import { LIFE_NAMES } from "../../compute/life-table.js";
import { findMeasure } from "../../compute/measures/index.js";
import { checkFinite, formatFixed, placesFor } from "../../compute/rounding.js";
import { describeTerms } from "../../compute/terms.js";
import { evaluate } from "../../compute/valuation.js";
import {
  basisOf,
  distinctTables,
  type GridColumn,
  type GridSection,
  gridRates,
  type ListingSection,
  ratesOrNone,
  type Volume,
} from "../../volume.js";
import { capitalised, joined, listed } from "../../words.js";
import { agesNow, conventions, curvesInWords, nameFromLabel, provenanceOf } from "../basis-in-words.js";
import type { Cell, FigureCell, SheetContent } from "./spreadsheet-xml.js";

/** A table's figures, below one row of heads. */
interface Table {
  readonly name: string;
  readonly title: string;
  readonly caption: string;
  /** How many of the columns say what a row is. */
  readonly stubs: number;
  readonly heads: readonly Cell[];
  readonly rowCount: number;
  readonly width: number;
  rows(): Iterable<readonly Cell[]>;
}

/** Within what Excel holds, and can open in reasonable time. */
const MOST = { rows: 1_000_000, cells: 20_000_000, nameLength: 31 };
const ROWS_ABOVE_FIGURES = 3;
const CONTENTS = "Contents";

/** The contents, and then a sheet for each table. */
export function sheetsOf(volume: Volume): SheetContent[] {
  // "History" is Excel's own.
  const taken = new Set([CONTENTS.toLowerCase(), "history"]);
  const tables = volume.sections
    .flatMap((section) =>
      section.kind === "listing"
        ? listingTable(section)
        : section.columns.flatMap((column) => gridTables(volume, section, column)),
    )
    .map((table) => ({ ...table, name: sheetName(table.name, taken) }));
  return [contents(volume, tables), ...tables.map(asSheet)];
}

function sheetName(wanted: string, taken: Set<string>): string {
  const allowed = wanted.replace(/[[\]:*?/\\]/g, " ");
  for (let number = 1; ; number++) {
    const suffix = number === 1 ? "" : ` ${number}`;
    const stem = allowed.slice(0, MOST.nameLength - suffix.length).replace(/^[' ]+|[' \p{Cs}]+$/gu, "");
    const name = (stem || "Table") + suffix;
    if (taken.has(name.toLowerCase())) continue;
    taken.add(name.toLowerCase());
    return name;
  }
}

const head = (text: string): Cell => ({ text, style: "head" });
const rateHead = (rate: Rate | undefined): Cell => (isCurve(rate) ? head(rate.label) : (rate ?? head("Value")));
const labelled = (label: string | undefined, text: string) => (label ? `${label}: ${text}` : text);

function contents(volume: Volume, tables: readonly Table[]): SheetContent {
  const prose = (text: string): Cell => ({ text, style: "prose" });
  const under = (heading: string, texts: readonly string[]) =>
    texts.map((text, index) => [index === 0 ? prose(heading) : undefined, prose(text)]);
  const mortality = distinctTables(volume).map((table) => `${capitalised(table.title)}. ${provenanceOf(table)}`);
  const curves = gridRates(volume).filter(isCurve);
  const spots = curves
    .filter((curve) => !isSegmented(curve))
    .map(({ label, spots: own }) => `The spot rates of ${label}, in per cent, from year 0: ${own.join(", ")}.`);
  const rows: Cell[][] = [
    [{ text: volume.title, style: "title" }],
    [{ text: volume.subtitle ?? "", style: "plain" }],
    [],
    ...under("About", volume.description ? [volume.description] : []),
    ...under("Mortality", [...mortality, ...agesNow(volume)]),
    ...under("Interest", [...curvesInWords(curves), ...spots]),
    ...under("Conventions", [
      ...conventions(volume).filter(Boolean),
      "A cell shows the places of the book. Where the volume fixes the places, it holds just that figure; otherwise it holds 15 significant figures.",
    ]),
    [],
    [{ text: "Tables", style: "title" }],
    ...tables.map(({ name, title, caption }): Cell[] => [
      { text: name, style: "plain", link: name },
      prose(`${title}. ${caption}`),
    ]),
  ];
  return { name: CONTENTS, widths: [32, 110], size: { rows: rows.length, columns: 2 }, rows: () => rows };
}

function asSheet({ name, title, caption, stubs, heads, rowCount, width, rows }: Table): SheetContent {
  return {
    name,
    widths: [...Array<number>(stubs).fill(15), width],
    size: { rows: ROWS_ABOVE_FIGURES + rowCount, columns: heads.length },
    frozen: { rows: ROWS_ABOVE_FIGURES, columns: stubs },
    *rows() {
      yield [{ text: title, style: "title" }];
      yield [{ text: caption, style: "plain" }];
      yield heads;
      yield* rows();
    },
  };
}

/** A figure rounded to the CSV's places could round again, and wrongly, to the book's. So it is one or the other. */
function figure(value: number, places: number, isFixed: boolean): FigureCell {
  return { digits: isFixed ? formatFixed(value, places) : checkFinite(value).toPrecision(15), places };
}

/** A spreadsheet shows "###" for a figure that is wider than its column. */
function widthFor(lists: Iterable<ArrayLike<number>>, places: number, significant?: number): number {
  let [most, smallest] = [0, Infinity];
  for (const values of lists) {
    for (let index = 0; index < values.length; index++) {
      const size = Math.abs(values[index]!);
      most = Math.max(most, size);
      if (size > 0) smallest = Math.min(smallest, size);
    }
  }
  const lengths = [most, Math.min(most, smallest)].map(
    (value) => formatFixed(value, placesFor(value, places, significant)).length,
  );
  return Math.min(255, Math.max(8, ...lengths) + 3);
}

const acrossTheTop = (rateName = "rate of interest") => ` The ${rateName}, in per cent, is across the top.`;

function listingTable({ listing, label, title = listing.title }: ListingSection): Table {
  const { keys, keyNames, columns } = listing;
  const byRate = columns.some(({ head: own }) => "rate" in own);
  return {
    name: label ? `${label} ${title}` : listing.name,
    title: labelled(label && nameFromLabel(label), title),
    caption: `${capitalised(listing.meaning.replace("UNIT", "1"))}.${byRate ? acrossTheTop(listing.rateName) : ""}`,
    stubs: keyNames.length,
    heads: [
      ...keyNames.map((name) => head(name.length > 1 ? capitalised(name) : `Age of ${name}`)),
      ...columns.map(({ head: own }) => ("rate" in own ? own.rate : head(own.label))),
    ],
    rowCount: keys.length,
    width: Math.max(...columns.map(({ values, places }) => widthFor([values], places))),
    rows: () =>
      keys.map((key, row) => [
        ...key,
        ...columns.map(({ values, places }) => figure(values[row]!, places, !listing.unrounded)),
      ]),
  };
}

/** One life has the rates across. Two or three have the last life's ages across, and a band of rows for each rate. */
function gridTables(volume: Volume, section: GridSection, column: GridColumn): Table[] {
  const { ages, label, interchangeable } = section;
  const measure = findMeasure(column.measure);
  const { bookPlaces, bookSignificant } = column;
  const isFixed = column.csvPlaces === bookPlaces && column.csvSignificant === bookSignificant;
  const cell = (value: number) => figure(value, placesFor(value, bookPlaces, bookSignificant), isFixed);
  const lives = section.lives.map((life) => volume.lives[life]!);
  const isOneAge = lives.length === 1 || section.equalAges;
  const youngest = ages.map((own) => own[0]!);
  const valuesAt = (rate: Rate | undefined) =>
    evaluate(measure.name, basisOf(volume, section, rate), isOneAge ? youngest : "grid");
  const rates = ratesOrNone(section);
  const whose = distinct(section.lives).length === 1 && lives[0]!.whose;
  const title = section.columns.length === 1 && section.title ? section.title : measure.title(lives.length);
  const clauses = [
    capitalised(measure.meaning(lives.length, "1")),
    section.equalAges && "all of one age",
    describeTerms(section.terms),
    `by ${listed(distinct(lives.map(({ mortality }) => mortality.title)))}`,
  ];
  const caption = `${joined(clauses)}.`;
  const shared = {
    name: label ? `${label}${section.columns.length > 1 ? ` ${measure.label}` : ""}` : column.csvName,
    title: labelled(label && nameFromLabel(label), `${title}${whose ? `: ${whose}` : ""}`),
    width: widthFor(distinct([rates[0], rates.at(-1)]).map(valuesAt), bookPlaces, bookSignificant),
  };
  if (isOneAge) {
    return [
      {
        ...shared,
        caption: caption + (measure.usesRate ? acrossTheTop(measure.rateName) : ""),
        stubs: 1,
        heads: [head("Age"), ...rates.map(rateHead)],
        rowCount: ages[0]!.length,
        rows() {
          const byRate = rates.map(valuesAt);
          return ages[0]!.map((age) => [age, ...byRate.map((values) => cell(values[age - youngest[0]!]!))]);
        },
      },
    ];
  }

  const names = lives.map((life, index) => (!whose && life.whose) || LIFE_NAMES[index]!);
  const eachSetOnce = interchangeable && lives.length === 3;
  const [xs = [], ys = []] = ages;
  const leading = xs.flatMap((x) =>
    lives.length === 2 ? [[x]] : ys.filter((y) => !eachSetOnce || y >= x).map((y) => [x, y]),
  );
  const across = ages.at(-1)!;
  const rateStub = measure.usesRate ? [head(`${capitalised(measure.rateName ?? "rate")}, per cent`)] : [];
  const stubs = [...rateStub, ...names.slice(0, -1).map((name) => head(`Age of ${name}`))];
  const ratesOnASheet = Math.floor(Math.min(MOST.rows, MOST.cells / across.length) / leading.length);
  const { tables } = basisOf(volume, section, undefined);
  return chunks(rates, ratesOnASheet).map((some) => ({
    ...shared,
    caption: `${caption} The age of ${names.at(-1)} is across the top.${eachSetOnce ? " Each set of ages stands once, youngest first." : ""}`,
    stubs: stubs.length,
    heads: [...stubs, ...across],
    rowCount: some.length * leading.length,
    *rows() {
      for (const rate of some) {
        const values = valuesAt(rate);
        for (const key of leading) {
          const ageZero = gridIndex(tables, [...key, 0]);
          const figures = across.map((age) =>
            eachSetOnce && age < key[1]! ? undefined : cell(values[ageZero + age]!),
          );
          yield [...rateStub.map(() => rateHead(rate)), ...key, ...figures];
        }
      }
    },
  }));
}
