// Every kind of two-life grid at 100 rates, through the library's own entry, against numpy batched over the rates.
import { spawnSync } from "node:child_process";
import { grid, makehamTable } from "../dist/index.js";
import { here, timed } from "./timing.js";

const table = makehamTable({ a: 0.00022, b: 2.7e-6, c: 1.124 }, 0, 120);
const rates = Array.from({ length: 100 }, (_, step) => (step + 1) / 5);

const ROUNDS = 51;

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
    const numpy = JSON.parse(spawnSync(python, [here("numpy-grids.py"), ...inputs, name, ROUNDS], { env }).stdout);
    const gridAt = (rate) => grid(measure, { table, rate, ...terms });
    if (Math.abs(numpy.check - gridAt(rates.at(-1)).at(40, 50)) > 1e-12) throw new Error(`numpy disagrees on ${name}`);
    const into = gridAt(0).values;
    const [fresh, reusing] = [gridAt, (rate) => grid(measure, { table, rate, ...terms, into })].map((compute) =>
      Array.from({ length: ROUNDS }, () => timed(() => rates.forEach(compute)).seconds).sort((a, b) => a - b),
    );
    const [fastest, middle] = [0, ROUNDS >> 1].map((rank) => ({
      fresh: fresh[rank],
      reusing: reusing[rank],
      numpy: numpy.seconds[rank],
    }));
    return { name: name.replace("_", " "), fastest, middle };
  });
}
