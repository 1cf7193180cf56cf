// The case that needs each of the finder's thresholds, under the same name. `holds(n)` builds a file or a column with
// one quantity set to n, and tells which way the finder decides. It must hold for `yes`, and not for `no`.
import { range } from "../../pipeline/collections.js";
import { findAgeColumns } from "../../pipeline/load/life-table/blocks/age-columns.js";
import { withAgesDown } from "../../pipeline/load/life-table/blocks/ages-across.js";
import { withOutlineFlattened } from "../../pipeline/load/life-table/blocks/reshape.js";
import { derivedFunctionOf } from "../../pipeline/load/life-table/judge/derived-functions.js";
import { areObservedDeaths, gatherTables } from "../../pipeline/load/life-table/judge/gather.js";
import { areSurvivalRatios, compareRows, shareAgreeing } from "../../pipeline/load/life-table/judge/identities.js";
import { findScales } from "../../pipeline/load/life-table/judge/improvement-scales.js";
import { fitsOldAge, isHumanMortality, isTooLight } from "../../pipeline/load/life-table/judge/life-span.js";
import { kindByShape } from "../../pipeline/load/life-table/judge/shape.js";
import { HUMAN_FORCES } from "../../pipeline/load/life-table/thresholds.js";
import { splitRows } from "../../pipeline/load/text/rows.js";
import { bestReading, withRatesSettled } from "../../pipeline/mortality/best-reading.js";
import { listMortality } from "../../pipeline/mortality/load-mortality.js";
import { folderWith } from "../support/files.js";
import { csv, loadText, madeUpRows } from "../support/mortality.js";

const MEN = madeUpRows();
const aged = (first, last) => MEN.slice(first, last + 1);
const times = (count, item) => Array(count).fill(item);
const ageAndRate = ({ x, q }) => `${x},${q}`;

// Whole files

/** The table, or the error. */
const outcomeOf = (content, selectors) => loadText(content, selectors).catch((error) => error);
const loads = async (content, selectors) => "living" in (await outcomeOf(content, selectors));
const namesIn = (content) =>
  listMortality("t.csv", { folder: folderWith({ "t.csv": content }) }).then(
    ({ tables }) => tables.map(({ name }) => name),
    () => [],
  );
const ageColumnOf = (lines) => findAgeColumns(splitRows(lines.join("\n"))).columns[0];
const isTransposed = (lines) => withAgesDown(splitRows(lines.join("\n"))) !== undefined;
const agesAcross = (labels, count) => [
  [...times(labels, "a"), ...range(1, count)].join(),
  [...times(labels, "b"), ...times(count, 0.5)].join(),
];
const isNamedByTopRow = async (top, rows) =>
  (await namesIn(csv([top, ...times(rows - 2, ",u,u"), "age,qx,qx"], MEN, ({ x, q }) => [x, q, q].join()))).includes(
    "t.csv#group=one",
  );
const htmlRows = (rows, cell) => `${csv("<table>", rows, (row) => `<tr><td>${row.x}<td>${cell(row)}`)}</table>`;
const brokenPage = (first, between, second) =>
  [
    "<html>",
    htmlRows(first, ({ l }) => l.toFixed(0)),
    ...times(between, "<p>Foot</p>"),
    htmlRows(second, ({ l }) => l.toFixed(0)),
  ].join("\n");

// Columns

const agesOf = (rows) => rows.map(({ x }) => ({ age: x }));
const figures = (values, unit = 1e-9) => ({ values, unit });
const column = (values, claim = {}, head = "aa") => ({ ...figures(values), claim, head, isBare: false });
const numbered = (columns) => columns.map((own, position) => ({ ...own, position }));
const gathered = (rows, ...columns) => gatherTables(numbered(columns), agesOf(rows));
const meetsRule = (rule, rows, ...columns) => gathered(rows, ...columns).tests.some((test) => test.rule === rule);
const livingOf = (rows) =>
  column(
    rows.map(({ l }) => l),
    { kind: "lx", isFirm: true },
  );
