import { appendFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { refusal, run, succeed } from "../support/cli.js";
import { folderWith, hasOutside, outsidePath, projectPath, readCsv, readText } from "../support/files.js";
import { TEN_AGES } from "../support/pdf.js";

import { workbook } from "../support/workbook.js";

describe("value", () => {
  test.each([
    ["annuity-joint --table carlisle --ages 40,50 --rate 5 --places 5", "9.98492"],
    ["annuity-single --table carlisle --ages 103 --rate -50", "0.666667"],
    ["annuity-certain --rate 5 --term 30 --conversion 1 --frequency 2 --amount 250 --lsd", "£3,891 3s. 0d."],
    ["amount-certain --rate 4 --term 20 --conversion 2 --amount 100 --lsd", "£220 16s. 1d."],
    ["premium-single --table carlisle --ages 40 --rate 4 --amount 100 --loading 30 --places 3", "3.088"],
  ])("%s", async (line, answer) =>
    expect(await succeed(`value ${line}`)).toMatchObject({ stdout: `${answer}\n`, stderr: "" }),
  );

  test("--json has full precision, and tables go to the lives in order", async () => {
    const { stdout } = await succeed(
      "value annuity-reversionary --table carlisle --table northampton --ages 104,95 --rate 5 --json",
    );
    expect(JSON.parse(stdout).value).toBeCloseTo(1 / 4 / 1.05, 15);
  });

  test("a rate typed as a fraction is warned of", async () =>
    expect((await succeed("value annuity-single --table carlisle --ages 40 --rate 0.05")).stderr).toMatch(
      /Rates are in per cent/,
    ));
});

test.each([
  ["biuld", /build/],
  ["build --bogus", /Unknown argument: bogus/],
  ["build milen", /Did you mean "milne"/],
  ["build --table carlisle", /needs rates/],
  ["build --rates 5", /--rates needs --table/],
  ["build --table carlisle --rates five", /--rates: "five" is not a rate/],
  ["build --table carlisle --rates 5 --name ../x", /cannot name a file/],
  ["build milne --format doc", /unknown format/],
  ["build milne --jobs 0", /--jobs must be/],
  ["build --shard 9/8", /--shard/],
  ["value annuity-single --table carlisle --ages 105 --rate 5", /age 105 is outside the table/],
  [
    "value annuity-single --table carlisle --ages 40 --rate 5 --term ten",
    /term must be a whole number from 0 to 1000, not "ten"/,
  ],
  ["inspect missing.csv", /missing.csv: no such file/],
  ["verify nowhere", /not a finished build/],
])("%s exits 2", async (line, message) => expect(await refusal(line)).toMatch(message));

test("help has examples, and list names what is bundled", async () => {
  expect((await succeed("build --help")).stdout).toMatch(/Examples:.*--table my-table.csv/s);
  expect((await succeed("list")).stdout).toMatch(/milne.*northampton.*modern.*annuity-last-survivor/s);
});

test("inspect shows a table that stops short, which value refuses", async () => {
  const cwd = folderWith({ "t.csv": "age,qx\n60,0.01\n61,0.02" });
  expect((await succeed("inspect t.csv", { cwd })).stdout).toMatch(
    /Column +q\(x\).*Ages +60 to 62.*Warning +The table stops short.*Expectation/s,
  );
  expect((await succeed("inspect t.csv --csv", { cwd })).stdout).toBe(
    "age,lx,qx\n60,100000,0.01\n61,99000,0.02\n62,97020,1\n",
  );
  expect(await refusal("value annuity-single --table t.csv --ages 60 --rate 5", { cwd })).toMatch(/stops short/);
});

test.each([
  [
    "xml",
    '<XTbML><Table><MetaData><AxisDef id="Age"/></MetaData><Values><Y t="7">0.5</Y><Y t="8">1</Y></Values></Table></XTbML>',
  ],
  [
    "xlsx",
    workbook({
      Data: [
        ["age", "qx"],
        [7, 0.5],
        [8, 1],
      ],
    }),
  ],
])("the compiled program loads its %s library when it is needed", async (ending, content) => {
  const { stdout } = await succeed(`inspect t.${ending} --csv`, { cwd: folderWith({ [`t.${ending}`]: content }) });
  expect(stdout).toBe("age,lx,qx\n7,100000,0.5\n8,50000,1\n");
});

test("init writes a starter that builds, and replaces nothing", async () => {
  const { cwd } = await succeed("init");
  expect((await succeed("build volume.yaml", { cwd })).stdout).toMatch(
    /Built 1 volume: \d+ files, [\d,]+ figures, \d+ pages, .* s\.\nOpen output.volume.volume.pdf/,
  );
  expect(await refusal("init", { cwd })).toMatch(/already exists/);
});

test("the example in the docs builds", async () => {
  const { cwd } = await succeed(["build", projectPath("docs/examples/couple.yaml")]);
  expect(readCsv(cwd, "output/couple/csv/annuity-reversionary.csv")).toHaveLength(3 * 71 * 71);
});

test("build --table writes sorted long-form CSVs with every ordered pair", async () => {
  const { cwd } = await succeed("build --table t.csv --rates 25,0 --format csv", {
    cwd: folderWith({ "t.csv": "age,lx\n7,2\n8,1\n9,0" }),
  });
  const rows = [
    "0,7,7,0.250000",
    "0,7,8,0.000000",
    "0,8,7,0.000000",
    "0,8,8,0.000000",
    "25,7,7,0.200000",
    "25,7,8,0.000000",
    "25,8,7,0.000000",
    "25,8,8,0.000000",
  ];
  expect(readText(cwd, "output/t/csv/annuity-joint.csv")).toBe(`rate,x,y,value\n${rows.join("\n")}\n`);
});

describe("diff", () => {
  test("--json has an entry for each row, in order, on the printed scale", async () => {
    const { stdout, cwd } = await succeed("diff morgan-northampton-1788 --json");
    const { figures } = JSON.parse(stdout);
    expect(figures).toHaveLength(447);
    expect(figures[0]).toMatchObject({
      measure: "survivorship-probability",
      x: 1,
      y: 11,
      printed: "58.59",
      computed: expect.closeTo(58.59, 2),
      verdict: "agrees",
    });
    expect(readCsv(cwd, "output/diff/morgan-northampton-1788.verdicts.csv")).toHaveLength(447);
  });

  test("a report that cannot be written is named", async () =>
    expect(await refusal("diff halley-breslau-6", { cwd: folderWith({ output: "a file" }) })).toMatch(
      /halley-breslau-6.html: cannot be written/,
    ));

  test("an original that cannot be recomputed is named, by diff and by build alike", async () => {
    const cwd = folderWith({
      "page.csv": "measure,rate,x,printed\nannuity-single,-99.99,0,1.000\n",
      "book.yaml": "table: carlisle\nrates: 5\nmeasures: [annuity-single]\noriginals: [page.csv]\n",
    });
    for (const line of ["diff book.yaml", "build book.yaml"])
      expect(await refusal(line, { cwd })).toMatch(/page.csv: a value is too large/);
  });

  test("the bundled originals are as accepted", async () =>
    expect((await succeed("diff --check")).stdout).toMatch(/as accepted/));

  test("--check fails on a new discrepancy, and not on an accepted one", async () => {
    const cwd = folderWith({ "page.csv": "age,5\n26,15487\n40,13.389\n" });
    const statusOf = async (flag) =>
      (await run(`diff page.csv --table carlisle --measure annuity-single${flag}`, { cwd })).status;
    expect([
      await statusOf(""),
      await statusOf(" --check"),
      await statusOf(" --accept"),
      await statusOf(" --check"),
    ]).toEqual([0, 1, 0, 0]);
    appendFileSync(join(cwd, "page.csv"), "50,11.960\n");
    expect(await statusOf(" --check")).toBe(1);
  });

  test("two builds: which figures moved, and by how much", async () => {
    const cwd = folderWith({ "t.csv": TEN_AGES });
    const build = (out) =>
      succeed(`build --table t.csv --rates 0 --measures annuity-single --format csv --out ${out}`, { cwd });
    await build("before");
    writeFileSync(join(cwd, "t.csv"), TEN_AGES.replace("61,92", "61,93"));
    await build("after");
    expect(await run("diff before after --check", { cwd })).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/rate 0, x 60 +3.980000 to 3.990000 +\+0.01\n/),
    });
    expect((await succeed("diff after after --check", { cwd })).stdout).toMatch(/No figure moved/);
  });

  test.skipIf(!hasOutside)("the largest IRS table all agrees, in a small report", async () => {
    const { stdout, cwd } = await succeed([
      "diff",
      outsidePath("printed/irs-table-r2.csv.gz"),
      "--table",
      "irs-2010cm",
    ]);
    expect(stdout).toContain("610,500 figures: 610,500 agree");
    expect(statSync(join(cwd, "output/diff/irs-table-r2.html")).size).toBeLessThan(500_000);
  });
});
