import { describe, expect, test } from "vitest";
import * as z from "zod";
import { lastAge, loadMortality, value } from "../../pipeline/index.js";
import { tableNameSchema } from "../../pipeline/load/volume/table-schema.js";
import { expectNear, expectWithin } from "../support/expect-near.js";
import { folderWith } from "../support/files.js";
import { csv, offersOf, rateAt } from "../support/mortality.js";

const from = (first, last) => Array.from({ length: last - first + 1 }, (_, step) => first + step);
const staff = (age) => 0.002 * 1.08 ** (age - 50);
const retired = (age) => (age === 100 ? 1 : 0.005 * 1.09 ** (age - 50));
const select = (age, duration) => retired(age + duration) * [0.5, 0.8][duration];
const scale = (age, year, sex = "male") => ((sex === "male" ? 1 : 2) * (100 - age + 3 * (year - 2020))) / 5000;
const byYear = (age, year) => (age === 100 ? 1 : retired(age) * 0.98 ** (year - 2020));

function xtbml(content, parts) {
  const values = (cells) =>
    cells
      .map(([key, inner]) =>
        Array.isArray(inner) ? `<Axis t="${key}">${values(inner)}</Axis>` : `<Y t="${key}">${inner}</Y>`,
      )
      .join("");
  const tables = parts.map(
    ([axes, cells]) =>
      `<Table>${axes.map((axis) => `<AxisDef id="${axis}"/>`).join("")}<Values>${values(cells)}</Values></Table>`,
  );
  return `<XTbML><ContentType>${content}</ContentType><TableName>Trial</TableName>${tables.join("")}</XTbML>`;
}
const selectXml = (axis) =>
  xtbml("Insured Lives Mortality", [
    [["Age", axis], from(55, 70).map((age) => [age, [0, 1].map((duration) => [duration + 1, select(age, duration)])])],
    [["Age"], from(57, 100).map((age) => [age, retired(age)])],
  ]);
const selectRow = (age) => [age, select(age, 0), select(age, 1), retired(age + 2)].join();
const YEARS = from(2021, 2024);

const folder = folderWith({
  "staff.csv": csv(["Males", "age,qx"], from(50, 65), (age) => `${age},${staff(age)}`),
  "retired.csv": csv(
    "age,qx male,qx female",
    from(55, 100),
    (age) => `${age},${retired(age)},${age === 100 ? 1 : retired(age) / 2}`,
  ),
  "select.xml": selectXml("Duration"),
  "misspelt.xml": selectXml("Duation"),
  "entry.csv": csv("Issue age,1,2,Ultimate", from(55, 98), selectRow),
  "unsaid.csv": csv("Age,1,2,Ultimate", from(55, 98), selectRow),
  "attained.csv": csv("Age,Duration 0,Duration 1,Durations 2+", from(55, 100), (age) =>
    [age, ...(age < 100 ? [select(age, 0), select(age - 1, 1)] : ["", ""]), retired(age)].join(),
  ),
  "long.csv": csv("age,year,gender,improvement", from(60, 90), (age) =>
    ["female", "male"].flatMap((sex) => YEARS.map((year) => [age, year, sex, scale(age, year, sex)].join())),
  ),
  "wide.csv": csv(["Improvement, per cent", `,${YEARS}+`], from(60, 90), (age) =>
    [age === 60 ? "≤ 60" : age, ...YEARS.map((year) => 100 * scale(age, year))].join(),
  ),
  "scale.xml": xtbml("Projection Scale", [
    [["Age", "Year"], from(60, 90).map((age) => [age, YEARS.map((year) => [year, scale(age, year)])])],
  ]),
  "years.csv": csv(`Age,${from(2020, 2030)}`, from(55, 100), (age) =>
    [age, ...from(2020, 2030).map((year) => byYear(age, year))].join(),
  ),
  "births.csv": csv([",Year of birth", `Age,${from(1950, 1965)}`], from(55, 100), (age) =>
    [age, ...from(1950, 1965).map((born) => byYear(age, born + age))].join(),
  ),
});
const load = (name) => loadMortality(name, { folder });

/** An annuity in arrear at 4 per cent, year by year from `rateIn(age, years from now)`. */
function directAnnuity(age, rateIn) {
  let [alive, total] = [1, 0];
  for (let years = 0; age + years < 100; years++) {
    alive *= 1 - rateIn(age + years, years);
    total += alive / 1.04 ** (years + 1);
  }
  return total;
}
const expectAnnuity = (table, age, rateIn) =>
  expectNear(value("annuity-single", { table, ages: [age], rate: 4 }), directAnnuity(age, rateIn), 1e-11);

/** What the scale leaves of a rate for 2020, with its edge ages and years repeated. */
const left = (age, year, sex) =>
  from(2021, year).reduce(
    (product, own) => product * (1 - scale(Math.min(90, Math.max(60, age)), Math.min(2024, own), sex)),
    1,
  );

