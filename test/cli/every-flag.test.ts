import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { COMMANDS } from "../../pipeline/cli/commands.js";
import { TERM_NAMES } from "../../pipeline/compute/terms.js";
import { folderWith, projectPath, readText } from "../support/files.js";
import { run, succeed } from "../support/in-process.js";

// Every option of every command is tried, and must show in the result. Half of the lives last each year, and the rate
// is 100 per cent, so that a payment t years on is worth 1/4ᵗ and each figure can be worked by hand.

const LIVES = "age,lx\n0,16\n1,8\n2,4\n3,2\n4,1\n5,0\n";
const prepared = folderWith({
  "lives.csv": LIVES,
  "v.yaml": "table: lives.csv\nrates: 100\nmeasures: [annuity-single]\n",
  "w.yaml": "table: lives.csv\nrates: 100\nmeasures: [annuity-single]\n",
  "book.txt": readText(projectPath("docs/examples/almanac.txt")),
});
beforeAll(() => succeed("build v.yaml --format csv --jobs 1 --out built", { cwd: prepared }));

/** By term: its flags, the measure, and the figure at age 0. */
const TERM_TRIALS = {
  term: ["--term 1", "annuity-single", 1 / 4],
  defer: ["--defer 3", "annuity-single", 1 / 256],
  frequency: ["--frequency 2 --term 1", "annuity-single", (0.75 / Math.SQRT2 + 1 / 4) / 2],
  timing: ["--timing advance --term 2", "annuity-single", 1 + 1 / 4],
  approximation: ["--approximation woolhouse --frequency 2 --term 1", "annuity-single", 1 / 4 + (1 - 1 / 4) / 4],
  guarantee: ["--guarantee 2 --term 2", "annuity-single", 1 / 2 + 1 / 4],
  growth: ["--growth 50 --term 2", "annuity-single", 1 / 4 + 1.5 / 16],
  increase: ["--increase 2 --term 2", "annuity-single", 1 / 4 + 3 / 16],
  survivor: ["--survivor 50 --term 1", "annuity-joint-and-survivor", 1 / 4 + 0.5 / 8],
  "defer-to": ["--defer-to 3", "annuity-single", 1 / 256],
  "term-to": ["--term-to 2", "annuity-single", 1 / 4 + 1 / 16],
  maturity: ["--maturity 2 --term 1", "assurance-single", 1 / 4 + 2 / 4],
  moment: ["--moment 2 --term 1", "assurance-single", 1 / 8],
  // The premium is (1/4 + 1/16 + 1/16)/(1 + 1/4), and a year on, 1 is sure to be paid in a year.
  duration: ["--duration 1 --term 2 --maturity 1", "policy-value-single", 1 / 2 - 0.3],
  "at-least": ["--at-least 2 --term 1", "annuity-last-survivor", 1 / 8],
  over: ["--over annuity-single#term=1 --term 2", "annuity-single", 1.25],
};

const agesFor = (measure) => (measure.endsWith("single") ? "0" : "0,0");
const ofTerms = (trial) => Object.fromEntries(Object.entries(TERM_TRIALS).map(([name, one]) => [name, trial(...one)]));
const inFile =
  (path, text) =>
  ({ cwd }) =>
    expect(readText(cwd, path)).toContain(text);
const exists =
  (path, is = true) =>
  ({ cwd }) =>
    expect(existsSync(join(cwd, path))).toBe(is);
const prints =
  (text) =>
  ({ stdout }) =>
    expect(stdout).toContain(text);
const tells =
  (text) =>
  ({ stderr }) =>
    expect(stderr).toContain(text);

const BUILD = "build --table lives.csv --rates 100 --jobs 1 --format csv";
const SINGLE = "output/lives/csv/annuity-single.csv";
const VALUE = "value annuity-single --table lives.csv --ages 3 --rate 100";
const TRUST = "value irs-unitrust-remainder-certain --term 1 --rate 4 --payout 5";
const page = (ages, figure) => ({ "page.csv": `age,printed\n"${ages}",${figure}\n` });
const DIFF = "diff page.csv --table lives.csv --measure annuity-single --rate 100";
const AGREES = prints("1 figure: 1 agree");

