import { readFileSync } from "node:fs";
import { join } from "node:path";
import { read, utils } from "@e965/xlsx";
import { strFromU8, unzipSync } from "fflate";
import { SaxesParser } from "saxes";
import { beforeAll, expect, test } from "vitest";
import { stringify } from "yaml";
import { fromLiving } from "../../pipeline/index.js";
import { succeed } from "../support/cli.js";
import { byDefinition } from "../support/definitions.js";
import { expectNear } from "../support/expect-near.js";
import { folderWith, readText } from "../support/files.js";

// SheetJS is the independent reader: it shares nothing with the writer.

const LIVING = { men: [100, 80, 50, 10], women: [100, 95, 70, 45, 5] };
const [men, women] = Object.values(LIVING).map((living) => fromLiving(60, living));
const csvOf = (living) => `age,lx\n${[...living, 0].map((alive, year) => `${60 + year},${alive}`).join("\n")}`;
const TITLE = '=1+1 <b> & "_x0041_" é';

const cwd = folderWith({
  "men.csv": csvOf(LIVING.men),
  "women.csv": csvOf(LIVING.women),
  "book.yaml": stringify({
    title: TITLE,
    tables: [
      { table: "men.csv", label: "Husband" },
      { table: "women.csv", label: "Wife" },
    ],
    rates: [4, 25, "1/2/3"],
    measures: [
      { measure: "annuity-reversionary", frequency: 12, label: "it's [a]/b" },
      { measure: "irs-remainder-single", rates: 4, places: "customary", label: "S" },
      { measure: "irs-commutation-d", rates: 50, table: "men.csv" },
      { measure: "annuity-single", rates: 4, table: "men.csv", label: "Single Life" },
      { measure: "annuity-joint", lives: 3, rates: 4, table: "men.csv" },
      { measure: "annuity-joint", lives: 3, rates: 4, table: "men.csv", "equal-ages": true },
      { measure: "irs-adjustment-end", rates: 3.2, label: "K" },
    ],
  }),
});
const bytesIn = (out) => readFileSync(join(cwd, out, "book/book.xlsx"));
let book;
const rowsOf = (name, raw = true) => utils.sheet_to_json(book.Sheets[name], { header: 1, raw });

beforeAll(async () => {
  await succeed("build book.yaml --format xlsx --jobs 1", { cwd });
  book = read(bytesIn("output"), { cellNF: true });
});

test("the contents state the basis, keep the user's text as text, and lead to every table", () => {
  const { Contents } = book.Sheets;
  expect(book.SheetNames.slice(0, 6)).toEqual(["Contents", "mortality", "mortality-y", "it's  a  b", "S", "S 2"]);
  expect(Contents.A1).toMatchObject({ t: "s", v: TITLE });
  expect(Contents.A1.f).toBeUndefined();
  expect(rowsOf("Contents").join()).toMatch(/The file men.csv.*The file women.csv.*deaths are spread evenly/s);
  expect(Object.values(Contents).flatMap((cell) => cell.l?.Target ?? [])).toEqual(
    book.SheetNames.slice(1).map((name) => `#'${name.replace("'", "''")}'!A1`),
  );
});

test("two lives stand as a grid of real numbers, at every rate", () => {
  const [, [caption], heads, ...rows] = rowsOf("it's  a  b");
  expect(caption).toMatch(/payable monthly.*The age of Wife is across the top/);
  expect(heads).toEqual(["Rate, per cent", "Age of Husband", 60, 61, 62, 63, 64]);
  expect(rows).toHaveLength(3 * 4);
  for (const [label, x, ...figures] of rows) {
    const rate = label === "1/2/3" ? { spots: [1, 1, 1, 1, 1, 2] } : label;
    for (const [column, y] of heads.slice(2).entries()) {
      const request = { table: [men, women], ages: [x, y], rate, frequency: 12 };
      expectNear(figures[column], byDefinition("annuity-reversionary", request));
    }
  }
});

test("three lives stand once each, and equal ages like a single life", () => {
  const exact = (...ages) => byDefinition("annuity-joint", { table: men, ages, rate: 4 });
  const rows = rowsOf("annuity-joint").slice(3);
  expect(rows.flatMap((row) => row.slice(3).filter(Number.isFinite))).toHaveLength(20);
  expectNear(rows.find(([, x, y]) => x === 60 && y === 61)[5], exact(60, 61, 62));
  expectNear(rowsOf(book.SheetNames.at(-2))[4][1], exact(61, 61, 61));
});

test("a cell shows the book's places, and holds just those where the volume fixes them", () => {
  const remainder = byDefinition("irs-remainder-single", { table: men, ages: [60], rate: 4 }).toFixed(5);
  expect([rowsOf("S")[3], rowsOf("S", false)[3]]).toEqual([
    [60, Number(remainder)],
    ["60", remainder],
  ]);
  expect(rowsOf("it's  a  b", false)[3][2]).toMatch(/^0\.\d{3}$/);
  // Seven significant figures of 100/1.5⁶⁰, which is 2.7e-9, take 15 places.
  expect(book.Sheets["irs-commutation-d"].B4.z).toBe(`0.${"0".repeat(15)}`);
  // Table K, as 26 CFR 20.2031-7(d)(5) prints it.
  expect(rowsOf(book.SheetNames.at(-1)).slice(4, 7)).toEqual([
    [2, 1.0079],
    [4, 1.0119],
    [12, 1.0146],
  ]);
});

test("every part is well-formed, and every table has its heads frozen", () => {
  const parts = Object.entries(unzipSync(bytesIn("output"))).map(([name, bytes]) => [name, strFromU8(bytes)]);
  for (const [, xml] of parts) new SaxesParser().write(xml).close();
  const frozen = parts.filter(([, xml]) => /<pane xSplit="[1-3]" ySplit="3" [^>]*state="frozen"/.test(xml));
  expect(frozen).toHaveLength(book.SheetNames.length - 1);
});

test("it is in the manifest, and the same bytes in another time zone", async () => {
  await succeed("build book.yaml --format xlsx --jobs 1 --out again", { cwd, env: { TZ: "Pacific/Kiritimati" } });
  expect(bytesIn("again").equals(bytesIn("output"))).toBe(true);
  expect(JSON.parse(readText(cwd, "output/manifest.json")).files).toContainEqual(
    expect.objectContaining({ path: "book/book.xlsx", group: "xlsx", bytes: bytesIn("output").length }),
  );
});

test("a table has the name that the book gives it", () => {
  expect(
    ["K", "Single Life"].map((label) => rowsOf(book.SheetNames.find((name) => name.startsWith(label)))[0][0]),
  ).toEqual([expect.stringMatching(/^Table K\b/), expect.stringMatching(/^Single Life Table\b/)]);
});
