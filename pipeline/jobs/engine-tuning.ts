import { setFlagsFromString } from "node:v8";

/**
 * Node 20's optimising compiler, left alone, spends as much processor time as a short build itself, and on the cores
 * that the other workers need. This has it compile less and later. Other versions are left alone, since the flags
 * are V8's own and change with it. Call it once the threads have started: Node cannot use its own precompiled
 * modules after a flag has changed.
 */
export function tuneEngineForShortJobs(): void {
  if (!process.versions.v8.startsWith("11.3.")) return;
  for (const flag of ["--interrupt-budget=500000", "--no-turbo-inlining", "--no-parallel-scavenge"])
    setFlagsFromString(flag);
}
