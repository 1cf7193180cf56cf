import { stringify } from "yaml";
import { MEASURES } from "../../pipeline/compute/measures/index.js";
import { TERM_NAMES } from "../../pipeline/compute/terms.js";
import { fromLiving } from "../../pipeline/index.js";
import { byDefinition } from "./definitions.js";

const LIVING = [100, 97, 92, 86, 80, 71, 63, 55, 47, 40, 31, 24, 18, 13, 9, 5, 2];
const TABLE = fromLiving(60, LIVING);

/** None is what would be assumed, so a stage that loses any of them gives another figure. */
const UNUSUAL = {
  term: 3,
  defer: 1,
  frequency: 4,
  timing: "advance",
  approximation: "woolhouse",
  guarantee: 1,
  growth: 3,
  increase: 0.5,
  survivor: 60,
};

/** Every measure on each number of lives, with every term that it accepts. */
export const EVERY_MEASURE = MEASURES.flatMap(({ name, lifeCounts, accepts, usesRate, symmetric }) =>
  lifeCounts.map((lives) => {
    const terms = Object.fromEntries(
      TERM_NAMES.filter((term) => accepts.includes(term)).map((term) => [term, UNUSUAL[term]]),
    );
    if (Object.values(terms).includes(undefined)) throw new Error("a new term needs an unusual value here.");
    const rate = usesRate ? 5 : undefined;
    const ageSets = Array.from({ length: 1 << lives }, (_, set) =>
      Array.from({ length: lives }, (_, life) => ((set >> (lives - 1 - life)) & 1 ? 73 : 70)),
    );
    const figures = ageSets.map((ages) => ({
      ages,
      value: byDefinition(name, { table: TABLE, ages, rate, ...terms }),
    }));
    return { measure: name, name: `${name}-${lives}`, lives, terms, rate, symmetric, figures };
  }),
);

/** The files of a volume, book.yaml, that holds them all to six places. */
export const everyMeasureFiles = (template = "modern") => ({
  "table.csv": `age,lx\n${[...LIVING, 0].map((alive, year) => `${60 + year},${alive}\n`).join("")}`,
  "book.yaml": stringify({
    table: "table.csv",
    template,
    rates: 5,
    ages: [70, 73],
    places: 6,
    measures: EVERY_MEASURE.map(({ measure, name, lives, terms }) => ({ measure, name, lives, ...terms })),
  }),
});
