import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { inject } from "vitest";

export const projectPath = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Other publishers' files are not ours to bundle. Tests that need them skip where they are absent. */
export const outsidePath = (path) => join(process.env.ANNUITY_TABLES_OUTSIDE ?? projectPath("../shared/outside"), path);
export const hasOutside = existsSync(outsidePath("mortality"));

const root = inject("scratch");

export function folderWith(files = {}) {
  const folder = mkdtempSync(join(root, "case-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const fileWith = (content, name = "table.csv") => join(folderWith({ [name]: content }), name);

export const readText = (...parts) => readFileSync(join(...parts), "utf8");
export const readCsv = (...parts) => parse(readText(...parts), { columns: true });

/** The checksum of every file below a folder, by its path. */
export function snapshot(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
  return Object.fromEntries(
    paths.sort().map((path) => [
      path,
      createHash("sha256")
        .update(readFileSync(join(folder, path)))
        .digest("hex"),
    ]),
  );
}
