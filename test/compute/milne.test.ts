import { describe, expect, test } from "vitest";
import {
  amountCertain,
  annuityCertain,
  annuityCertainAmount,
  conditionalReversion,
  formatPoundsShillingsPence,
  policyValue,
  presentValueCertain,
  successiveLives,
  value,
} from "../../pipeline/index.js";
import { chanceAlive, discounted } from "../support/direct-sum.js";
import { expectNear, expectWithin } from "../support/expect-near.js";
import { projectPath, readCsv } from "../support/files.js";
import { carlisle } from "../support/tables.js";

const at5 = (...ages) => ({ table: carlisle, rate: 5, ages });
const agesOf = ({ x, y, z }) => [x, y, z].filter(Boolean).map(Number);

test("the exact values at 5 per cent", () => {
  expect(value("annuity-single", at5(40)).toFixed(5)).toBe("13.38942");
  expect(value("annuity-joint", at5(40, 50)).toFixed(5)).toBe("9.98492");
  expect(value("annuity-last-survivor", at5(40, 50)).toFixed(5)).toBe("15.06433");
  expect(value("annuity-joint", at5(50, 55, 60)).toFixed(4)).toBe("6.2808");
});

test("of his 297 printed values, 205 agree, 79 are a unit off, 9 are further and 4 are not numbers", () => {
  const counts = [0, 0, 0, 0];
  for (const row of readCsv(projectPath("tables/originals/milne-carlisle-5.csv"))) {
    const off = Math.abs(Math.round(row.printed * 1000) - Math.round(value(row.measure, at5(...agesOf(row))) * 1000));
    counts[/^\d+\.\d{3}$/.test(row.printed) ? Math.min(off, 2) : 3]++;
  }
  expect(counts).toEqual([205, 79, 9, 4]);
});

test.each(readCsv(projectPath("tables/originals/milne-worked-examples.csv")))(
  "art. $article: $measure is near $printed",
  (row) => {
    const terms = { term: row.term ? Number(row.term) : undefined, defer: Number(row.defer) };
    // His three-life annuity is 0.008 out, and the rest follow from three-place values.
    expectWithin(value(row.measure, { ...at5(...agesOf(row)), ...terms }) / row.printed, 1, row.z ? 0.002 : 0.0005);
  },
);

