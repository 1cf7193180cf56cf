import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { appraise } from "../../pipeline/index.js";
import * as compiled from "../support/cli.js";
import { folderWith } from "../support/files.js";
import { refusal, run } from "../support/in-process.js";
import { workbook } from "../support/workbook.js";

// Half of the lives last each year. At 100 per cent the annuity is 1/4 at age 3, and 5/16 at 2; at 300, it is 1/8 at 3.
const LIVES = "age,lx\n0,16\n1,8\n2,4\n3,2\n4,1\n5,0\n";
const VALUE = "value annuity-single --table lives.csv --cases cases";

async function valued(content, line = `${VALUE} --rate 100`) {
  const result = await run(line, { cwd: folderWith({ "lives.csv": LIVES, cases: content }) });
  const rows = parse(result.stdout);
  // So short a table always gets this notice, which is no part of reading the cases.
  const stderr = result.stderr.replace(/.*too soon to show a human life span\.\n/, "");
  return { ...result, stderr, rows, answers: rows.slice(1).map((row) => row.at(-2) || row.at(-1)) };
}

test("other columns stay as text, a cell overrides a flag, and a flag fills a blank", async () => {
  const { rows, status, stderr } = await valued(
    'Ref,Name,Age,Amount (£),Term\n007,"Smith, J.",2,"1,600",\n1e3,=A1,2,£4 10s,1\n',
  );
  expect(rows).toEqual([
    ["Ref", "Name", "Age", "Amount (£)", "Term", "value", "error"],
    ["007", "Smith, J.", "2", "1,600", "", "500.000000", ""],
    ["1e3", "'=A1", "2", "£4 10s", "1", "1.125000", ""],
  ]);
  expect([status, stderr]).toEqual([0, ""]);
});

test("no row is lost to another's error", async () => {
  const { answers, status, stderr } = await valued('x,amount\n3,4\n9,4\n,4\n3,many\n3,\n3,1,000\n3,"8\n2,16\n');
  expect(answers).toEqual([
    "1.000000",
    ...[/outside the table/, /has no age/, /not an amount/, /no amount/, /more cells.*000/, /never closed/].map(
      (message) => expect.stringMatching(message),
    ),
    "5.000000",
  ]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("6 of 8 cases failed. The first is on line 3")]);
});

const WORKBOOK = workbook({
  Notes: [["Sold at the office"]],
  Sales: [["Ledger"], ["name", "x", "amount"], ["Zoë", 3, 1234.5], ["B", 2, 16, "paid"]],
});

test.each([
  ["semicolons and decimal commas", "name;x;amount\r\nZoë, A;3;1.234,50\r\nB;2,0;16\r\n"],
  ["a title, blank rows and a mark of order", "\ufeffLedger\n\nname,X,AMOUNT\nZoë,3,1234.5\n,,\nB,2,16"],
  ["UTF-16 with tabs", Buffer.from("\ufeffname\tx\tamount\nZoë\t3\t$1,234.50\nB\t2\t16\n", "utf16le")],
  ["a line break in a cell", 'sep=,\nname,x,amount\n"Zoë\nA",3,1234.5\nB,2,16\n'],
  ["a workbook", WORKBOOK],
])("a file with %s is read", async (_, content) => {
  const { answers, rows } = await valued(content);
  expect([answers, rows[1][0].slice(0, 3)]).toEqual([["308.625000", "5.000000"], "Zoë"]);
});

test.each([
  ["x;amount\n3;4.000\n3;4,4\n3;4,400\n", ["1000.000000", "1.100000", "1.100000"], /decimal commas/],
  ["x;amount\n3;4.000\n3;4.4\n3;4,400\n", ["1.000000", "1.100000", "1100.000000"], /^$/],
  ["x;amount\n3;4.000\n", ["1.000000"], /1.234 as a decimal/],
  ["born,on\n01/02/1997,2000-02-01\n13/02/1997,13.02.2000\n", ["0.250000", "0.250000"], /day first/],
  ["born,on\n01/02/1997,2000-01-02\n2/13/1997,2/13/2000\n", ["0.250000", "0.250000"], /month first/],
  ["born,on\n01/02/1997,2000-01-02\n", [expect.stringContaining("YYYY-MM-DD")], /1 of 1 case failed/],
  ["x\n3.0E+00\n３\n2 3\n", ["0.250000", "0.250000", expect.stringContaining("not one age")], /1 of 3/],
])("in %j, a cell with two readings follows the file's others", async (content, expected, told) => {
  const { answers, stderr } = await valued(content);
  expect([answers, stderr]).toEqual([expected, expect.stringMatching(told)]);
});

