import { describe, expect, test } from "vitest";
import { range } from "../../pipeline/collections.js";
import { MEASURES } from "../../pipeline/compute/measures/index.js";
import { tally } from "../../pipeline/diff/phrases.js";
import { canBeValued } from "../../pipeline/diff/recompute.js";
import { fromLiving, scaleMortality, segmentRates, value } from "../../pipeline/index.js";
import { accusationsIn, collate, collatedRows, faultsIn, figureAt } from "../support/collation.js";
import { directAnnuity, directAssurance, HOLDS } from "../support/direct-sum.js";
import { oldBook } from "../support/old-book.js";
import { carlisle } from "../support/tables.js";

const SINGLE = { measure: "annuity-single", rate: 4 };
const every = (step, first, last) => range(0, (last - first) / step).map((index) => first + step * index);
const annuityAt = (x, more = {}) => directAnnuity(HOLDS.single, { table: carlisle, ages: [x], rate: 4, ...more });
const EXACT = range(0, 100).map((x) => annuityAt(x));

/** A column on one life, with some figures moved by so many units, or replaced by some text. */
function column(valueAt, changes = {}, ages = range(10, 80), places = 3) {
  return ages.map((x) => [
    [x],
    typeof changes[x] === "string" ? changes[x] : (valueAt(x) + (changes[x] ?? 0) / 10 ** places).toFixed(places),
  ]);
}
const exactColumn = (changes, ages) =>
  collatedRows(
    SINGLE,
    carlisle,
    column((x) => EXACT[x], changes, ages),
  );

describe("a figure with fewer digits than its column", () => {
  // The annuity at 45 is 14.1046.
  test.each(["14", "14.", "14.1", "14.10"])("%s does not pass for 14.105", (printed) => {
    const collation = exactColumn({ 45: printed });
    expect(faultsIn(collation)).toEqual(["45 unreadable"]);
    expect(figureAt(collation, 45)).toMatchObject({
      likelyReading: "14.105",
      evidence: expect.stringMatching(/fewer digits/),
    });
  });

  test("nor in a column of three", () =>
    expect(faultsIn(exactColumn({ 45: "14" }, [44, 45, 46]))).toEqual([expect.stringMatching(/^45 /)]));

  test("one that has only lost a last zero agrees", () => {
    const x = range(10, 80).find((age) => EXACT[age].toFixed(3).endsWith("0"));
    expect(figureAt(exactColumn({ [x]: EXACT[x].toFixed(2) }), x)).toMatchObject({ verdict: "agrees", places: 3 });
  });

  test("a book may drop to fewer places", () =>
    expect(exactColumn(Object.fromEntries(range(75, 80).map((x) => [x, EXACT[x].toFixed(2)]))).counts.agrees).toBe(71));
});

describe("significant figures", () => {
  const D = { measure: "commutation-d-single", rate: 22, per: 100_000 };
  const exact = (x) => (1e5 * carlisle.living[x]) / 1.22 ** x;
  const toFigures = (number, digits) =>
    Number(number.toPrecision(digits)).toFixed(Math.max(0, digits - 1 - Math.floor(Math.log10(number))));
  const rows = (digits, changes = {}, scale = 1) =>
    range(0, 104).map((x) => [[x], changes[x] ?? toFigures(scale * exact(x), digits)]);

  test.each([
    [7, 1],
    [5, 1],
    [7, 1e-9],
  ])("%i of them agree at any size, times %d", (digits, scale) =>
    expect(collatedRows({ ...D, per: 1e5 * scale }, carlisle, rows(digits, {}, scale)).counts.agrees).toBe(105),
  );

  test("each is held to its own last digit", () => {
    const moved = (x) => toFigures(exact(x) + 4 * 10 ** (Math.floor(Math.log10(exact(x))) - 6), 7);
    const changes = { 22: moved(22), 60: moved(60), 100: moved(100), 70: toFigures(exact(70), 5) };
    expect(faultsIn(collatedRows(D, carlisle, rows(7, changes)))).toEqual([
      "22 misprint",
      "60 misprint",
      "70 unreadable",
      "100 misprint",
    ]);
  });

  test.each([1e5, 1.165])("a radix %d times ours is a finding", (per) =>
    expect(collatedRows({ ...D, per: 1 }, carlisle, rows(7, {}, per / 1e5)).findings).toMatchObject([
      { kind: "scale", message: expect.stringContaining(`per ${per}:`) },
    ]),
  );

  test("a zero that pads every figure claims no precision", () =>
    expect(
      collatedRows(
        SINGLE,
        carlisle,
        range(10, 80).map((x) => [[x], `${EXACT[x].toFixed(3)}0`]),
      ).counts.agrees,
    ).toBe(71));
});

