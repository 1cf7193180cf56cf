import { describe, expect, test } from "vitest";
import { loadMortality, value } from "../../pipeline/index.js";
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
});
