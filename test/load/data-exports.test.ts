// Layouts that come out of databases, pivot tables and statistical programs.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { listMortality, loadMortality } from "../../pipeline/index.js";
import { agesTakenForDate } from "../../pipeline/load/lexicon/ages.js";
import { folderWith } from "../support/files.js";
import { csv, loadText, madeUpRows, offersOf, rateAt } from "../support/mortality.js";
import { workbook } from "../support/workbook.js";

const [MEN, WOMEN] = [madeUpRows(), madeUpRows(0.6)];
const said = ({ warnings }) => warnings.join("\n");
const namesIn = async (content, name = "t.csv") =>
  (await listMortality(name, { folder: folderWith({ [name]: content }) })).tables.map((own) => own.name.split("#")[1]);
const across = (rows, cell) => rows.map(cell).join();

/** Groups 0, 1-4, 5-9 …, each with the numbers living at its start. */
const groupsOf = (rows) =>
  rows
    .filter(({ x }) => x === 1 || x % 5 === 0)
    .map(({ x, l }) => ({ x, l, until: x === 0 ? 0 : x === 1 ? 4 : x + 4 }));

describe("records in no order", () => {
  const places = Array.from(
    { length: 120 },
    (_, at) => `P${String.fromCharCode(97 + (at % 26), 97 + Math.floor(at / 26))}`,
  );
  const records = [...places, ""].flatMap((place, at) =>
    groupsOf(madeUpRows(0.5 + at / 240)).map(({ x, until, l }) => `${place},AGE${x ? `${x}-${until}` : "LT1"},${l}`),
  );
  const [shuffled] = fc.sample(fc.shuffledSubarray(records, { minLength: records.length }), { seed: 1, numRuns: 1 });
  const file = ["place,AGEGROUP,lx", ...shuffled].join("\n");

  test.each([
    ["paa", 0.5],
    ["none", 1],
  ])("give the table for the place %s", async (place, level) => {
    const rows = madeUpRows(level);
    const table = await loadText(file, `#place=${place},interpolate`);
    expect(rateAt(table, 65, { years: 5 })).toBeCloseTo(1 - rows[70].l / rows[65].l, 9);
  });
});

test("ages with no head may run from the oldest down", async () => {
  expect(rateAt(await loadText(csv([], MEN.toReversed(), ({ x, q }) => `${x},${q}`)), 65)).toBeCloseTo(0.01, 9);
});

test("a row -1, for those born during the year, is left out with a notice", async () => {
  const table = await loadText(csv(["age,qx", "-1,0.003"], MEN, ({ x, q }) => `${x},${q}`));
  expect([table.firstAge, said(table)]).toEqual([0, 'Line 2 ("-1") is left out, having no age of the table.']);
});

describe("groups of ages that a spreadsheet has taken for dates", () => {
  test.each([
    ["4-Jan", "1-4"],
    ["01-Apr", "1-4"],
    ["9-May", "5-9"],
    ["Oct-14", "10-14"],
    ["2023-09-05", "5-9"],
    ["2023-04-01", "1-4"],
    ["2014-10-01", "10-14"],
    ["2023-01-31", undefined],
    ["5-9", undefined],
  ])("%s is %s", (text, ages) => expect(agesTakenForDate(text)).toBe(ages));

  test("give the same table as before", async () => {
    const clean = csv("Age,lx", groupsOf(MEN), ({ x, until, l }) => `${x ? `${x}-${until}` : 0},${l}`);
    const saved = clean.replace("\n1-4,", "\n4-Jan,").replace("\n5-9,", "\n9-May,").replace("\n10-14,", "\nOct-14,");
    const [ours, theirs] = [await loadText(saved, "#interpolate"), await loadText(clean, "#interpolate")];
    expect([ours.living, ours.warnings]).toEqual([theirs.living, theirs.warnings]);
  });
});