const tiesToLiving = (rows, other) => gathered(rows, livingOf(rows), other).tables[0].length === 2;
/** True on `count` of every 100 rows, evenly spread. */
const isAmong = (count, row) => Math.floor((row * count) / 100) > Math.floor(((row - 1) * count) / 100);
function livingWithRises(count) {
  const values = [MEN[0].l];
  for (const { x, l } of aged(1, 100)) values.push(isAmong(count, x) ? values.at(-1) + 1 : l);
  return values;
}
const risesTooOften = (claim) => (count) => meetsRule("rises", aged(0, 100), column(livingWithRises(count), claim));
const scalesAmong = (...columns) => findScales(numbered(columns), agesOf(MEN), { above: [] }).tables.length;

// Rates

const interval = (age, rate, years = 1) => ({ age, years, rate, tolerance: 0 });
const atForce = (age, force) => interval(age - 0.5, -Math.expm1(-force));
const ratesOf = (rows, factor = () => 1) => rows.map(({ x, q }) => interval(x, q * factor(x)));
const referenceOf = (rows) => ({ ages: agesOf(rows), rates: ratesOf(rows) });
const ADULTS = aged(30, 59);
const isDerived = (values, unit) => derivedFunctionOf(referenceOf(ADULTS), figures(values, unit)) !== undefined;
/** Half die in one interval, `shift` of its length after its middle on average. */
const expectationAgrees = (age, years) => (shift) => {
  const reference = { ages: [{ age }, { age: age + years }], rates: [interval(age, 0.5, years)] };
  const expectations = [0.5 * (years + 30) + 0.5 * years * (0.5 + shift), 30];
  return compareRows(reference, { kind: "ex", ...figures(expectations) })[0].agrees;
};

/** A table whose columns are each given as a kind, two figures and a last place. */
const twoAges = (...columns) => ({
  rows: [{ age: 80 }, { age: 81 }],
  columns: columns.map(([kind, values, unit = 1e-9], index) => ({ kind, values, unit, index, per: 1, head: "" })),
});
const isTakenAsCentral = (printed, dying) =>
  withRatesSettled(twoAges(["qx", [printed, printed]], ["lx", [1, 1 - dying]])).table.columns[0].kind === "mx";

