// Prints each speed and memory figure as a ratio from this one run. Name some (pdf csv grid …) to run only those.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { falseFinds, keyedFigures, scanCosts } from "./books.js";
import { fastestOf, here, runNode } from "./timing.js";

const ROUNDS = 3;
// Two workers feel a busy spell on either core, so a quiet round is rarer.
const ROUNDS_ON_TWO_CORES = 5;
const cli = here("../dist/cli.js");
const out = mkdtempSync(join(tmpdir(), "annuity-bench-"));

const words = (options) => options.split(" ").filter(Boolean);

function rebuild(options) {
  const run = runNode("--require", here("report-usage.cjs"), cli, "build", "--out", out, ...words(options));
  const pdfs = JSON.parse(readFileSync(join(out, "manifest.json"), "utf8")).files.filter(({ pages }) => pages > 0);
  return { ...run, figures: pdfs[0]?.figures, pages: pdfs[0]?.pages };
}

const cold = (options) => () => {
  rmSync(out, { recursive: true, force: true });
  return rebuild(options);
};

function report(name, value, { least, most }, detail) {
  const met = least === undefined ? value <= most : value >= least;
  const target = least === undefined ? `at most ${most}` : `at least ${least}`;
  console.log(
    `${name.padEnd(46)}${value.toFixed(2).padStart(8)}  ${target.padEnd(14)}${met ? "met   " : "MISSED"}  ${detail}`,
  );
}

const seconds = (...runs) => runs.map((run) => `${run.seconds.toFixed(2)} s`).join(" and ");
const carlisle = (rates) => `--table carlisle --rates ${rates}`;

