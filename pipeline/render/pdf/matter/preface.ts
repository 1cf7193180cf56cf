// The preface states the whole basis, so that a stranger could reproduce any figure.

import { chunks, distinct, range } from "../../../collections.js";
import { isCurve, isSegmented, type RateCurve, spotRate } from "../../../compute/interest.js";
import { lastAge } from "../../../compute/life-table.js";
import { CONVENTIONS } from "../../../compute/measure.js";
import { formatFixed, formatPlain } from "../../../compute/rounding.js";
import { conventionsOf } from "../../../compute/terms.js";
import type { Chapter, ProseBlock } from "../../../prose.js";
import { distinctTables, gridRates, gridSections, type Mortality, type Volume } from "../../../volume.js";
import { capitalised, listed } from "../../../words.js";
import type { PageIndex } from "../../page-index.js";
import type { OpenBook } from "../book.js";
import { signed, stubText } from "../layout/age-words.js";
import { inASentence, joined, measuresOf, mortalityName, placesIn } from "../layout/wording.js";
import { workedExample } from "./examples.js";

const MOST_EXAMPLES = 12;
const SPOT_RATE_PANELS = 5;

const paragraphs = (texts: readonly (string | false | undefined)[]): ProseBlock[] =>
  texts.flatMap((text) => (text ? { paragraph: text } : []));

export function preface(book: OpenBook, index: PageIndex): Chapter {
  const { volume } = book;
  const examples = gridSections(volume)
    .slice(0, MOST_EXAMPLES)
    .map((section) => workedExample(book, index, section));
  const notes = distinct(volume.sections.map((section) => section.kind === "listing" && section.listing.note));
  return {
    title: "Preface",
    blocks: [
      ...paragraphs([
        volume.description,
        "Every figure in these tables has been computed afresh from the mortality. None is copied from another book.",
      ]),
      { heading: "The mortality" },
      ...paragraphs([
        ...distinctTables(volume).map((table) => aboutMortality(volume, index, table)),
        ...agesNow(volume),
      ]),
      { heading: "The conventions" },
      ...paragraphs(conventions(volume, index)),
      ...aboutCurves(gridRates(volume).filter(isCurve)),
      { heading: "How to read the tables" },
      ...paragraphs([...directions(book), ...notes]),
      ...(examples.length > 0
        ? [{ heading: "Examples" }, ...paragraphs(examples.map((example, number) => `${number + 1}.\u00a0${example}`))]
        : []),
    ],
  };
}

function aboutMortality(volume: Volume, index: PageIndex, table: Mortality): string {
  const ages = `from age ${table.firstAge} to age ${lastAge(table)}`;
  const opening =
    distinctTables(volume).length === 1
      ? `The mortality is that of ${table.title}, ${ages}.`
      : joined(
          [`${capitalised(mortalityName(volume, table))} runs ${ages}`, usesOf(volume, index, table)],
          ", and ",
        ).concat(".");
  return [opening, `Source: ${table.source}`, table.closing, ...table.adjustments].join(" ");
}

/** Where one of several tables is used: by the labels of its lives, or else by the names of the tables. */
function usesOf({ lives, sections }: Volume, index: PageIndex, { checksum }: Mortality): string {
  const own = lives.filter(({ mortality }) => mortality.checksum === checksum);
  if (own.every(({ whose }) => whose))
    return `is used wherever a table says ${listed(distinct(own.map(({ whose }) => `“${whose}”`)), "or")}`;
  const names = index.flatMap(({ name, section: position }) => {
    const section = sections[position]!;
    return section.kind === "grid" && section.lives.some((life) => own.includes(lives[life]!)) ? name : [];
  });
  return names.length > 0 ? `is used for ${listed(distinct(names).map(inASentence))}` : "";
}

const BY_AGE_NOW = {
  select:
    "On select mortality, a life’s death rates depend on the years since selection as well as on age. The ages in those tables are ages now, and each row follows its own lives: it is not the row above, a year later.",
  generational:
    "On generational mortality, each year of birth has its own death rates. The ages in those tables are ages now, in the year of valuation, and each row follows its own generation: it is not the row above, a year later.",
};

function agesNow(volume: Volume): string[] {
  const kinds = distinct(distinctTables(volume).flatMap(({ byAgeNow }) => byAgeNow?.kind ?? []));
  const where =
    "The book prints some years of each life’s death rates; the CSV of the mortality by age now has them all.";
  return kinds.length > 0 ? [[...kinds.map((kind) => BY_AGE_NOW[kind]), where].join(" ")] : [];
}

