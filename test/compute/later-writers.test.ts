import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  assuranceWithReturn,
  competingChances,
  contingentEndowmentAssurance,
  deferredAnnuityWithReturn,
  endowmentWithReturn,
  fromLiving,
  loadedPremium,
  termAssuranceByColumns,
  value,
  withExtraRisk,
  withSecondDecrement,
} from "../../pipeline/index.js";
import {
  chanceAlive,
  directAnnuity,
  directAssurance,
  directContingent,
  discounted,
  expectedPayment,
  HOLDS,
} from "../support/direct-sum.js";
import { expectNear, expectWithin } from "../support/expect-near.js";
import { projectPath, readCsv } from "../support/files.js";
import { anyRate, carlisle, northampton, SEEDED, someLives } from "../support/tables.js";

describe("Morgan, 1788", () => {
  const rows = readCsv(projectPath("tables/originals/morgan-northampton-1788.csv"));
  const per100 = ({ measure, rate, x, y }) =>
    100 * value(measure, { table: northampton, rate: Number(rate), ages: [Number(x), Number(y)] });

  test("problem I: 384 of his 414 probabilities agree to the last digit", () => {
    const probabilities = rows.filter(({ measure }) => measure === "survivorship-probability");
    expect([
      probabilities.length,
      probabilities.filter((row) => per100(row).toFixed(2) === row.printed.replace(" ", ".")).length,
    ]).toEqual([414, 384]);
  });

  test("problem II: £100 on the death of A at 10 or 50, if B at 30 or 80 survives", () => {
    const examples = rows.filter(({ rate, x, y }) => rate === "3" && ["10,30", "50,80"].includes(`${x},${y}`));
    expect(examples).toHaveLength(2);
    for (const row of examples) expectWithin(per100(row), Number(row.printed), 0.005);
  });

  test("problem III: at equal ages, half the reversion after the longest life", () => {
    const request = { table: northampton, rate: 3, ages: [40, 40] };
    const [perpetuity, longest] = [1 / 0.03, directAnnuity(HOLDS["last-survivor"], request)];
    expectNear(value("assurance-contingent-second", request), ((perpetuity - longest) * 0.03) / 1.03 / 2);
  });
});

describe("Otter, 1859", () => {
  test("the term assurance by commutation columns equals the direct sum", () => {
    fc.assert(
      fc.property(someLives(2), anyRate, fc.integer({ min: 1, max: 10 }), (lives, rate, term) => {
        const request = { ...lives, rate, term };
        const { single, annual } = termAssuranceByColumns(request);
        expectNear(single, directAssurance(HOLDS.joint, request));
        expectNear(annual, single / directAnnuity(HOLDS.joint, { ...request, timing: "advance" }));
      }),
      SEEDED,
    );
  });

  test("it keeps its digits at a steeply negative rate", () => {
    const request = { table: carlisle, ages: [10], rate: -40, term: 2 };
    expectNear(termAssuranceByColumns(request).single, directAssurance(HOLDS.single, request));
  });

  test("his equation (10) holds only with the sign of its last term changed", () => {
    const column = (name, years) =>
      value(`commutation-${name}-joint`, { table: carlisle, rate: 4, ages: [40 + years, 50 + years] });
    const withSign = (sign) =>
      ((column("n-next", -1) - column("n-next", 9)) / 1.04 - column("n-next", 0) + sign * column("n-next", 10)) /
      column("d", 0);
    expectNear(withSign(1), directAssurance(HOLDS.joint, { table: carlisle, rate: 4, ages: [40, 50], term: 10 }));
    expect(withSign(-1)).toBeLessThan(0);
  });
});