describe("one step of the recursion", () => {
  const worked = (units, changes) => {
    const { a } = oldBook({ table: carlisle, rate: 4, stepwise: true, slip: { ages: [50], units } });
    return collatedRows(SINGLE, carlisle, column(a, changes, range(10, 103)));
  };

  test("a slip of five units is named, and carried into the younger figures", () => {
    const collation = worked(5);
    expect(accusationsIn(collation)).toEqual(["50 slip"]);
    expect(figureAt(collation, 48)).toMatchObject({ verdict: "carried", origin: figureAt(collation, 50) });
  });

  test("a step that fails by two units neither holds nor accuses", () => {
    const shift = (x) => (x > 50 ? 0 : (0.0018 * carlisle.living[50]) / carlisle.living[x] / 1.04 ** (50 - x));
    const collation = collatedRows(
      SINGLE,
      carlisle,
      column((x) => EXACT[x] + shift(x), {}, range(40, 80)),
    );
    expect(figureAt(collation, 50).verdict).toBe("unexplained");
  });

  test("a misprint of three units is named in an exact table", () =>
    expect(faultsIn(exactColumn({ 45: 3 }))).toEqual(["45 misprint"]));

  test("but not in a table whose every figure is rough", () => {
    const rough = Object.fromEntries(range(10, 80).map((x) => [x, [44, 46].includes(x) ? 0 : ((x * x) % 7) - 3]));
    expect(accusationsIn(exactColumn({ ...rough, 45: 4 }))).toEqual([]);
  });

  test("at the youngest age, only a fault of one character is a misprint", () => {
    expect(faultsIn(exactColumn({ 10: 300 }))).toEqual(["10 misprint"]);
    expect(faultsIn(exactColumn({ 10: 312 }))).toEqual(["10 unexplained"]);
  });
});

describe("a wrong heading is found out", () => {
  const ages = every(5, 10, 70);
  test.each([
    ["rate", /4.5 per cent/, (x) => annuityAt(x, { rate: 4.5 })],
    ["timing", /in advance/, (x) => EXACT[x] + 1],
    ["frequency", /4 a year:/, (x) => annuityAt(x, { frequency: 4 })],
    ["frequency", /2 a year, by Woolhouse/, (x) => EXACT[x] + 0.25],
    ["scale", /per 100:/, (x) => 100 * EXACT[x]],
    ["measure", /assurance-single/, (x) => directAssurance(HOLDS.single, { table: carlisle, ages: [x], rate: 4 })],
  ])("%s: %s", (kind, message, valueAt) => {
    const collation = collatedRows(SINGLE, carlisle, column(valueAt, {}, ages, 4));
    expect(collation.findings).toMatchObject([{ kind, message: expect.stringMatching(message) }]);
    expect(tally(collation)).toMatch(new RegExp(`^13 figures: 13 \\w+ another ${kind}$`));
  });
});

test("of several rates that fit, the nearest is named", () => {
  const rows = column((x) => annuityAt(x, { rate: 4.6 }), {}, range(75, 90), 2);
  expect(collatedRows({ ...SINGLE, rate: 2 }, carlisle, rows).findings[0].message).toMatch(/fits 4.6 per cent/);
});

test("a comma is a point or a thousands mark, as the size of the figure shows", () => {
  // Milne's annuity at 0, and Jones's D at 1, which is 8135.5769.
  expect(collatedRows({ ...SINGLE, rate: 5 }, carlisle, [[[0], "12,083"]]).counts.agrees).toBe(1);
  expect(collatedRows({ measure: "commutation-d-single", rate: 4 }, carlisle, [[[1], "8,136"]]).counts.agrees).toBe(1);
});

