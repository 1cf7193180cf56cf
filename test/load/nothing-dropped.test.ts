import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../pipeline/errors.js";
import { loadMortality } from "../../pipeline/index.js";
import { readOriginal } from "../../pipeline/load/originals/read-original.js";
import { loadRate, rateWarnings } from "../../pipeline/load/rates.js";
import { folderWith, projectPath } from "../support/files.js";
import { csv, madeUpRows } from "../support/mortality.js";
import { carlisle } from "../support/tables.js";
import { workbook } from "../support/workbook.js";

// One cell or head of a sample is damaged, blanked or relabelled. The result must be the same, or the place be named.

const sample = (name) => readFileSync(projectPath(`test/load/cases/${name}.csv`), "utf8");

const asTable = (name) => async (path) => {
  const { firstAge, living, byAgeNow, warnings } = await loadMortality(name(path));
  const shares = (byAgeNow?.living ?? [living]).flatMap((own) => Array.from(own, (alive) => alive / own[0]));
  return { result: [firstAge, ...shares], notices: warnings };
};
const mortality = (selectors = "") => asTable((path) => `${path}#${selectors}`);
const scale = asTable((path) => `sult#improve=${path},base-year=2020,valued-in=2021`);
const curve = (path) => {
  const rate = loadRate(path);
  return { result: rate.spots, notices: rateWarnings([rate]) };
};
const transcription = async (path) => {
  const figures = await readOriginal({ path, tables: [carlisle], defaults: { measure: "annuity-single" } });
  // A damaged figure is kept as it was printed, for its verdict, so only what it is a figure of is compared.
  return {
    result: JSON.stringify(Array.from(figures, (figure) => ({ ...figure, printed: "" }))),
    notices: figures.notes,
  };
};

const BY_YEARS = csv("age,2030,2031,2032", madeUpRows().slice(60, 101), ({ x, q }) => [x, q, 0.9 * q, 0.8 * q].join());

const [MEN, WOMEN] = [madeUpRows().slice(60), madeUpRows(0.6).slice(60)];
const FUNCTIONS = csv("Age,mx,qx,lx,dx,Lx,Tx,ex", MEN.slice(0, 41), ({ x, m, q, l, d, L, T, e }) =>
  [x, ...[m, q].map((rate) => rate.toFixed(6)), ...[l, d, L, T, e].map((figure) => figure.toFixed(2))].join(),
);
const BY_FIVES = csv(
  "Age,lx",
  MEN.filter(({ x }) => x % 5 === 0),
  ({ x, l }) => `${x}-${x + 4},${l.toFixed(0)}`,
);
const JOINED = csv("key,qx", [MEN, WOMEN], (rows) => rows.map(({ x, q }) => `${rows === MEN ? "M" : "F"}_${x},${q}`));
const FORCES = csv("age,mu_x", MEN.slice(0, 45), ({ x, m }) => `${x},${m.toFixed(6)}`);
const NUMBERED = csv(",qx", madeUpRows(), ({ x, q }) => `${x + 1},${q.toFixed(6)}`);
const ACROSS = [
  `Year,${MEN.slice(0, 20).map(({ x }) => `q${x}`)},Total`,
  ...[MEN, WOMEN].map((rows, at) => `${2000 + at},${rows.slice(0, 20).map(({ q }) => q.toFixed(6))},9.5`),
].join("\n");

const SAMPLES = [
  ["numbered rows", NUMBERED, mortality()],
  ["ages across with a total", ACROSS, mortality("column=2,close")],
  ["every function", FUNCTIONS, mortality()],
  ["an abridged table", BY_FIVES, mortality("interpolate")],
  ["ages joined to labels", JOINED, mortality("sex=male")],
  ["forces", FORCES, mortality("kind=mux")],
  ["one column of several", FUNCTIONS, mortality("column=qx")],
  ["forward rates", sample("bases/curve-forward"), curve],
  ["a select table in reverse", sample("bases/select-reversed"), mortality("select")],
  ["two places", sample("life-tables/01b-two-places-whole-l"), mortality()],
  ["functions in rows", sample("life-tables/02-tasa"), mortality("sex=male")],
  ["stacked sexes", sample("life-tables/04-base"), mortality("sex=male")],
  ["a summary row", sample("life-tables/05-summary-row-under-table"), mortality("sex=male")],
  ["blanks at the end", sample("life-tables/06-blank-l-after-the-end"), mortality()],
  ["coded heads", sample("life-tables/08-ages-in-coded-heads"), mortality("year=2031,sex=male,kind=mx,per=1000000")],
  ["no ages", sample("life-tables/09-rates-with-no-ages"), mortality("first-age=0")],
  ["groups of ages", sample("life-tables/10-group-code-taken-for-age"), mortality("sex=female")],
  ["sexes side by side", sample("life-tables/12-inflected-words"), mortality("sex=male")],
  ["significant figures", sample("life-tables/16-false-conflict-significant-figures"), mortality()],
  ["panels", sample("life-tables/17-lone-parameter-becomes-selector"), mortality("sex=male")],
  ["four tables", sample("life-tables/18-abbreviations"), mortality("sex=male,group=bbb")],
  ["sexes by letters", sample("01-sex-h-m"), mortality("sex=female")],
  ["two rows of heads", sample("02-survivor-head"), mortality("sex=male,group=pensioner")],
  ["two tables with their own ages", sample("10-two-tables-one-sheet"), mortality("sex=female,group=column-9,close")],
  ["an open row in words", sample("11-open-age-words"), mortality()],
  ["ages with a suffix", sample("12-age-suffix"), mortality()],
  ["functions in coded rows", sample("14c-coded-ages-sdmx"), mortality()],
  ["an open row", sample("21-open-85"), mortality()],
  ["one column", sample("16-mort-rate-head"), mortality()],
  ["years side by side", BY_YEARS, mortality("valued-in=2030")],
  ["a select table", sample("bases/select"), mortality("select")],
  ["a scale", sample("bases/scale"), scale],
  ["a scale with an ultimate column", sample("bases/scale-ultimate"), scale],
  ["a curve", sample("bases/curve"), curve],
  ["discount factors", sample("bases/curve-discount-factors"), curve],
  ["basis points", sample("bases/curve-basis-points"), curve],
  ["a page of annuities", "age,3,4\n40,17.143,15.074\n41,16.890,14.883\n42,16.640,14.695\n43,16,14", transcription],
  ["a list of annuities", "rate,x,defer,printed\n3,40,5,12.7\n3,41,5,12.5\n4,40,5,10.8\n4,41,5,11", transcription],
];

