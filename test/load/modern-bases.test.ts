import { describe, expect, test } from "vitest";
import { formatFixed, loadMortality, value } from "../../pipeline/index.js";
import { expectNear, expectWithin } from "../support/expect-near.js";
import { hasOutside, outsidePath, readCsv } from "../support/files.js";
import { rateAt } from "../support/mortality.js";

const loaded = new Map();
function load(name) {
  const key = JSON.stringify(name);
  if (!loaded.has(key)) loaded.set(key, loadMortality(name, { folder: outsidePath("mortality") }));
  return loaded.get(key);
}
const printed = (name) => readCsv(outsidePath(`printed/${name}.csv`));
const xtbml = (number) => `xtbml/t${number}.xml`;
const MONTHLY = { frequency: 12, timing: "advance", approximation: "woolhouse" };

/** The rows whose computed figure, at the printed places or at `places`, is not the printed one. */
async function misses(rows, compute, places = undefined) {
  const missed = [];
  for (const row of rows) {
    const computed = formatFixed(await compute(row), places ?? row.printed.split(".")[1].length);
    if (Number(computed) !== Number(row.printed)) missed.push({ ...row, computed });
  }
  return missed;
}

describe.skipIf(!hasOutside)("published figures on select and generational mortality", () => {
  // The Society's numbers for the women's tables. The men's are each one more.
  const EMPLOYEES = { "PubT-2010": 3387, "PubG-2010": 3397, "Pri-2012": 3531, "Pri.H-2012": 3565 };
  const SCALES = { "MP-2017": 3481, "MP-2020": 3609 };
  const SURVIVORS = 3403;

  function generational({ basis, scale, year }, sex, { retiredFrom = 62, later = EMPLOYEES[basis] + 2 } = {}) {
    const ofSex = (number) => xtbml(number + Number(sex === "male"));
    const improve = scale in SCALES ? ofSex(SCALES[scale]) : "scale-mp-2021.csv";
    return load(
      `${ofSex(EMPLOYEES[basis])}#then=${ofSex(later)},from-age=${retiredFrom},improve=${improve},base-year=${basis.slice(-4)},valued-in=${year}`,
    );
  }

  test("the Society of Actuaries' deferred annuities and expectations of life", async () => {
    const rows = printed("soa-generational").filter(({ y }) => !y);
    const missed = await misses(rows, async (row) => {
      const [table, age] = [await generational(row, row.sex), Number(row.x)];
      if (row.measure === "cohort-expectation") return value("expectation-single", { table, ages: [age] });
      const [defer, before, after] = [Math.max(0, 62 - age), Number(row.rate), Number(row.rate_after_62)];
      const annuity = value("annuity-single", { table, ages: [age], rate: after, defer, ...MONTHLY });
      return annuity * ((100 + after) / (100 + before)) ** defer;
    });
    expect([rows.length, missed]).toEqual([184, []]);
  });

  test("its joint-and-survivor annuities, by approaches 1 and 3", async () => {
    const rows = printed("soa-generational").filter(({ measure }) => /approach-[13]/.test(measure));
    const missed = await misses(rows, async (row) => {
      const retired = { retiredFrom: row.basis === "PubT-2010" ? 55 : 50 };
      const spouse = row.measure.endsWith("1") ? retired : { retiredFrom: 45, later: SURVIVORS };
      const table = [
        await generational(row, row.sex, retired),
        await generational(row, row.sex === "male" ? "female" : "male", spouse),
      ];
      const ages = [Number(row.x), Number(row.y)];
      return value("annuity-joint-and-survivor", { table, ages, rate: 5, survivor: 100, ...MONTHLY });
    });
    expect([rows.length, missed]).toEqual([32, []]);
  });

  test("the pension examples in the United States' regulations", async () => {
    const projected = { "base-year": 1994, "static-year": 2002 };
    const blend = { file: xtbml(832), improve: xtbml(923) };
    const ruling = { file: xtbml(833), improve: xtbml(924), ...projected, blend, weight: 50, round: 6 };
    const rows = printed("pension-examples");
    const missed = await misses(rows, async ({ measure, ...row }) => {
      const table = await load(row.table.startsWith("rev") ? ruling : xtbml(row.table.slice(1)));
      const [x, defer] = [Number(row.x), Number(row.defer)];
      const basis = { table, rate: row.rate.includes("/") ? row.rate : Number(row.rate), ...MONTHLY };
      const single = value("annuity-single", { ...basis, ages: [x], defer });
      if (measure.startsWith("lump-sum")) return 12 * single;
      if (measure.endsWith("in-deferment"))
        return (single * table.living[x - table.firstAge]) / table.living[x + defer - table.firstAge];
      if (!row.y) return single;
      const survivor = Number(/\d+/.exec(measure)[0]);
      const factor = single / value("annuity-joint-and-survivor", { ...basis, ages: [x, Number(row.y)], survivor });
      return measure.endsWith("half-reduction") ? (1 + factor) / 2 : factor;
    });
    expect(rows).toHaveLength(20);
    // One factor is a unit off in its last place.
    expect(missed).toMatchObject([{ printed: "0.8762", computed: "0.8763" }]);
  });

  test("AM92, from the CMI's workbook", async () => {
    const rows = printed("am92");
    const missed = await misses(rows, async (row) => {
      const [, column, since] = /^([DNRS])\[x\](\+1)?$/.exec(row.measure) ?? [];
      const select = row.source.endsWith("select") ? `,select=${since ? 1 : 0}` : "";
      const measure = column ? `commutation-${column.toLowerCase()}` : row.measure.replace(/increasing-|-due/g, "");
      const terms = {
        ...(row.term && { term: Number(row.term) }),
        ...(row.measure.endsWith("due") && { timing: "advance" }),
        ...(row.measure.startsWith("increasing") && { increase: 1 }),
      };
      const table = await load(`cmi-92-series.xls#sheet=am92,radix=10000${select}`);
      const request = { table, ages: [Number(row.x) + (since ? 1 : 0)], rate: Number(row.rate), ...terms };
      if (measure !== "endowment-assurance") return value(`${measure}-single`, request);
      return value("endowment-single", request) + value("assurance-single", request);
    });
    expect([rows.length, missed]).toEqual([35, []]);
  });

  test("the Society's copy of AM92 is seen to be keyed by attained age, and its other tables by age at selection", async () => {
    const am92 = await load(`${xtbml(2360)}#select`);
    expectWithin(value("assurance-single", { table: am92, ages: [71], rate: 4 }), 0.61093, 0.000005);
    expect(am92.adjustments.join()).toMatch(/age attained/);
    // The second rate in the row for the given age, as each file prints it.
    for (const [name, age, second] of [
      [xtbml(1076), 88, 0.05946],
      [xtbml(366), 15, 0.00067],
      ["soa-csv/t428.csv", 2, 0.00025],
    ]) {
      const { byAgeNow, firstAge, adjustments } = await load(`${name}#select`);
      const living = byAgeNow.living[age - firstAge];
      expectNear(1 - living[2] / living[1], second, 1e-9);
      expect(adjustments.join()).toMatch(/age at selection/);
    }
  });

  test("joint lives on the Standard Ultimate Life Table, where the select period is over", async () => {
    const [table, rows] = [await load("standard-select#select=2"), printed("sult-joint")];
    const missed = await misses(rows, ({ measure, rate, x, y, term }) =>
      value(measure.replace("-due", ""), {
        table,
        ages: [Number(x), Number(y)],
        rate: Number(rate),
        ...(term && { term: Number(term) }),
        ...(measure.includes("due") && { timing: "advance" }),
      }),
    );
    expect(rows.length - missed.length).toBe(399);
    for (const { printed: figure, computed } of missed)
      expectWithin(Number(computed), Number(figure), 1.01 * 10 ** -figure.split(".")[1].length);
  });

  test("a generation is read from rates by year of birth, and from rates by calendar year", async () => {
    expectWithin(rateAt(await load("france-tgh-tgf-05.xls#sheet=tgh05,valued-in=2025"), 65), 0.004382, 5e-7);
    expectWithin(rateAt(await load("netherlands-ag2022.xlsx#sex=male,born=1957"), 65), 0.0110336, 5e-8);
  });
});
