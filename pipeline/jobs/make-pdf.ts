import { join } from "node:path";
import { packageVersion } from "../package-files.js";
import type { Chapter } from "../prose.js";
import { writePieces } from "../publish/files.js";
import type { FileRecord } from "../publish/manifest.js";
import { PICTURE_FILE } from "../publish/site/download-page.js";
import { LOOKUP_FILE } from "../render/lookup/lookup-data.js";
import type { VolumeJob } from "./workers.js";

/** Plans the pages, draws them in batches on any worker, and binds them. Stages the PDF and what the site needs of it. */
export async function makePdf(
  job: VolumeJob,
  appendices: Promise<Chapter[]>,
): Promise<{ files: FileRecord[]; warnings: readonly string[] }> {
  const { volume, output, date, run } = job;
  const { batches, outline } = await run("planPages");
  const drawn = await Promise.all(
    batches.map((batch, position) => run("drawPages", batch, join(output.scratch, volume.name, `${position}.pages`))),
  );
  const matter = { appendices: await appendices, version: packageVersion(), date };
  const pathOf = (file: string) => `${volume.name}/${file}`;
  const pdfPath = pathOf(`${volume.name}.pdf`);
  const {
    result: book,
    lookup,
    picture,
    ...pdf
  } = await run("bindPdf", outline, drawn, matter, join(output.staging, pdfPath));
  const files: FileRecord[] = [{ path: pdfPath, group: "pdf", ...pdf, figures: book.figures, pages: book.pages }];
  for (const [file, text] of Object.entries({ [LOOKUP_FILE]: lookup, [PICTURE_FILE]: picture })) {
    if (text === undefined) continue;
    const { sha256, bytes } = await writePieces(join(output.staging, pathOf(file)), [text]);
    files.push({ path: pathOf(file), group: "pdf", sha256, bytes, figures: 0, pages: 0 });
  }
  return { files, warnings: book.warnings };
}
