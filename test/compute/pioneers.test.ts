import { expect, test } from "vitest";
import {
  bernoulliAnnuity,
  deMoivreAnnuity,
  deMoivreJointRule,
  deMoivreTable,
  deWittAnnuity,
  deWittLastSurvivor,
  fromDeathRates,
  halleyAnnuity,
  simpsonJointRule,
  ulpianYears,
} from "../../pipeline/index.js";
import { directAnnuity, HOLDS } from "../support/direct-sum.js";
import { expectNear, expectWithin } from "../support/expect-near.js";
import { breslau } from "../support/tables.js";

test("Ulpian's scale, at both ends of each band", () => {
  const ages = [0, 19, 20, 24, 25, 29, 30, 34, 35, 39, 40, 49, 50, 54, 55, 59, 60, 90];
  expect(ages.map(ulpianYears)).toEqual([30, 30, 28, 28, 25, 25, 22, 22, 20, 20, 19, 10, 9, 9, 7, 7, 5, 5]);
});

test("de Witt: 16.0016 by half-years", () => expect(deWittAnnuity().toFixed(4)).toBe("16.0016"));

test("de Witt: one, two and all of the eight lives", () => {
  expectWithin(deWittLastSurvivor(1), 17.22, 0.005);
  expectWithin(deWittLastSurvivor(2), 20.766, 0.0005);
  expectWithin(deWittLastSurvivor(8), 23.26, 0.005);
});

test.each([
  [0, 9.42],
  [6, 10.6],
  [16, 10.593],
  [26, 10.576],
  [36, 10.164],
  [46, 9.457],
  [56, 8.148],
  [66, 6.545],
  [76, 4.558],
])("Bernoulli at %i: %d", (age, printed) => expectWithin(bernoulliAnnuity(age), printed, 0.002));

test("Halley: 13.44 at 10", () => expect(halleyAnnuity(breslau, 10).toFixed(2)).toBe("13.44"));

test.each([-1, 0, 5])("de Moivre's closed form is exact on equal decrements, at %d per cent", (rate) =>
  expectNear(deMoivreAnnuity(40, rate), directAnnuity(HOLDS.single, { table: deMoivreTable(86), ages: [40], rate })),
);

test("de Moivre's rule is exact for lives that die off geometrically", () => {
  const table = [0.3, 0.2, 0.25].map((rate) => fromDeathRates(0, Array(150).fill(rate)));
  for (const lives of [table.slice(0, 2), table]) {
    const singles = lives.map((one) => directAnnuity(HOLDS.single, { table: one, ages: [0], rate: 5 }));
    expectNear(
      deMoivreJointRule(singles, 5),
      directAnnuity(HOLDS.joint, { table: lives, ages: lives.map(() => 0), rate: 5 }),
    );
  }
});

test("Simpson's rule, worked by arithmetic: 8 + ½·8·(10 − 8)/10", () => expectNear(simpsonJointRule(10, 8), 8.8));
