import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { distinct } from "../collections.js";
import { flushFiles } from "../publish/files.js";
import type { FileRecord, Group } from "../publish/manifest.js";
import { capitalised } from "../words.js";
import { inputsOf } from "./inputs.js";
import { makeCsvs } from "./make-csvs.js";
import { makePdf } from "./make-pdf.js";
import type { VolumeJob } from "./workers.js";

export const FORMATS = ["csv", "pdf", "xlsx"] as const;
export type Format = (typeof FORMATS)[number];
export const USUAL_FORMATS: readonly Format[] = ["csv", "pdf"];

export interface BuiltVolume {
  /** Empty when the volume was up to date. */
  readonly written: readonly FileRecord[];
  readonly warnings: readonly string[];
}

/** Makes whatever of a volume is missing, damaged or out of date, and publishes it once all of that is ready. */
export async function buildVolume(job: VolumeJob, formats: readonly Format[], force: boolean): Promise<BuiltVolume> {
  const { volume, output } = job;
  const inputs = inputsOf(volume, job.date);
  const isOutdated = (group: Group) =>
    output.filesOf(volume.name, group).some((file) => !isDeepStrictEqual(file.inputs, inputs));
  const isStale = (group: Group) => {
    const files = output.filesOf(volume.name, group);
    if (files.length === 0) return group !== "diff" || volume.originals.length > 0;
    return force || isOutdated(group) || !files.every((file) => output.isIntact(file));
  };
  const stale: Group[] = [...formats, "diff" as const].filter(isStale);
  const leftBehind = FORMATS.filter((format) => !stale.includes(format) && isOutdated(format)).map(
    (format) => `The ${format.toUpperCase()} output is from other inputs. Build with --format ${format} to renew it.`,
  );
  if (stale.length === 0) return { written: [], warnings: leftBehind };

  const collating = volume.originals.length > 0 ? job.run("collateOriginals", output.staging) : undefined;
  const appendices = Promise.resolve(collating).then((collated) => (collated ? [collated.appendix] : []));
  const [collated, , pdf, csvs, workbook] = await Promise.all([
    collating,
    appendices,
    stale.includes("pdf") ? makePdf(job, appendices) : undefined,
    stale.includes("csv") ? makeCsvs(job) : [],
    stale.includes("xlsx") ? makeWorkbook(job) : [],
  ]);
  const written = [...(pdf?.files ?? []), ...csvs, ...workbook, ...(collated?.files ?? [])].map((file) => ({
    ...file,
    volume: volume.name,
    inputs,
  }));
  const { name, title, subtitle, description, shelf, shelfOrder } = volume;
  const sources = distinct(volume.lives.map(({ mortality }) => `${capitalised(mortality.title)}: ${mortality.source}`));
  await flushFiles(written.map(({ path }) => join(output.staging, path)));
  output.publish({
    volume: { name, title, subtitle, description, shelf, shelfOrder, sources, collations: collated?.summaries ?? [] },
    files: written,
    groups: [...stale, "diff"],
  });
  return { written, warnings: [...(pdf?.warnings ?? []), ...leftBehind] };
}

async function makeWorkbook({ volume, output, date, run }: VolumeJob): Promise<FileRecord[]> {
  const path = `${volume.name}/${volume.name}.xlsx`;
  const { result: figures, ...digest } = await run("writeWorkbook", date, join(output.staging, path));
  return [{ path, group: "xlsx", ...digest, figures, pages: 0 }];
}
