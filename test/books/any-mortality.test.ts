// Books on mortality that is not bundled, and the contents and printed forms that stand beside annuities.
import { cpSync, existsSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadTableFolders } from "../../pipeline/api/table-folder.js";
import { range } from "../../pipeline/collections.js";
import { collate, loadMortality } from "../../pipeline/index.js";
import { textCsv } from "../../pipeline/render/csv/text-csv.js";
import { htmlReport } from "../../pipeline/render/report/html-report.js";
import { collationsData } from "../../pipeline/render/report/json-records.js";
import { extractRows, figuresCsv } from "../../pipeline/render/report/records.js";
import { fileWith, folderWith, projectPath, readText } from "../support/files.js";
import { run, succeed } from "../support/in-process.js";
import { annuitiesOn, seeded } from "./made-up-tables.js";
import { annuities, collatedBook, collatedRaw } from "./support.js";
import { KINDS, randomMortality, scoreUnknown, unknownBook } from "./unknown-books.js";

const CASES = projectPath("test/books/cases");
const caseFile = (name) => join(CASES, name);
const dataOf = (collation) => collationsData([collation], {});
const countsOf = ({ counts }) => Object.fromEntries(Object.entries(counts).filter(([, count]) => count > 0));
const rowsOf = (first, last, cells) =>
  range(first, last)
    .map((age) => [age, ...cells(age)].join("  "))
    .join("\n");

const misprint = (printed, more) => ({ printed, verdict: "misprint", ...more });

