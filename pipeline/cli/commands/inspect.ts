import { agesOf, deathRateAt, lastAge, livingAt } from "../../compute/life-table.js";
import { formatFixed } from "../../compute/rounding.js";
import { value } from "../../compute/valuation.js";
import { loadMortality } from "../../load/mortality/load-mortality.js";
import { textCsv } from "../../render/csv/text-csv.js";
import type { Mortality } from "../../volume.js";
import { capitalised } from "../../words.js";
import type { INSPECT_OPTIONS } from "../commands.js";
import type { Arguments } from "../options.js";
import { columns, notify, print } from "../terminal.js";

const SAMPLE_AGES = [20, 40, 65, 80];

export async function run(args: Arguments<typeof INSPECT_OPTIONS> & { table: string }): Promise<void> {
  const table = await loadMortality(args.table, { allowShort: true });
  // On a terminal the description already shows them.
  if (args.csv || !process.stdout.isTTY) notify(table.warnings);
  print(args.csv ? asCsv(table) : describe(table));
}

function asCsv(table: Mortality): string {
  // A rate recovered from two products has noise in its last digits, which would hide that it is the file's own.
  const rows = agesOf(table).map((age) => [
    age,
    Number(livingAt(table, age).toPrecision(15)),
    Number(deathRateAt(table, age).toFixed(14)),
  ]);
  return textCsv([["age", "lx", "qx"], ...rows]).trimEnd();
}

function describe(table: Mortality): string {
  const [first, last] = [table.firstAge, lastAge(table)];
  const facts = [
    ["Table", capitalised(table.title)],
    ["Source", table.source],
    ["Column", table.column],
    ["Ages", `${first} to ${last}`],
    ["Closing", table.closing],
    ...table.adjustments.map((adjustment) => ["Adjusted", adjustment]),
    ...table.warnings
      .filter((warning) => warning !== table.closing && !table.adjustments.includes(warning))
      .map((warning) => ["Warning", warning]),
    ["Checksum", table.checksum],
  ];
  const samples = [first, ...SAMPLE_AGES.filter((age) => age > first && age <= last)].map((age) => [
    String(age),
    formatFixed(livingAt(table, age), 2),
    formatFixed(deathRateAt(table, age), 6),
    formatFixed(value("expectation-single", { table, ages: [age] }), 2),
  ]);
  return `${columns(facts, "")}\n\n${columns([["Age", "Living", "Death rate", "Expectation of life"], ...samples], "")}`;
}
