import fc from "fast-check";
import { expect, test } from "vitest";
import { power } from "../../pipeline/compute/power.js";
import { formatFixed, grid } from "../../pipeline/index.js";
import { agesIn, breslau, carlisle, northampton, SEEDED } from "../support/tables.js";

test("a whole power is the double nearest to the exact one", () => {
  const check = (rate, exponent) => {
    const base = 100 / (100 + rate / 10);
    const exact = BigInt(base * 2 ** 60) ** BigInt(exponent);
    // A last bit of 1 keeps what is cut off from looking like a tie.
    const cut = Math.max(0, exact.toString(2).length - 200);
    const nearest = Number((exact >> BigInt(cut)) | (cut > 0 ? 1n : 0n)) * 2 ** (cut - 60 * exponent);
    expect(power(base, exponent)).toBe(nearest);
  };
  fc.assert(fc.property(fc.integer({ min: -400, max: 400 }), fc.nat(200), check), { ...SEEDED, numRuns: 400 });
});

test("a power that overflows is infinite, and not NaN", () => expect(power(1000, 200)).toBe(Infinity));

/** Each is a whole number over 2·l(x)·l(y), from the numbers living at the start and end of each year. */
const YEAR_OF = {
  "survivorship-probability": (x0, x1, y0, y1) => (x0 - x1) * (y0 + y1),
  "expectation-joint": (x0, x1, y0, y1) => x0 * y0 + x1 * y1,
  "expectation-last-survivor": (x0, x1, y0, y1, lx, ly) => (x0 + x1) * ly + (y0 + y1) * lx - x0 * y0 - x1 * y1,
};

test.each(Object.keys(YEAR_OF))("every true half of %s rounds up, and nothing else does", (measure) => {
  const wrong = [];
  let halves = 0;
  for (const table of [breslau, carlisle, northampton]) {
    const computed = grid(measure, { table });
    const at = (age) => table.living[age - table.firstAge] ?? 0;
    for (const x of agesIn(table).slice(20)) {
      for (const y of agesIn(table).slice(60)) {
        let above = 0;
        for (let t = 0; t < 90; t++)
          above += YEAR_OF[measure](at(x + t), at(x + t + 1), at(y + t), at(y + t + 1), at(x), at(y));
        const below = 2 * at(x) * at(y);
        for (const places of [2, 3, 4, 5]) {
          const doubled = 2 * above * 10 ** places + below;
          if (doubled % (2 * below) === 0) halves++;
          const units = (doubled - (doubled % (2 * below))) / (2 * below);
          if (Number(formatFixed(computed.at(x, y), places).replace(".", "")) !== units) wrong.push([x, y, places]);
        }
      }
    }
  }
  expect(wrong).toEqual([]);
  expect(halves).toBeGreaterThan(10);
});