describe("the sample files", () => {
  // biome-ignore format: a case to a line
  test.each([
    ["01-own-living.txt", { agrees: 39, misprint: 1, unchecked: 16 }, misprint("7.487", { x: 67, likelyReading: "7.397", mortality: `${caseFile("01-own-living.txt")}#line=3` })],
    ["02-recover-joint.txt", { agrees: 69, misprint: 1 }, misprint("3.848", { x: 70, y: 70, computed: expect.closeTo(3.938, 2), mortality: "recovered-1" })],
    ["03-recover-rates.txt", { agrees: 59, misprint: 1 }, misprint("12.695", { x: 48, rate: 4, likelyReading: "12.645" })],
    ["04-smooth-only.txt", { unchecked: 19, unexplained: 1 }, { x: 32, verdict: "unexplained", evidence: expect.stringMatching(/impossible/) }],
    ["05-raised-radix.txt", { agrees: 75 }, { mortality: "irs-90cm", measure: "irs-commutation-n", per: 10 }],
    ["05b-radix-carlisle.txt", { agrees: 50 }, { mortality: "carlisle", measure: "commutation-d-single", per: 10 }],
    ["05c-column-n-lost.txt", { agrees: 75 }, { measure: "irs-commutation-n", rate: 11 }],
    ["06-high-payout.txt", { agrees: 222 }, { rate: 21, x: 0, printed: ".00981" }],
    ["07-pounds-shillings-pence.txt", { agrees: 20 }, { mortality: "northampton", per: 100, form: "pounds-shillings-pence", computed: expect.closeTo(1478.346, 2) }],
    ["08-compound-interest.txt", { agrees: 19, misprint: 1 }, misprint("8.953", { mortality: null, measure: "annuity-certain", x: null, term: 12, likelyReading: "8.863" })],
    ["09-logarithms.txt", { agrees: 20 }, { mortality: "carlisle", term: 10, rate: 0, form: "logarithm" }],
    ["10-three-four-lives.txt", { agrees: 159, misprint: 1 }, misprint("5.109", { x: 49, lives: 4 })],
    ["10b-three-lives-unheaded.txt", { agrees: 280 }, { x: 20, z: 20, printed: "8.481" }],
    ["11-points-lost.md", { agrees: 20 }, { mortality: "carlisle", measure: "annuity-single", per: 500 }],
    ["12-bracket-for-point.txt", { agrees: 50 }, { printed: "14)693", rate: 5, x: 30 }],
    ["14-wrong-mortality.txt", { unchecked: 100 }, { mortality: "recovered-1", measure: "expectation-single" }],
    ["15-life-table-alone.txt", { agrees: 39, misprint: 1 }, misprint("5,341", { mortality: "carlisle", measure: "living", likelyReading: "5251" })],
    ["16-reciprocal.txt", { agrees: 20 }, { mortality: "carlisle", per: 100, form: "reciprocal" }],
    ["17-silent-miss.txt", { unchecked: 20 }, { rate: 0, computed: null }],
    ["18-sound-rows-invented.txt", { agrees: 1050 }, { rate: 10.6, per: 10 }],
    ["19-short-groups.txt", { agrees: 21 }, { x: 40, y: 42 }],
    ["20-one-nul.txt", { agrees: 22, misprint: 1, unreadable: 1 }, misprint("16·843")],
    ["21-bytes-before-pdf.pdf", { agrees: 22, misprint: 1, unreadable: 1 }, misprint("16·843")],
    ["22-comma-extract-resaved.csv", { agrees: 22, misprint: 1, unreadable: 1 }, misprint("16843", { likelyReading: "16.343" })],
  ])("%s", async (name, counts, figure) => {
    const collation = await collatedBook(caseFile(name));
    expect(countsOf(collation)).toEqual(counts);
    expect(dataOf(collation).figures).toContainEqual(expect.objectContaining(figure));
  });

  test("a rate in the next page's running head does not upset a table of significant figures", async () => {
    const text = `${readText(caseFile("05-raised-radix.txt")).trimEnd()}\n805\nSection 4  Table H (11.2)\n`;
    const { decisions } = await collate(fileWith(text, "book.txt"), { explain: true });
    expect(decisions.filter(({ tried }) => /by its heads and ages alone/.test(tried))).toEqual([]);
    expect(decisions.filter(({ tried, passed }) => passed && /at its printed ages/.test(tried))).toHaveLength(3);
  });

  test("a table in which nothing agrees is not found", async () => {
    await expect(collatedBook(caseFile("13-false-find-multiples.md"))).rejects.toThrow(/no table/);
  });

  test.each([
    "02-recover-joint.txt",
    "07-pounds-shillings-pence.txt",
    "08-compound-interest.txt",
    "09-logarithms.txt",
    "10-three-four-lives.txt",
    "15-life-table-alone.txt",
    "22-comma-book.txt",
  ])("the extract and the verdicts of %s are originals with the same verdicts", async (name) => {
    const raw = await collatedBook(caseFile(name));
    const verdicts = Array.from(figuresCsv(raw), (piece) => Buffer.from(piece).toString()).join("");
    for (const csv of [textCsv([...extractRows(raw, (own) => own)]), verdicts]) {
      const tidy = await collatedBook(fileWith(csv));
      expect(tidy.survey).toBeUndefined();
      expect(tidy.counts).toEqual(raw.counts);
    }
    expect(htmlReport(raw)).toContain("Tables found");
  });

  test("an extract has no decimal comma for a spreadsheet to take for thousands", async () => {
    const rows = [...extractRows(await collatedBook(caseFile("22-comma-book.txt")), (own) => own)];
    expect(rows[1]).toContain("16·922");
  });

  test("a transcription of compound interest needs no ages", async () => {
    const csv =
      "measure,rate,term,printed\namount-certain,10,1,1.100\namount-certain,10,2,1.210\namount-certain,10,3,1.331\n";
    expect(countsOf(await collatedBook(fileWith(csv)))).toEqual({ agrees: 3 });
    await expect(
      collatedBook(fileWith(csv.replaceAll("amount-certain", "annuity-single")), {
        tables: [await loadMortality("carlisle")],
      }),
    ).rejects.toThrow(/no column of ages/);
  });
});

