import { expect, test } from "vitest";
import { baselineOf } from "../../pipeline/diff/baseline.js";
import { loadMortality } from "../../pipeline/index.js";
import { readOriginal } from "../../pipeline/load/originals/read-original.js";
import { collate } from "../support/collation.js";
import { folderWith } from "../support/files.js";

async function collatedLines(rows, tables = [], files = {}) {
  const folder = folderWith({ "page.csv": ["measure,rate,x,y,printed,mortality", ...rows].join("\n"), ...files });
  const source = { path: `${folder}/page.csv`, name: "page", title: "page", tables, defaults: {} };
  return collate(source, await readOriginal(source));
}

// Milne's and Price's figures at 40, each a unit off.
const MILNE = "annuity-single,5,40,,13.390,carlisle";
const PRICE = "annuity-single,5,40,,11.837,northampton";
const SHORT = { "short.csv": "age,lx\n98,4\n99,2\n100,1\n101,0", "other.csv": "age,lx\n98,5\n99,1\n100,0" };

test("each row is recomputed on the bundled table, law or file that it names", async () => {
  const rows = [MILNE, PRICE, "annuity-single,3,10,,19.87,de-moivre", "annuity-single,0,98,,0.750,short.csv"];
  const { counts, notes } = await collatedLines([...rows, "annuity-single,0,97,,1.000,short.csv"], [], SHORT);
  expect([counts.agrees, counts.rounding]).toEqual([2, 2]);
  expect(notes).toEqual(["Line 6: 97 is outside the table, which runs from 98 to 100."]);
});

test("each life may have its own table", async () => {
  const { figures } = await collatedLines(["annuity-joint,0,98,98,0.100,short.csv & other.csv"], [], SHORT);
  expect(figures[0].verdict).toBe("agrees");
});

test("a table that is given wins over the column", async () => {
  const { figures } = await collatedLines([MILNE.replace("carlisle", "lost.csv")], [await loadMortality("carlisle")]);
  expect(figures[0].computed).toBeCloseTo(13.39, 2);
});

test.each([
  ["", /line 3: nothing says which mortality/],
  ["carlile", /line 3: .*Did you mean "carlisle"/],
])("a mortality of %j is refused", (name, message) =>
  expect(collatedLines([MILNE, `annuity-single,5,41,,13.245,${name}`])).rejects.toThrow(message),
);

test("a baseline names the mortality only to tell series apart", async () => {
  const keys = async (rows) => Object.keys(baselineOf(await collatedLines(rows)).verdicts);
  const smudged = MILNE.replace("13.390", "13.3?0");
  expect(await keys([smudged])).toEqual(["annuity-single rate=5 at 40: 13.3?0"]);
  expect(await keys([smudged, PRICE])).toContain("annuity-single rate=5 mortality=carlisle at 40: 13.3?0");
});
