import { join } from "node:path";
import { sum } from "../collections.js";
import { isCurve } from "../compute/interest.js";
import type { FileRecord } from "../publish/manifest.js";
import type { ZipPiece } from "../publish/zip.js";
import { type CsvFile, csvFilesOf } from "../render/csv/csv-files.js";
import type { VolumeJob } from "./build-volume.js";

interface CsvInParts {
  readonly csv: CsvFile;
  readonly parts: Promise<{ path: string; piece: ZipPiece }[]>;
}

/** Stages every CSV of a volume, and a zip of them all. The zip is made from the parts, so it waits for no join. */
export function makeCsvs(job: VolumeJob): Promise<FileRecord[]> {
  const { volume, output, run } = job;
  const csvs = csvFilesOf(volume).map((csv) => ({
    csv,
    parts: Promise.all(
      csv.parts.map((part, position) =>
        run("writeCsvPart", part, join(output.scratch, volume.name, `${csv.name}.${position}`)),
      ),
    ),
  }));
  return Promise.all([...csvs.map((csv) => joinParts(job, csv)), zipParts(job, csvs)]);
}

async function joinParts({ volume, output, run }: VolumeJob, { csv, parts }: CsvInParts): Promise<FileRecord> {
  const { name, figures, description, fields } = csv;
  const path = `${volume.name}/csv/${name}.csv`;
  const partPaths = (await parts).map((part) => part.path);
  const { sha256, bytes } = await run("joinCsv", partPaths, join(output.staging, path));
  const textFields = csv.parts.some(({ rates }) => rates.some(isCurve)) ? ["rate"] : undefined;
  return { path, group: "csv", sha256, bytes, figures, pages: 0, description, fields: [...fields], textFields };
}

async function zipParts({ volume, output, date, run }: VolumeJob, csvs: readonly CsvInParts[]): Promise<FileRecord> {
  const path = `${volume.name}/${volume.name}-csv.zip`;
  const entries = await Promise.all(
    csvs.map(async ({ csv, parts }) => ({
      name: `${csv.name}.csv`,
      pieces: (await parts).map(({ piece }) => piece),
    })),
  );
  const { sha256, bytes } = await run("zipCsvs", entries, date, join(output.staging, path));
  return { path, group: "csv", sha256, bytes, figures: sum(csvs.map(({ csv }) => csv.figures)), pages: 0 };
}