describe("a somewhat different mortality", () => {
  const lighter = scaleMortality(carlisle, 0.95);
  const onTable = (table, rate = 4) => oldBook({ table, rate, stepwise: true }).a;
  const withLiving = (change) => fromLiving(0, [...carlisle.living].map(change));
  const kinds = ({ findings }) => findings.map(({ kind }) => kind);

  test.each([
    ["lighter throughout", lighter, range(0, 95)],
    ["heavier, at every fifth age", scaleMortality(carlisle, 1.1), every(5, 5, 90)],
    ["lighter in old age", withLiving((alive, x) => alive * (1 + Math.max(0, x - 85) / 50)), range(10, 100)],
    ["heavier in childhood", withLiving((alive, x) => alive * (1 + Math.max(0, 9 - x) / 100)), range(0, 90)],
  ])("%s is a finding, and no one is blamed", (_, table, ages) => {
    const collation = collatedRows(SINGLE, carlisle, column(onTable(table), {}, ages));
    expect([kinds(collation), accusationsIn(collation)]).toEqual([["mortality"], []]);
    expect(tally(collation)).toMatch(/on a different mortality$/);
  });

  test.each([
    [1, 60],
    [5, 700],
  ])("at intervals of %i, it does not hide a misprint of %i units", (step, units) => {
    const collation = collatedRows(SINGLE, carlisle, column(onTable(lighter), { 40: units }, every(step, 10, 80)));
    expect([kinds(collation), faultsIn(collation)]).toEqual([["mortality"], ["40 misprint"]]);
  });

  test("a sharp break is shown, but not called a slip", () => {
    const { a } = oldBook({ table: lighter, rate: 4, stepwise: true, slip: { ages: [40], units: 400 } });
    const collation = collatedRows(SINGLE, carlisle, column(a));
    expect([kinds(collation), faultsIn(collation)]).toEqual([["mortality"], ["40 unexplained"]]);
  });

  test("it is found in a derived table too", () => {
    const a = onTable(lighter);
    const rows = range(10, 80).map((x) => [
      [x, x + 5],
      (a(x) + a(x + 5) - a(x, x + 5) + (x === 30 ? 0.2 : 0)).toFixed(3),
    ]);
    const collation = collatedRows({ measure: "annuity-last-survivor", rate: 4 }, carlisle, rows);
    expect([kinds(collation), faultsIn(collation)]).toEqual([["mortality"], ["30,35 misprint"]]);
  });

  test("it is found on joint lives, at several differences of age", () => {
    const a = onTable(lighter);
    const pairs = [0, 5, 10, 20].flatMap((difference) => range(10, 70).map((x) => [x, x + difference]));
    const rows = pairs.map((ages) => [ages, a(...ages).toFixed(3)]);
    const collation = collatedRows({ measure: "annuity-joint", rate: 4 }, carlisle, rows);
    expect([kinds(collation), accusationsIn(collation)]).toEqual([["mortality"], []]);
  });

  test("an error from beyond the oldest printed age shows it only where our table stops short", () => {
    const { a } = oldBook({ table: carlisle, rate: 4, stepwise: true, slip: { ages: [70], units: 300 } });
    const kindsOn = (living) => kinds(collatedRows(SINGLE, fromLiving(0, living), column(a, {}, range(30, 60))));
    expect([kindsOn([...carlisle.living, 0.9]), kindsOn(carlisle.living.slice(0, 97))]).toEqual([[], ["mortality"]]);
  });

  test("rows that were invented or shifted are not taken for it", () => {
    const invented = Object.fromEntries(range(30, 60).map((x) => [x, (EXACT[61] + 0.24 * (61 - x)).toFixed(3)]));
    const shifted = Object.fromEntries(range(30, 60).map((x) => [x, EXACT[x + 1].toFixed(3)]));
    expect([invented, shifted].flatMap((changes) => kinds(exactColumn(changes)))).toEqual([]);
  });

  test("the same slip at every rate is one death rate that differs", () => {
    const table = withLiving((alive, x) => (x > 50 ? 0.995 * alive : alive));
    const original = [3, 4, 5].flatMap((rate) => {
      const series = { measure: "annuity-single", rate, lives: 1, terms: {}, per: 1 };
      return column(onTable(table, rate), {}, range(30, 103)).map(([ages, printed]) => ({ series, ages, printed }));
    });
    const collation = collate({ tables: [carlisle] }, original);
    expect([kinds(collation), accusationsIn(collation)]).toEqual([Array(3).fill("mortality"), []]);
    expect(collation.findings[0].message).toMatch(/aged 50/);
  });
});