export const CASES = {
  rowsToFirstAge: {
    about: "rows of units between the head Age and the first age",
    yes: 5,
    no: 6,
    holds: (rows) => ageColumnOf(["n,age", ...times(rows, "a,b"), ...range(0, 9).map((x) => `${x + 5},${x}`)]) === 1,
  },
  agesPerGroup: {
    about: "ages to each group, in a column that is passed over for the ages themselves",
    yes: 2.5,
    no: 1.5,
    holds: (width) =>
      ageColumnOf(["age group,age,qx", ...range(0, 59).map((x) => `${Math.floor(x / width)},${x},0.5`)]) === 1,
  },
  ageStepShare: {
    about: "single years among ten steps of a column with no head",
    yes: 6,
    no: 4,
    holds: (ones) => ageColumnOf(range(0, 10).map((row) => `${row + Math.max(0, row - ones)},0.5`)) === 0,
  },
  fewestStepsOfLongLayout: {
    about: "changes of age, where each age has three rows and no head",
    yes: 20,
    no: 19,
    holds: (changes) => ageColumnOf(range(0, changes).flatMap((x) => times(3, `${x},0.5`))) === 0,
  },
  risingAgeShare: {
    about: "rising steps, of 40, in a column beside the row numbers",
    yes: 38,
    no: 28,
    holds: (steps) => ageColumnOf(range(0, 40).map((row) => `${row},${20 + Math.min(row, steps)}`)) === 1,
  },
  fewestAgesAcross: {
    about: "ages across the top",
    yes: 10,
    no: 9,
    holds: (ages) => isTransposed(agesAcross(1, ages)),
  },
  labelsBeforeAgesAcross: {
    about: "columns of labels before them",
    yes: 5,
    no: 6,
    holds: (labels) => isTransposed(agesAcross(labels, 30)),
  },
  fewestOutlinedAges: {
    about: "ages that each head rows of years",
    yes: 10,
    no: 9,
    holds: (ages) =>
      withOutlineFlattened(
        splitRows([",qx", ...range(1, ages).flatMap((x) => [`${x},`, "2000,0.5", "2001,0.4"])].join("\n")),
      ) !== undefined,
  },
  rowsToAgesAcross: {
    about: "titles above them",
    yes: 9,
    no: 10,
    holds: (titles) => isTransposed([...times(titles, "Title"), ...agesAcross(1, 30)]),
  },
  rowsOfFirstYear: {
    about: "months numbered like years, before age 0",
    yes: 11,
    no: 12,
    holds: (months) =>
      loads(csv(["age,qx", "0 months,0.002", ...range(1, months).map((month) => `${month},0.0001`)], MEN, ageAndRate)),
  },
  noteLength: {
    about: "letters of a numbered footnote that is not taken for a damaged figure",
    yes: 12,
    no: 11,
    holds: (letters) => loads(`${csv("age,qx", aged(0, 109), ageAndRate)}\n110,${"n".repeat(letters)}`),
  },
  stepBetweenRows: {
    about: "the fall to a last row with no age that is a total, and not a row that has lost its age",
    yes: 4,
    no: 2,
    holds: (factor) => loads(`age,lx\n0,1000\n1,800\n,${800 / factor}`),
  },
  headRows: {
    about: "rows of heads, of which the top one names the tables",
    yes: 8,
    no: 9,
    holds: (rows) => isNamedByTopRow(",One,Two", rows),
  },
  headRowsAtMargin: {
    about: "the same with text at the margin",
    yes: 4,
    no: 5,
    holds: (rows) => isNamedByTopRow("Plan,One,Two", rows),
  },
  keyAgeShare: {
    about: "ages, of 111, in the shorter of two tables whose rows alternate",
    yes: 40,
    no: 30,
    holds: (ages) =>
      loads(
        csv("plan,age,qx", MEN, (row) =>
          (row.x > 110 - ages ? ["A", "B"] : ["A"]).map((plan) => `${plan},${ageAndRate(row)}`),
        ),
        "#plan=b",
      ),
  },
  sexCodes: {
    about: "codes under the head sex, of which 1 is the men",
    yes: 6,
    no: 7,
    holds: (codes) =>
      loads(
        csv("sex,age,qx", range(1, codes), (code) => MEN.map((row) => `${code},${ageAndRate(row)}`)),
        "#sex=male",
      ),
  },
  functionNames: {
    about: "items in a long layout, of which two are l(x) and q(x)",
    yes: 40,
    no: 41,
    holds: (items) =>
      loads(
        csv("item,age,value", aged(90, 110), ({ x, l, q }) => [
          `lx,${x},${l}`,
          `qx,${x},${q}`,
          ...range(3, items).map((item) => `item${item},${x},7`),
        ]),
      ),
  },
  repeatedAgeShare: {
    about: "ages, of 20, that a second table repeats and is still a table of its own",
    yes: 12,
    no: 8,
    holds: async (repeats) =>
      (await namesIn([aged(60, 90 + repeats), aged(91, 110)].map((rows) => csv("age,qx", rows, ageAndRate)).join("\n")))
        .length === 2,
  },
  fewestFigures: {
    about: "rising figures that refute the head lx",
    yes: 10,
    no: 9,
    holds: (count) => meetsRule("rises", aged(1, count), column(range(1, count), { kind: "lx", isFirm: true })),
  },
  shapeShare: {
    about: "rises in 100 steps of an unheaded l(x)",
    yes: 15,
    no: 30,
    holds: (count) => kindByShape(figures(livingWithRises(count))) === "lx",
  },
  leastRadix: {
    about: "the first of falling decimals that are l(x)",
    yes: 120.5,
    no: 80.5,
    holds: (first) => kindByShape(figures([first, 40.5, 3.5])) === "lx",
  },
  greatestFirstRate: {
    about: "the rate of infancy in an unheaded q(x)",
    yes: 0.5,
    no: 0.7,
    holds: (first) => kindByShape(figures([first, 0.1, 0.2, 0.3, 0.9])) === "qx",
  },
  greatestAnnuity: {
    about: "the first of falling figures under Lives that are annuity values",
    yes: 70.5,
    no: 90.5,
    holds: (first) =>
      meetsRule(
        "annuity-values",
        MEN,
        column(
          MEN.map(({ l }) => (first * l) / 1e5),
          { kind: "lx" },
        ),
      ),
  },
  risesUnderSymbol: {
    about: "rises in 100 steps that refute lx",
    yes: 60,
    no: 40,
    holds: risesTooOften({ kind: "lx", isFirm: true }),
  },
  risesUnderWords: { about: "the same under Lives", yes: 25, no: 15, holds: risesTooOften({ kind: "lx" }) },
  risesUnderUnknown: { about: "the same under an unknown head", yes: 7, no: 4, holds: risesTooOften({}) },
  strayFigures: {
    about: "negative figures that rule out q(x)",
    yes: 3,
    no: 2,
    holds: (count) => meetsRule("negative", MEN, column(MEN.map(({ x, q }) => (x < count ? -q : q)))),
  },
  siblingShare: {
    about: "years, of ten, whose shape vouches for the others",
    yes: 6,
    no: 4,
    holds: (shapely) =>
      meetsRule(
        "siblings",
        MEN,
        ...range(1, 10).map((year) => ({
          ...column(MEN.map(({ q }) => (year <= shapely ? q : 0.15))),
          isBare: true,
          year: String(year),
        })),
      ),
  },
  humanShare: {
    about: "ages, of 70, with impossibly low rates",
    yes: 14,
    no: 28,
    holds: (ages) => isHumanMortality(ratesOf(aged(30, 99), (x) => (x < 30 + ages ? 0.001 : 1))),
  },
  humanMargin: {
    about: "select lives, as a multiple of the lightest mortality",
    yes: 0.6,
    no: 0.4,
    holds: (factor) => isHumanMortality(HUMAN_FORCES.map(({ age, least }) => atForce(age, factor * least))),
  },
  impairedMargin: {
    about: "impaired lives, as a multiple of the heaviest mortality",
    yes: 1.1,
    no: 1.5,
    holds: (factor) => isHumanMortality(HUMAN_FORCES.map(({ age, most }) => atForce(age, factor * most))),
  },
  closingAge: {
    about: "the age from which a table's rates are 0.7",
    yes: 88,
    no: 75,
    holds: (age) => isHumanMortality(aged(30, 96).map(({ x, q }) => interval(x, x < age ? q : 0.7))),
  },
  fewestAges: {
    about: "ages that show a life span",
    yes: 5,
    no: 4,
    holds: (ages) => isHumanMortality(ratesOf(aged(60, 59 + ages))),
  },
  leastAgeing: {
    about: "the yearly growth of rates that are mortality",
    yes: 0.04,
    no: 0.028,
    holds: (growth) => isHumanMortality(range(60, 75).map((x) => atForce(x, 0.02 * Math.exp(growth * (x - 60))))),
  },
  greatestForceInYouth: {
    about: "the death rate before age 30",
    yes: 0.05,
    no: 0.1,
    holds: (rate) => isHumanMortality(MEN.map(({ x, q }) => interval(x, x < 30 ? rate : q))),
  },
  leastForceAtNinety: {
    about: "a force at 90 that is no mortality",
    yes: 0.02,
    no: 0.04,
    holds: (force) => isTooLight(range(91, 96).map((x) => atForce(x, force))),
  },
  lightFraction: {
    about: "margins of error, as a share of the lightest mortality",
    yes: 0.25,
    no: 0.45,
    holds: (share) => isTooLight(range(60, 70).map((x) => atForce(x, share * 0.0015 * 1.103 ** (x - 60)))),
  },
  lightShare: {
    about: "ages, of 20, with such figures",
    yes: 17,
    no: 14,
    holds: (ages) => isTooLight(ratesOf(aged(60, 79), (x) => (x < 60 + ages ? 0.01 : 1))),
  },
  oldAgeRate: {
    about: "the last age, by which the rates are 0.45 or 0.19, of a table in a file named for a disease",
    yes: 105,
    no: 96,
    holds: async (last) =>
      "living" in (await loadText(csv("age,aa", aged(0, last), ageAndRate), "", "cancer.csv").catch((error) => error)),
  },
  oldAgeMargin: {
    about: "a force at 80, as a multiple of the heaviest",
    yes: 1.07,
    no: 1.15,
    holds: (factor) => fitsOldAge([atForce(80, factor * 0.22)]),
  },
  infantPeak: {
    about: "the first rate, as a multiple of the next, of rows that are numbered from 1 and yet start at birth",
    yes: 4,
    no: 2.3,
    holds: async (factor) =>
      (await loadText(csv(`,qx\n1,${factor * MEN[2].q}`, aged(2, 110), ageAndRate))).firstAge === 0,
  },
  tieShare: {
    about: "misprints in 100 rates that still belong to their l(x)",
    yes: 10,
    no: 25,
    holds: (count) =>
      tiesToLiving(aged(0, 100), column(aged(0, 100).map(({ x, q }) => (isAmong(count, x) ? 1.5 * q : q)))),
  },
  informativeTolerance: {
    about: "the last place of a rate near 0.1 whose agreement counts",
    yes: 0.02,
    no: 0.03,
    holds: (unit) =>
      compareRows({ ages: [{ age: 90 }], rates: [interval(90, 0.1)] }, { kind: "qx", ...figures([0.101], unit) })[0]
        .isInformative,
  },
  fewestInformativeRows: {
    about: "such rows, of ten, that make a tie",
    yes: 3,
    no: 2,
    holds: (rows) => shareAgreeing(range(1, 10).map((row) => ({ agrees: true, isInformative: row <= rows }))) === 1,
  },
  centralRateTolerance: {
    about: "the error, in m², of an m(x) that belongs to its l(x)",
    yes: 0.1,
    no: 0.2,
    holds: (error) =>
      tiesToLiving(
        aged(60, 80),
        column(
          aged(60, 80).map(({ m }) => m + error * m * m),
          { kind: "mx", isFirm: true },
        ),
      ),
  },
  deathsTolerance: {
    about: "the relative error of a d(x) that agrees with q(x) alone",
    yes: 0.04,
    no: 0.07,
    holds: (error) =>
      compareRows(referenceOf(ADULTS), {
        kind: "dx",
        ...figures(ADULTS.map(({ d }, row) => (row ? d : d * (1 + error)))),
      })[0].agrees,
  },
  infantTiming: {
    about: "how far off centre the deaths of infancy fall",
    yes: 0.4,
    no: 0.6,
    holds: expectationAgrees(0, 1),
  },
  abridgedTiming: { about: "the same in five years", yes: 0.15, no: 0.3, holds: expectationAgrees(80, 5) },
  yearlyTiming: { about: "the same in one year", yes: 0.1, no: 0.2, holds: expectationAgrees(80, 1) },
  derivedTolerance: {
    about: "the size of an L(x), in units of its last place",
    yes: 140,
    no: 70,
    holds: (units) =>
      isDerived(
        ADULTS.map(({ L }) => L),
        ADULTS[0].L / units,
      ),
  },
  leastDiscount: {
    about: "the discount in a D(x)",
    yes: 0.007,
    no: 0.003,
    holds: (discount) => isDerived(ADULTS.map(({ l }, row) => l * (1 - discount) ** row)),
  },
  survivalRatioShare: {
    about: "rows, of 100, on which a column is L(x+1)/L(x) and not p(x)",
    yes: 80,
    no: 55,
    holds: (count) =>
      areSurvivalRatios(
        referenceOf(ADULTS),
        figures(ADULTS.map(({ x, p, L }) => (isAmong(count, x) ? MEN[x + 1].L / L : p))),
      ),
  },
  centralRateShare: {
    about: "misprints in 100 rates that are deaths over population",
    yes: 3,
    no: 10,
    holds: (count) =>
      meetsRule(
        "deaths-over-population",
        MEN,
        column(
          MEN.map(({ d }) => d),
          { kind: "dx" },
        ),
        column(
          MEN.map(({ L }) => L),
          {},
          "population",
        ),
        column(
          MEN.map(({ x, m }) => (isAmong(count, x) ? 1.5 * m : m)),
          { kind: "qx" },
        ),
      ),
  },
  exposureMultiple: {
    about: "an unknown column, as a multiple of the deaths, that shows them to be observed",
    yes: 3,
    no: 1.5,
    holds: (factor) => areObservedDeaths(column(times(20, 7), { kind: "dx" }), [column(times(20, 7 * factor))]),
  },
  risingDeathsShare: {
    about: "rises, in 100 steps, of deaths that are observed",
    yes: 90,
    no: 70,
    holds: (count) =>
      areObservedDeaths(
        column(
          range(0, 100).map((row) => Math.min(row, count) + 1),
          { kind: "dx" },
        ),
        [],
      ),
  },
  assumedMisfit: {
    about: "the misfit of l(x) at which exact rates under an unknown head are taken instead",
    yes: 0.007,
    no: 0.004,
    holds(gap) {
      const { rows, columns } = twoAges(["lx", [1, 0.5 - gap], 0.01], ["qx", [0.5, 0.5]]);
      return bestReading({ rows, columns: [columns[0], { ...columns[1], onlyChecks: true }] }, false).kind === "qx";
    },
  },
  decisiveMisfit: {
    about: "the misfit of rates as q(x), over that as m(x), which overrules their head",
    yes: 4,
    no: 2,
    holds: (ratio) => isTakenAsCentral(0.1, 0.1 / 1.05 + (0.1 - 0.1 / 1.05) / (ratio + 1)),
  },
  leastMisfit: {
    about: "the gap between q(x) and m(x) that can overrule a head",
    yes: 0.0015,
    no: 0.0007,
    holds: (gap) => isTakenAsCentral(Math.sqrt(2 * gap), 1 / (1 / Math.sqrt(2 * gap) + 0.5)),
  },
  greatestImprovement: {
    about: "a rate in a scale, in per cent",
    yes: 20,
    no: 30,
    holds: (rate) => scalesAmong(column(times(MEN.length, rate))) === 1,
  },
  scalesPerMortality: {
    about: "unheaded columns of improvement beside one of mortality",
    yes: 4,
    no: 3,
    holds: (count) =>
      scalesAmong(column(MEN.map(({ q }) => q)), ...times(count, column(times(MEN.length, 0.01), {}, ""))) === count,
  },
  proseLinesOfBook: {
    about: "lines of prose above a table too short to show a life span",
    yes: 19,
    no: 20,
    holds: (lines) =>
      loads(
        [...times(lines, "Here the author says how the table is to be used."), "age  lx", "60   9", "61   4"].join(
          "\n",
        ),
      ),
  },
  rowsAtPageBreak: {
    about: "lines between two pages of one table",
    yes: 8,
    no: 9,
    holds: (lines) => loads(brokenPage(aged(0, 60), lines, aged(61, 110))),
  },
  ageStepAtPageBreak: {
    about: "the step of age between them, which is then reported as a gap",
    yes: 5,
    no: 6,
    holds: async (step) =>
      /age 61 is missing/.test((await outcomeOf(brokenPage(aged(0, 60), 1, aged(60 + step, 110)))).message),
  },
  fewestUnheadedRates: {
    about: "ages of unheaded rates in a book",
    yes: 30,
    no: 29,
    holds: (ages) => loads(`<html>${htmlRows(aged(70, 69 + ages), ({ q }) => q.toFixed(5))}`),
  },
};
