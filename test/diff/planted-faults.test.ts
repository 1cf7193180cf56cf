import fc from "fast-check";
import { expect, test } from "vitest";
import { collatedText, figureAt } from "../support/collation.js";
import { directAnnuity, HOLDS } from "../support/direct-sum.js";
import { carlisle, northampton } from "../support/tables.js";

/** Works a difference backward as an old computer did, keeping three places, with a slip if one is planted. */
function workedByRecursion(rate, difference, slip) {
  const { living } = carlisle;
  const column = [];
  for (let x = 104 - difference, older = 0; x >= 0; x--) {
    const chance = ((living[x + 1] ?? 0) / living[x]) * ((living[x + difference + 1] ?? 0) / living[x + difference]);
    older = Number(((chance * (1 + older)) / (1 + rate / 100) + (x === slip?.age ? slip.size : 0)).toFixed(3));
    column[x] = older.toFixed(3);
  }
  return column;
}

const asOriginal = (rate, difference, column) =>
  `measure,rate,x,y,printed\n${column.map((printed, x) => `annuity-joint,${rate},${x},${x + difference},${printed}`).join("\n")}`;

const size = fc
  .tuple(fc.integer({ min: 5, max: 900 }), fc.constantFrom(1, -1))
  .map(([units, sign]) => (units * sign) / 1000);
const plantings = fc.sample(
  fc.record({
    rate: fc.integer({ min: 3, max: 6 }),
    difference: fc.nat(25),
    ages: fc.uniqueArray(fc.nat(65), { minLength: 3, maxLength: 3 }),
    sizes: fc.tuple(size, size),
  }),
  { seed: 1788, numRuns: 200, unbiased: true },
);

test("at least 96 in 100 planted faults are named rightly, with next to no false alarms", async () => {
  let [named, falseAlarms, sound] = [0, 0, 0];
  for (const { rate, difference, ages, sizes } of plantings) {
    const [slipped, misprinted, smudged] = ages;
    const column = workedByRecursion(rate, difference, { age: slipped, size: sizes[0] });
    column[misprinted] = (Number(column[misprinted]) + sizes[1]).toFixed(3);
    column[smudged] = column[smudged].replace(/\d$/, "?");
    const collation = await collatedText(asOriginal(rate, difference, column));
    named += ["slip", "misprint", "unreadable"].filter(
      (verdict, index) => figureAt(collation, ages[index], ages[index] + difference).verdict === verdict,
    ).length;
    const others = collation.figures.filter((figure) => !ages.includes(figure.ages[0]));
    falseAlarms +=
      others.filter(({ verdict }) => !["agrees", "rounding", "carried"].includes(verdict)).length +
      collation.findings.length;
    sound += others.length;
  }
  console.log(
    `${named} of ${3 * plantings.length} planted faults named; ${falseAlarms} false alarms in ${sound} sound figures`,
  );
  expect(named / (3 * plantings.length)).toBeGreaterThanOrEqual(0.96);
  expect(falseAlarms / sound).toBeLessThan(0.001);
});

test("a table with no fault but rounded working raises no alarm at all", async () => {
  for (const { rate, difference } of plantings.slice(0, 60)) {
    const { counts, findings } = await collatedText(asOriginal(rate, difference, workedByRecursion(rate, difference)));
    expect([counts.slip + counts.misprint + counts.unexplained, findings]).toEqual([0, []]);
  }
});

test("a table cut short is reported as truncated", async () => {
  const column = Array.from({ length: 90 }, (_, x) =>
    directAnnuity(HOLDS.joint, { table: carlisle, ages: [x, x + 5], rate: 4 })
      .toFixed(9)
      .slice(0, -6),
  );
  expect((await collatedText(asOriginal(4, 5, column))).findings).toMatchObject([{ kind: "truncated" }]);
});

test.each([
  ["carlisle", carlisle],
  ["northampton", northampton],
])("differences interpolated on the %s table are reported", async (name, table) => {
  const exact = (x, difference) => directAnnuity(HOLDS.joint, { table, ages: [x, x + difference], rate: 4 });
  const rows = Array.from({ length: 16 }, (_, difference) => {
    const [below, part] = [difference - (difference % 5), (difference % 5) / 5];
    return Array.from(
      { length: 60 },
      (_, x) =>
        `${x + 10},${x + 10 + difference},${((1 - part) * exact(x + 10, below) + part * exact(x + 10, below + 5)).toFixed(3)}`,
    );
  });
  const { findings } = await collatedText(`x,y,4\n${rows.flat().join("\n")}`, { measure: "annuity-joint" }, name);
  expect(findings).toMatchObject([{ kind: "interpolated", message: expect.stringContaining("multiples of 5") }]);
});

test("a slip in every difference is not taken for interpolation", async () => {
  const pages = Array.from({ length: 16 }, (_, difference) =>
    asOriginal(5, difference, workedByRecursion(5, difference, { age: 20 + 3 * difference, size: 0.2 })),
  );
  const { findings, counts } = await collatedText(pages.join("\n"));
  expect([findings, counts.slip]).toEqual([[], 16]);
});

test("figures that are simply wrong are left unexplained", async () => {
  const { figures } = await collatedText("age,5\n30,17.123\n31,9.871\n32,21.004\n33,3.456\n34,11.902", {
    measure: "annuity-single",
  });
  expect(figures.map(({ verdict }) => verdict)).toEqual(Array(5).fill("unexplained"));
});
