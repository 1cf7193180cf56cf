import { join } from "node:path";
import { chunks } from "../collections.js";
import { packageVersion } from "../package-files.js";
import type { Chapter } from "../prose.js";
import { writePieces } from "../publish/files.js";
import type { FileRecord } from "../publish/manifest.js";
import { PICTURE_FILE } from "../publish/site/download-page.js";
import { LOOKUP_FILE } from "../render/lookup/lookup-data.js";
import type { VolumeJob } from "./workers.js";

const PAGES_IN_A_BATCH = 100;

/** Plans the pages, draws them in batches on any worker, and binds them. Stages the PDF and what the site needs of it. */
export async function makePdf(
  job: VolumeJob,
  appendices: Promise<Chapter[]>,
): Promise<{ files: FileRecord[]; warnings: readonly string[] }> {
  const { volume, output, date, run } = job;
  const { pages, tables, entries, index } = await run("planPages");
  const batches = await Promise.all(
    chunks(pages, PAGES_IN_A_BATCH).map((some, position) => {
      const standingOnThem = tables.slice(some[0]!.blocks[0]!.table - 1, some.at(-1)!.blocks.at(-1)!.table);
      return run(
        "drawPages",
        { pages: some, tables: standingOnThem },
        join(output.scratch, volume.name, `${position}.pages`),
      );
    }),
  );
  const binding = {
    plan: { entries, index },
    tablePageCount: pages.length,
    batches,
    appendices: await appendices,
    version: packageVersion(),
    date,
  };
  const pathOf = (file: string) => `${volume.name}/${file}`;
  const pdfPath = pathOf(`${volume.name}.pdf`);
  const {
    result: book,
    lookup,
    picture,
    ...pdf
  } = await run("bindPdf", binding, batches, join(output.staging, pdfPath));
  const files: FileRecord[] = [{ path: pdfPath, group: "pdf", ...pdf, figures: book.figures, pages: book.pages }];
  for (const [file, text] of Object.entries({ [LOOKUP_FILE]: lookup, [PICTURE_FILE]: picture })) {
    if (text === undefined) continue;
    const { sha256, bytes } = await writePieces(join(output.staging, pathOf(file)), [text]);
    files.push({ path: pathOf(file), group: "pdf", sha256, bytes, figures: 0, pages: 0 });
  }
  return { files, warnings: book.warnings };
}