describe("figures worked from parts", () => {
  const LAST = { measure: "annuity-last-survivor", rate: 4, lives: 2, terms: {}, per: 1 };
  const { a } = oldBook({ table: carlisle, rate: 4, stepwise: false });
  const fromParts = (single) =>
    range(10, 70).map((x) => [[x, x + 5], (single(x) + single(x + 5) - a(x, x + 5)).toFixed(3)]);
  const misread = (x) => a(x) + (x === 40 ? 0.06 : 0);

  test("the evidence gives the parts", () => {
    // Milne's own: 13.390 + 11.660 − 9.984, of which the first and last are a unit off.
    const { figures } = collatedRows({ ...LAST, rate: 5 }, carlisle, [[[40, 50], "15.066"]]);
    expect(figures[0]).toMatchObject({
      verdict: "rounding",
      evidence: expect.stringMatching(/each annuity to 3 places/),
    });
  });

  test("a fault in a printed part is charged once", () => {
    const single = { ...LAST, measure: "annuity-single", lives: 1 };
    const original = [
      ...fromParts(misread).map(([ages, printed]) => ({ series: LAST, ages, printed })),
      ...column(misread).map(([ages, printed]) => ({ series: single, ages, printed })),
    ];
    expect(faultsIn(collate({ tables: [carlisle] }, original))).toEqual([
      "35,40 carried",
      "40,45 carried",
      "40 misprint",
    ]);
  });

  test("a fault in a part that is not printed is no misprint in the figures that share it", () =>
    expect(faultsIn(collatedRows(LAST, carlisle, fromParts(misread)))).toEqual([
      "35,40 unexplained",
      "40,45 unexplained",
    ]));

  test("drifting parts do not excuse a figure that leaps from its neighbours", () => {
    const rows = fromParts(a).map(([ages, printed]) => [
      ages,
      ages[0] === 12 ? (Number(printed) + 0.007).toFixed(3) : printed,
    ]);
    expect(faultsIn(collatedRows(LAST, carlisle, rows))).toEqual(["12,17 misprint"]);
  });

  test("a table that is otherwise exact is allowed no rounded parts", () => {
    const exact = (x) => directAnnuity(HOLDS["last-survivor"], { table: carlisle, ages: [x, x + 5], rate: 4 });
    const rows = range(30, 60).map((x) => [[x, x + 5], (exact(x) + (x === 40 ? 0.003 : 0)).toFixed(3)]);
    expect(faultsIn(collatedRows(LAST, carlisle, rows))).toEqual(["40,45 misprint"]);
  });

  test("a long assurance must be one that a three-place annuity gives", () => {
    const rows = column((x) => 1 - (1 + a(x)) / 26, { 40: 200 }, range(10, 80), 7);
    expect(faultsIn(collatedRows({ measure: "assurance-single", rate: 4 }, carlisle, rows))).toEqual([
      expect.stringMatching(/^40 /),
    ]);
  });
});

describe("on every basis, a lone fault is the only thing reported", () => {
  const short = fromLiving(55, carlisle.living.slice(55, 100));
  const select = {
    ...short,
    byAgeNow: {
      kind: "select",
      living: range(0, 44).map((from) =>
        short.living
          .slice(from)
          .map((alive, year) => (year > 0 ? 1 : 0.99 + (0.01 * (short.living[from + 1] ?? 0)) / alive) * alive),
      ),
    },
  };
  // Here the figures come from `value`, since what is tested is the verdict and not the arithmetic.
  const check = (series, table = short) => {
    const { measure, rate, terms, lives } = series;
    const agesAt = (x) => [x, x + 3, x + 7].slice(0, lives);
    const printed = (x) =>
      (value(measure, { ...terms, rate, table, ages: agesAt(x) }) + (x === 70 ? 0.3712 : 0)).toFixed(4);
    const collation = collatedRows(
      series,
      table,
      range(68, 73).map((x) => [agesAt(x), printed(x)]),
    );
    expect(collation.findings, measure).toEqual([]);
    expect(
      faultsIn(collation).filter((fault) => fault !== `${agesAt(70)} misprint`),
      measure,
    ).toEqual([]);
    return faultsIn(collation).length;
  };

  test("every measure", () => {
    const named = MEASURES.map(({ name, lifeCounts, usesRate, unit }) => {
      const series = [{}, { term: 10 }, { survivor: 50 }]
        .map((terms) => ({ measure: name, rate: usesRate ? 4 : undefined, lives: lifeCounts[0], terms }))
        .find((one) => canBeValued(one, [short]));
      // A long column hides so small a fault within the precision of its logarithms.
      return series && check(series) === 0 && unit !== "column" ? name : undefined;
    });
    expect(named.filter(Boolean)).toEqual([]);
  });

  test.each([
    [{ terms: { guarantee: 5 } }],
    [{ terms: { growth: 3 } }],
    [{ terms: { increase: 1, term: 10 } }],
    [{ terms: { frequency: "continuous" } }],
    [{ terms: { frequency: 12, approximation: "woolhouse", timing: "advance" } }],
    [{ rate: segmentRates(1.76, 4.15, 5.13) }],
    [{}, select],
  ])("%j", (more, table) => {
    expect(check({ ...SINGLE, terms: {}, lives: 1, ...more }, table)).toBe(1);
    expect(check({ ...SINGLE, terms: {}, measure: "annuity-last-survivor", lives: 2, ...more }, table)).toBe(1);
  });
});