describe("a book on random mortality", () => {
  test.each(Object.keys(KINDS))("%s: nearly all is placed, and no sound figure is charged", async (kind) => {
    const { text, key } = unknownBook(kind, seeded(11));
    const score = scoreUnknown(key, dataOf(await collatedRaw(text)).figures);
    expect(score).toMatchObject({ misplaced: 0, falseCharges: 0 });
    expect(score.placed).toBeGreaterThanOrEqual(0.97 * score.total);
    expect(score.named).toBeGreaterThanOrEqual(Math.floor(score.faults / 2));
  });

  test("men and women side by side are two mortalities, and neither confirms the other", async () => {
    const random = seeded(2);
    const [men, women] = [0, 1].map(() => annuitiesOn(randomMortality(random)));
    const text = `Annuities at 4 per cent.\nAge  Men  Women\n${rowsOf(30, 60, (age) => [men, women].map((on) => on(4, age).toFixed(3)))}`;
    const collation = await collatedRaw(text);
    expect(countsOf(collation)).toEqual({ unchecked: 62 });
    expect([...collation.recovered.keys()]).toEqual(["recovered-1", "recovered-2"]);
  });

  test("a life estate and its remainder are given no rate that the text does not state", async () => {
    const annuity = annuitiesOn(randomMortality(seeded(6)));
    const rows = rowsOf(20, 50, (age) =>
      [0.04 * annuity(4, age), 1 - 0.04 * annuity(4, age)].map((one) => one.toFixed(5)),
    );
    const text = `Age  Life estate  Remainder\n${rows}`;
    await expect(collatedRaw(text)).rejects.toThrow(/1 table could not be identified/);
    expect(countsOf(await collatedRaw(`At 4 per cent.\n${text}`))).toEqual({ agrees: 62 });
  });

  test("a misprint in the book's life table is laid on it, and not on the annuities", async () => {
    const text = readText(caseFile("01-own-living.txt")).replace("7.487", "7.397").replace("3279", "3379");
    const { figures } = dataOf(await collatedRaw(text));
    expect(figures.filter(({ verdict }) => !["agrees", "unchecked"].includes(verdict))).toMatchObject([
      misprint("3379", { measure: "living", likelyReading: "3279" }),
    ]);
  });

  test("the extracted mortality gives an annuity at a rate that the book lacks", async () => {
    const table = randomMortality(seeded(4));
    const annuity = annuitiesOn(table);
    const rows = rowsOf(20, 85, (age) => [3, 5].map((rate) => annuity(rate, age).toFixed(4)));
    const cwd = folderWith({ "book.txt": `Annuities on a single life.\nAge  3 per cent  5 per cent\n${rows}` });
    const { stderr } = await succeed("diff book.txt --extract-mortality own.csv", { cwd });
    expect(stderr).toMatch(/from age 20 to 84/);
    const { stdout } = await succeed("value annuity-joint --table own.csv --ages 40,50 --rate 4 --json", { cwd });
    expect(JSON.parse(stdout).value).toBeCloseTo(annuity(4, 40, 50), 3);
    writeFileSync(join(cwd, "own.csv"), "mine");
    expect((await run("diff book.txt --extract-mortality own.csv", { cwd })).stderr).toMatch(/own\.csv exists/);
    expect(readText(join(cwd, "own.csv"))).toBe("mine");
  });

  test("a book's own life table loads by the name that diff gives it", async () => {
    const { mortality } = dataOf(await collatedBook(caseFile("01-own-living.txt"))).tables[0];
    const [, , firstRow] = readText(caseFile("01-own-living.txt")).split("\n");
    expect((await loadMortality(mortality)).firstAge).toBe(Number.parseInt(firstRow, 10));
  });

  test("a book on a known table has no mortality to extract", async () => {
    const cwd = folderWith({ "book.txt": readText(caseFile("16-reciprocal.txt")) });
    const { stderr } = await run("diff book.txt --extract-mortality own.csv", { cwd });
    expect(stderr).toMatch(/no mortality was recovered, since its figures rest on the Carlisle Table/);
    expect(existsSync(join(cwd, "own.csv"))).toBe(false);
  });

  test("its table is found in a folder of others", async () => {
    const random = seeded(9);
    const asCsv = ({ living }) =>
      `age,lx\n${living.map((alive, age) => `${age},${alive}`).join("\n")}\n${living.length},0\n`;
    const others = range(1, 45).map((number) => [`tables/t${number}.csv`, asCsv(randomMortality(random))]);
    const cwd = folderWith({ ...Object.fromEntries(others), "tables/notes.txt": "Only words." });
    cpSync(caseFile("hexley.csv"), join(cwd, "tables/hexley.csv"));
    cpSync(caseFile("10-three-four-lives.txt"), join(cwd, "book.txt"));
    const { stdout, stderr } = await succeed("diff book.txt --table tables --json", { cwd });
    const { figures, tables } = JSON.parse(stdout);
    expect(tables.map(({ mortality }) => mortality)).toEqual(Array(4).fill(join("tables", "hexley.csv")));
    expect(figures.filter(({ verdict }) => verdict === "agrees")).toHaveLength(159);
    expect(stderr).toMatch(/1 file had no plain life table/);
  });

  test("a folder of tables is walked once, past hidden files and a broken link", async () => {
    const table = readText(caseFile("hexley.csv"));
    const folder = folderWith({ "old/hexley.csv": table, ".hidden/hexley.csv": table });
    symlinkSync(folder, join(folder, "old/loop"), "junction");
    symlinkSync(join(folder, "gone"), join(folder, "broken"), "junction");
    const notices = [];
    const { inFolders } = await loadTableFolders({ table: folder }, { onNotice: (notice) => notices.push(notice) });
    expect(inFolders.map(({ name }) => name)).toEqual([join(folder, "old/hexley.csv")]);
    expect(notices).toEqual([expect.stringMatching(/^1 file had no plain life table.*broken$/)]);
  });
});

