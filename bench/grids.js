// Every kind of two-life grid at 100 rates, through the library's own entry, against numpy batched over the rates.
import { spawnSync } from "node:child_process";
import { grid, makehamTable } from "../dist/index.js";
import { here, timed } from "./timing.js";

const table = makehamTable({ a: 0.00022, b: 2.7e-6, c: 1.124 }, 0, 120);
const rates = Array.from({ length: 100 }, (_, step) => (step + 1) / 5);

/** The rounds of one turn last a tenth of a second, and may all fall in a busy spell. */
const [TURNS, ROUNDS] = [5, 51];

const GRIDS = {
  joint: ["annuity-joint"],
  last_survivor: ["annuity-last-survivor"],
  reversionary: ["annuity-reversionary"],
  assurance: ["assurance-joint"],
  premium: ["premium-joint"],
  contingent: ["assurance-contingent-first"],
  monthly: ["annuity-joint", { frequency: 12 }],
  temporary: ["annuity-joint", { term: 10 }],
};

/** Seconds each way for each kind of grid, in the fastest round and the median one. Undefined where there is no numpy. */
export function gridTimes() {
  // These hold numpy to an older, slower kernel.
  const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...env } = process.env;
  const python = ["/usr/bin/python3", "python3"].find((name) => spawnSync(name, ["-c", "import numpy"]).status === 0);
  if (!python) return undefined;
  return Object.entries(GRIDS).map(([name, [measure, terms]]) => {
    const inputs = [[...table.living], rates].map((numbers) => JSON.stringify(numbers));
    const gridAt = (rate) => grid(measure, { table, rate, ...terms });
    const into = gridAt(0).values;
    const ours = (compute) => Array.from({ length: ROUNDS }, () => timed(() => rates.forEach(compute)).seconds);
    const turns = Array.from({ length: TURNS }, () => {
      const numpy = JSON.parse(spawnSync(python, [here("numpy-grids.py"), ...inputs, name, ROUNDS], { env }).stdout);
      if (Math.abs(numpy.check - gridAt(rates.at(-1)).at(40, 50)) > 1e-12)
        throw new Error(`numpy disagrees on ${name}`);
      return {
        numpy: numpy.seconds,
        fresh: ours(gridAt),
        reusing: ours((rate) => grid(measure, { table, rate, ...terms, into })),
      };
    });
    const ranked = (way, rank) => turns.flatMap((turn) => turn[way]).sort((a, b) => a - b)[rank];
    const [fastest, middle] = [0, (TURNS * ROUNDS) >> 1].map((rank) => ({
      fresh: ranked("fresh", rank),
      reusing: ranked("reusing", rank),
      numpy: ranked("numpy", rank),
    }));
    return { name: name.replace("_", " "), fastest, middle };
  });
}
