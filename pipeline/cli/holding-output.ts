import { constants } from "node:os";
import { OutputFolder } from "../publish/output-folder.js";
import { fail, notify, tell } from "./terminal.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Runs `action` with the output folder locked, lists what the folder then holds, and clears up however it ends.
 * `stop` halts any other writers first.
 */
export async function holdingOutput<T>(
  path: string,
  action: (output: OutputFolder) => Promise<T>,
  stop = async () => {},
): Promise<T> {
  const output = await OutputFolder.open(path, (notice) => notify([notice]));
  let closing: Promise<void> | undefined;
  const close = () => (closing ??= stop().finally(() => output.release()));
  const interrupt = (signal: (typeof SIGNALS)[number]) =>
    close().finally(() => {
      tell("Interrupted. Every published file is whole; run again to finish.");
      process.exit(128 + constants.signals[signal]);
    });
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    const result = await action(output);
    output.finish();
    return result;
  } finally {
    await close();
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}

/** Removes the volumes that are not wanted, and says which. A failure still leaves the folder to be finished. */
export function pruneOutput(output: OutputFolder, wanted: readonly string[]): void {
  try {
    for (const name of output.prune(wanted)) tell(`${name}: removed`);
  } catch (error) {
    fail(error, "--prune");
  }
}