test.each(
  Object.entries({
    "R's write.table": csv('"age" "lx"', MEN, ({ x, l }) => `"${x}-${x + 1}" ${l}`),
    "R's write.table with row names": csv('"age" "lx"', MEN, ({ x, l }) => `"${x + 1}" "${x}-${x + 1}" ${l}`),
    "ages that end in a colon": csv("male:", MEN, ({ x, l }) => `  ${x}: ${l}`),
    "a key before the age": csv("age_id,age_name,lx", MEN, ({ x, l }) => `${x + 40},${x} years,${l}`),
    "commas padded with tabs": csv("age,  ex,  lx,  qx", MEN, ({ x, e, l, q }) => `${x},  \t${e},\t  ${l},  ${q}`),
    "a column x+t": csv("t,x,x+t,lx", MEN.slice(40), ({ x, l }) => `${x - 40},40,${x},${l}`),
    "a row that is pasted twice": csv("age,lx", MEN.toSpliced(30, 0, MEN[30]), ({ x, l }) => `${x},${l}`),
    "words for missing figures": csv("age,qx", MEN, ({ x, q }) => `${x},${x < 105 ? q : "Not Applicable"}`),
  }),
)("the men are read from %s", async (_, file) => {
  expect(rateAt(await loadText(file), 65)).toBeCloseTo(0.01, 9);
});

const FIVES = groupsOf(MEN).slice(0, -2);

test.each(
  Object.entries({
    underscores: csv("Age group,lx", FIVES, ({ x, until, l }) => `${x}_${x === 100 ? 200 : until},${l}`),
    brackets: csv("Age group,lx", FIVES, ({ x, until, l }) => `(${x} - ${until}) years,${l}`),
    "R's names for heads": `,${across(FIVES, ({ x, until }) => `X${x}.${x === 100 ? "" : until}`)}\nlx,${across(FIVES, ({ l }) => l)}`,
    "the keys of JSON": JSON.stringify(
      Object.fromEntries(FIVES.map(({ x, until, l }) => [`${x}-${until}`, { lx: l }])),
    ),
  }),
)("groups of ages may be written with %s", async (_, file) => {
  const table = await loadText(file, "#interpolate");
  expect(rateAt(table, 65, { years: 5 })).toBeCloseTo(1 - MEN[70].l / MEN[65].l, 9);
});

test("rows for the first days of life do not break a long layout", async () => {
  const linesOf = (rows) => [["0-1d", 0.001], ["1-7d", 0.001], ["7-28d", 0.001], ...rows.map(({ x, q }) => [x, q])];
  const file = csv("year age sex q", [MEN, WOMEN], (rows) =>
    linesOf(rows).map(([age, q]) => `1940 ${age} ${rows === MEN ? "m" : "f"} ${q}`),
  );
  expect(await namesIn(file)).toEqual(["sex=m", "sex=f"]);
  expect(said(await loadText(file, "#sex=f"))).toMatch(/Lines 116 .*117 .*118 .*are left out/);
});

test("rows of an unstated age do not break a long layout", async () => {
  const file = csv("Year,Age,Sex,Code,qx", [2015, 2016], (year) => [
    ...MEN.flatMap(({ x, q }) => [`${year},${x},Female,F,${WOMEN[x].q}`, `${year},${x},Male,M,${q}`]),
    ...["Female", "Male"].map((sex) => `${year},Not Stated,${sex},${sex[0]},109`),
  ]);
  const table = await loadText(file, "#year=2016,sex=male");
  expect([rateAt(table, 65), said(table)]).toEqual([expect.closeTo(0.01, 9), expect.not.stringMatching(/No head/)]);
});

test("a code that changes only where the ages start again tells a short table from a long one", async () => {
  const file = csv("Type,Age,lx", [MEN, groupsOf(WOMEN)], (rows, at) => rows.map(({ x, l }) => `${at + 7},${x},${l}`));
  expect(await namesIn(file)).toEqual(["type=7", "type=8,interpolate"]);
});

test("the sex of the first block does not pass to one whose own is misspelt", async () => {
  const block = (label, rows) => csv(label, rows, ({ x, q }) => `${x},${q}`);
  const file = ["Edad,qx", block("Hombres", MEN), block("Mujerres", WOMEN)].join("\n");
  expect(await namesIn(file)).toEqual(["sex=male", "group=mujerres"]);
});

test("a few long lines with no ages are each a table", async () => {
  const file = [MEN, WOMEN].map((rows) => across(rows, ({ q }) => q)).join("\n");
  expect(rateAt(await loadText(file, "#first-age=0,group=column-2"), 65)).toBeCloseTo(0.006, 9);
});

test("a first group in words of its own runs from birth", async () => {
  const groups = MEN.filter(({ x }) => x % 5 === 0);
  const file = csv("Age,lx", groups, ({ x, l }) => `${x ? `${x}-${x + 4} years` : "until 4 years"},${l}`);
  expect(rateAt(await loadText(file, "#interpolate"), 0, { years: 5 })).toBeCloseTo(1 - MEN[5].l / 1e5, 9);
});