describe("select mortality", () => {
  test.each(["select.xml", "misspelt.xml", "entry.csv", "attained.csv", "unsaid.csv#select-age=selection"])(
    "from %s",
    async (name) => {
      const withSelect = (text) => load(`${name}${name.includes("#") ? "," : "#"}${text}`);
      expectAnnuity(await withSelect("select"), 60, (age, years) => (years < 2 ? select(60, years) : retired(age)));
      expectAnnuity(await withSelect("select=1"), 60, (age, years) => (years < 1 ? select(59, 1) : retired(age)));
      const ultimate = await load(name);
      expect(ultimate.byAgeNow).toBeUndefined();
      expectAnnuity(ultimate, 60, retired);
    },
  );

  test("a file that could be keyed either way asks", async () =>
    expect(await offersOf(load("unsaid.csv"))).toEqual([
      "unsaid.csv#select-age=attained",
      "unsaid.csv#select-age=selection",
    ]));

  test("the parts of a file with a misspelt axis keep their numbers", async () =>
    expect((await load("misspelt.xml#part=3")).checksum).toBe((await load("misspelt.xml")).checksum));

  test("select numbers living run into the ultimate ones, adjusted or not", async () => {
    for (const more of ["", ",scale=1.2,age-rating=2"]) {
      const [table, ultimate] = [await load(`select.xml#select${more}`), await load(`select.xml#select=no${more}`)];
      expectNear(table.byAgeNow.living[60 - table.firstAge][2], ultimate.living[62 - ultimate.firstAge]);
    }
  });

  test("the Standard Select Survival Model has its printed l[20] = 99,995.08", async () => {
    const table = await load("standard-select");
    expectWithin(table.byAgeNow.living[0][0], 99_995.08, 0.005);
    expect(await load("sult#select")).toEqual(table);
    expect((await load("standard-select#select=2")).checksum).toBe((await load("sult")).checksum);
  });

  test("and its second year is the integral of its force of mortality", async () => {
    const force = (since) => 0.9 ** (2 - since) * (0.00022 + 2.7e-6 * 1.124 ** (70 + since));
    const hazard = from(0, 999).reduce((total, step) => total + force(1 + (step + 0.5) / 1000) / 1000, 0);
    expectNear(rateAt(await load("standard-select#select=1"), 71), 1 - Math.exp(-hazard), 1e-8);
  });
});

describe("improvement", () => {
  const MEN = "retired.csv#sex=male,base-year=2020";

  test.each(["long.csv", "wide.csv", "scale.xml"])("by %s", async (file) => {
    const table = await load(`${MEN},improve=${file},valued-in=2022`);
    for (const now of [55, 89]) expectAnnuity(table, now, (age, years) => retired(age) * left(age, 2022 + years));
    expect([table.firstAge, lastAge(table), table.byAgeNow.kind]).toEqual([55, 100, "generational"]);
  });

  test("for one generation, for one year, and backward", async () => {
    expectAnnuity(await load(`${MEN},improve=1.5,born=1960`), 55, (age) => retired(age) * 0.985 ** (1960 + age - 2020));
    expectAnnuity(await load(`${MEN},improve=long.csv,static-year=2030`), 55, (age) => retired(age) * left(age, 2030));
    const earlier = await load("retired.csv#sex=male,base-year=2023,improve=long.csv,static-year=2020");
    expectNear(rateAt(earlier, 70), retired(70) / left(70, 2023));
  });

  test("a scale's sex follows the table's, unless it has its own", async () => {
    const rateOn = async (improve) =>
      rateAt(await load(`retired.csv#sex=female,improve=${improve},base-year=2020,static-year=2021`), 70);
    expectNear(await rateOn("long.csv"), (retired(70) / 2) * (1 - scale(70, 2021, "female")));
    expectNear(await rateOn("long.csv#sex=male"), (retired(70) / 2) * (1 - scale(70, 2021)));
  });

  test("of select rates", async () =>
    expectAnnuity(
      await load("select.xml#select,improve=2,base-year=2020,valued-in=2021"),
      60,
      (age, years) => (years < 2 ? select(60, years) : retired(age)) * 0.98 ** (1 + years),
    ));

  test("an age rating makes a life older, and not earlier born", async () => {
    const rateIn = (age, years) => (age >= 97 ? 1 : retired(age + 3) * 0.98 ** (5 + years));
    for (const when of ["valued-in=2025", "born=1965"])
      expectAnnuity(await load(`${MEN},improve=2,${when},age-rating=3`), 60, rateIn);
  });

  test("the checksum covers the later years, in which alone these differ", async () => {
    const [one, other] = await Promise.all([1, 2].map((rate) => load(`${MEN},improve=${rate},valued-in=2020`)));
    expect([one.living, one.checksum === other.checksum]).toEqual([other.living, false]);
  });
});

