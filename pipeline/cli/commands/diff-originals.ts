import { join } from "node:path";
import { statedTerms } from "../../compute/terms.js";
import { baselineOf, baselinePath, departures, parseBaseline } from "../../diff/baseline.js";
import { collate } from "../../diff/collate.js";
import type { Collation } from "../../diff/collation.js";
import { agesPhrase, computedText, errata, findingPhrase, tally } from "../../diff/phrases.js";
import { collationsJson } from "../../diff/report/records.js";
import { reportFiles } from "../../diff/report/report-files.js";
import { InputError, locate } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { loadMortality } from "../../load/mortality/load-mortality.js";
import { readOriginal } from "../../load/originals/read-original.js";
import { bundledOriginals, resolveOriginal, withDistinctNames } from "../../load/originals/sources.js";
import { loadRate, rateWarnings } from "../../load/rates.js";
import { decodeText } from "../../load/text/decode.js";
import { isFile, readBytes } from "../../load/text/files.js";
import { bundledVolumeNames, volumePath } from "../../load/volume/bundled.js";
import { replaceFile } from "../../publish/files.js";
import type { OriginalSource } from "../../volume.js";
import { counted } from "../../words.js";
import { columns, EXIT, notify, print, tell } from "../terminal.js";
import type { DiffArguments } from "./diff.js";

const MOST_LINES = 12;

export async function diffOriginals(args: DiffArguments): Promise<void> {
  const sources = await sourcesOf(args);
  const folder = join(args.out, "diff");
  const collations: Collation[] = [];
  for (const source of sources) {
    const collation = collate(source, await readOriginal(source));
    collations.push(collation);
    notify(collation.notes, source.path);
    for (const { name, pieces } of reportFiles(collation)) await replaceFile(join(folder, name), pieces);
    if (!args.json) print(summary(collation, sources.length === 1));
    if (args.accept) await accept(collation);
  }
  const changes = args.check ? collations.flatMap(check) : undefined;
  if (args.json) for (const piece of collationsJson(collations, { departures: changes })) process.stdout.write(piece);
  tell(sources.length === 1 ? `Report: ${join(folder, `${sources[0]!.name}.html`)}` : `Reports: ${folder}`);
  if (!changes) return;
  const say = args.json ? tell : print;
  for (const change of changes.slice(0, 100)) say(change);
  say(
    changes.length === 0
      ? "Every verdict is as accepted."
      : `${counted(changes.length, "departure")} from the baseline. If they are right, run again with --accept.`,
  );
  if (changes.length > 0) process.exitCode = EXIT.checkFailed;
}

async function sourcesOf(args: DiffArguments): Promise<OriginalSource[]> {
  const names = args.originals?.length ? args.originals : [...bundledOriginals().keys()];
  if (args.table && !args.originals?.length)
    throw new InputError("--table needs an original to compare, as in: diff page.csv --table carlisle");
  const tables = await Promise.all((args.table ?? []).map((name) => loadMortality(name)));
  const rate = args.rate === undefined ? undefined : locate("--rate", () => loadRate(args.rate!));
  notify([...tables.flatMap(({ warnings }) => warnings), ...rateWarnings([rate], args.rate)]);
  const defaults = { ...statedTerms(args), measure: args.measure, rate, per: args.per };
  const sources: OriginalSource[] = [];
  for (const name of names) {
    const isVolume = /\.ya?ml$/i.test(name) || bundledVolumeNames().includes(name);
    sources.push(...(isVolume ? await originalsOfVolume(name) : [await resolveOriginal(name, { tables, defaults })]));
  }
  return withDistinctNames(sources);
}

async function originalsOfVolume(name: string): Promise<readonly OriginalSource[]> {
  const { readVolumeFile } = await import("../../load/volume/volume-file.js");
  const { resolveVolume } = await import("../../load/volume/resolve-volume.js");
  const { originals } = (await resolveVolume(readVolumeFile(volumePath(name)))).volume;
  if (originals.length === 0) throw new InputError(`${name}: this volume lists no originals.`);
  return originals;
}

function summary(collation: Collation, withErrata: boolean): string {
  const findings = collation.findings.slice(0, MOST_LINES).map((finding) => `  ${findingPhrase(finding)}`);
  const all = withErrata ? errata(collation) : [];
  // What is merely carried says least, so it gives way first.
  const shown = [
    ...all.filter(({ verdict }) => verdict !== "carried"),
    ...all.filter(({ verdict }) => verdict === "carried"),
  ].slice(0, MOST_LINES);
  const rows = shown.map((figure) => {
    const likely = figure.likelyAges ? `ages ${agesPhrase(figure.likelyAges)}` : figure.likelyReading;
    return [
      String(figure.line),
      agesPhrase(figure.ages),
      figure.printed.slice(0, 20),
      computedText(figure),
      figure.verdict,
      likely ?? "",
    ];
  });
  const table = rows.length > 0 && columns([["line", "ages", "printed", "computed", "verdict", "likely"], ...rows]);
  const more = all.length > shown.length && `  and ${all.length - shown.length} more in the report`;
  return [`${collation.source.name}: ${tally(collation)}`, ...findings, table, more].filter(Boolean).join("\n");
}

async function accept(collation: Collation): Promise<void> {
  const path = baselinePath(collation.source.path);
  await replaceFile(path, [`${JSON.stringify(baselineOf(collation), null, 2)}\n`]);
  tell(`Accepted: ${path}`);
}

function check(collation: Collation): string[] {
  const path = baselinePath(collation.source.path);
  const hasBaseline = isFile(path);
  if (!hasBaseline)
    notify([`There is no baseline at ${path}, so every discrepancy counts as new. Write one with --accept.`]);
  const accepted = hasBaseline
    ? locate(path, () => parseBaseline(decodeText(readBytes(path, LIMITS.originalFileBytes))))
    : undefined;
  return departures(accepted, baselineOf(collation)).map((line) => `${collation.source.name}: ${line}`);
}