test("one sex may run out of figures before the other, where their rows alternate", async () => {
  const file = csv("Age,Sex,qx,px", MEN, ({ x, q, p }) => [
    `${x},Female,${x < 110 ? [WOMEN[x].q, WOMEN[x].p] : "NA,NA"}`,
    `${x},Male,${x < 107 ? [q, p] : "NA,NA"}`,
  ]);
  expect((await loadText(file, "#sex=male")).living).toHaveLength(108);
});

test.each([
  [csv("age,1986.0,1987.0", MEN, ({ x, q }) => [x, q, WOMEN[x].q].join()), "#group=1987-0"],
  [csv("Time,age,qx", [MEN, WOMEN], (rows, at) => rows.map(({ x, q }) => `${1986 + at}.0,${x},${q}`)), "#time=1987-0"],
])("a year may be written as a decimal, and its earlier selector still works", async (file, earlier) => {
  for (const selector of ["#year=1987", earlier])
    expect(rateAt(await loadText(file, selector), 65)).toBeCloseTo(0.006, 9);
});

test("a list of rates among other fields of JSON asks for its first age", async () => {
  const file = JSON.stringify({ name: "Made up", qx: MEN.map(({ q }) => q) });
  expect(await offersOf(loadText(file))).toEqual(["t.csv#first-age=0"]);
});

test("a pointer to a file is refused as one", async () => {
  const pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 292272";
  await expect(loadText(pointer)).rejects.toThrow(/Git LFS pointer/);
});

describe("ages across the top", () => {
  test.each([
    ["ages", ({ x }) => x],
    ["R's numbers of columns", ({ x }) => `V${x + 1}`],
  ])("may be %s that start at the margin", async (_, head) => {
    const table = await loadText(`${across(MEN, head)}\n${across(MEN, ({ q }) => q)}`);
    expect([table.firstAge, rateAt(table, 65)]).toEqual([0, expect.closeTo(0.01, 9)]);
  });

  test("may end in a column of totals", async () => {
    const line = (year, rows) => `${year},${across(rows, ({ q }) => q)},9.5`;
    const file = [`Year,${across(MEN, ({ x }) => x)},Grand Total`, line(2000, MEN), line(2001, WOMEN)].join("\n");
    const table = await loadText(file, "#year=2001");
    expect(rateAt(table, 65)).toBeCloseTo(0.006, 9);
    expect(said(table)).toMatch(/"Grand Total"\) is left out/);
  });

  test("may be groups of any width, after a column for all ages", async () => {
    const starts = [0, 1, 5, 15, 25, 35, 45, 55, 65, 75, 85, 95];
    const heads = starts.map((x, at) => (x ? `${x}-${(starts[at + 1] ?? 105) - 1}` : "Under 1"));
    const line = (area, rows) => `${area},803.6,${across(starts, (x) => rows[x].l)}`;
    const file = [`Area,All ages,${heads}`, line("North", MEN), line("South", WOMEN)].join("\n");
    expect(await namesIn(file)).toEqual(["group=north,interpolate", "group=south,interpolate,extend"]);
    const table = await loadText(file, "#group=south,interpolate,extend");
    expect(rateAt(table, 65, { years: 10 })).toBeCloseTo(1 - WOMEN[75].l / WOMEN[65].l, 9);
  });

  test.each([
    ["q", "q(x)"],
    ["m", "m(x)"],
  ])("may be few under the letter %s, which says what the rates are", async (letter, column) => {
    const rows = MEN.slice(62, 70);
    const file = `Year,${across(rows, ({ x }) => `${letter}_${x}`)}\n2000,${across(rows, (row) => row[letter])}`;
    const table = await loadText(file, "#close");
    expect(rateAt(table, 65)).toBeCloseTo(0.01, 9);
    expect(table.column).toBe(column);
    expect(said(table)).not.toMatch(/No head says/);
  });

  test("keep the titles between the rows, and take no code for a function", async () => {
    const block = (title, cell, rows) => [title, `2010,D,${across(rows, cell)}`];
    const file = [
      `Age,,${across(MEN, ({ x }) => x)}`,
      ...block("Women", ({ q }) => 1e5 * q, WOMEN),
      ...block("Men", ({ q }) => 1e5 * q, MEN),
      ...block("Net migration", ({ x }) => 50 * (x % 7) - 100, MEN),
    ].join("\n");
    expect(await namesIn(file)).toEqual(["sex=female,per=100000", "sex=male,per=100000"]);
    expect(rateAt(await loadText(file, "#sex=female,per=100000"), 65)).toBeCloseTo(0.006, 9);
  });
});

