import type { Options } from "yargs";
import { flag, list, numeric, OUT, TABLE, TERM_OPTIONS, text } from "./options.js";

interface Command {
  readonly usage: string;
  readonly summary: string;
  readonly positionals: Record<string, string>;
  readonly options: Record<string, Options>;
  readonly examples: readonly (readonly [line: string, purpose: string])[];
  /** A command's code is loaded only when it is run, so that `value` starts quickly. */
  load(): Promise<{ run(args: never): Promise<void> | void }>;
}

export const BUILD_OPTIONS = {
  out: OUT,
  format: list("csv, pdf or xlsx; by default csv,pdf"),
  jobs: numeric("jobs", "Worker threads; by default one for each core, up to 8"),
  force: flag("Rebuild even what is up to date"),
  prune: flag("Remove from the output folder the volumes that this command does not name"),
  shard: text("Build only this share of the volumes, as in 2/8"),
  table: TABLE,
  rates: list("With --table: rates in per cent, as 3,4.5,6 or 0.2:20:0.2"),
  measures: list("With --table: by default single, joint and last-survivor annuities"),
  lives: numeric("lives", "With --table: 3 for the joint and last-survivor measures on three lives"),
  template: text("price, milne or modern"),
  paper: text("a4 or letter"),
  ages: list("With --table: the ages to tabulate, as 20-90 or 20:90:5"),
  places: numeric("places", "With --table: decimal places"),
  significant: numeric("significant", "With --table: small figures gain places until they have this many figures"),
  title: text("With --table: the title of the book"),
  name: text("With --table: the name of its folder and PDF"),
  ...TERM_OPTIONS,
};

export const VALUE_OPTIONS = {
  table: TABLE,
  ages: list("The age of each life, as 40,50 or 65.25"),
  rate: text("Effective annual interest in per cent, segment rates as 1.76/4.15/5.13, or a file of spot rates"),
  ...TERM_OPTIONS,
  conversion: text("For compound interest alone: conversions a year, or continuous"),
  amount: numeric("amount", "The sum, or the yearly payment, to price"),
  loading: numeric("loading", "A loading, in per cent of the net value"),
  worksheet: flag("For the irs measures: show the working from the printed factors, as the regulations do"),
  payout: numeric("payout", "A unitrust's stated payout, in per cent; --rate is then the section 7520 rate"),
  months: numeric("months", "Whole months from a unitrust's valuation to its first payout; one period by default"),
  lsd: flag("Show pounds, shillings and pence"),
  places: numeric("places", "Decimal places; 6 by default"),
  json: flag("Print an object whose value has full precision"),
};

export const DIFF_OPTIONS = {
  table: TABLE,
  measure: text("What the figures are, if the file does not say"),
  rate: text("Their rate of interest, if the file does not say"),
  per: numeric("per", "100 where the book prints per £100"),
  ...TERM_OPTIONS,
  out: { ...OUT, describe: "Reports are written to the folder diff within this" },
  json: flag("Print every figure with its verdict"),
  check: flag("Exit 1 if the verdicts differ from the accepted baseline, or if two builds differ"),
  accept: flag("Store the verdicts beside the original as its baseline"),
  extract: text("Write the figures that were found to this file, as an original to correct and keep"),
};

export const SCAN_OPTIONS = {
  table: { ...TABLE, describe: "A mortality table to try, besides the bundled ones" },
  jobs: BUILD_OPTIONS.jobs,
  json: flag("Print an entry for each table found"),
};

export const INSPECT_OPTIONS = {
  csv: flag("Print age,lx,qx"),
  list: flag("List every table in the file, ready to paste"),
};

export const COMMANDS: readonly Command[] = [
  {
    usage: "build [volumes..]",
    summary: "Make volumes, each as CSVs and a PDF",
    positionals: { volumes: "Bundled names or YAML files; the whole bundled library by default" },
    options: BUILD_OPTIONS,
    examples: [
      ["build", "The whole library"],
      ["build milne --paper letter", "One bundled volume"],
      ["build --table my-table.csv --rates 3,4,5", "A volume from a mortality file"],
      ["build irs-unitrust --table irs-90cm", "An IRS volume on an earlier mortality table"],
      ["build couple.yaml --format pdf", "A volume file, as a PDF only"],
    ],
    load: () => import("./commands/build.js"),
  },
  {
    usage: "value <measure>",
    summary: "Compute one figure",
    positionals: { measure: 'Such as annuity-single; see "annuity-tables list"' },
    options: VALUE_OPTIONS,
    examples: [
      ["value annuity-joint --table carlisle --ages 40,50 --rate 5", "Two joint lives"],
      ["value annuity-single --table northampton --ages 60 --rate 4 --amount 200 --lsd", "£200 a year"],
      ["value annuity-certain --rate 5 --term 21", "No life at all"],
      [
        "value irs-annuity-single --table irs-2010cm --ages 75 --rate 3.2 --frequency 12 --amount 15000 --worksheet",
        "For a US tax return",
      ],
    ],
    load: () => import("./commands/value.js"),
  },
  {
    usage: "diff [originals..]",
    summary: "Explain how a printed table differs from recomputation, or compare two builds",
    positionals: {
      originals:
        "Digitised books, transcriptions, bundled originals or volumes, or two output folders; all bundled originals by default",
    },
    options: DIFF_OPTIONS,
    examples: [
      ["diff", "All the bundled originals"],
      ["diff book.html", "Find, identify and collate the tables in a digitised book"],
      ["diff page.csv --table carlisle --measure annuity-joint", "Your own transcription"],
      ["diff --check", "Fail on a new discrepancy"],
      ["diff last-night output", "Which figures moved between two builds"],
    ],
    load: () => import("./commands/diff.js"),
  },
  {
    usage: "scan <paths..>",
    summary: "Say which digitised texts hold annuity tables, and what they are",
    positionals: { paths: "Files, or folders to search" },
    options: SCAN_OPTIONS,
    examples: [["scan texts --json", "Every table in a folder of OCR"]],
    load: () => import("./commands/scan.js"),
  },
  {
    usage: "inspect <table>",
    summary: "Show how a mortality table is read",
    positionals: { table: "A bundled table, a law or a file, with selectors after #" },
    options: INSPECT_OPTIONS,
    examples: [['inspect "ons.xlsx#sheet=2017-2019,sex=male"', "One table of a workbook"]],
    load: () => import("./commands/inspect.js"),
  },
  {
    usage: "list",
    summary: "List the bundled volumes, tables, originals, templates and measures",
    positionals: {},
    options: {},
    examples: [],
    load: () => import("./commands/list.js"),
  },
  {
    usage: "init [file]",
    summary: "Write a commented volume file to start from",
    positionals: { file: "volume.yaml by default" },
    options: {},
    examples: [["init couple.yaml", "Then edit it, and build it"]],
    load: () => import("./commands/init.js"),
  },
  {
    usage: "verify [folder]",
    summary: "Check a built or downloaded folder against its manifest",
    positionals: { folder: "output by default" },
    options: { out: { ...OUT, describe: "The folder, as it was given to build" } },
    examples: [["verify downloads/tables", "Exit 1 if a file is missing or damaged"]],
    load: () => import("./commands/verify.js"),
  },
  {
    usage: "join <folders..>",
    summary: "Gather the outputs of several shards into one folder",
    positionals: { folders: "The shards' output folders" },
    options: { out: OUT, prune: flag("Remove from the output folder the volumes that no shard holds") },
    examples: [["join shard-1 shard-2 --out output", "The same bytes as one build"]],
    load: () => import("./commands/join.js"),
  },
];
