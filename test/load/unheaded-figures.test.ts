// What the figures prove where the heads say little, or mislead.
import { describe, expect, test } from "vitest";
import { listMortality } from "../../pipeline/index.js";
import { folderWith } from "../support/files.js";
import { csv, loadText, madeUpRows, offersOf, rateAt } from "../support/mortality.js";
import { workbook } from "../support/workbook.js";

const MEN = madeUpRows();
const OPEN = MEN.slice(0, 101);
const said = ({ warnings }) => warnings.join("\n");
const column = (head, figure, rows = OPEN) => csv(`age,${head}`, rows, (row) => `${row.x},${figure(row)}`);

test("deaths that add up to a radix are d(x), and others are not", async () => {
  const table = await loadText(column("2019", ({ d }) => d.toFixed(2), MEN));
  expect([table.column, rateAt(table, 65)]).toEqual(["d(x)", expect.closeTo(0.01, 6)]);
  await expect(loadText(column("2019", ({ d }) => (1.3 * d).toFixed(2), MEN))).rejects.toThrow(/no head says/);
});

test("whole numbers that rise to the oldest ages are offered as rates", async () => {
  const wholeRates = (rows) => column("rate", ({ q }) => Math.round(1e5 * q), rows);
  expect(await offersOf(loadText(wholeRates(OPEN)))).toEqual(["t.csv#per=100000"]);
  expect(await offersOf(loadText(wholeRates(MEN.slice(0, 80))))).toEqual([]);
});

test("deaths over population are m(x), in the unit that the ratio shows", async () => {
  const counts = ({ x, m }) => [(m * (9e5 - x * 800)).toFixed(2), 9e5 - x * 800, (1e5 * m).toFixed(3)];
  const table = await loadText(column("Deaths,Population,% of all", counts));
  expect([table.column, rateAt(table, 65)]).toEqual(["m(x) per 100,000", expect.closeTo(0.01, 7)]);
});

describe("central rates", () => {
  test.each([
    ["mxB", "t.csv"],
    ["1950", "mxF_1950.csv"],
    ["Central death rate", "t.csv"],
    ["Tasa central", "t.csv"],
  ])("are named by %s in %s", async (head, name) => {
    const table = await loadText(
      column(head, ({ m }) => m),
      "",
      name,
    );
    expect([table.column, rateAt(table, 65)]).toEqual(["m(x)", expect.closeTo(0.01, 9)]);
  });

  test.each([
    ["Central", "t.csv"],
    ["1950", "central_scenario.csv"],
    ["Central African Republic", "t.csv"],
  ])("are not named by %s in %s", async (head, name) => {
    const table = await loadText(
      column(head, ({ q }) => q),
      "",
      name,
    );
    expect(rateAt(table, 65)).toBeCloseTo(0.01, 9);
    expect(said(table)).toMatch(/add kind=mx/);
  });
});

test("q(x) at every fifth age is offered as for one year, and ten-year survival is no l(x)", async () => {
  const fives = OPEN.filter(({ x }) => x >= 40 && x % 5 === 0);
  const file = column("qx,10-year survival", ({ x, q, l }) => [q, (MEN[x + 10].l / l).toFixed(3)], fives);
  expect(await offersOf(loadText(file))).toEqual(["t.csv#interpolate=yearly"]);
  const table = await loadText(file, "#interpolate=yearly");
  expect([table.column, rateAt(table, 65)]).toEqual(["q(x)", expect.closeTo(0.01, 9)]);
});

test("a column for another year is no check, however near it comes", async () => {
  const checksWith = async (year) =>
    (await loadText(column(`lx 2030,Lx ${year}`, ({ l, L }) => [l.toFixed(0), L.toFixed(0)], MEN))).column;
  expect([await checksWith(2030), await checksWith(2031)]).toEqual(["l(x), checked against L(x)", "l(x)"]);
});

test("a scrap of figures beside a life table is named, and not offered", async () => {
  const sheets = {
    main: [["age", "qx"], ...MEN.map(({ x, q }) => [x, q])],
    notes: [
      ["age", "survivors"],
      [0, 900],
      [1, 500],
      [2, 40],
    ],
  };
  const folder = folderWith({ "t.xlsx": workbook(sheets) });
  expect((await listMortality("t.xlsx", { folder })).tables).toHaveLength(1);
  expect(said(await loadText(workbook(sheets), "", "t.xlsx"))).toMatch(/"survivors" are left out, having too few ages/);
  expect((await loadText(workbook(sheets), "#sheet=notes", "t.xlsx")).living).toEqual(Float64Array.of(900, 500, 40));
});

describe("look-alikes", () => {
  test("expectations of life in months are refused", async () => {
    await expect(loadText(column("2030", ({ e }) => (12 * e).toFixed(1)))).rejects.toThrow(/expectations of life/);
  });

  test("a sum insured among the heads is no unit", async () => {
    const premiums = column("500000,1000000", ({ q }) => [5e5, 1e6].map((sum) => (sum * q).toFixed(2)));
    await expect(loadText(premiums, "#column=1000000,kind=qx")).rejects.toThrow(/outside 0 to 1/);
  });

  test("the durations of a select table with no ultimate column are not life tables", async () => {
    const durations = ({ x }) => [0.5, 0.8, 1, 1].map((share, years) => share * MEN[x + years].q);
    await expect(loadText(column("1,2,3,4", durations))).rejects.toThrow(/select rates by duration, with no ultimate/);
    const classes = ({ q }) => [0.8, 0.9, 1, 1.1].map((share) => share * q);
    expect(rateAt(await loadText(column("1,2,3,4", classes), "#group=3"), 65)).toBeCloseTo(0.01, 9);
  });

  test.each([
    ["an ape's", 45, /give no human life span/],
    ["a bird's", 7, /stop at age 7, too soon/],
  ])("%s life table is read with a warning", async (_, last, warning) => {
    const file = column("qx", ({ x }) => 0.06 * 1.03 ** x, MEN.slice(0, last + 1));
    expect(said(await loadText(file, "#close"))).toMatch(warning);
  });
});
