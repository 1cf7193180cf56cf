// A folder as `--table`, for a book whose mortality may be any of thousands.

import type { GivenTable } from "../books/candidates.js";
import { InputError, printable } from "../errors.js";
import { statsOf } from "../load/text/files.js";
import { bundledTables } from "../mortality/bundled.js";
import { loadEachMortality } from "../mortality/load-mortality.js";
import { byText, counted } from "../words.js";
import { filesUnder } from "./folder-walk.js";
import type { Listeners } from "./results.js";
import type { TableOption, WithTables } from "./tables.js";

const MOST_FILES_NAMED = 3;

const isFolder = (table: TableOption): table is string =>
  typeof table === "string" && !bundledTables().has(table) && statsOf(table)?.isDirectory() === true;

/** The tables in any folders that `table` names, and the rest of `table`, which is still to be loaded. */
export async function loadTableFolders({ table = [] }: WithTables, listeners: Listeners) {
  const all = [table].flat();
  const inFolders: GivenTable[] = [];
  for (const folder of all.filter(isFolder)) inFolders.push(...(await tablesInFolder(folder, listeners)));
  return { inFolders, table: all.filter((one) => !isFolder(one)) };
}

async function tablesInFolder(folder: string, { signal, onProgress, onNotice }: Listeners): Promise<GivenTable[]> {
  const skipped: string[] = [];
  const files = filesUnder(folder, (path) => skipped.push(printable(path)))
    .map(({ path }) => path)
    .sort(byText);
  const tables: GivenTable[] = [];
  for (const [done, file] of files.entries()) {
    signal?.throwIfAborted();
    const found = (await tablesInFile(file)).filter(({ table }) => !table.byAgeNow);
    if (found.length === 0) skipped.push(printable(file));
    tables.push(...found);
    onProgress?.({ done: done + 1, total: files.length });
  }
  if (tables.length === 0) throw new InputError(`${printable(folder)}: this folder holds no life table.`);
  const some = `${skipped.slice(0, MOST_FILES_NAMED).join(", ")}${skipped.length > MOST_FILES_NAMED ? ", …" : ""}`;
  if (skipped.length > 0)
    onNotice?.(`${counted(skipped.length, "file")} had no plain life table, and inspect says why: ${some}`);
  return tables;
}

/** A file of several tables gives each, under the selectors that choose it. */
async function tablesInFile(file: string): Promise<GivenTable[]> {
  try {
    return (await loadEachMortality(file)).map((one) => ({ ...one, isInFolder: true }));
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}
