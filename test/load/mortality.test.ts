import { randomBytes } from "node:crypto";
import { truncateSync } from "node:fs";
import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { lastAge, loadMortality } from "../../pipeline/index.js";
import { expectNear, expectWithin } from "../support/expect-near.js";
import { fileWith } from "../support/files.js";
import { loadText as load, rateAt } from "../support/mortality.js";
import { carlisle } from "../support/tables.js";
import { workbook } from "../support/workbook.js";

describe("a wrong file is refused with the place and the cause", () => {
  test.each([
    ["age,lx\n0,100\n1,90\n2,95\n3,0", /t.csv: line 4: l\(x\) at age 2 rises to 95 from 90/],
    ["age,qx\n0,0.1\n1,1.2\n2,1", /line 3: q\(x\) at age 1 is 1.2, outside 0 to 1/],
    ["age,qx\n0,10\n1,200\n2,1000", /use "t.csv#per=1000"/],
    ["age,qx\n0,0.1\n1,0.2\n3,0.5\n4,1", /line 4: age 2 is missing/],
    ["age,qx\n0,0.1\n1,0.2\n1,0.5\n2,1", /line 4: age 1 is repeated \(see line 3\)/],
    ["age,qx\n0,0.1\n1,\n2,1", /age 1 is missing/],
    ["age,qx\n0,0.1\n1,O.2\n2,1", /line 3: q\(x\) at age 1 is "O.2", which is not a number/],
    ["age,lx\nO,100\n1,50\n2,0", /line 2: "O" is not an age/],
    ["age,lx\n,100\n1,50\n2,0", /line 2: the age is missing/],
    ["age,lx\n0,100\n1,50\nNaN,20", /line 4: "NaN" is not an age/],
    ["age,lx\n0,100,000\n1,99,000\n2,0", /line 2: there are more figures than column heads/],
    ['age,lx\n0,"100\n1,50', /line 2: a quotation mark is never closed/],
    ["age,lapse rate\n30,0.1\n31,0.2\n32,0.3", /table of lapse, not of mortality/],
    ["age,ex\n0,70.1\n1,69.5\n2,68.6", /no column is headed l\(x\)/],
    ["0,70.1\n1,69.5\n2,68.6", /their shape does not tell/],
    ["age,deaths,population\n0,5,1000\n1,4,990", /counts of deaths and population/],
    ["<!DOCTYPE html><html></html>", /web page/],
    ["", /empty/],
  ])("%j", (content, message) => expect(load(content)).rejects.toThrow(message));

  test("a misspelt table or selector gets the nearest name", async () => {
    await expect(loadMortality("carlile")).rejects.toThrow(/Did you mean "carlisle"/);
    await expect(loadMortality("carlisle#sacle=2")).rejects.toThrow(/Did you mean "scale"/);
  });
});

describe("several tables in a file", () => {
  test.each([
    [
      "stacked",
      "year,sex,age,qx\n2020,M,0,0.5\n2020,M,1,1\n2020,F,0,0.25\n2020,F,1,1\n2021,M,0,0.75\n2021,M,1,1",
      "#year=2020,sex=f",
    ],
    ["interleaved", "age,region,qx\n0,North,0.5\n0,South East,0.25\n1,North,1\n1,South East,1", "#region=south-east"],
    ["under spanning heads", ",Males,,Females,\nAge,qx,ex,qx,ex\n0,0.5,1,0.25,2\n1,1,0.5,1,0.5", "#sex=female"],
    [
      "under heads that begin at another function",
      ",Males,,Females,\nAge,ex,qx,ex,qx\n0,1,0.5,2,0.25\n1,0.5,1,0.5,1",
      "#sex=female",
    ],
    ["each with its own ages", "Males,,,Females,\nage,qx,,age,qx\n0,0.5,,0,0.25\n1,1,,1,1", "#sex=female"],
    ["by year across the page", "Age,1990,2000\n0,0.5,0.25\n1,0.6,0.5\n2,1,1", "#year=2000"],
    ["named in each head", "age,qx_male,qx_female\n0,0.5,0.25\n1,1,1", "#sex=female"],
    ["under one function", ",qx,\nAge,Male,Female\n0,0.5,0.25\n1,1,1", "#sex=female"],
    ["one after another", "Males\nage,qx\n0,0.5\n1,1\n\nFemales\nage,qx\n0,0.25\n1,1", "#sex=female"],
    [
      "on sheets",
      workbook({
        Old: [
          ["age", "qx"],
          [0, 0.5],
          [1, 1],
        ],
        "New one": [
          ["age", "qx"],
          [0, 0.25],
          [1, 1],
        ],
      }),
      "#sheet=new-one",
    ],
  ])("%s: the selectors are offered, and work", async (_, content, selectors) => {
    await expect(load(content)).rejects.toThrow(`"t.csv${selectors}"`);
    expect(rateAt(await load(content, selectors), 0)).toBe(0.25);
  });
});

test("rates under a title that calls them central are read as m(x)", async () => {
  const content =
    "Ruritania, Death rates (period 1x1)\n\nYear  Age  Female  Male\n2000    0    0.40  0.50\n2000   1+    0.90  0.95";
  expectNear(rateAt(await load(content, "#sex=male"), 0), 0.5 / 1.25);
});

