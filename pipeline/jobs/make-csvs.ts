import { join } from "node:path";
import { sum } from "../collections.js";
import type { FileRecord } from "../publish/manifest.js";
import type { ZipPiece } from "../publish/zip.js";
import { type Sheet, sheetsOf } from "../render/csv/sheets.js";
import type { VolumeJob } from "./build-volume.js";

interface SheetInParts {
  readonly sheet: Sheet;
  readonly parts: Promise<{ path: string; piece: ZipPiece }[]>;
}

/** Stages every CSV of a volume, and a zip of them all. The zip is made from the parts, so it waits for no join. */
export function makeCsvs(job: VolumeJob): Promise<FileRecord[]> {
  const { volume, output, run } = job;
  const sheets = sheetsOf(volume).map((sheet) => ({
    sheet,
    parts: Promise.all(
      sheet.parts.map((part, position) =>
        run("writeCsvPart", volume, part, join(output.scratch, volume.name, `${sheet.name}.${position}`)),
      ),
    ),
  }));
  return Promise.all([...sheets.map((sheet) => joinParts(job, sheet)), zipParts(job, sheets)]);
}

async function joinParts({ volume, output, run }: VolumeJob, { sheet, parts }: SheetInParts): Promise<FileRecord> {
  const { name, figures, description, fields } = sheet;
  const path = `${volume.name}/csv/${name}.csv`;
  const partPaths = (await parts).map((part) => part.path);
  const { sha256, bytes } = await run("joinCsv", partPaths, join(output.staging, path));
  return { path, group: "csv", sha256, bytes, figures, pages: 0, description, fields: [...fields] };
}

async function zipParts(
  { volume, output, date, run }: VolumeJob,
  sheets: readonly SheetInParts[],
): Promise<FileRecord> {
  const path = `${volume.name}/${volume.name}-csv.zip`;
  const entries = await Promise.all(
    sheets.map(async ({ sheet, parts }) => ({
      name: `${sheet.name}.csv`,
      pieces: (await parts).map(({ piece }) => piece),
    })),
  );
  const { sha256, bytes } = await run("zipCsvs", entries, date, join(output.staging, path));
  return { path, group: "csv", sha256, bytes, figures: sum(sheets.map(({ sheet }) => sheet.figures)), pages: 0 };
}
