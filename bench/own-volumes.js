// Every bundled volume, collated from its own PDF. The PDFs are faultless, so any charge is false.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { here, runNode } from "./timing.js";

const cli = here("../dist/cli.js");
const measured = (...args) => runNode("--require", here("report-usage.cjs"), ...args);

/** Their figures are not exact values on a bundled mortality. */
export const NOT_ON_BUNDLED_MORTALITY = ["pension", "pioneers"];

/** For each volume: the figures in its PDF, the count of each verdict, and what the run cost. */
export function ownVolumes(out) {
  runNode(cli, "build", "--format", "pdf", "--out", out);
  const { files } = JSON.parse(readFileSync(join(out, "manifest.json"), "utf8"));
  return files
    .filter(({ pages }) => pages > 0)
    .map(({ path, figures, pages }) => {
      const run = measured(cli, "diff", join(out, path), "--out", join(out, "reports"));
      const tally = run.stdout.split("\n")[0].replaceAll(/(?<=\d),(?=\d)/g, "");
      const count = (label) => Number(new RegExp(`(\\d+) ${label}`).exec(tally)?.[1] ?? 0);
      const [placed, sound] = [count("figure"), count("agree") + count("unchecked")];
      const charged = count("slip") + count("misprint") + count("carried");
      return { name: path.split("/")[0], path: join(out, path), figures, pages, placed, sound, charged, run };
    });
}

/** The worker's polyfills are compiled here, so that the timed process does not pay for it. */
export function extractionOf(path) {
  const source = readFileSync(here("../pipeline/books/text/node-20-polyfills.ts"), "utf8");
  const { code } = transformSync(source, { loader: "ts" });
  return measured("--import", `data:text/javascript,${encodeURIComponent(code)}`, here("extract-text.js"), path);
}
