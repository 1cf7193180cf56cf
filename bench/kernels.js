// The two inner loops, against their plain rivals in this same process.
import { spawnSync } from "node:child_process";
import { stringify } from "csv-stringify/sync";
import { importSource } from "../scripts/import-source.js";
import { fastestOf, here, timed } from "./timing.js";

const { jointAnnuityGrid, makehamTable, agesOf, survivalRates, GridCsvWriter } = await importSource(`
  export { jointAnnuityGrid } from "./compute/joint-annuity-grid.ts";
  export { makehamTable } from "./compute/laws.ts";
  export { agesOf, survivalRates } from "./compute/life-table.ts";
  export { GridCsvWriter } from "./render/csv/grid-csv.ts";`);

const table = makehamTable({ a: 0.00022, b: 2.7e-6, c: 1.124 }, 0, 120);
const [survival, ages] = [survivalRates(table), agesOf(table)];
const gridAt = (rate) => jointAnnuityGrid(survival, survival, 100 / (100 + rate));

/** A million rows each way, which must be the same bytes. */
export function csvRatio() {
  const grids = Array.from({ length: 69 }, (_, rate) => gridAt(rate));
  let [ours, theirs] = [];
  const [tuned, plain] = fastestOf(
    3,
    () =>
      timed(() => {
        ours = [];
        const writer = new GridCsvWriter({ ages: [ages, ages] }, 6, (chunk) => ours.push(Buffer.from(chunk)));
        for (const [rate, values] of grids.entries()) writer.grid(values, [table, table], rate);
        writer.flush();
      }),
    () =>
      timed(() => {
        const rowsAt = (values, rate) =>
          ages.flatMap((x) => ages.map((y) => [rate, x, y, values[x * ages.length + y].toFixed(6)]));
        theirs = grids.map((values, rate) => Buffer.from(stringify(rowsAt(values, rate))));
      }),
  );
  if (!Buffer.concat(ours).equals(Buffer.concat(theirs))) throw new Error("the two CSV writers disagree");
  return { tuned: tuned.seconds, plain: plain.seconds };
}

/** Undefined where there is no numpy. Both sides allocate a new 121 by 121 grid each time. */
export function gridRatio() {
  const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...env } = process.env;
  const run = (python) =>
    spawnSync(python, [here("numpy-grid.py"), JSON.stringify([...survival])], { encoding: "utf8", env });
  const python = ["/usr/bin/python3", "python3"].find((candidate) => run(candidate).status === 0);
  if (!python) return undefined;
  const numpy = JSON.parse(run(python).stdout);
  if (Math.abs(numpy.check - gridAt(5)[40 * ages.length + 50]) > 1e-12) throw new Error("numpy disagrees");
  const [{ seconds }] = fastestOf(30, () =>
    timed(() => {
      for (let repeat = 0; repeat < 200; repeat++) gridAt(5);
    }),
  );
  return { tuned: seconds / 200, plain: numpy.seconds };
}