const BENCHMARKS = {
  pdf() {
    const templates = ["milne", "price", "modern"];
    const [plain, ...books] = fastestOf(
      ROUNDS,
      () => JSON.parse(runNode(here("plain-pdfmake.js")).stdout),
      ...templates.map((template) => cold(`${carlisle("0.2:12:0.2")} --format pdf --jobs 1 --template ${template}`)),
    );
    for (const [index, book] of books.entries()) {
      const [ours, theirs] = [book, plain].map((run) => Math.round(run.figures / run.seconds));
      report(
        `PDF (${templates[index]}) over plain pdfmake`,
        ours / theirs,
        { least: 20 },
        `${ours} and ${theirs} figures a second`,
      );
    }
  },
  async csv() {
    const { tuned, plain } = (await import("./kernels.js")).csvRatio();
    report(
      "CSV over toFixed with csv-stringify",
      plain / tuned,
      { least: 10 },
      `${seconds({ seconds: tuned }, { seconds: plain })} for a million rows`,
    );
  },
  async grid() {
    const times = (await import("./kernels.js")).gridRatio();
    if (!times) return console.log("Joint grid over numpy: SKIPPED, for want of numpy (Debian's python3-numpy)");
    const [ours, theirs] = [times.tuned, times.plain].map((time) => (time * 1e6).toFixed(0));
    report("Joint grid over numpy", times.plain / times.tuned, { least: 5 }, `${ours} and ${theirs} microseconds`);
  },
  jobs() {
    for (const [name, options] of [
      ["the library", ""],
      ["one large volume", carlisle("0.02:12:0.02")],
    ]) {
      const twoApart = () => runNode(here("two-builds-at-once.js"), out, ...words(`${options} --jobs 1 --force`));
      const [one, apart, two] = fastestOf(
        ROUNDS_ON_TWO_CORES,
        cold(`${options} --jobs 1`),
        twoApart,
        cold(`${options} --jobs 2`),
      );
      const ceiling = ((2 * one.seconds) / apart.seconds).toFixed(2);
      const cores = [one, two].map((run) => (run.processorSeconds / run.seconds).toFixed(2)).join(" and ");
      report(
        `Two jobs over one, on ${name}`,
        one.seconds / two.seconds,
        { least: 1.6 },
        `${seconds(one, two)}, keeping ${cores} cores busy; two separate builds at once gain ${ceiling}`,
      );
    }
  },
  scaling() {
    const threeLives = (rates) => `${carlisle(rates)} --measures annuity-two-of-three`;
    for (const [name, few, many] of [
      ["two lives", carlisle("0.2:12:0.2"), carlisle("0.02:12:0.02")],
      ["three lives", threeLives("1:2"), threeLives("1:20")],
    ]) {
      const [small, large] = fastestOf(1, cold(`${few} --jobs 1`), cold(`${many} --jobs 1`));
      report(`Ten times the rates, ${name}: time`, large.seconds / small.seconds, { most: 11 }, seconds(small, large));
      report(
        `Ten times the rates, ${name}: memory`,
        large.megabytes / small.megabytes,
        { most: 1.5 },
        `${small.megabytes.toFixed(0)} and ${large.megabytes.toFixed(0)} MB`,
      );
    }
  },
  memory() {
    for (const jobs of [1, 2]) {
      const { megabytes, pages } = cold(`${carlisle("0.05:13:0.05")} --format pdf --jobs ${jobs}`)();
      report(`Peak memory in MB, --jobs ${jobs}`, megabytes, { most: 300 }, `${pages} pages`);
    }
  },
  rebuild() {
    const [first, again] = fastestOf(ROUNDS, cold(""), () => rebuild(""));
    report("Unchanged rebuild over a cold one", again.seconds / first.seconds, { most: 0.15 }, seconds(again, first));
  },
  books() {
    const keyed = keyedFigures(out);
    if (keyed) {
      const { total, placed, misplaced } = keyed;
      report("Keyed figures rightly placed, per cent", (100 * placed) / total, { least: 95 }, `${placed} of ${total}`);
      report("Keyed figures misplaced, per cent", (100 * misplaced) / total, { most: 1 }, `${misplaced}`);
    } else console.log("Keyed figures: SKIPPED, for want of the books (name their folder in ANNUITY_TABLES_OUTSIDE)");
    for (const { name, found, detail } of falseFinds(out))
      report(`Tables found in ${name}`, found, { most: 0 }, detail);
    const { scan, tokenise, tenth, detail } = scanCosts(out);
    const times = [scan, tokenise].map((run) => `${run.processorSeconds.toFixed(2)} s`).join(" and ");
    const ratio = scan.processorSeconds / tokenise.processorSeconds;
    report("scan over only tokenising", ratio, { most: 15 }, `${times} of processor time, on ${detail}`);
    const start = `${tenth.processorSeconds.toFixed(2)} s for the first tenth, which has every book on annuities`;
    console.log(`  (${start})`);
    const sizes = `${tenth.megabytes.toFixed(0)} and ${scan.megabytes.toFixed(0)} MB`;
    report("Ten times the files to scan: memory", scan.megabytes / tenth.megabytes, { most: 1.5 }, sizes);
  },
  value() {
    const question = "value annuity-joint --table carlisle --ages 40,50 --rate 5".split(" ");
    const [answer, bare] = fastestOf(
      15,
      () => runNode(cli, ...question),
      () => runNode("-e", "0"),
    );
    report(
      "value over a bare node start",
      answer.seconds / bare.seconds,
      { most: 3 },
      `${(answer.seconds * 1000).toFixed(0)} and ${(bare.seconds * 1000).toFixed(0)} ms`,
    );
  },
};

// Extra certificates slow every start of Node alike, which would flatter the last ratio.
delete process.env.NODE_EXTRA_CA_CERTS;
console.log(`Node ${process.version}, ${cpus().length} cores, ${cpus()[0]?.model}`);
try {
  const chosen = process.argv.slice(2);
  for (const [name, benchmark] of Object.entries(BENCHMARKS))
    if (chosen.length === 0 || chosen.includes(name)) await benchmark();
} finally {
  rmSync(out, { recursive: true, force: true });
}
