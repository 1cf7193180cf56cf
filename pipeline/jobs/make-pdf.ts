import { join } from "node:path";
import { chunks } from "../collections.js";
import { packageVersion } from "../package-files.js";
import type { Chapter } from "../prose.js";
import { writeDigested } from "../publish/files.js";
import type { FileRecord } from "../publish/manifest.js";
import { LOOKUP_FILE, lookupScript } from "../publish/site/lookup-data.js";
import type { VolumeJob } from "./build-volume.js";

const PAGES_IN_A_BATCH = 100;

/** Plans the pages, draws them in batches on any worker, and binds them. Stages the PDF and its look-up data. */
export async function makePdf(
  job: VolumeJob,
  appendices: Promise<Chapter[]>,
): Promise<{ files: FileRecord[]; warnings: readonly string[] }> {
  const { volume, output, date, run } = job;
  const { pages, tables, entries, index } = await run("planPages", volume);
  const batches = await Promise.all(
    chunks(pages, PAGES_IN_A_BATCH).map((some, position) => {
      const standingOnThem = tables.slice(some[0]!.blocks[0]!.table - 1, some.at(-1)!.blocks.at(-1)!.table);
      return run(
        "drawPages",
        volume,
        { pages: some, tables: standingOnThem },
        join(output.scratch, volume.name, `${position}.pages`),
      );
    }),
  );
  const binding = {
    volume,
    plan: { entries, index },
    tablePageCount: pages.length,
    batches,
    appendices: await appendices,
    version: packageVersion(),
    date,
  };
  const [pdfPath, lookupPath] = [`${volume.name}/${volume.name}.pdf`, `${volume.name}/${LOOKUP_FILE}`];
  const { result: book, ...pdf } = await run("bindPdf", binding, batches, join(output.staging, pdfPath));
  const { sha256, bytes } = await writeDigested(join(output.staging, lookupPath), (write) =>
    write(lookupScript(volume, index, book.frontPages)),
  );
  const files: FileRecord[] = [
    { path: pdfPath, group: "pdf", ...pdf, figures: book.figures, pages: book.pages },
    { path: lookupPath, group: "pdf", sha256, bytes, figures: 0, pages: 0 },
  ];
  return { files, warnings: book.warnings };
}
