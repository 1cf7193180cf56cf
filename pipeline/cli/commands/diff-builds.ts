import { sum } from "../../collections.js";
import { formatPlain } from "../../compute/rounding.js";
import type { ChangeSummary } from "../../jobs/tasks/comparison.js";
import { Workers } from "../../jobs/workers.js";
import { counted } from "../../words.js";
import type { DiffArguments } from "../options.js";
import { columns, EXIT, print } from "../terminal.js";

export async function diffBuilds(before: string, after: string, args: DiffArguments): Promise<void> {
  const worker = new Workers(1);
  await compareOn(worker, before, after, args).finally(() => worker.stop());
}

async function compareOn(worker: Workers, before: string, after: string, { json, check }: DiffArguments) {
  const { compared, changes } = await worker.run("startComparison", before, after);
  const moved = sum(changes.map((change) => change.moved));
  if (json) await writeAll(jsonPieces(worker, { before, after, compared, moved }, changes));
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

async function* jsonPieces(worker: Workers, totals: object, changes: readonly ChangeSummary[]) {
  const opened = (fields: object) => JSON.stringify(fields).slice(0, -1);
  yield `${opened(totals)},"files":[`;
  for (const [index, { file, status, rowsAdded, rowsRemoved }] of changes.entries()) {
    yield `${index > 0 ? "," : ""}${opened({ file, status })},"moves":[`;
    for (let separator = ""; ; separator = ",") {
      const moves = await worker.run("nextMoves", index);
      if (!moves) break;
      yield separator + moves;
    }
    yield `],${JSON.stringify({ rowsAdded, rowsRemoved }).slice(1)}`;
  }
  yield "]}\n";
}

/** Waits for each piece to be taken, so that a slow reader fills no memory, and stops if the reader has gone. */
async function writeAll(pieces: AsyncIterable<string>): Promise<void> {
  for await (const piece of pieces) {
    // JSON leaves these control characters as they are, and a terminal would obey them.
    const text = piece.replace(/[\x7f-\x9f]/g, " ");
    if (await new Promise((done) => process.stdout.write(text, done))) return;
  }
}

function describe({ file, status, moved, largest, rowsAdded, rowsRemoved }: ChangeSummary): string {
  if (status !== "changed") return `${file}: ${status}`;
  const counts = [
    `${counted(moved, "figure")} moved`,
    rowsAdded > 0 && `${counted(rowsAdded, "row")} added`,
    rowsRemoved > 0 && `${counted(rowsRemoved, "row")} removed`,
  ];
  const rows = largest.map(({ where, before, after, change }) => [
    where,
    `${before} to ${after}`,
    `${change > 0 ? "+" : ""}${formatPlain(change)}`,
  ]);
  const more = moved > largest.length && "  These are the largest; --json lists them all.";
  return [`${file}: ${counts.filter(Boolean).join(", ")}`, columns(rows), more].filter(Boolean).join("\n");
}