describe("Makeham, 1866", () => {
  const life = { table: carlisle, rate: 4, ages: [40] };

  test("the loaded premium at 40 is 3.088 without the extra risk and 4.999 with it", () => {
    const premium = (table) => (100 * loadedPremium(value("premium-single", { ...life, table }), 30)).toFixed(3);
    expect([premium(carlisle), premium(withExtraRisk(carlisle, 1 - 1.04 / 1.06))]).toEqual(["3.088", "4.999"]);
  });

  test("a second decrement acts as a joint life of the same age", () => {
    const table = withSecondDecrement(carlisle, northampton);
    expectNear(
      value("annuity-single", { ...life, table }),
      directAnnuity(HOLDS.joint, { table: [carlisle, northampton], rate: 4, ages: [40, 40] }),
    );
  });

  test.each(["joint", "last-survivor"])("on the %s of two, each life withdraws by itself", (status) => {
    const [ages, rate, defer] = [[40, 50], 4, 10];
    const table = ages.map((age) =>
      fromLiving(
        age,
        [...carlisle.living.slice(age)].map((alive, year) => alive * 0.95 ** Math.min(year, defer)),
      ),
    );
    const returned = directAssurance(HOLDS[status], { table, ages, rate, term: defer });
    expectNear(
      deferredAnnuityWithReturn({ table: carlisle, ages, rate, defer, status, withdrawal: 0.05 }),
      directAnnuity(HOLDS[status], { table, ages, rate, defer }) / (1 - returned),
    );
  });

  test("a fractional age is refused only with withdrawals", () => {
    const contract = { ...life, ages: [40.5], defer: 10 };
    const returned = directAssurance(HOLDS.single, { ...contract, defer: 0, term: 10 });
    expectNear(deferredAnnuityWithReturn(contract), directAnnuity(HOLDS.single, contract) / (1 - returned));
    expect(() => deferredAnnuityWithReturn({ ...contract, withdrawal: 0.05 })).toThrow(/whole ages/);
  });

  test("the three outcomes of a year", () => {
    const { remains, dies, withdraws } = competingChances(0.2, 0.1);
    expect([remains, dies, withdraws].map((chance) => chance.toFixed(2))).toEqual(["0.72", "0.19", "0.09"]);
  });

  test("the deferred annuity with return of premium is his formula, on a table with withdrawals only while deferred", () => {
    const table = fromLiving(
      40,
      [...carlisle.living.slice(40)].map((alive, year) => alive * 0.95 ** Math.min(year, 10)),
    );
    const d = (age) => (table.living[age - 40] ?? 0) * discounted(4, age);
    const n = (age) => (age > 104 ? 0 : d(age + 1) + n(age + 1));
    const formula = n(50) / ((n(39) - n(49)) * (1 - 1 / 1.04) + d(50));
    expectNear(deferredAnnuityWithReturn({ ...life, defer: 10, withdrawal: 0.05 }), formula);
    expect(formula).toBeLessThan(deferredAnnuityWithReturn({ ...life, defer: 10 }));
  });
});

describe("the letter after Otter's: what is paid in, less the loading, buys the benefit and its own return", () => {
  const life = { table: carlisle, rate: 3, ages: [30] };
  const years = (count) => Array.from({ length: count }, (_, year) => year + 1);
  const diesIn = (year) =>
    discounted(3, year) * (chanceAlive(carlisle, 30, year - 1) - chanceAlive(carlisle, 30, year));
  const returned = (count, premiumsBy) =>
    years(count).reduce((total, year) => total + premiumsBy(year) * diesIn(year), 0);

  test("no. 1: an endowment", () => {
    const { single, annual } = endowmentWithReturn({ ...life, term: 20, loading: 10 });
    const endowment = discounted(3, 20) * chanceAlive(carlisle, 30, 20);
    expectNear(single / 1.1, endowment + returned(20, () => single));
    expectNear(
      (annual / 1.1) * directAnnuity(HOLDS.single, { ...life, term: 20, timing: "advance" }),
      endowment + returned(20, (year) => year * annual),
    );
  });

  test("no. 2: a whole-life assurance", () => {
    const premium = assuranceWithReturn({ ...life, loading: 10 });
    expectNear(
      (premium / 1.1) * directAnnuity(HOLDS.single, { ...life, timing: "advance" }),
      returned(80, (year) => 1 + year * premium),
    );
    expect(() => assuranceWithReturn({ ...life, rate: 0 })).toThrow(/no premium is enough/);
  });

  test("no. 3: an endowment assurance that needs another life", () => {
    const request = { ...life, ages: [30, 50], term: 15 };
    const single = directContingent("first", request) + discounted(3, 15) * expectedPayment(request, 15, HOLDS.joint);
    expectNear(contingentEndowmentAssurance(request).single, single);
    expectNear(
      contingentEndowmentAssurance(request).annual,
      single / directAnnuity(HOLDS.joint, { ...request, timing: "advance" }),
    );
  });
});