test("a table to the right of a calculation has its own ages, though their head is lower", async () => {
  const beside = ({ x, q }) => `${x < 40 ? `${x + 60},${1000 + x * x}` : ","},,${x},${q}`;
  const table = await loadText(csv(["Age,Fund,,,", "now,,,Age,qx"], MEN, beside));
  expect([table.living.length, rateAt(table, 65)]).toEqual([111, expect.closeTo(0.01, 9)]);
});

test('a setting whose value is "Age" heads no column', async () => {
  const file = csv(["Axis,Age", "Least,0", "Row,qx"], MEN, ({ x, q }) => `${x},${q}`);
  expect(rateAt(await loadText(file), 65)).toBeCloseTo(0.01, 9);
});

test("the Society of Actuaries' export is read from a workbook as from CSV", async () => {
  const rows = (content) => [
    ["Table Name:", "Made up"],
    ["Content Type:", content],
    ["Table #", 1],
    ["Row, Column (if applicable)-&gt;id:", "Age"],
    ["Row\\Column", 1],
    ...MEN.map(({ x, q }) => [x, q]),
  ];
  const load = (content) =>
    loadMortality("t.xlsx", { folder: folderWith({ "t.xlsx": workbook({ one: rows(content) }) }) });
  const table = await load("Annuitant Mortality");
  expect([rateAt(table, 65), table.warnings]).toEqual([expect.closeTo(0.01, 9), []]);
  await expect(load("Claim Incidence")).rejects.toThrow(/"Claim Incidence", not of mortality/);
});

test.each([
  ["H_NF,M_NF,H_F,M_F", ["male,group=h-nf", "female,group=m-nf", "male,group=h-f", "female,group=m-f"]],
  ["ProbM,ProbF", ["male", "female"]],
  ["mqx,kqx", ["male", "female"]],
])("the sexes are known in the heads %s", async (heads, sexes) => {
  const file = csv(`Edad,${heads}`, MEN.slice(0, 105), ({ x, q }) =>
    [x, ...sexes.map((_, at) => q * (1 + at / 9))].join(),
  );
  expect(await namesIn(file)).toEqual(sexes.map((sex) => `sex=${sex}`));
});

test("a column headed male, of 1 and 0, gives the sex and is still a selector", async () => {
  const file = csv("age,male,qx", [WOMEN, MEN], (rows, flag) => rows.map(({ x, q }) => [x, flag, q].join()));
  for (const selector of ["#sex=female", "#male=0"])
    expect(rateAt(await loadText(file, selector), 65)).toBeCloseTo(0.006, 9);
});

test("a flag for male smokers is no sex", async () => {
  const file = csv("age,male_smoker,qx", [WOMEN, MEN], (rows, flag) => rows.map(({ x, q }) => [x, flag, q].join()));
  expect(await namesIn(file)).toEqual(["male-smoker=0", "male-smoker=1"]);
});

describe("a fault at the oldest ages", () => {
  const withGap = (age) => csv("age,mx", MEN, ({ x, m }) => `${x},${x === age ? "." : m}`);

  test("is refused, with an offer to close the table there", async () => {
    expect(await offersOf(loadText(withGap(101)))).toEqual(["t.csv#close=101"]);
    const { living } = await loadText(withGap(101), "#close=101");
    expect([living.length, living[101] / living[0]]).toEqual([102, expect.closeTo(MEN[101].l / 1e5, 12)]);
  });

  test("gets no such offer at a younger age, and is not excused by a later closing age", async () => {
    expect(await offersOf(loadText(withGap(70)))).toEqual([]);
    await expect(loadText(withGap(101), "#close=102")).rejects.toThrow(/age 101 is missing/);
  });

  test("is no matter of units where loaded rates pass 1", async () => {
    const loaded = csv("age,qx", madeUpRows(2), ({ x, q }) => `${x},${q}`);
    // 2 × (0.0002 + 0.0098 × 1.1⁴²) is the first rate above 1.
    expect(await offersOf(loadText(loaded))).toEqual(["t.csv#close=107"]);
  });
});
