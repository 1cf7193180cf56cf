import { expect, test } from "vitest";
import { loadMortality } from "../../pipeline/index.js";
import { folderWith } from "../support/files.js";
import { csv, loadText, madeUpRows, rateAt } from "../support/mortality.js";

const MEN = madeUpRows();
const said = ({ warnings }) => warnings.join("\n");
const numbered = (heads, first, rows, figure = ({ q }) => q) =>
  csv(heads, rows, (row, at) => `${first + at},${figure(row)}`);

test.each([
  ["R's row names", numbered('"","qx"', 1, MEN)],
  ["an id", numbered("id,lx", 1, MEN, ({ l }) => l)],
  ["decimals", numbered(",qx", 1, MEN).replace(/^\d+/gm, "$&.0")],
  ["no heads", numbered([], 1, MEN)],
])("rows that are numbered from 1 at birth, under %s, are given ages from 0", async (_, file) => {
  const table = await loadText(file);
  expect(rateAt(table, 65)).toBeCloseTo(0.01, 9);
  expect(said(table)).toMatch(/count the rows from 1, but the first rate is that of infancy/);
  expect(rateAt(await loadText(file, "#first-age=1"), 66)).toBeCloseTo(0.01, 9);
});

test("one table that counts from 1 does not move the ages of another", async () => {
  const file = [numbered(["First", "t,qx"], 1, MEN), numbered(["Second", "t,qx"], 20, MEN.slice(20))].join("\n");
  expect(rateAt(await loadText(file, "#group=second"), 65)).toBeCloseTo(0.01, 9);
  expect(said(await loadText(file, "#group=first"))).toMatch(/stands at age 1/);
});

test("explain gives the reason for new ages", async () => {
  const decisions = [];
  const folder = folderWith({ "t.csv": numbered(",qx", 1, MEN) });
  await loadMortality("t.csv", { folder, explain: (decision) => decisions.push(decision) });
  expect(decisions.filter(({ threshold }) => threshold.includes("infantPeak"))).toMatchObject([
    { place: "column 1", passed: true },
  ]);
});

test("ages that a head names are kept, with a notice if birth seems to stand at 1", async () => {
  const file = numbered("age,qx", 1, MEN);
  const table = await loadText(file);
  expect(rateAt(table, 66)).toBeCloseTo(0.01, 9);
  expect(said(table)).toMatch(/stands at age 1.*age-rating=1/);
  expect(rateAt(await loadText(file, "#age-rating=1"), 65)).toBeCloseTo(0.01, 9);
});

test.each([
  ["t", 0],
  ["Year", 1],
  ["", 0],
])("numbers under %j that count from %i for a life of 30 get a notice", async (head, first) => {
  const file = numbered(`${head},qx`, first, MEN.slice(30));
  expect(said(await loadText(file))).toMatch(/are taken for ages, though no head says so.*first-age=/);
  const mended = await loadText(file, "#first-age=30");
  expect(rateAt(mended, 65)).toBeCloseTo(0.01, 9);
  expect(said(mended)).not.toMatch(/taken for ages/);
});

test("numbered rows whose first rate is missing get a notice", async () => {
  const file = numbered(",qx", 1, MEN, ({ x, q }) => (x ? q : "NA"));
  expect(said(await loadText(file))).toMatch(/are taken for ages, though no head says so/);
});

test.each([
  ["infant deaths at 0", numbered("t,qx", 0, MEN)],
  ["a start at 20", numbered("t,qx", 20, MEN.slice(20))],
  ["a head", numbered("age,qx", 1, MEN.slice(1))],
])("ages that are borne out by %s need no notice", async (_, file) => {
  expect((await loadText(file)).warnings).toEqual([]);
});
