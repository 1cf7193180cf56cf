import { describe, expect, test } from "vitest";
import { lastAge, loadMortality, value } from "../../pipeline/index.js";
import { expectNear, expectWithin } from "../support/expect-near.js";
import { hasOutside, outsidePath } from "../support/files.js";
import { offersOf, rateAt } from "../support/mortality.js";
import { carlisle } from "../support/tables.js";

const load = (name) => loadMortality(name, { folder: outsidePath("mortality") });

describe.skipIf(!hasOutside)("publishers' files, as they came", () => {
  test.each([
    ["hmd-usa-fltper_1x1.txt#year=2022", 0.01112],
    ["ssa-males.csv#year=2017", 0.016013],
    ["cdc-2011.csv", 0.012586],
    ["soa-pub-2010.xlsx#sheet=PubG-2010,sex=male,group=healthy-retiree", 0.00913],
    ["statistics-canada.xlsx#sheet=canada-males", 0.01121],
    ["dav-2004r.csv#sex=male,group=aggregattafel-1-ordnung", 0.008886],

    ["ons-uk.xlsx#sheet=2017-2019,sex=female", 0.007988],
    ["destatis-2020-2022.csv#sex=male", 0.01594929],
    ["destatis-2020-2022.csv#sex=female", 0.0083497],
    ["soa-csv/t17.csv", 0.01145],
    ["soa-csv/t428.csv", 0.01749],
    ["xtbml/t887.xml", 0.00994],
    ["xtbml/t2585.xml", 0.008106],
  ])("%s has its printed q(65), and no columns in conflict", async (name, printed) => {
    const table = await load(name);
    expectNear(rateAt(table, 65), printed);
    expect(table.warnings.filter((warning) => warning.includes("disagrees"))).toEqual([]);
  });

  test("the SSA's own annuity is reproduced", async () =>
    expectWithin(
      value("annuity-single", {
        table: await load("ssa-males.csv#year=2017"),
        ages: [65],
        rate: 2.3,
        timing: "advance",
      }),
      14.6344,
      0.0001,
    ));

  test("the Society's Carlisle table is the bundled one", async () => {
    const table = await load("xtbml/t251.xml");
    for (let age = 0; age < 104; age++) expectWithin(rateAt(table, age), rateAt(carlisle, age), 0.0000051);
  });

  test("an interpolated table keeps its five-year rate", async () =>
    expectWithin(
      rateAt(await load("hmd-usa-fltper_5x1.txt#year=2013,interpolate"), 65, { years: 5 }),
      0.05757,
      0.00002,
    ));

  test("the WHO's functions are found in their rows", async () =>
    expectWithin(rateAt(await load("who-xmart.csv#year=2019,sex=male,interpolate"), 65, { years: 5 }), 0.196388, 5e-7));

  test("both life tables are found in the raw text of a page of the Britannica", async () => {
    const tables = await Promise.all((await offersOf(load("../books/halley-simpson-living.html"))).map(load));
    expect(tables.map(({ firstAge, living }) => [firstAge, living[0], living[40 - firstAge]])).toEqual([
      [1, 1000, 445],
      [0, 1280, 294],
    ]);
  });

  test.each([
    "dav-2004r.csv",
    "destatis-2020-2022.csv",
    "who-xmart.csv",
    "hmd-usa-fltper_5x1.txt",
    "xtbml/t3123.xml",
    "xtbml/t2621.xml",
    "xtbml/t2718.xml",
  ])("all that is offered for %s loads", async (name) => {
    const offers = await offersOf(load(name));
    expect(offers).not.toEqual([]);
    await Promise.all(offers.map(load));
  });

  test.each([
    ["t2827.xml", 3, 94],
    ["t2914.xml", 0, 99],
    ["t2360.xml", 19, 120],
    ["t1076.xml", 16, 120],
    ["t366.xml", 25, 110],
    ["t34061.xml", 0, 120],
    ["t2050.xml", 0, 105],
    ["t3123.xml#part=2", 50, 120],
    ["t1501.xml#year=2000", 0, 120],
    ["t2621.xml#close", 0, 101],
    ["t2975.xml#interpolate", 0, 84],
  ])("%s runs from %i to %i", async (name, first, last) => {
    const table = await load(`xtbml/${name}`);
    expect([table.firstAge, lastAge(table)]).toEqual([first, last]);
  });

  test.each([
    ["scale-mp-2021.csv", /improvement/],
    ["hmd-usa-fltper_5x1.txt#year=2013", /abridged/],
    ["xtbml/t2975.xml", /abridged/],
    ["xtbml/t2718.xml", /line \d+: l\(x\) at age 15 rises/],
    ["xtbml/t2621.xml", /stops short/],
    ["xtbml/t3123.xml", /#part=2".*Healthy Annuitant/],
    ["xtbml/t900.xml", /improvement/],
    ["xtbml/t750.xml", /lapse/],
    ["xtbml/t2835.xml", /factors/],
  ])("%s is refused", (name, message) => expect(load(name)).rejects.toThrow(message));
});
