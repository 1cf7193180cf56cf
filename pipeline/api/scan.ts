import { availableParallelism } from "node:os";
import { range } from "../collections.js";
import { checkWholeNumber } from "../compute/checks.js";
import { locate, messageOf, printable } from "../errors.js";
import { startPool } from "../jobs/pool.js";
import type { FileScan, ScanSettings, ScanTask } from "../jobs/scan-worker.js";
import { LIMITS } from "../limits.js";
import { isStream, pathFrom, readBytes } from "../load/text/files.js";
import { untilAborted } from "./abort.js";
import { filesUnder } from "./folder-walk.js";
import type { Arguments, SCAN_OPTIONS } from "./options.js";
import type { Listeners, ScanResult } from "./results.js";
import { loadTableFolders } from "./table-folder.js";
import { loadTables, type WithTables } from "./tables.js";

export type ScanArguments = Omit<Arguments<typeof SCAN_OPTIONS>, "table" | "json"> & WithTables;

// Each worker computes its own index, which a small folder would not repay.
const MOST_THREADS_UNASKED = 8;
const BYTES_WORTH_A_THREAD = 4_000_000;
const FILES_IN_HAND_PER_THREAD = 8;

/** Gives each file to `onFile`, in their order. Only a few are in hand, so that memory does not grow with the folder. */
export async function scanFiles(
  paths: readonly string[],
  args: ScanArguments,
  { onNotice, onProgress, signal }: Listeners,
  onFile: (file: string, scan: FileScan) => void,
): Promise<Pick<ScanResult, "files" | "skipped">> {
  checkWholeNumber("--jobs", args.jobs, 1, LIMITS.jobs);
  signal?.throwIfAborted();
  const { table, inFolders } = await loadTableFolders(args, { onNotice, signal });
  const named = await loadTables({ table });
  for (const warning of named.flatMap((one) => one.table.warnings)) onNotice?.(warning);
  const given = [...named, ...inFolders];
  const skipped: { file: string; reason: string }[] = [];
  const skip = (file: string, reason: string) => {
    skipped.push({ file, reason });
    onNotice?.(`${file}: skipped: ${reason}`);
  };
  const { tasks, bytes } = filesIn(paths, skip);
  const unasked = Math.min(availableParallelism(), MOST_THREADS_UNASKED, Math.ceil(bytes / BYTES_WORTH_A_THREAD));
  const threads = Math.max(1, Math.min(args.jobs ?? unasked, tasks.length));
  let done = 0;
  for await (const { path, ...scan } of scanned(tasks, threads, { given, explain: args.explain }, signal)) {
    if (scan.refusal) skip(path, scan.refusal);
    for (const notice of scan.notices ?? []) onNotice?.(`${path}: ${notice}`);
    onFile(path, scan);
    onProgress?.({ done: ++done, total: tasks.length });
  }
  return { files: tasks.length, skipped };
}

async function* scanned(tasks: readonly ScanTask[], threads: number, workerData: ScanSettings, signal?: AbortSignal) {
  if (tasks.length === 0) return;
  const pool = await startPool("scan-worker.js", threads, { workerData });
  const start = (task: ScanTask): Promise<FileScan> =>
    pool.run(task).catch((error) => ({ refusal: `the worker failed on it (${messageOf(error)}).` }));
  const ahead = Math.min(tasks.length, threads * FILES_IN_HAND_PER_THREAD);
  const inHand = range(0, ahead - 1).map((index) => start(tasks[index]!));
  try {
    for (const [index, { path }] of tasks.entries()) {
      const result = await untilAborted(signal, () => inHand.shift()!);
      if (index + ahead < tasks.length) inHand.push(start(tasks[index + ahead]!));
      yield { path, ...result };
    }
  } finally {
    // A worker may answer just as the pool is stopped.
    await pool.on("error", () => {}).destroy();
  }
}

/** Every file once, in a fixed order. Hidden files and folders, and streams, are left out unless they are named. */
function filesIn(paths: readonly string[], skip: (path: string, reason: string) => void) {
  const tasks: ScanTask[] = [];
  let bytes = 0;
  const seen = new Set<string>();
  for (const path of paths) {
    if (!isStream(path)) {
      for (const file of filesUnder(path, skip, seen)) {
        tasks.push({ path: file.path });
        bytes += file.size;
      }
    } else if (!seen.has(pathFrom(".", path))) {
      seen.add(pathFrom(".", path));
      // A worker cannot read a stream, which belongs to the main thread.
      tasks.push({ path, bytes: locate(printable(path), () => readBytes(path, LIMITS.originalFileBytes)) });
    }
  }
  return { tasks, bytes };
}
