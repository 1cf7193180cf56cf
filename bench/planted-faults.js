// How fairly `diff` judges tables worked as the old books were: node bench/planted-faults.js [ROUNDS] [--list]
import { loadMortality } from "../dist/index.js";
import { importSource } from "../scripts/import-source.js";

const { collate, grouped, oldBook, runTrial, WORKED } = await importSource(`
  export { collate } from "./diff/collate.ts";
  export { grouped } from "./words.ts";
  export { oldBook, runTrial, WORKED } from "../test/support/old-book.ts";`);

const rounds = Number(process.argv[2]) || 100;
const tables = await Promise.all(["carlisle", "northampton"].map((name) => loadMortality(name)));
const COLUMNS = {
  sound: "Sound figures",
  accused: "Accused",
  doubted: "Doubted",
  findings: "False findings",
  planted: "Faults",
  named: "Named",
  missed: "Passed",
};
const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);

for (const spacing of [1, 5]) {
  console.log(
    `\nPrinted at every ${spacing === 1 ? "age" : "fifth age"}: ${rounds} faultless and ${rounds} faulty tables a row\n`,
  );
  printRow(["Family", ...Object.values(COLUMNS)]);
  printRow(["---", ...Object.keys(COLUMNS).map(() => "--:")]);
  const scores = Object.entries(WORKED).map(([family, kinds], index) => {
    const score = runTrial(collate, kinds, tables, { spacing, rounds, seed: 1815 + 100 * spacing + index });
    printRow([family, ...Object.keys(COLUMNS).map((key) => grouped(score[key]))]);
    return score;
  });
  printRow([
    "All",
    ...Object.keys(COLUMNS).map((key) => grouped(scores.reduce((total, score) => total + score[key], 0))),
  ]);
  if (process.argv.includes("--list")) console.log(scores.flatMap(({ failures }) => failures).join("\n"));
}

// Faultless annuities worked on one classic table, and collated on another.
const CLASSIC =
  "carlisle northampton breslau deparcieux actuaries-1843 american-experience sweden-price-both de-moivre";
const classic = await Promise.all(CLASSIC.split(" ").map((name) => loadMortality(name)));
const series = { measure: "annuity-single", rate: 4, lives: 1, terms: {}, per: 1 };
const collations = classic.flatMap((table) => {
  const { a } = oldBook({ table, rate: series.rate, stepwise: true });
  const everyAge = Array.from({ length: 71 }, (_, row) => ({
    series,
    ages: [row + 10],
    printed: a(row + 10).toFixed(3),
  }));
  const originals = [everyAge, everyAge.filter((_, row) => row % 5 === 0)];
  return classic
    .filter((other) => other !== table)
    .flatMap((other) => originals.map((original) => collate({ tables: [other] }, original)));
});
const found = collations.filter(({ findings }) => findings.some(({ kind }) => kind === "mortality"));
const accused = collations.flatMap(({ differing }) =>
  differing.filter(({ verdict }) => ["slip", "misprint"].includes(verdict)),
);
console.log(
  `\nOn another mortality: found in ${found.length} of ${collations.length} tables, with ${accused.length} figures accused`,
);
if (process.argv.includes("--list")) for (const { ages, evidence } of accused) console.log(`${ages}: ${evidence}`);
