// How fairly `diff` judges tables worked as the old books were: node bench/planted-faults.js [ROUNDS] [--list]
import { loadMortality } from "../dist/index.js";
import { importSource } from "../scripts/import-source.js";

const { collate, grouped, runTrial, WORKED } = await importSource(`
  export { collate } from "./diff/collate.ts";
  export { grouped } from "./words.ts";
  export { runTrial, WORKED } from "../test/support/old-book.ts";`);

const rounds = Number(process.argv[2]) || 200;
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