describe("rates by year", () => {
  test("of the calendar are read along a diagonal, and the last year repeats or is improved", async () => {
    const inYear = (age, years) => byYear(age, Math.min(2030, 2025 + years));
    expectAnnuity(await load("years.csv#valued-in=2025"), 60, inYear);
    expectAnnuity(await load("years.csv#born=1965"), 60, inYear);
    expectAnnuity(await load("years.csv#valued-in=2025,improve=2"), 60, (age, years) => byYear(age, 2025 + years));
  });

  test("of birth are read down a column", async () => {
    for (const when of ["valued-in=2020", "born=1960"])
      expectAnnuity(await load(`births.csv#${when}`), 60, (age, years) => byYear(age, 2020 + years));
    expectNear(rateAt(await load("births.csv#static-year=2020"), 66), byYear(66, 2020));
  });
});

describe("a second table", () => {
  const BASIS =
    "staff.csv#then=(retired.csv#sex=female,scale=1.1),from-age=62,improve=long.csv,base-year=2020,valued-in=2021";

  test("takes over at an age, with the same improvement for its own sex", async () => {
    const table = await load(BASIS);
    const rateIn = (age, years) =>
      age < 62 ? staff(age) * left(age, 2021 + years) : 0.55 * retired(age) * left(age, 2021 + years, "female");
    for (const now of [50, 61, 62, 80]) expectAnnuity(table, now, rateIn);
    const told = [table.title, table.source, ...table.adjustments].join(" ");
    for (const fact of ["staff.csv", "retired.csv", "long.csv", "age 62", "of 2020", "in 2021", "by 1.1", "sex female"])
      expect(told).toContain(fact);
  });

  test("may be given as an object, in the library as in a volume file", async () => {
    const nested = JSON.parse(
      '{"file":"staff.csv","then":{"file":"retired.csv","sex":"female","scale":1.1},"from-age":62,"improve":"long.csv","baseYear":2020,"valued-in":2021}',
    );
    expect(await load(tableNameSchema.parse(nested))).toEqual(await load(BASIS));
    expect(JSON.stringify(z.toJSONSchema(tableNameSchema))).toContain("valued-in");
  });

  test("is blended after each is improved, and before the adjustments", async () => {
    const table = await load(
      "retired.csv#sex=male,improve=1,base-year=2020,static-year=2022,blend=(retired.csv#sex=female,improve=3),weight=25,round=4,scale=2",
    );
    expectNear(rateAt(table, 70), 2 * Number((retired(70) * (0.75 * 0.99 ** 2 + 0.125 * 0.97 ** 2)).toFixed(4)), 1e-11);
  });

  test("that needs choosing is asked for within the whole name", async () => {
    const offers = await offersOf(load("staff.csv#then=retired.csv,from-age=62"));
    expect(offers).toEqual(["male", "female"].map((sex) => `staff.csv#from-age=62,then=(retired.csv#sex=${sex})`));
    expectNear(rateAt(await load(offers[0]), 62), retired(62));
  });
});

test.each([
  ["sult#valued-in=2021", /valued-in needs rates that change/],
  ["years.csv#year=2022,born=1960", /born needs rates that change/],
  ["sult#improve=1,valued-in=2021", /needs base-year/],
  ["sult#improve=1,base-year=2020", /needs the years to improve to/],
  ["sult#base-year=2020", /base-year needs improve/],
  ["sult#improve=1,base-year=2020,born=1960,valued-in=2021", /valued-in and born .* only one/],
  ["sult#improve=carlisle,base-year=2020,born=1960", /mortality, not a scale/],
  ["sult#improve=years.csv,base-year=2020,born=1960", /years.csv: .*mortality, not a scale/],
  ["sult#improve=select.xml,base-year=2020,born=1960", /not a scale/],
  ["sult#improve=long.csv,base-year=2020,born=1960", /2 tables.*improve=\(long.csv#sex=male\)/s],
  ["long.csv", /improvement, not of mortality/],
  ["wide.csv#year=2021,kind=qx", /improvement, not of mortality/],
  ["sult#blend=scale.xml", /not of mortality/],
  ["years.csv#valued-in=2019", /do not cover valued-in=2019/],
  ["births.csv#valued-in=2020,improve=1", /allow for improvement already/],
  ["carlisle#select", /no select rates/],
  ["staff.csv#then=sult", /needs from-age/],
  ["staff.csv#then=sult,from-age=70", /first table has no one living after age 66/],
  ["carlisle#then=sult,from-age=10", /second table runs from age 20/],
  ["carlisle#weight=50", /weight needs blend/],
  ["carlisle#blend=staff.csv", /staff.csv: the table stops short/],
  ["carlisle#blend=(sult#scale=2", /never closed/],
  [{ table: "sult", scael: 2 }, /Did you mean "scale"/],
])("%j is refused", (name, message) => expect(load(name)).rejects.toThrow(message));
