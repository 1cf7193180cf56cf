import { describe, expect, test } from "vitest";
import { lastAge, loadMortality, value } from "../../pipeline/index.js";
import { expectNear, expectWithin } from "../support/expect-near.js";
import { hasOutside, outsidePath } from "../support/files.js";
import { carlisle } from "../support/tables.js";

const load = (name) => loadMortality(name, { folder: outsidePath("mortality") });
const rateAt = ({ firstAge, living }, age, years = 1) => 1 - living[age - firstAge + years] / living[age - firstAge];

describe.skipIf(!hasOutside)("publishers' files, as they came", () => {
  test.each([
    ["hmd-usa-fltper_1x1.txt#year=2022", 0.01112],
    ["ssa-males.csv#year=2017", 0.016013],
    ["cdc-2011.csv", 0.012586],
    ["ons-uk.xlsx#sheet=2017-2019,sex=male", 0.012025],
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
    expectWithin(rateAt(await load("hmd-usa-fltper_5x1.txt#year=2013,interpolate"), 65, 5), 0.05757, 0.00002));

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
    ["hmd-usa-fltper_1x1.txt", /#year=2022"/],
    ["ons-uk.xlsx", /#sheet=2017-2019,sex=male"/],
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
