import pLimit from "p-limit";
import type { OutputFolder } from "../publish/output-folder.js";
import type { Volume } from "../volume.js";
import { type BuiltVolume, buildVolume, type Format } from "./build-volume.js";
import { costliestFirst } from "./shards.js";
import type { TaskCounter, Workers } from "./workers.js";

export interface BuildSettings {
  readonly formats: readonly Format[];
  readonly force: boolean;
  readonly date?: Date;
}

export type VolumeOutcome = { readonly name: string } & (BuiltVolume | { readonly error: unknown });

/** Enough to keep the workers busy, and few enough that a large library does not all wait on the disk at once. */
const VOLUMES_IN_HAND_PER_WORKER = 4;

/** Builds volumes side by side. One that fails keeps its earlier files, and does not stop the others. */
export async function buildVolumes(
  volumes: readonly Volume[],
  { formats, force, date }: BuildSettings,
  effects: { output: OutputFolder; workers: Workers; counter: TaskCounter; report(outcome: VolumeOutcome): void },
): Promise<VolumeOutcome[]> {
  const { output, workers, counter, report } = effects;
  return pLimit(workers.count * VOLUMES_IN_HAND_PER_WORKER).map(costliestFirst(volumes), async (volume) => {
    const built = await buildVolume(
      { run: workers.startJob(volume, counter), volume, output, date, workerCount: workers.count },
      formats,
      force,
    ).catch((error: unknown) => ({ error }));
    output.clearWorkOf(volume.name);
    const outcome = { name: volume.name, ...built };
    report(outcome);
    return outcome;
  });
}