function conventions(volume: Volume, index: PageIndex): string[] {
  const sections = gridSections(volume);
  const measures = distinct(sections.flatMap(measuresOf));
  const columns = measures.filter(({ unit }) => unit === "column");
  const meanings = distinct(columns.map((measure) => measure.meaning(1, "").replace(",", " is")));
  const annuities = measures.filter(({ unit }) => unit === "annuity" || unit === "ratio");
  const general = [
    index.some((table) => table.columns.some(({ rate }) => rate !== undefined)) &&
      "Rates of interest are effective yearly rates.",
    annuities.some(({ statutory }) => !statutory) &&
      "An annuity is paid yearly in arrear, the first payment a year hence and nothing for the year of death, unless its table says otherwise.",
    annuities.some(({ statutory }) => statutory) &&
      "An annuity factor is for payment at the end of each year, unless its table says otherwise.",
    sections.some(({ lives }) => lives.length > 1) && "Lives are independent of one another.",
    "Each figure is rounded once, from its full value, a half being rounded up.",
    sections.some((section) => section.columns.some(({ bookSignificant }) => bookSignificant)) &&
      "Where a column’s figures differ greatly in size, the small ones have more places, and all are aligned by their points.",
  ];
  const particular = [
    ...Object.entries(CONVENTIONS).map(
      ([name, sentence]) => measures.some(({ conventions: own }) => own?.some((one) => one === name)) && sentence,
    ),
    ...conventionsOf(sections.map(({ terms }) => terms)),
  ];
  const ofColumns = [
    `In the commutation columns, ${meanings.join("; ")}.`,
    "The living are discounted to birth from their age, and the dying from the end of their year.",
    columns.some(({ lifeCounts }) => !lifeCounts.includes(1)) &&
      "Joint columns multiply the numbers living together, and are discounted from the elder age.",
  ];
  return [general, particular, columns.length > 0 ? ofColumns : []].map((sentences) => joined(sentences, " "));
}

function aboutCurves(curves: readonly RateCurve[]): ProseBlock[] {
  if (curves.length === 0) return [];
  const segmented = curves.find(isSegmented);
  const files = curves.filter((curve) => !isSegmented(curve));
  const [first, second, third] = [0, 5, 20].map((year) => signed(formatPlain(spotRate(segmented ?? 0, year))));
  return [
    { heading: "The curves of rates" },
    ...paragraphs([
      "On a curve, each payment is discounted all the way to the present at one spot rate: that for the number of whole years from now until it falls due. Under Woolhouse’s approximation, both ends of a year take that year’s rate.",
      segmented &&
        `Three rates written as ${signed(segmented.label)} are segment rates, as in 26 CFR 1.417(e)-1: ${first} per cent for a payment due in less than 5 years, ${second} for one due in 5 years and less than 20, and ${third} for one due in 20 years or more.`,
    ]),
    ...files.map(spotRateTable),
  ];
}

function spotRateTable({ label, spots }: RateCurve): ProseBlock {
  const panels = chunks([...spots.entries()], Math.ceil(spots.length / SPOT_RATE_PANELS));
  const places = Math.max(...spots.map(placesIn));
  const cells = ([year, spot]: [number, number]) => [
    year === spots.length - 1 ? `${year} on` : String(year),
    signed(formatFixed(spot, places)),
  ];
  return {
    table: {
      title: `The spot rates of ${label}, per cent, by whole years from now`,
      columns: panels.flatMap(() => [
        { head: "Years", share: 2, figures: true },
        { head: "Rate", share: 1, figures: true },
      ]),
      rows: range(0, panels[0]!.length - 1).map((row) =>
        panels.flatMap((panel) => (panel[row] ? cells(panel[row]) : ["", ""])),
      ),
    },
  };
}

function directions(book: OpenBook): (string | false)[] {
  const { volume, template } = book;
  const sections = gridSections(volume);
  const on = (lives: number) => sections.filter((section) => section.lives.length === lives && !section.equalAges);
  const written = (...ages: number[]) => stubText(book, ages).join("").replaceAll(" ", "\u00a0");
  const ordered = [...on(2), ...on(3)].some(({ interchangeable }) => !interchangeable);
  const hasRates = gridRates(volume).length > 0;
  const [across, down] = on(2).every(({ interchangeable }) => interchangeable)
    ? ["younger", "elder"]
    : ["second life’s", "first life’s"];
  return [
    joined(
      [
        "Where a table stands in panels side by side, read down the first panel and then down the next. The head of each page names its table and the ages it covers.",
        hasRates && "The rate stands at the top of each column, or else in the line above the columns.",
        on(1).length > 0 && "For a single life, find the age at the side.",
      ],
      " ",
    ),
    on(2).length > 0 &&
      (template.twoLives === "grid"
        ? `Two lives stand in a grid. ${hasRates ? "Turn to the rate by the contents, and find" : "Find"} the band that has the ${across} age at its top; then run down that column to the ${down} age.`
        : `Two lives are arranged by their difference of age. Take one age from the other, turn to that difference by the contents or the heads of the pages, and run down to the pair, which is written ${written(40, 50)}.`),
    on(3).length > 0 &&
      `Three lives are arranged by the years between the first two, and then by the years between the last two. Thus ${written(40, 45, 60)} stands where the first two are 5 years apart, and the last two 15.`,
    sections.some(({ equalAges }) => equalAges) &&
      "A table at equal ages has one row for each age that the lives share.",
    (on(2).length > 0 || on(3).length > 0) &&
      (ordered
        ? "Where it matters which life is which, the ages are not put in order of size: the table says whose age stands where. In the contents, a difference of age is negative when the first-named is the elder."
        : "The order of the lives makes no difference, so each combination is printed once."),
  ];
}