describe("several columns", () => {
  test("the more precise is taken, and named", async () => {
    const table = await load("age,lx,qx\n0,100,0.123456\n1,88,1");
    expectNear(rateAt(table, 0), 0.123456);
    expect([table.column, table.warnings]).toEqual(["q(x), checked against l(x)", []]);
  });

  test("one that contradicts it is reported", async () => {
    const { warnings } = await load("age,lx,qx\n0,1000,0.123456\n1,777,0.500000\n2,389,1");
    expect(warnings).toEqual(["l(x) disagrees with q(x), which was taken, at age 0 (line 2)."]);
  });
});

describe("the end of a table", () => {
  const gompertz = (age) => 1 - Math.exp(-0.0001 * 1.09 ** age);
  const short = `age,qx\n${Array.from({ length: 31 }, (_, year) => `${40 + year},${gompertz(40 + year)}`).join("\n")}`;

  test("rates that do not end in 1 gain an age, with a notice", async () => {
    const table = await load("age,qx\n98,0.3\n99,0.4");
    expect([lastAge(table), rateAt(table, 100), table.warnings]).toEqual([
      100,
      1,
      [expect.stringContaining("closed by adding one age")],
    ]);
  });

  test("one that stops short is refused until it is closed or extended", async () => {
    await expect(load(short)).rejects.toThrow(/stops short of old age.*"t.csv#close".*"t.csv#extend"/);
    expect([lastAge(await load(short, "#close")), lastAge(await load(short, "#close=60"))]).toEqual([71, 60]);
    const extended = await load(short, "#extend=110");
    expect(lastAge(extended)).toBe(110);
    expectNear(rateAt(extended, 95), gompertz(95), 1e-9);
  });
});

test("an abridged table is refused, and interpolated on request without moving its own ages", async () => {
  const given = [0, 1, ...Array.from({ length: 20 }, (_, step) => 5 + 5 * step)];
  const content = `age,lx\n${given.map((age) => `${age},${carlisle.living[age]}`).join("\n")}`;
  await expect(load(content)).rejects.toThrow(/abridged.*"t.csv#interpolate"/);
  const { living } = await load(content, "#interpolate");
  expect(given.map((age) => living[age])).toEqual(given.map((age) => carlisle.living[age]));
  expect(living.every((alive, age) => age === 0 || alive < living[age - 1])).toBe(true);
  for (const age of [22, 47, 68]) expectWithin(living[age] / carlisle.living[age], 1, 0.005);
});

describe("laws and adjustments", () => {
  test("an estate-tax table is marked as one until it is adjusted", async () =>
    expect([
      (await loadMortality("irs-2010cm")).estateTax,
      (await loadMortality("irs-2010cm#scale=2")).estateTax,
    ]).toEqual([true, undefined]));

  test("Makeham's law gives the standard table's printed l(65) = 94,579.7", async () => {
    for (const name of ["sult", "makeham#a=0.00022,b=2.7e-6,c=1.124,from=20"])
      expectWithin((await loadMortality(name)).living[45], 94_579.7, 0.05);
  });

  test("Gompertz and de Moivre", async () => {
    expectNear(
      rateAt(await loadMortality("gompertz#b=0.0003,c=1.07"), 50),
      1 - Math.exp((-0.0003 * 1.07 ** 50 * 0.07) / Math.log(1.07)),
    );
    expectNear(rateAt(await loadMortality("de-moivre#limit=100"), 60), 1 / 40);
  });

  test("scaling, age rating, an extra risk and a second decrement", async () => {
    const rateOn = async (selectors, age = 40) => rateAt(await loadMortality(`carlisle#${selectors}`), age);
    expectNear(await rateOn("scale=150%"), (1.5 * 66) / 5075);
    expectNear(await rateOn("age-rating=5", 35), 66 / 5075);
    expectNear(await rateOn("age-rating=-3", 43), 66 / 5075);
    expectNear(await rateOn("extra-risk=0.02"), 1 - (0.98 * 5009) / 5075);
    expectNear(await rateOn("decrement=de-moivre"), 1 - ((45 / 46) * 5009) / 5075);
  });
});

describe("limits", () => {
  test("file size", async () => {
    const path = fileWith("");
    truncateSync(path, 2 ** 30);
    await expect(loadMortality(path)).rejects.toThrow(/larger than the limit of 32 MiB/);
  });

  test("unpacked workbook size", async () => {
    const bytes = workbook({ Data: randomBytes(200_000).toString("hex") });
    // The size that the archive's directory gives for its last part.
    bytes.writeUInt32LE(129 * 2 ** 20, bytes.lastIndexOf("PK\x01\x02") + 24);
    await expect(load(bytes)).rejects.toThrow(/unpacks to more than the limit/);
  });

  test.each([
    [
      "a cell repeated over an ods sheet",
      Buffer.from(
        zipSync({
          "content.xml": strToU8(
            '<table:table-row table:number-rows-repeated="1000000"><table:table-cell table:number-columns-repeated="1000" office:value="1"/>',
          ),
        }),
      ),
      /more cells than the limit/,
    ],
    ["XML nesting", `<XTbML>${"<a>".repeat(100)}`, /nested deeper than the limit of 32/],
    ["XML entities", '<!DOCTYPE XTbML [<!ENTITY a "b">]><XTbML>&a;</XTbML>', /DOCTYPE/],
    ["ages", "age,lx\n199,3\n200,2\n201,1", /age 201 is past the limit of 200/],
    ["columns", `age,lx\n0,${"1,".repeat(3000)}`, /more columns than the limit/],
  ])("%s", (_, content, message) => expect(load(content)).rejects.toThrow(message));
});