/** By command and option: a line, a check of its result, and any more files. */
const TRIALS = {
  build: {
    out: [`${BUILD} --out there`, exists("there/manifest.json")],
    format: [`${BUILD},xlsx`, exists("output/lives/lives.xlsx")],
    jobs: ["build v.yaml --jobs 0", tells("--jobs must be a whole number from 1")],
    force: ["build v.yaml --format csv --jobs 1 --out built --force", prints("Built 1 volume")],
    prune: [`${BUILD} --out built --prune`, exists("built/v", false)],
    shard: [
      "build v.yaml w.yaml --format csv --jobs 1 --shard 2/2",
      ({ stderr }) => expect(stderr).toMatch(/^(notice: .*\n)*w: [^\n]*\n$/),
    ],
    table: [BUILD, inFile(SINGLE, "100,3,0.250000")],
    rates: [`${BUILD} --rates 300`, inFile(SINGLE, "300,3,0.125000")],
    measures: [
      `${BUILD} --measures assurance-single`,
      inFile("output/lives/csv/assurance-single.csv", "100,4,0.500000"),
    ],
    lives: [`${BUILD} --lives 3 --measures annuity-joint`, inFile("output/manifest.json", '"z"')],
    template: [`${BUILD} --template price`, inFile("output/manifest.json", '"template": "price"')],
    paper: [`${BUILD},pdf --paper letter`, inFile("output/lives/lives.pdf", "612 792")],
    ages: [`${BUILD} --ages 3`, inFile(SINGLE, "value\n100,3,0.250000\n")],
    places: [`${BUILD} --places 2`, inFile(SINGLE, "100,3,0.25\n")],
    significant: [`${BUILD} --defer 3 --significant 6`, inFile(SINGLE, "100,0,0.00390625\n")],
    column: [
      `${BUILD} --column annuity-single#term=1,name=one --column assurance-single`,
      inFile("output/lives/csv/one.csv", "100,0,0.250000"),
    ],
    across: [`${BUILD} --term 1,2 --across age`, tells("Choose from: rate, term.")],
    "equal-ages": [
      `${BUILD} --measures annuity-joint --lives 4 --equal-ages`,
      inFile("output/lives/csv/annuity-joint.csv", "100,3,4,0.031250"),
    ],
    title: [`${BUILD} --title Halves`, inFile("output/index.html", "Halves")],
    name: [`${BUILD} --name halves`, exists("output/halves/halves-csv.zip")],
    ...ofTerms((flags, measure, figure) => [
      `${BUILD} --measures ${measure} ${flags}`,
      inFile(`output/lives/csv/${measure}.csv`, `100,${agesFor(measure)},${figure.toFixed(6)}`),
    ]),
  },
  value: {
    table: [VALUE, prints("0.250000")],
    ages: [VALUE.replace("3", "2"), prints("0.312500")],
    rate: [VALUE.replace("100", "300"), prints("0.125000")],
    born: ["value annuity-single --table lives.csv --born 1998-06-01 --on 2000-06-01 --rate 100", prints("0.312500")],
    on: ["value irs-remainder-single --ages 31 --on 1985-01-01 --rate 10 --places 5", prints("0.04746")],
    price: ["value annuity-single --table lives.csv --ages 3 --price 0.125", prints("300.000000")],
    cases: [`${VALUE} --cases c.csv`, prints("x,value,error\n2,0.312500,\n"), { "c.csv": "x\n2\n" }],
    fund: ["value irs-annuity-certain --term 9 --rate 100 --amount 100 --fund 60", prints("60.000000")],
    conversion: ["value amount-certain --term 1 --rate 100 --conversion 2", prints("2.250000")],
    amount: [`${VALUE} --amount £1,000`, prints("250.000000")],
    loading: [`${VALUE} --loading 20`, prints("0.300000")],
    worksheet: ["value irs-remainder-certain --term 1 --rate 25 --amount 100 --worksheet", prints("$80.00")],
    payout: [`${TRUST} --timing advance`, prints("0.950000")],
    // 5 per cent, discounted for half a year at 4, is 4.903.
    months: [`${TRUST} --months 6`, prints("0.950970")],
    lsd: [`${VALUE} --lsd`, prints("5s.")],
    places: [`${VALUE} --places 3`, prints("0.250\n")],
    json: [`${VALUE} --json`, prints('"value": 0.25')],
    ...ofTerms((flags, measure, figure) => [
      `value ${measure} --table lives.csv --ages ${agesFor(measure)} --rate 100 ${flags}`,
      prints(figure.toFixed(6)),
    ]),
  },
  diff: {
    table: [DIFF, AGREES, page(3, "0.250")],
    measure: [DIFF.replace("annuity-", "assurance-"), AGREES, page(4, "0.500")],
    rate: [DIFF.replace("100", "300"), AGREES, page(3, "0.125")],
    across: [`${DIFF} --across defer`, AGREES, { "page.csv": "age,3\n0,0.003906\n" }],
    lives: [`${DIFF.replace("single", "joint")} --lives 4`, AGREES, page(3, "0.03125")],
    per: [`${DIFF} --per 100`, AGREES, page(3, "25.00")],
    out: ["diff book.txt --out there", exists("there/diff/book.html")],
    json: ["diff book.txt --json", prints('"verdict":"misprint"')],
    check: ["diff book.txt --check", ({ status }) => expect(status).toBe(1)],
    accept: ["diff book.txt --accept", inFile("book.txt.baseline.json", "16·843")],
    extract: ["diff book.txt --extract book.csv", inFile("book.csv", "16·843")],
    "extract-mortality": [
      "diff page.txt --extract-mortality own.csv",
      inFile("own.csv", "age,lx\n40,100000\n41,9869"),
      { "page.txt": readText(projectPath("test/books/cases/03-recover-rates.txt")) },
    ],
    form: [`${DIFF} --form reciprocal`, AGREES, page(3, "4.000")],
    explain: ["diff book.txt --explain", prints("needed:")],
    ...ofTerms((flags, measure, figure) => [
      `diff page.csv --table lives.csv --rate 100 --measure ${measure} ${flags}`,
      AGREES,
      page(agesFor(measure).replace(",", " & "), figure.toFixed(6)),
    ]),
  },
  scan: {
    table: ["scan book.txt --table northampton#radix=1", prints("northampton#radix=1, annuity-single")],
    jobs: ["scan book.txt --jobs 0", tells("--jobs must be a whole number from 1")],
    json: ["scan book.txt --json", ({ stdout }) => expect(JSON.parse(stdout).tables).toHaveLength(2)],
    explain: ["scan book.txt --explain", prints("needed:")],
  },
  inspect: {
    csv: ["inspect lives.csv --csv", prints("1,8,0.5\n")],
    list: ["inspect lives.csv --list", prints("lives.csv\tlx")],
    json: ["inspect lives.csv --json", ({ stdout }) => expect(JSON.parse(stdout).living).toEqual([16, 8, 4, 2, 1])],
    explain: ["inspect lives.csv --explain", prints("needed:")],
  },
  list: {},
  init: {},
  verify: { out: ["verify --out built", prints("match the manifest")] },
  join: {
    out: ["join built --out there", exists("there/v/v-csv.zip")],
    prune: ["join built --prune", exists("output/w", false), {}, "build w.yaml --format csv --jobs 1"],
  },
};

test("every term has a trial", () => expect(Object.keys(TERM_TRIALS)).toEqual(TERM_NAMES));

describe.each(COMMANDS.map(({ usage, options }) => [usage.split(" ")[0], options]))("%s", (command, options) => {
  test("has a trial of every option", () =>
    expect(Object.keys(TRIALS[command]).sort()).toEqual(Object.keys(options).sort()));

  test.each(Object.entries(TRIALS[command]))("--%s", async (option, [line, check, files, before]) => {
    expect(line).toContain(`--${option}`);
    const cwd = folderWith(files);
    cpSync(prepared, cwd, { recursive: true });
    if (before) await succeed(before, { cwd });
    check(await run(line, { cwd }));
  });
});
