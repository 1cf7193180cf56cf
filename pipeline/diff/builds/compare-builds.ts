import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { distinct } from "../../collections.js";
import { InputError, locate, printable } from "../../errors.js";
import { isFile } from "../../load/text/files.js";

export interface Move {
  /** The row's key, such as "rate 5, x 40, y 50". */
  readonly where: string;
  readonly before: string;
  readonly after: string;
  readonly change: number;
}

export interface FileChange {
  readonly file: string;
  readonly status: "added" | "removed" | "changed";
  readonly moves: readonly Move[];
  readonly rowsAdded: number;
  readonly rowsRemoved: number;
}

const KEY_COLUMNS = new Set(["rate", "x", "y", "z", "age", "years", "lives"]);

/** Which figures differ between the CSVs of two output folders, or of two volumes' folders. */
export function compareBuilds(before: string, after: string): { compared: number; changes: FileChange[] } {
  const [old, now] = [before, after].map((folder) => locate(printable(folder), () => csvFiles(folder))) as [
    string[],
    string[],
  ];
  const files = distinct([...old, ...now]).sort();
  const changes = files.flatMap((file): FileChange[] => {
    if (!old.includes(file) || !now.includes(file)) {
      return [{ file, status: old.includes(file) ? "removed" : "added", moves: [], rowsAdded: 0, rowsRemoved: 0 }];
    }
    const [a, b] = [before, after].map((folder) => readFileSync(join(folder, file))) as [Buffer, Buffer];
    if (a.equals(b)) return [];
    const change = compareRows(a.toString(), b.toString());
    return change.moves.length + change.rowsAdded + change.rowsRemoved > 0
      ? [{ file, status: "changed", ...change }]
      : [];
  });
  return { compared: files.length, changes };
}

function csvFiles(folder: string): string[] {
  const within = (path: string) => {
    try {
      return readdirSync(join(folder, path)).filter((name) => !name.startsWith("."));
    } catch {
      return [];
    }
  };
  const folders = ["csv", ...within(".").map((volume) => `${volume}/csv`)];
  const files = folders
    .flatMap((path) => within(path).map((name) => `${path}/${name}`))
    .filter((file) => file.endsWith(".csv") && isFile(join(folder, file)));
  if (files.length === 0) throw new InputError("this is not a build: no volume in it has a csv folder with tables.");
  return files;
}

/** The product's own CSVs hold no quoted text, so lines and commas are enough. */
function compareRows(before: string, after: string): Omit<FileChange, "file" | "status"> {
  const [oldHeader = "", ...oldLines] = before.trimEnd().split(/\r?\n/);
  const [header = "", ...lines] = after.trimEnd().split(/\r?\n/);
  if (header !== oldHeader) return { moves: [], rowsAdded: lines.length, rowsRemoved: oldLines.length };
  const names = header.split(",");
  const keyCount = names.filter((name) => KEY_COLUMNS.has(name)).length;
  const keyOf = (line: string) => line.split(",", keyCount).join();
  const unmatched = new Map(oldLines.map((line) => [keyOf(line), line]));
  const moves: Move[] = [];
  let rowsAdded = 0;
  for (const line of lines) {
    const oldLine = unmatched.get(keyOf(line));
    unmatched.delete(keyOf(line));
    if (oldLine === undefined) rowsAdded++;
    else if (oldLine !== line) moves.push(...movesBetween(oldLine.split(","), line.split(","), names, keyCount));
  }
  return { moves, rowsAdded, rowsRemoved: unmatched.size };
}

function movesBetween(
  old: readonly string[],
  now: readonly string[],
  names: readonly string[],
  keyCount: number,
): Move[] {
  const key = names.slice(0, keyCount).flatMap((name, column) => (now[column] ? `${name} ${now[column]}` : []));
  return names.flatMap((name, column) => {
    const [before = "", after = ""] = [old[column], now[column]];
    if (column < keyCount || (before !== "" && after !== "" && Number(before) === Number(after))) return [];
    const places = Math.min(
      20,
      Math.max(...[before, after].map((text) => (text.includes("e") ? 20 : (text.split(".")[1]?.length ?? 0)))),
    );
    const where = [...key, ...(name === "value" ? [] : [name])].join(", ");
    return [{ where, before, after, change: Number((Number(after) - Number(before)).toFixed(places)) }];
  });
}
