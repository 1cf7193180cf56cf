import { join } from "node:path";
import { sum } from "../collections.js";
import { isCurve } from "../compute/interest.js";
import type { FileRecord } from "../publish/manifest.js";
import type { ZipEntry } from "../publish/zip.js";
import { type CsvFile, csvFilesOf } from "../render/csv/csv-files.js";
import type { VolumeJob } from "./workers.js";

/** Stages every CSV of a volume, and a zip of them all. */
export async function makeCsvs(job: VolumeJob): Promise<FileRecord[]> {
  const { volume, output, date, run } = job;
  const csvs = await Promise.all(csvFilesOf(volume).map((csv) => makeCsv(job, csv)));
  const files = csvs.map(({ file }) => file);
  const path = `${volume.name}/${volume.name}-csv.zip`;
  const { sha256, bytes } = await run(
    "zipCsvs",
    csvs.map(({ entry }) => entry),
    date,
    join(output.staging, path),
  );
  return [...files, { path, group: "csv", sha256, bytes, figures: sum(files.map(({ figures }) => figures)), pages: 0 }];
}

async function makeCsv(
  { volume, output, run }: VolumeJob,
  csv: CsvFile,
): Promise<{ file: FileRecord; entry: ZipEntry }> {
  const { name, figures, description, fields, parts } = csv;
  const pathsEnding = (ending: string) =>
    parts.map((_, position) => join(output.scratch, volume.name, `${name}.${position}.${ending}`));
  const [plain, deflated] = [pathsEnding("plain"), pathsEnding("deflated")];
  await Promise.all(parts.map((part, position) => run("writeCsvPart", part, plain[position]!, deflated[position]!)));
  const path = `${volume.name}/csv/${name}.csv`;
  const { sha256, bytes, result: crc } = await run("joinCsv", plain, join(output.staging, path));
  const textFields = parts.some(({ rates }) => rates.some(isCurve)) ? ["rate"] : undefined;
  return {
    file: { path, group: "csv", sha256, bytes, figures, pages: 0, description, fields: [...fields], textFields },
    entry: { name: `${name}.csv`, crc, bytes, deflated },
  };
}
