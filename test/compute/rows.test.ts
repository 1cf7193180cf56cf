import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { plainWorkspace, vectorWorkspace } from "../../pipeline/compute/row-kernel.js";
import assembled from "../../pipeline/compute/row-kernel.json" with { type: "json" };
import { fromDeathRates, fromLiving, grid, value } from "../../pipeline/index.js";
import { assembleRowKernel } from "../../scripts/write-row-kernel.js";
import { agesIn, carlisle, northampton, SEEDED } from "../support/tables.js";

test("the assembled kernel is current (run node scripts/write-row-kernel.js)", async () =>
  expect(assembled).toEqual(await assembleRowKernel()));

test("the vector loops give the bits of the plain ones, and touch nothing beyond their row", () => {
  const [vector, plain] = [vectorWorkspace(96), plainWorkspace(96)];
  const number = fc.double({ min: -1e3, max: 1e3, noNaN: true });
  const check = (numbers, count, a, b, c) => {
    const calls = { stepRow: [a, b, c, 72], addRow: [a, c], fillRow: [b, 49, c, 72], divideRow: [50] };
    for (const [loop, rest] of Object.entries(calls)) {
      const [ours, theirs] = [vector, plain].map((space) => {
        space.numbers.set(numbers);
        return { signs: space[loop](25, count, ...rest), numbers: space.numbers.slice(0, 96) };
      });
      expect(ours.numbers).toEqual(theirs.numbers);
      if (loop === "fillRow" && theirs.numbers.subarray(25, 25 + count).some((one) => one < 0))
        expect(ours.signs * theirs.signs).not.toBe(0);
    }
  };
  const numbers = fc.array(number, { minLength: 96, maxLength: 96 });
  fc.assert(fc.property(numbers, fc.nat(20), number, number, number, check), { ...SEEDED, numRuns: 300 });
});

const short = (length) =>
  fromDeathRates(
    3,
    Array.from({ length }, (_, age) => (age % 3 === 0 ? 0 : 0.01 * age)),
  );

test.each([
  ["annuity-joint", {}],
  ["annuity-last-survivor", { term: 4, defer: 2, frequency: 12 }],
  ["annuity-reversionary", { defer: 3 }],
  ["assurance-joint", { term: 1, frequency: 12 }],
  ["assurance-contingent-second", { term: 2 }],
  ["premium-last-survivor", { term: 3, defer: 1 }],
  ["irs-annuity-last-survivor", {}],
])("a grid of %s %o has the very bits of each value, whatever was worked before it", (measure, terms) => {
  for (const table of [
    [short(12), short(7)],
    [short(4), short(9)],
    [short(0), short(1)],
  ]) {
    // This leaves infinities where the next grid is worked.
    grid("annuity-joint", { table: carlisle, rate: -99.9999 });
    const { at } = grid(measure, { table, rate: 4, ...terms });
    for (const x of agesIn(table[0]))
      for (const y of agesIn(table[1]))
        expect(at(x, y)).toBe(value(measure, { table, rate: 4, ages: [x, y], ...terms }));
  }
});

test.each(["annuity-joint", "assurance-last-survivor"])("so has a grid of %s on three lives", (measure) => {
  const table = [short(6), short(9), short(4)];
  const { at } = grid(measure, { table, rate: 4, frequency: 4 });
  for (const x of agesIn(table[0]))
    for (const y of agesIn(table[1]))
      for (const z of agesIn(table[2]))
        expect(at(x, y, z)).toBe(value(measure, { table, rate: 4, frequency: 4, ages: [x, y, z] }));
});

test("a grid is its caller's own, and later grids leave it alone", () => {
  const measures = ["irs-annuity-last-survivor", "annuity-joint", "premium-joint", "annuity-apportioned-joint"];
  const kept = measures.map((measure) => {
    const { values } = grid(measure, { table: northampton, rate: 3 });
    return [values, values.slice()];
  });
  const into = new Float64Array(kept[0][0].length);
  for (const measure of measures) grid(measure, { table: northampton, rate: 5, into });
  kept.push([into, into.slice()]);
  for (const measure of measures) grid(measure, { table: northampton, rate: 6 });
  for (const [values, copy] of kept) expect(values).toEqual(copy);
});

test("a three-life grid that takes the memory of an earlier one keeps nothing of it", () => {
  const table = fromLiving(0, [4, 3, 2, 1]);
  const into = grid("annuity-last-survivor", { table, rate: 50, lives: 3, into: new Float64Array(64) }).values;
  const before = into.slice();
  const [joint, later] = [0, 9].map((rate) => grid("annuity-joint", { table, rate, lives: 3 }));
  expect(joint.values).not.toBe(later.values);
  expect([joint.at(0, 0, 0), joint.at(2, 2, 2), joint.at(0, 3, 0)]).toEqual([
    expect.closeTo((27 + 8 + 1) / 64, 14),
    1 / 8,
    0,
  ]);
  expect(into).toEqual(before);
});

test("into holds a grid's values, and is refused at another size", () => {
  const into = grid("annuity-joint", { table: carlisle, rate: 3 }).values;
  const again = grid("annuity-joint", { table: carlisle, rate: 5, into });
  expect(again.values).toBe(into);
  expect(again.at(40, 50)).toBe(value("annuity-joint", { table: carlisle, rate: 5, ages: [40, 50] }));
  expect(() => grid("annuity-single", { table: carlisle, rate: 5, into })).toThrow(
    "into must be a Float64Array of 105 numbers",
  );
});

test("without WebAssembly, a grid is the same", () => {
  const program = `
    import { grid, loadMortality } from "annuity-tables";
    const { values } = grid("premium-last-survivor", { table: await loadMortality("carlisle"), rate: 4, term: 9 });
    console.log(typeof WebAssembly, Buffer.from(values.buffer).toString("base64"));`;
  const output = execFileSync(process.execPath, ["--jitless", "--input-type=module", "-e", program], { stdio: "pipe" });
  const { values } = grid("premium-last-survivor", { table: carlisle, rate: 4, term: 9 });
  expect(String(output)).toBe(`undefined ${Buffer.from(values.buffer).toString("base64")}\n`);
});
