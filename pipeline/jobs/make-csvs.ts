import { join } from "node:path";
import { sum } from "../collections.js";
import type { FileRecord } from "../publish/manifest.js";
import { type Sheet, sheetsOf } from "../render/csv/sheets.js";
import type { VolumeJob } from "./build-volume.js";

/** Stages every CSV of a volume, and a zip of them all. */
export async function makeCsvs(job: VolumeJob): Promise<FileRecord[]> {
  const { volume, output, date, run, runInSpareTime } = job;
  const sheets = sheetsOf(volume);
  // The sheets advance together, so that their joins come together and no worker is left idle by the last.
  const writing = sheets
    .flatMap((sheet) => sheet.parts.map((part, position) => ({ sheet, part, position })))
    .sort((a, b) => a.position - b.position)
    .map(({ sheet, part, position }) => {
      const stem = join(output.scratch, volume.name, `${sheet.name}.${position}`);
      const [plain, deflated] = [`${stem}.plain`, `${stem}.deflated`];
      return { sheet, plain, deflated, done: runInSpareTime("writeCsvPart", volume, part, plain, deflated) };
    });
  const made = await Promise.all(
    sheets.map((sheet) =>
      joinParts(
        job,
        sheet,
        writing.filter((part) => part.sheet === sheet),
      ),
    ),
  );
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

async function joinParts(
  { volume, output, run }: VolumeJob,
  { name, figures, description, fields }: Sheet,
  parts: readonly { plain: string; deflated: string; done: Promise<void> }[],
) {
  await Promise.all(parts.map(({ done }) => done));
  const path = `${volume.name}/csv/${name}.csv`;
  const { sha256, bytes, result } = await run(
    "joinCsv",
    parts.map(({ plain }) => plain),
    join(output.staging, path),
  );
  const file: FileRecord = { path, group: "csv", sha256, bytes, figures, pages: 0, description, fields: [...fields] };
  return {
    file,
    entry: { name: `${name}.csv`, bytes, crc: result.crc, deflatedPaths: parts.map(({ deflated }) => deflated) },
  };
}