const asText = (rows, mark) => rows.map((cells) => cells.join(mark)).join("\n");
const asWorkbook = (rows) =>
  workbook({ one: rows.map((cells) => cells.map((cell) => (/^\d+(\.\d+)?$/.test(cell) ? Number(cell) : cell))) });

// A curve is read only from text, and the workbooks made here have at most 26 columns.
const IN_WORKBOOKS = SAMPLES.filter(([name, , read]) => read !== curve && name !== "coded heads");
const FILES = [
  ...SAMPLES.map(([name, ...rest]) => [name, ...rest, "t.csv", asText]),
  ...IN_WORKBOOKS.map(([name, ...rest]) => [`${name}, in a workbook`, ...rest, "t.xlsx", asWorkbook]),
];

const CHANGES = {
  blanked: () => "",
  damaged: (cell) => `${cell.slice(0, 1)}?${cell.slice(2)}z`,
  relabelled: () => "other",
};
const ROWS_AT_EACH_END = 5;
/** A workbook is slower to write and read. */
const MOST_CELLS = { "t.csv": 50, "t.xlsx": 15 };

test.each(FILES)("nothing is dropped in silence from %s", { timeout: 60_000 }, async (_, text, read, name, saved) => {
  const path = join(folderWith(), name);
  const mark = /\d;/.test(text) ? ";" : ",";
  const rows = text
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split(mark));
  writeFileSync(path, saved(rows, mark));
  const clean = await read(path);
  const isTried = (row) => row < ROWS_AT_EACH_END || row >= rows.length - ROWS_AT_EACH_END || row === rows.length >> 1;
  const all = rows.flatMap((cells, row) =>
    isTried(row) ? cells.flatMap((cell, column) => (cell ? { row, column, cell } : [])) : [],
  );
  const count = Math.min(all.length, MOST_CELLS[name]);
  const [places] = fc.sample(fc.subarray(all, { minLength: count, maxLength: count }), { seed: 7, numRuns: 1 });
  const silent = [];
  for (const { row, column, cell } of places)
    for (const [change, changed] of Object.entries(CHANGES)) {
      writeFileSync(path, saved(rows.with(row, rows[row].with(column, changed(cell))), mark));
      const { result, notices, isRefused } = await outcomeOf(read, path);
      const said = notices.filter((notice) => !clean.notices.includes(notice)).join(" ");
      const isNamed = namesPlace(said, rows, row, column) || (changed(cell) !== "" && said.includes(changed(cell)));
      // A head that is lost is named by the choice that can no longer be made.
      if (isRefused && !rows[row].some((own) => /^\d[\d.,]*\d$/.test(own) && row > 0)) continue;
      if (!isSame(result, clean.result) && !isNamed)
        silent.push(`line ${row + 1}, column ${column + 1} ${change}: ${said}`);
    }
  expect(silent).toEqual([]);
});

/** Another column of the same table gives it again to within their rounding. */
function isSame(result, clean) {
  if (!Array.isArray(result)) return result === clean;
  return result.length === clean.length && result.every((figure, at) => Math.abs(figure - clean[at]) < 3e-5);
}

async function outcomeOf(read, path) {
  try {
    return await read(path);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { notices: [error.message], isRefused: true };
  }
}

/** By its line or row, its column or its age. A row that is lost may be named by the one after it. */
function namesPlace(text, rows, row, column) {
  const ages = rows[row].filter((cell) => /^\d{1,3}$/.test(cell)).map((age) => `age ${age}`);
  const places = [`(line|row)s? ${row + 1}`, `(line|row)s? ${row + 2}`, `column ${column + 1}`, ...ages];
  return new RegExp(`\\b(${places.join("|")})\\b`, "i").test(text);
}