describe("compound interest", () => {
  test.each([
    [11, presentValueCertain, 1, { rate: 5, term: 6 }, "0.746215"],
    [12, annuityCertain, 1, { rate: 5, term: 4 }, "3.545950"],
    [13, annuityCertainAmount, 1, { rate: 5, term: 7 }, "8.142009"],
    [16, amountCertain, 100, { rate: 4, term: 20 }, "219.1123"],
    [17, presentValueCertain, 400, { rate: 5, term: 14 }, "202.0272"],
    [18, annuityCertain, 50, { rate: 5, term: 21 }, "641.06"],
    [19, annuityCertainAmount, 10.5, { rate: 4, term: 30 }, "588.89185"],
    [22, annuityCertain, 120, { rate: 3, defer: 14 }, "2644.464"],
    [23, annuityCertain, 300, { rate: 5, defer: 7, term: 14 }, "2110.44"],
    [26, amountCertain, 100, { rate: 4, term: 20, conversion: 2 }, "220.804"],
    [27, annuityCertain, 50, { rate: 5, term: 21, conversion: 2, frequency: 2 }, "645.515"],
    [128, amountCertain, 320, { rate: 4, term: 40 }, "1536.327"],
    [129, amountCertain, 320, { rate: 4, term: 40, conversion: 2 }, "1560.14"],
    [130, annuityCertain, 250, { rate: 5, term: 30 }, "3843.114"],
    [131, annuityCertain, 250, { rate: 5, term: 30, conversion: 1, frequency: 2 }, "3891.15"],
    [132, annuityCertainAmount, 120, { rate: 6, term: 20 }, "4414.27"],
    [133, annuityCertainAmount, 120, { rate: 6, term: 20, conversion: 2, frequency: 2 }, "4524.08"],
  ])("art. %i", (_, valueOfOne, sum, basis, printed) => expectWithin((sum * valueOfOne(basis)) / printed, 1, 5e-6));

  test("with no conversion the rate is effective, and instalments earn compound interest", () => {
    const payments = Array.from({ length: 360 }, (_, month) => discounted(5, (month + 1) / 12) / 12);
    expectNear(
      annuityCertain({ rate: 5, term: 30, frequency: 12 }),
      payments.reduce((a, b) => a + b),
    );
    expectNear(annuityCertain({ rate: 5, frequency: "continuous" }), 1 / Math.log(1.05));
  });

  test.each([
    [annuityCertain, { rate: -300, term: 5, conversion: 2 }, /out of range/],
    [annuityCertain, { rate: Number.NaN, term: 5, conversion: Infinity }, /out of range/],
    [annuityCertain, { rate: -99, term: 900 }, /too large/],
    [annuityCertainAmount, { rate: 900, term: 900 }, /too large/],
    [annuityCertain, { rate: 5, term: 9, growth: 2 }, /growth does not apply/],
  ])("what has no value is refused, and is never NaN (%#)", (valueOfOne, basis, message) =>
    expect(() => valueOfOne(basis)).toThrow(message),
  );

  test("art. 118: continual conversion", () =>
    expectNear(amountCertain({ rate: 5, term: 20, conversion: Infinity }), Math.E));

  test("art. 121: interest converted oftener than the annuity is paid", () =>
    expectNear(annuityCertain({ rate: 4, term: 2, conversion: 4 }), 1.01 ** -4 + 1.01 ** -8));

  test.each([
    [219.1123, "£219 2s. 3d."],
    [588.89185, "£588 17s. 10d."],
    [3891.15, "£3,891 3s. 0d."],
    [0.9999, "£1 0s. 0d."],
  ])("%d is %s", (pounds, printed) => expect(formatPoundsShillingsPence(pounds)).toBe(printed));
});

describe("reversions", () => {
  test("art. 75: a perpetuity after a life", () => expectWithin(value("reversion-single", at5(50)), 8.34, 0.001));
  test("art. 176: after the last of three", () =>
    expectWithin(value("reversion-last-survivor", at5(50, 55, 60)), 5.999, 0.009));
  test("art. 177: the rest of 70 years", () =>
    expectWithin(value("reversion-single", { ...at5(45), term: 70 }), 6.69468, 0.001));
  test("art. 178: after the survivor of two", () =>
    expectWithin(value("reversion-last-survivor", { ...at5(40, 50), term: 70 }), 4.27668, 0.002));

  test("art. 172: only if the life fails within part of the term", () => {
    const years = Array.from({ length: 30 }, (_, year) => year + 1);
    const paid = years.map((year) => discounted(5, year) * (1 - chanceAlive(carlisle, 50, Math.min(year, 10))));
    expectNear(
      conditionalReversion({ ...at5(50), within: 10, term: 30 }),
      paid.reduce((a, b) => a + b),
    );
  });
});

test("art. 100: the value of a policy, just after and just before a premium", () => {
  const policy = { ...at5(50), sumAssured: 1000, premium: 20 };
  expectWithin(policyValue(policy), 163 + 18 / 20 + 10 / 240, 0.02);
  expectNear(policyValue({ ...policy, premiumDue: true }), policyValue(policy) - 20);
});

test("art. 102: the annuity to the day of death", () =>
  expectWithin(value("annuity-apportioned-single", at5(50)), 11.859, 0.001));

test("arts. 104 to 108: the next presentation to a living", () => {
  const [whole, halved] = [false, true].map((apportioned) =>
    successiveLives({ ...at5(50), successorAges: [25], apportioned }),
  );
  expectWithin(whole[1], 6.47467, 0.001);
  expectWithin(halved[1], 6.27605, 0.001);
  expectWithin(whole[0] + whole[1], 18.135, 0.001);
  expectNear(halved[0] + halved[1], whole[0] + whole[1]);
});
