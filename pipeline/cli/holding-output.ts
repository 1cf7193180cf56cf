import { constants } from "node:os";
import { OutputFolder } from "../publish/output-folder.js";
import { tell } from "./terminal.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs `action` with the output folder locked, and clears up however it ends. `stop` halts any other writers first. */
export async function holdingOutput<T>(
  path: string,
  action: (output: OutputFolder) => Promise<T>,
  stop = async () => {},
): Promise<T> {
  const output = await OutputFolder.open(path, () => tell(`Waiting for another build into ${path} to finish.`));
  let closing: Promise<void> | undefined;
  const close = () => (closing ??= stop().finally(() => output.release()));
  const interrupt = (signal: (typeof SIGNALS)[number]) =>
    close().finally(() => {
      tell("Interrupted. Every published file is whole; run again to finish.");
      process.exit(128 + constants.signals[signal]);
    });
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    return await action(output);
  } finally {
    await close();
  }
}
