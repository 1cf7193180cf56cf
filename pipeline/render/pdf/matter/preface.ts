import { distinct } from "../../../collections.js";
import { lastAge } from "../../../compute/life-table.js";
import { CONVENTIONS } from "../../../compute/measure.js";
import { findMeasure } from "../../../compute/measures/index.js";
import { conventionsOf } from "../../../compute/terms.js";
import type { Chapter, ProseBlock } from "../../../prose.js";
import { distinctTables, gridSections, type Mortality, type Volume } from "../../../volume.js";
import { listed } from "../../../words.js";
import type { PageIndex } from "../../page-index.js";
import type { Book } from "../book.js";
import { stubText } from "../layout/wording.js";
import { workedExample } from "./examples.js";

const MOST_EXAMPLES = 12;
const paragraphs = (texts: readonly (string | false | undefined)[]): ProseBlock[] =>
  texts.flatMap((text) => (text ? { paragraph: text } : []));

export function preface(book: Book, index: PageIndex): Chapter {
  const { volume } = book;
  const examples = gridSections(volume)
    .slice(0, MOST_EXAMPLES)
    .map((section) => workedExample(book, index, section));
  const notes = volume.sections.map((section) => section.kind === "listing" && section.listing.note);
  return {
    title: "Preface",
    blocks: [
      ...paragraphs([
        volume.description,
        "Every figure in these tables has been computed afresh from the mortality. None is copied from an older book.",
      ]),
      { heading: "The mortality" },
      ...paragraphs(distinctTables(volume).map((table) => aboutMortality(volume, table))),
      { heading: "The conventions" },
      ...paragraphs(conventions(volume)),
      { heading: "How to read the tables" },
      ...paragraphs([...directions(book), ...notes]),
      ...(examples.length > 0
        ? [{ heading: "Examples" }, ...paragraphs(examples.map((example, number) => `${number + 1}.\u00a0${example}`))]
        : []),
    ],
  };
}

function aboutMortality(volume: Volume, table: Mortality): string {
  const users = distinct(
    volume.lives.flatMap(({ whose, mortality }) => (mortality.checksum === table.checksum && whose) || []),
  );
  const whom = users.length > 0 ? listed(users) : "some tables";
  const subject = distinctTables(volume).length > 1 ? `For ${whom} the mortality` : "The mortality";
  const opening = `${subject} is that of ${table.title}, from age ${table.firstAge} to age ${lastAge(table)}.`;
  return [opening, `Source: ${table.source}`, table.closing, ...table.adjustments].join(" ");
}

function conventions(volume: Volume): (string | false)[] {
  const sections = gridSections(volume);
  const measures = distinct(sections.flatMap(({ columns }) => columns.map(({ measure }) => findMeasure(measure))));
  const columns = distinct(
    measures.filter(({ unit }) => unit === "column").map((measure) => measure.meaning(1, "").replace(",", " is")),
  );
  const hasJointColumns = measures.some(({ unit, lifeCounts }) => unit === "column" && !lifeCounts.includes(1));
  const general = [
    "Rates of interest are effective yearly rates.",
    "An annuity is paid yearly in arrear, the first payment a year hence and nothing for the year of death, unless its table says otherwise.",
    sections.some(({ lives }) => lives.length > 1) && "Lives are independent of one another.",
    "Each figure is rounded once, from its full value, a half being rounded up.",
  ];
  const particular = [
    ...Object.entries(CONVENTIONS).map(
      ([name, sentence]) => measures.some(({ conventions: own }) => own?.some((one) => one === name)) && sentence,
    ),
    ...conventionsOf(sections.map(({ terms }) => terms)),
    columns.length > 0 &&
      `In the commutation columns, ${columns.join("; ")}.${hasJointColumns ? " Joint columns are discounted to the elder age." : ""}`,
  ];
  return [general, particular].map((sentences) => sentences.filter(Boolean).join(" "));
}

function directions(book: Book): (string | false)[] {
  const { volume, template } = book;
  const sections = gridSections(volume);
  const on = (lives: number) => sections.filter((section) => section.lives.length === lives);
  const written = (...ages: number[]) => stubText(book, ages).join("").replaceAll(" ", "\u00a0");
  const ordered = [...on(2), ...on(3)].some(({ interchangeable }) => !interchangeable);
  const [across, down] = on(2).every(({ interchangeable }) => interchangeable)
    ? ["younger", "elder"]
    : ["second life’s", "first life’s"];
  return [
    "Where a table stands in panels side by side, read down the first panel and then down the next. The head of each page names its table and the ages it covers." +
      (on(1).length > 0 ? " For a single life, find the age at the side and the rate or the quantity at the top." : ""),
    on(2).length > 0 &&
      (template.twoLives === "grid"
        ? `Two lives stand in a grid, one table to each rate. Find the band that has the ${across} age at its top, and run down that column to the ${down} age.`
        : `Two lives are arranged by their difference of age. Take one age from the other, turn to that difference by the contents or the heads of the pages, and run down to the pair, which is written ${written(40, 50)}.`),
    on(3).length > 0 &&
      `Three lives are arranged by two differences: from the first age to the second, and from the second to the third. Thus ${written(40, 45, 60)} stands under the differences 5 and 15.`,
    (on(2).length > 0 || on(3).length > 0) &&
      (ordered
        ? "Where it matters which life is which, the ages are not put in order of size: the table says whose age stands where. A difference of age is negative when the first-named is the elder."
        : "The order of the lives makes no difference, so each combination is printed once."),
  ];
}
