import { join } from "node:path";
import { sum } from "../collections.js";
import { isCurve } from "../compute/interest.js";
import type { FileRecord } from "../publish/manifest.js";
import type { ZipEntry } from "../publish/zip.js";
import { type CsvFile, csvFilesOf } from "../render/csv/csv-files.js";
import type { VolumeJob } from "./workers.js";

/** Parts that are shared out must be read again and joined, which repays only on a larger file. */
const MOST_ROWS_FOR_ONE_WORKER = 1_000_000;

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
  const path = `${volume.name}/csv/${name}.csv`;
  const isShared = figures > MOST_ROWS_FOR_ONE_WORKER;
  const pathsEnding = (ending: string) =>
    (isShared ? parts : [csv]).map((_, position) => join(output.scratch, volume.name, `${name}.${position}.${ending}`));
  const [plain, deflated] = [pathsEnding("plain"), pathsEnding("deflated")];
  if (isShared)
    await Promise.all(parts.map((part, position) => run("writeCsvPart", part, plain[position]!, deflated[position]!)));
  const staged = join(output.staging, path);
  const {
    sha256,
    bytes,
    result: crc,
  } = await (isShared ? run("joinCsv", plain, staged) : run("writeCsv", parts, staged, deflated[0]!));
  const textFields = parts.some(({ rates }) => rates.some(isCurve)) ? ["rate"] : undefined;
  return {
    file: { path, group: "csv", sha256, bytes, figures, pages: 0, description, fields: [...fields], textFields },
    entry: { name: `${name}.csv`, crc, bytes, deflated },
  };
}
