import { join } from "node:path";
import { sum } from "../../collections.js";
import { InputError, unknownName } from "../../errors.js";
import { buildVolumes, type VolumeOutcome } from "../../jobs/build.js";
import { FORMATS, type Format, USUAL_FORMATS } from "../../jobs/build-volume.js";
import { sourceDate } from "../../jobs/inputs.js";
import { parseShard, volumesOfShard } from "../../jobs/shards.js";
import type { Workers } from "../../jobs/workers.js";
import { resolveVolume } from "../../load/volume/resolve-volume.js";
import type { FileRecord } from "../../publish/manifest.js";
import type { Volume } from "../../volume.js";
import { counted, sizeInWords } from "../../words.js";
import { type BuildArguments, declaredVolumes } from "../declared-volumes.js";
import { holdingOutput, pruneOutput } from "../holding-output.js";
import { startProgress } from "../progress.js";
import { fail, notify, print, tell } from "../terminal.js";

export async function buildAndReport(args: BuildArguments, workers: Workers): Promise<void> {
  const settings = { formats: parseFormats(args.format), force: args.force ?? false, date: sourceDate() };
  const shard = args.shard === undefined ? undefined : parseShard(args.shard);
  const { volumes: all, failures } = await loadVolumes(args);
  if (all.length === 0) return;
  const progress = await startProgress();
  const report = (outcome: VolumeOutcome) => progress.interrupt(() => reportVolume(outcome));
  const outcomes = await holdingOutput(
    args.out,
    async (output) => {
      const built = await buildVolumes(shard ? volumesOfShard(all, shard) : all, settings, {
        output,
        workers,
        counter: progress,
        report,
      });
      progress.stop();
      // A volume that failed may be the successor of one that is there, or be there under a name that was not read.
      const hasFailed = failures > 0 || built.some((outcome) => "error" in outcome);
      // Other shards' volumes are wanted too, since shards may share a folder.
      const wanted = all.map(({ name }) => name);
      if (args.prune && hasFailed) notify(["Nothing is pruned, since a volume failed."]);
      else if (args.prune) pruneOutput(output, wanted);
      return built;
    },
    () => workers.stop(),
  ).finally(progress.stop);
  summarise(outcomes, failures, args.out);
}

function parseFormats(list: string | undefined): Format[] {
  return (list?.split(",") ?? USUAL_FORMATS).map((name) => {
    const format = FORMATS.find((known) => known === name.trim().toLowerCase());
    if (!format) throw unknownName("format", name, FORMATS);
    return format;
  });
}

async function loadVolumes(args: BuildArguments): Promise<{ volumes: Volume[]; failures: number }> {
  const volumes: Volume[] = [];
  const readers = declaredVolumes(args);
  for (const read of readers) {
    try {
      const declared = read();
      const { volume, warnings } = await resolveVolume(declared);
      if (volumes.some(({ name }) => name.toLowerCase() === volume.name.toLowerCase())) {
        throw new InputError(
          `${declared.placeOf(["name"])}: another volume is also named "${volume.name}". Give one a different name.`,
        );
      }
      notify(warnings, volume.name);
      volumes.push(volume);
    } catch (error) {
      fail(error);
    }
  }
  return { volumes, failures: readers.length - volumes.length };
}

function reportVolume(outcome: VolumeOutcome): void {
  if ("error" in outcome) {
    fail(outcome.error, outcome.name);
    return;
  }
  notify(outcome.warnings, outcome.name);
  tell(`${outcome.name}: ${outcome.written.length > 0 ? totals(outcome.written) : "up to date"}`);
}

function totals(files: readonly FileRecord[]): string {
  const figuresIn = (some: readonly FileRecord[]) => sum(some.map(({ figures }) => figures));
  // The PDF, the workbook and the zip repeat the figures of the CSVs.
  const figures =
    figuresIn(files.filter(({ fields }) => fields)) ||
    figuresIn(files.filter(({ group }) => group === "pdf")) ||
    figuresIn(files.filter(({ group }) => group === "xlsx"));
  const [pages, bytes] = [sum(files.map((file) => file.pages)), sum(files.map((file) => file.bytes))];
  return `${counted(files.length, "file")}, ${counted(figures, "figure")}, ${counted(pages, "page")}, ${sizeInWords(bytes)}`;
}

function summarise(outcomes: readonly VolumeOutcome[], unloaded: number, out: string): void {
  const succeeded = outcomes.flatMap((outcome) => ("written" in outcome ? [outcome.written] : []));
  const built = succeeded.filter((files) => files.length > 0);
  const [current, failed] = [succeeded.length - built.length, unloaded + outcomes.length - succeeded.length];
  const counts = [
    `Built ${counted(built.length, "volume")}`,
    current > 0 && `${current} up to date`,
    failed > 0 && `${failed} failed`,
  ];
  print(`${counts.filter(Boolean).join(", ")}: ${totals(built.flat())}, in ${process.uptime().toFixed(1)} s.`);
  const pdfs = built.flat().filter(({ pages }) => pages > 0);
  if (succeeded.length > 0) print(`Open ${join(out, pdfs.length === 1 ? pdfs[0]!.path : "index.html")}`);
}
