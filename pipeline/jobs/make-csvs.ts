import { join } from "node:path";
import { sum } from "../collections.js";
import type { FileRecord } from "../publish/manifest.js";
import { type Sheet, sheetsOf } from "../render/csv/sheets.js";
import type { VolumeJob } from "./build-volume.js";

/** Stages every CSV of a volume, and a zip of them all. */
export async function makeCsvs(job: VolumeJob): Promise<FileRecord[]> {
  const { volume, output, date, run } = job;
  const made = await Promise.all(sheetsOf(volume).map((sheet) => makeCsv(job, sheet)));
  const path = `${volume.name}/${volume.name}-csv.zip`;
  const { sha256, bytes } = await run(
    "zipCsvs",
    made.map(({ entry }) => entry),
    date,
    join(output.staging, path),
  );
  const files = made.map(({ file }) => file);
  return [...files, { path, group: "csv", sha256, bytes, figures: sum(files.map(({ figures }) => figures)), pages: 0 }];
}

async function makeCsv(
  { volume, output, run, runInSpareTime }: VolumeJob,
  { name, parts, figures, description, fields }: Sheet,
) {
  const partPaths = (kind: string) =>
    parts.map((_, position) => join(output.scratch, volume.name, `${name}.${position}.${kind}`));
  const [plainPaths, deflatedPaths] = [partPaths("plain"), partPaths("deflated")];
  await Promise.all(
    parts.map((part, position) =>
      runInSpareTime("writeCsvPart", volume, part, plainPaths[position]!, deflatedPaths[position]!),
    ),
  );
  const path = `${volume.name}/csv/${name}.csv`;
  const { sha256, bytes, result } = await run("joinCsv", plainPaths, join(output.staging, path));
  const file: FileRecord = { path, group: "csv", sha256, bytes, figures, pages: 0, description, fields: [...fields] };
  return { file, entry: { name: `${name}.csv`, bytes, crc: result.crc, deflatedPaths } };
}
