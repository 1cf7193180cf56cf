import { pathToFileURL } from "node:url";
import pLimit, { type LimitFunction } from "p-limit";
import type { Piscina } from "piscina";
import { InputError, messageOf } from "../errors.js";
import { packagePath } from "../package-files.js";
import { tuneEngineForShortJobs } from "./engine-tuning.js";
import type { Outcome, Task, TaskName } from "./worker.js";

export type Run = <Name extends TaskName>(
  name: Name,
  ...args: Parameters<Task<Name>>
) => Promise<Awaited<ReturnType<Task<Name>>>>;

/** The tasks of one volume. Once one fails, those still waiting are not started. */
export interface Job {
  readonly run: Run;
  /** For tasks that nothing waits on: they leave room in the queue for those that lead to more work. */
  readonly runInSpareTime: Run;
}

export interface TaskCounter {
  queued(): void;
  done(): void;
}

export class Workers {
  private pool?: Promise<Piscina>;
  private stopping?: Promise<void>;
  private readonly inFlight: LimitFunction;
  private readonly spareTime: LimitFunction;

  constructor(private readonly threads: number) {
    this.inFlight = pLimit(threads);
    this.spareTime = pLimit(threads);
  }

  /** Starts the threads while the volumes are still being read. A fault here will recur in a real task. */
  async warmUp(forPdf: boolean): Promise<void> {
    await this.start();
    if (forPdf) this.dispatch("loadPdfLibraries", []).catch(() => {});
  }

  /** Not until it is needed, so that a build with nothing to do starts no thread. */
  private start(): Promise<Piscina> {
    this.pool ??= import("piscina").then(({ Piscina }) => {
      tuneEngineForShortJobs();
      return new Piscina({
        filename: pathToFileURL(packagePath("dist", "worker.js")).href,
        minThreads: this.threads,
        maxThreads: this.threads,
        // Below 2 GB V8 grows a heap cautiously, which keeps a long build's memory near a short one's.
        resourceLimits: { maxYoungGenerationSizeMb: 12, maxOldGenerationSizeMb: 1900 },
      });
    });
    return this.pool;
  }

  startJob(counter: TaskCounter): Job {
    let failure: unknown;
    const attempt = async (name: TaskName, args: unknown[]) => {
      try {
        if (failure) throw failure;
        return await this.dispatch(name, args);
      } catch (error) {
        failure ??= error;
        throw failure;
      } finally {
        counter.done();
      }
    };
    const runner = (gate: <T>(task: () => Promise<T>) => Promise<T>) =>
      ((name, ...args) => {
        counter.queued();
        return gate(() => this.inFlight(attempt, name, args));
      }) as Run;
    return { run: runner((task) => task()), runInSpareTime: runner(this.spareTime) };
  }

  async stop(): Promise<void> {
    this.inFlight.clearQueue();
    this.spareTime.clearQueue();
    this.stopping ??= this.pool?.then((pool) => pool.destroy());
    await this.stopping;
  }

  private async dispatch(name: TaskName, args: unknown[]): Promise<unknown> {
    const outcome: Outcome = await (await this.start()).run({ name, args }).catch((error) => {
      // Stopping ends the threads, which is no crash; whoever stopped them is about to exit.
      if (this.stopping) return new Promise<never>(() => {});
      throw new Error(`a worker crashed: ${messageOf(error)}`);
    });
    if ("result" in outcome) return outcome.result;
    throw outcome.isInputError ? new InputError(outcome.failure) : new Error(outcome.failure);
  }
}