test("prices give rates, unless a rate is given", async () => {
  const ledger = "x,amount,price\n3,100,25\n3,8,1\n3,100,\n4,100,5\n";
  const { rows, answers } = await valued(ledger, VALUE);
  expect(rows[0]).toEqual(["x", "amount", "price", "rate", "error"]);
  expect(answers).toEqual([
    "100.000000",
    "300.000000",
    "the row has no price.",
    expect.stringMatching(/is 0 at every/),
  ]);
  const atRate = await valued(ledger);
  expect([atRate.answers[1], atRate.stderr]).toEqual(["2.000000", expect.stringContaining('"price" is kept as text')]);
});

test("a row may have its own measure, table, dates and fund", async () => {
  // The examples of 26 CFR 20.2031-7A(d)(4) and 25.7520-3(b)(2)(vi)(E), with a fund that suffices between them.
  const { answers } = await valued(
    `measure,date of birth,on,rate,amount,fund
irs-remainder-single,1954-01-01,1985-01-01,10,50000,
,1964-01-01,2024-01-01,4.4,10000,1000000
,1964-01-01,2024-01-01,4.4,100000,1000000
`,
    "value irs-annuity-single --cases cases --worksheet",
  );
  expect(answers).toEqual(["2373.00", "134823.00", "929549.41"]);
});

test("each life may have its own columns", async () => {
  const line = "value annuity-joint --rate 100 --cases cases --on 2000-01-01 --table lives.csv";
  const { answers } = await valued(
    "born-x,born_y,table y\n1997-01-01,1997-01-01,\n1997-01-01,1916-01-01,de-moivre\n",
    line,
  );
  expect(answers).toEqual(["0.125000", "0.125000"]);
});

test("a notice is given once, and a flag or a head that has no effect gets one", async () => {
  const { stderr } = await valued("x,growth,gaurantee,rate\n3,0,5,100\n3,0.03,5,100\n2,0.03,5,100\n");
  expect(stderr.trim().split("\n")).toEqual([
    expect.stringContaining('"gaurantee" is kept as text. If it gives guarantee'),
    expect.stringContaining("line 3 and 1 other: growth 0.03 is taken as"),
    expect.stringContaining("--rate is not used"),
  ]);
});

test.each([
  ["name,sex\nA,F\n", /^error: cases: no row of heads/],
  ["x,rate,Rate\n3,4,5\n", /line 1: the columns "rate" and "Rate" both give rate/],
  ["x,rate\n", /no cases below the heads/],
])("the file %j is refused", async (cases, message) => {
  expect(await refusal(VALUE, { cwd: folderWith({ "lives.csv": LIVES, cases }) })).toMatch(message);
});

test("standard input serves, past the end of a batch", async () => {
  const options = { cwd: folderWith({ "lives.csv": LIVES }), input: `x\n${"3\n2\n".repeat(2500)}` };
  const { stdout } = await compiled.succeed("value annuity-single --table lives.csv --rate 100 --cases -", options);
  expect(stdout).toBe(`x,value,error\n${"3,0.250000,\n2,0.312500,\n".repeat(2500)}`);
});

test("the library gives the cases as data, with a table named beside the file", async () => {
  const cases = join(folderWith({ "lives.csv": LIVES, "c.csv": "table,x\nlives.csv,3\nlives.csv,9\n" }), "c.csv");
  expect(await appraise("annuity-single", { cases, rate: 100 })).toEqual({
    heads: ["table", "x"],
    cases: [
      { line: 2, cells: ["lives.csv", "3"], value: 0.25 },
      { line: 3, cells: ["lives.csv", "9"], error: expect.stringContaining("outside the table") },
    ],
    failed: 1,
  });
});
