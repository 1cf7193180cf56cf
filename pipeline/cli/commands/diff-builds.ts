import { sum } from "../../collections.js";
import { formatPlain } from "../../compute/rounding.js";
import { compareBuilds, type FileChange } from "../../diff/builds/compare-builds.js";
import { counted } from "../../words.js";
import { columns, EXIT, print } from "../terminal.js";
import type { DiffArguments } from "./diff.js";

const MOST_MOVES_SHOWN = 10;

export function diffBuilds(before: string, after: string, { json, check }: DiffArguments): void {
  const { compared, changes } = compareBuilds(before, after);
  const moved = sum(changes.map(({ moves }) => moves.length));
  if (json) print(JSON.stringify({ before, after, compared, moved, files: changes }));
  else {
    for (const change of changes) print(describe(change));
    print(
      changes.length === 0
        ? `No figure moved in ${counted(compared, "CSV")}.`
        : `${counted(moved, "figure")} moved; ${changes.length} of ${counted(compared, "CSV")} differ.`,
    );
  }
  if (check && changes.length > 0) process.exitCode = EXIT.checkFailed;
}

function describe({ file, status, moves, rowsAdded, rowsRemoved }: FileChange): string {
  if (status !== "changed") return `${file}: ${status}`;
  const counts = [
    `${counted(moves.length, "figure")} moved`,
    rowsAdded > 0 && `${counted(rowsAdded, "row")} added`,
    rowsRemoved > 0 && `${counted(rowsRemoved, "row")} removed`,
  ];
  const largest = moves.toSorted((a, b) => Math.abs(b.change) - Math.abs(a.change)).slice(0, MOST_MOVES_SHOWN);
  const rows = largest.map(({ where, before, after, change }) => [
    where,
    `${before} to ${after}`,
    `${change > 0 ? "+" : ""}${formatPlain(change)}`,
  ]);
  const more = moves.length > MOST_MOVES_SHOWN && "  These are the largest; --json lists them all.";
  return [`${file}: ${counts.filter(Boolean).join(", ")}`, columns(rows), more].filter(Boolean).join("\n");
}
