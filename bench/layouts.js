// Scores `diff` on made-up books in every layout and format: node bench/layouts.js [SEED] [CLI]
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadMortality } from "../dist/index.js";
import { FORMATS, LAYOUTS, madeUpBook, scoreMadeUp } from "../test/books/layouts.js";
import { seeded } from "../test/books/made-up-tables.js";
import { here, runNode } from "./timing.js";

const [seed = 1, cli = here("../dist/cli.js")] = process.argv.slice(2);
// This one is not bundled, and is given with --table.
const GIVEN = "carlisle#scale=1.3";
const MORTALITIES = ["carlisle", "northampton", "american-experience", "deparcieux", "sweden-price-both", "hm", GIVEN];
const PROSE = `${"Here the author says how the table is to be used. ".repeat(200)}\n`;
const random = seeded(7919 * Number(seed));
const pick = (items) => items[Math.floor(random(0, items.length))];
const out = mkdtempSync(join(tmpdir(), "annuity-layouts-"));
const scores = {};

/** The tables of each format make one book, and those on the given mortality another. */
function collate(tables, flags) {
  const path = join(out, "book.txt");
  writeFileSync(path, tables.map(({ text }) => `${PROSE}${text}`).join(""));
  const { figures } = JSON.parse(runNode(cli, "diff", path, "--json", "--out", out, ...flags).stdout);
  let lines = 0;
  for (const { layout, text, key } of tables) {
    const first = lines + 1;
    lines += text.split("\n").length;
    const own = figures.filter(({ line }) => line >= first && line <= lines);
    for (const [count, value] of Object.entries(scoreMadeUp(key, own))) {
      for (const name of [layout, "All"])
        scores[name] = { ...scores[name], [count]: (scores[name]?.[count] ?? 0) + value };
    }
  }
}

const tables = [];
for (const format of Object.keys(FORMATS)) {
  for (const layout of Object.keys(LAYOUTS)) {
    const [mortality, rate] = [pick(MORTALITIES), pick([3, 4, 5])];
    const book = madeUpBook({ layout, format, mortality, table: await loadMortality(mortality), rate, random });
    tables.push({ ...book, layout, book: mortality === GIVEN ? GIVEN : format });
  }
}
for (const name of [...Object.keys(FORMATS), GIVEN])
  collate(
    tables.filter(({ book }) => book === name),
    name === GIVEN ? ["--table", GIVEN] : [],
  );
rmSync(out, { recursive: true });
const { All, ...layouts } = scores;
console.table({ ...layouts, All });
