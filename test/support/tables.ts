import fc from "fast-check";
import { fromLiving } from "../../pipeline/index.js";
import { projectPath, readCsv } from "./files.js";

export const SEEDED = { seed: 1815, numRuns: 120 };

export function tableFromCsv(path) {
  const rows = readCsv(projectPath(path));
  return fromLiving(
    Number(rows[0].age),
    rows.map(({ lx }) => Number(lx)),
  );
}

export const [carlisle, northampton, breslau] = ["carlisle", "northampton", "breslau"].map((name) =>
  tableFromCsv(`tables/mortality/${name}.csv`),
);

/** Short, with many still living at the last age, so that a fault at the end of a table shows. */
export const shortTable = fc
  .tuple(
    fc.integer({ min: 0, max: 60 }),
    fc.array(fc.integer({ min: 0, max: 400 }), { maxLength: 7 }),
    fc.integer({ min: 1, max: 400 }),
  )
  .map(([firstAge, deaths, last]) =>
    fromLiving(
      firstAge,
      deaths.reduce((living, died) => [living[0] + died, ...living], [last]),
    ),
  );

export const anyRate = fc.integer({ min: -200, max: 250 }).map((tenths) => tenths / 10);

export const agesIn = (table) => Array.from(table.living, (_, index) => table.firstAge + index);

/** `count` lives, each with its own table and an age in it. */
export const someLives = (count) =>
  fc.array(fc.tuple(shortTable, fc.nat(20)), { minLength: count, maxLength: count }).map((lives) => ({
    table: lives.map(([table]) => table),
    ages: lives.map(([table, pick]) => table.firstAge + (pick % table.living.length)),
  }));

export const STATUSES = [
  ["single", 1],
  ["joint", 2],
  ["joint", 3],
  ["last-survivor", 2],
  ["last-survivor", 3],
  ["two-of-three", 3],
];

export const anyStatus = fc
  .constantFrom(...STATUSES)
  .chain(([status, count]) => someLives(count).map((lives) => ({ status, lives })));

export const anyTerms = fc.record(
  { term: fc.nat(9), defer: fc.nat(9), frequency: fc.constantFrom(1, 2, 4, 12) },
  { requiredKeys: [] },
);
