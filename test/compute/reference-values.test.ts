import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { formatFixed, grid, loadMortality, value } from "../../pipeline/index.js";
import { expectWithin } from "../support/expect-near.js";
import { hasOutside, outsidePath, projectPath, readCsv } from "../support/files.js";
import { tableFromCsv } from "../support/tables.js";

const optional = (text) => (text ? Number(text) : undefined);

const valueOfRow = (row, table) =>
  value(row.measure, {
    table,
    rate: Number(row.rate),
    ages: [row.x, row.y, row.z].filter(Boolean).map(Number),
    term: optional(row.term),
    defer: optional(row.defer),
    frequency: optional(row.frequency),
    timing: row.timing || undefined,
  });

test("the 300 values by 50-digit summation agree to 1e-10", () => {
  const table = tableFromCsv("test/reference/makeham-lx.csv");
  const rows = readCsv(projectPath("test/reference/makeham-values.csv"));
  expect(rows).toHaveLength(300);
  for (const row of rows) expectWithin(valueOfRow(row, table), Number(row.value), 1e-10);
});

describe.skipIf(!hasOutside)("other publishers' figures", () => {
  test("Dickson, Hardy and Waters' 447 are within 0.00006", async () => {
    const [table, rows] = [await loadMortality("sult"), readCsv(outsidePath("printed/sult.csv"))];
    expect(rows).toHaveLength(447);
    for (const row of rows) expectWithin(valueOfRow(row, table), Number(row.printed), 0.00006);
  });

  test.each([
    ["irs-table-s", 33_000],
    ["irs-table-r2", 610_500],
  ])("%s matches to the last digit", async (name, count) => {
    const table = await loadMortality("irs-2010cm");
    const lines = gunzipSync(readFileSync(outsidePath(`printed/${name}.csv.gz`)))
      .toString()
      .trim()
      .split(/\r?\n/)
      .slice(1);
    const grids = new Map();
    const wrong = lines.filter((line) => {
      const [measure, rate, x, y, printed] = line.split(",");
      if (!grids.has(measure + rate)) grids.set(measure + rate, grid(measure, { table, rate: Number(rate) }));
      return (
        formatFixed(
          grids.get(measure + rate).at(...[x, y].filter(Boolean).map(Number)),
          printed.split(".")[1].length,
        ) !== printed
      );
    });
    expect([lines.length, wrong]).toEqual([count, []]);
  });
});
