import type { TaskCounter } from "../jobs/workers.js";

export interface Progress extends TaskCounter {
  /** Lets `write` print lines without the bar in the way. */
  interrupt(write: () => void): void;
  stop(): void;
}

const SILENT: Progress = { queued() {}, done() {}, interrupt: (write) => write(), stop() {} };

/** A bar on a terminal. Elsewhere the plain line for each volume is progress enough. */
export async function startProgress(): Promise<Progress> {
  if (!process.stderr.isTTY) return SILENT;
  const { SingleBar, Presets } = (await import("cli-progress")).default;
  const bar = new SingleBar(
    { format: "{bar} {value} of {total} tasks", clearOnComplete: true, linewrap: true, barsize: 30 },
    Presets.shades_classic,
  );
  let [total, finished] = [0, 0];
  bar.start(1, 0);
  return {
    queued: () => bar.setTotal(++total),
    done: () => bar.update(++finished),
    interrupt(write) {
      bar.stop();
      write();
      bar.start(Math.max(1, total), finished);
    },
    stop: () => bar.stop(),
  };
}
