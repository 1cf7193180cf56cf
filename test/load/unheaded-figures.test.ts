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

test.each([
  ["male", 100, ["t.csv#per=100000"]],
  ["rate", 79, ["t.csv#per=100000,extend"]],
  ["male", 79, []],
])("whole numbers under %s, to age %i, are offered as %j", async (head, last, offers) => {
  const file = column(head, ({ q }) => Math.round(1e5 * q), MEN.slice(0, last + 1));
  expect(await offersOf(loadText(file))).toEqual(offers);
});

test("deaths as observed are read with a warning", async () => {
  const deaths = (times) => column("Deaths", ({ d }) => (times * d).toFixed(2), MEN);
  expect(said(await loadText(deaths(1.3)))).toMatch(/add up to no round number/);
  expect(said(await loadText(deaths(1)))).not.toMatch(/round number/);
});

test.each([
  ["p", ({ q }) => q, "q(x)"],
  ["qx", ({ p }) => p, "p(x)"],
  ["Prob_Die", ({ x, q }) => (x < 100 ? q : 1), "q(x)"],
  ["Survival rate", ({ l }) => l / 1000, "l(x)"],
])("the head %s is set aside where the figures are human only as another function", async (head, figure, read) => {
  const table = await loadText(column(head, figure));
  expect([table.column, rateAt(table, 65)]).toEqual([read, expect.closeTo(0.01, 9)]);
  expect(said(table)).toContain(`as ${read}`);
});

test("survival to the end of each year does not displace q(x)", async () => {
  const table = await loadText(column("qx,survival", ({ q, l, d }) => [q, (l - d) / 1e5]));
  expect([table.column, rateAt(table, 65)]).toEqual(["q(x)", expect.closeTo(0.01, 9)]);
  expect(said(table)).toMatch(/"survival"\) are left out/);
});

describe("columns do not tie by chance", () => {
  test("where their unit is unknown", async () => {
    const file = column("NS,SM", ({ q }) => [1500, 2200].map((per) => (per * q).toFixed(2)), OPEN.slice(18));
    expect(await offersOf(loadText(file))).toEqual(["t.csv#group=ns,per=1000", "t.csv#group=sm,per=1000"]);
  });

  test("where one is the other in another unit", async () => {
    const file = column("aa,bb", ({ q }) => [q.toFixed(5), (1e4 * q).toFixed(1)], MEN.slice(25, 56));
    expect((await loadText(file, "#group=aa,close")).column).toBe("q(x)");
  });
});

test("rates that climb past 1 are m(x), and so are those of the other years", async () => {
  const rows = MEN.slice(60, 110);
  const file = column("2020,2050", ({ m }) => [1.3 * m, m], rows);
  const table = await loadText(file, "#year=2050");
  expect([table.column, rateAt(table, 65)]).toEqual(["m(x)", expect.closeTo(0.01, 9)]);
  expect(said(table)).toMatch(/Some rates pass 1/);
});

test("zeros after the last age of a table of active lives are no rates", async () => {
  const file = column("qx", ({ x, q }) => (x > 80 ? 0 : q));
  const table = await loadText(file, "#close");
  expect([table.living.length, said(table)]).toEqual([82, expect.stringMatching(/after age 80 are all 0/)]);
});

describe("rates at every fifth age", () => {
  const fives = (last) => MEN.filter(({ x }) => x >= 20 && x <= last && x % 5 === 0);

  test("that end in 1 are offered as for one year", async () => {
    expect(await offersOf(loadText(column("aa", ({ q }) => q, fives(110))))).toEqual(["t.csv#interpolate=yearly"]);
  });

  test("that nothing names may be for their own ages or for groups", async () => {
    const offers = await offersOf(loadText(column("aa", ({ q }) => q, fives(100))));
    expect(offers).toEqual(["t.csv#interpolate=yearly", "t.csv#interpolate,kind=mx"]);
  });

  test("that set infancy apart are for groups, though they end in 1", async () => {
    const groups = OPEN.filter(({ x }) => x === 1 || x % 5 === 0);
    const file = column("aa", ({ x, q }) => (x === 100 ? 1 : q), groups);
    expect(await offersOf(loadText(file))).toEqual(["t.csv#interpolate,kind=mx"]);
  });

  test("that stop at 65 are judged by the ages that they have", async () => {
    const light = column("qx", ({ q }) => q / 3, fives(65));
    expect(await offersOf(loadText(light))).toEqual(["t.csv#interpolate=yearly,extend"]);
  });
});

test("deaths over population are m(x), in the unit that the ratio shows", async () => {
  const counts = ({ x, m }) => [(m * (9e5 - x * 800)).toFixed(2), 9e5 - x * 800, x < 100 ? (1e5 * m).toFixed(3) : 1e5];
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
    ["Death rate (Central African Republic)", "t.csv"],
    ["1950", "tablaMX.csv"],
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

test("rates at half-yearly ages get a warning that they may be for half a year", async () => {
  const file = csv("age,qx", OPEN.slice(60), ({ x, q }) => [`${x},${q / 2}`, `${x}.5,${q / 2}`]).replace(/\n.*$/, "");
  expect(said(await loadText(file))).toMatch(/The ages go by parts of a year/);
});

test("a generation may be held at its radix until it is first observed", async () => {
  const file = column("aa", ({ x, l }) => (x < 70 ? 1e5 : (1e5 * l) / MEN[70].l), MEN);
  const table = await loadText(file);
  expect(rateAt(table, 80)).toBeCloseTo(MEN[80].q, 9);
  expect(said(table)).toMatch(/No one dies before age 70/);
});

describe("look-alikes", () => {
  test("a head for factors of improvement also covers the other sex beside it", async () => {
    const heads = [",Tabla base qx,,Factor de mejora de qx,", "Edad,Hombres,Mujeres,Hombres,Mujeres"];
    const file = csv(heads, MEN, ({ x, q }) => [x, 1000 * q, 600 * q, q / 50, q / 40].join());
    expect(await offersOf(loadText(file))).toEqual(["t.csv#sex=male,per=1000", "t.csv#sex=female,per=1000"]);
  });

  test("deaths over population are doubted where every row names one cause", async () => {
    const counts = (cause) =>
      column("Cause,Deaths,Population,Crude", ({ m }) => [cause, 1e6 * m, 1e6, 1e5 * m], MEN.slice(0, 85));
    await expect(loadText(counts("Lung cancer"), "#close")).rejects.toThrow(
      /the words around the figures say "cancer"/,
    );
    expect((await loadText(counts("All"), "#close")).column).toBe("m(x) per 100,000");
  });

  test("unheaded rates that stop before old age are read with a warning", async () => {
    const warningsTo = async (last) =>
      said(
        await loadText(
          column("aa", ({ q }) => q, MEN.slice(20, last)),
          "#close",
        ),
      );
    expect(await warningsTo(70)).toMatch(/may be rates of something else/);
    expect(await warningsTo(90)).not.toMatch(/something else/);
  });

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