describe("endowments with no interest", async () => {
  const carlisle = await loadMortality("carlisle");
  const { living } = carlisle;
  const endowment = (age, rate) => (living[age + 10] / living[age] / (1 + rate / 100) ** 10).toFixed(5);

  test("are titled as chances of survival, and keep their measure and rate in the data", async () => {
    const text = `Probability of living 10 years, by the Carlisle Table.\n${rowsOf(20, 60, (age) => [endowment(age, 0)])}`;
    const { stdout } = await succeed("diff book.txt", { cwd: folderWith({ "book.txt": text }) });
    expect(stdout).toContain("carlisle, chances of survival (for a term of 10 years): 41 figures");
    const collation = await collatedRaw(text);
    const report = htmlReport(collation);
    expect(report).toContain("Chances of survival of a single life, for a term of 10 years, by the Carlisle Table");
    expect(report).not.toMatch(/endowment|\b0\sper\scent/i);
    expect(dataOf(collation).tables).toMatchObject([{ measure: "endowment-single", rates: [0], term: 10 }]);
  });

  test("are still endowments in a table that has other rates", async () => {
    const rows = [0, 4].flatMap((rate) => range(20, 60).map((age) => `${age},${rate},${endowment(age, rate)}`));
    const file = fileWith(`x,rate,value\n${rows.join("\n")}`, "table.csv");
    const request = { tables: [carlisle], defaults: { measure: "endowment-single", term: 10 } };
    const report = htmlReport(await collatedBook(file, request));
    expect(report).toMatch(/Pure endowments on a single life.*at 0 and 4 per cent/);
    expect(report).not.toContain("Chances of survival");
  });
});

test("a man and a woman are found on their two tables, and agreement with rebuilt tables is called circular", async () => {
  const [man, woman] = await Promise.all(["males", "females"].map((sex) => loadMortality(`sweden-price-${sex}`)));
  const chance = ({ living, firstAge }, age, years) => (living[age + years - firstAge] ?? 0) / living[age - firstAge];
  const joint = (age) =>
    range(1, 80).reduce((total, t) => total + (chance(man, age + 3, t) * chance(woman, age, t)) / 1.04 ** t, 0);
  const rows = range(20, 50).map((age) => `${age + 3}-${age}  ${joint(age).toFixed(3)}`);
  const collation = await collatedRaw(`Annuities on husband and wife, at 4 per cent.\n${rows.join("\n")}`);
  expect(countsOf(collation)).toEqual({ agrees: 31 });
  expect(dataOf(collation).tables).toMatchObject([
    { mortality: "sweden-price-males & sweden-price-females", circular: true },
  ]);
  expect(htmlReport(collation)).toContain("Agreement is circular");
  const verdicts = Array.from(figuresCsv(collation), (piece) => Buffer.from(piece).toString()).join("");
  expect(verdicts.match(/,agrees,,,Agreement is circular/g)).toHaveLength(31);
});

test("a table of whole numbers is followed onto a page that has no words of its own", async () => {
  const carlisle = await annuities("carlisle");
  const page = (first) =>
    `Age  4%  5%\n${rowsOf(first, first + 19, (age) => [4, 5].map((rate) => Math.round(100 * carlisle(rate, age))))}\n`;
  const text = `Annuities of 100.\n${"Here the author explains it. ".repeat(15)}\n${page(20)}The table is continued.\n${page(40)}`;
  expect(countsOf(await collatedRaw(text))).toEqual({ agrees: 80 });
});

test("a figure from another panel of the page is not charged to a column that it happens to continue", async () => {
  const carlisle = await annuities("carlisle");
  const cells = (age, off = 0) => `${age} | ${(carlisle(4, age) + off).toFixed(3)}`;
  const rows = [`| ${cells(39, 1)} | | |`, ...range(40, 50).map((age) => `| | | ${cells(age)} |`)];
  const { figures } = dataOf(await collatedRaw(`Annuities at 4 per cent.\n${rows.join("\n")}`));
  expect(figures[0]).toMatchObject({ x: 39, verdict: "unexplained", evidence: expect.stringMatching(/same column/) });
});

test("a figure that is exactly right for another cell of its page is charged to no one", async () => {
  const carlisle = await annuities("carlisle");
  const rows = rowsOf(20, 60, (age) => [carlisle(4, age === 30 ? 47 : age).toFixed(3)]);
  const { figures } = dataOf(await collatedRaw(`Annuities at 4 per cent.\n${rows}`));
  expect(figures.filter(({ verdict }) => verdict === "agrees")).toHaveLength(40);
  expect(figures.filter(({ verdict }) => ["misprint", "slip", "carried"].includes(verdict))).toEqual([]);
});
