import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { beforeAll, expect, test } from "vitest";
import { succeed } from "../support/cli.js";
import { directAnnuity, HOLDS } from "../support/direct-sum.js";
import { expectWithin } from "../support/expect-near.js";
import { readCsv, readText, snapshot } from "../support/files.js";
import { readPdf } from "../support/pdf.js";
import { carlisle } from "../support/tables.js";

let cwd;
let output;
beforeAll(async () => {
  ({ cwd } = await succeed("build --jobs 2"));
  output = join(cwd, "output");
});

const linesOf = (path) => readText(output, path).trimEnd().split("\n");

test("the whole library is built, and verifies", async () => {
  const { volumes } = JSON.parse(readText(output, "manifest.json"));
  expect(volumes.map(({ name }) => name)).toEqual([
    "carlisle-three-lives",
    "irs-2010cm",
    "jones",
    "milne",
    "morgan",
    "pioneers",
    "price",
  ]);
  await succeed("verify", { cwd });
});

test("SHA256SUMS lists every other file", () => {
  const { SHA256SUMS: _, ...files } = snapshot(output);
  expect(Object.fromEntries(linesOf("SHA256SUMS").map((line) => line.split("  ").reverse()))).toEqual(files);
});

test("Price and Milne have every rate and every pair of ages", () => {
  for (const [volume, ages] of [
    ["price", 97],
    ["milne", 105],
  ]) {
    const rows = ["expectation-single", "annuity-single", "annuity-joint", "annuity-last-survivor"].map(
      (name) => linesOf(`${volume}/csv/${name}.csv`).length - 1,
    );
    expect(rows).toEqual([ages, 6 * ages, 4 * ages ** 2, 4 * ages ** 2]);
  }
  expect(linesOf("milne/csv/annuity-joint.csv").find((line) => line.startsWith("5,40,50,"))).toMatch(/,9\.98492\d$/);
  expect(linesOf("milne/csv/amount-certain.csv")).toContain("4,20,2.191123");
});

test.each(["joint", "two-of-three", "last-survivor"])(
  "three lives, %s: all 198,485 combinations, with a sample against the direct sum",
  (status) => {
    const rows = linesOf(`carlisle-three-lives/csv/annuity-${status}.csv`).slice(1);
    expect(rows).toHaveLength(198_485);
    for (const [rate, x, y, z, printed] of rows
      .filter((_, index) => index % 997 === 0)
      .map((row) => row.split(",").map(Number))) {
      expectWithin(printed, directAnnuity(HOLDS[status], { table: carlisle, rate, ages: [x, y, z] }), 5.01e-7);
    }
  },
);

test("the IRS volume has the published places", () => {
  expect(linesOf("irs-2010cm/csv/irs-annuity-single.csv")[1]).toBe("0.2,0,72.4320");
  expect(linesOf("irs-2010cm/csv/irs-remainder-last-survivor.csv").at(-1)).toBe("20,109,109,0.91667");
});

test("the pioneers stand beside the exact value, with their error", () => {
  const sixteen = readCsv(output, "pioneers/csv/bernoulli.csv").find(({ age }) => age === "16");
  expectWithin(Number(sixteen.method), 10.593, 0.001);
  expectWithin(Number(sixteen.error), sixteen.method - sixteen.exact, 0.00011);
});

test("the manifest counts a PDF's pages", async () => {
  const recorded = JSON.parse(readText(output, "manifest.json")).files.find(
    ({ path }) => path === "pioneers/pioneers.pdf",
  );
  expect((await readPdf(join(output, recorded.path))).pages).toHaveLength(recorded.pages);
});

test("a zip holds its volume's CSVs", () => {
  const zipped = unzipSync(readFileSync(join(output, "irs-2010cm/irs-2010cm-csv.zip")));
  expect(Object.keys(zipped).sort()).toEqual(readdirSync(join(output, "irs-2010cm/csv")).sort());
  for (const [name, bytes] of Object.entries(zipped))
    expect(readFileSync(join(output, "irs-2010cm/csv", name)).equals(bytes)).toBe(true);
});

test("the data package describes every CSV by its true header", () => {
  const { resources } = JSON.parse(readText(output, "datapackage.json"));
  expect(resources.map(({ path }) => path).sort()).toEqual(
    Object.keys(snapshot(output))
      .filter((path) => path.includes("/csv/"))
      .sort(),
  );
  for (const { path, schema } of resources)
    expect(schema.fields.map(({ name }) => name).join()).toBe(readText(output, path).split("\n", 1)[0]);
});

test("shards, each on one worker in another time zone and locale, join into the same bytes", async () => {
  const env = { TZ: "Pacific/Kiritimati", LC_ALL: "tr_TR.UTF-8" };
  for (const shard of [1, 2, 3]) await succeed(`build --shard ${shard}/3 --jobs 1 --out shard-${shard}`, { cwd, env });
  await succeed("join shard-3 shard-1 shard-2 --out joined", { cwd });
  expect(snapshot(join(cwd, "joined"))).toEqual(snapshot(output));
  expect([1, 2, 3].flatMap((shard) => JSON.parse(readText(cwd, `shard-${shard}/manifest.json`)).volumes)).toHaveLength(
    7,
  );
});
