import { pathToFileURL } from "node:url";
import type { Piscina } from "piscina";
import { range } from "../collections.js";
import { InputError, messageOf } from "../errors.js";
import { packagePath } from "../package-files.js";
import type { Volume } from "../volume.js";
import { tuneEngineForShortJobs } from "./engine-tuning.js";
import { share } from "./shared-volume.js";
import { TaskQueue } from "./task-queue.js";
import type { Outcome, Task, TaskName, TaskRequest } from "./worker.js";

type AfterVolume<Arguments> = Arguments extends [Volume, ...infer Rest] ? Rest : never;

/** Runs a task, which is given the volume and then `args`. */
export type RunTask = <Name extends TaskName>(
  name: Name,
  ...args: AfterVolume<Parameters<Task<Name>>>
) => Promise<Awaited<ReturnType<Task<Name>>>>;

export interface TaskCounter {
  queued(): void;
  done(): void;
}

// Prose runs through much code, which is slow on a thread until that thread has loaded and compiled it. So every
// other thread takes it first, and the rest only sooner than stand idle. Within each kind, those that most wait on
// come first. Parts of CSVs are short and many, and so fill the gaps at the end.
// This is a record so that no task can be left out: no worker would ever take it from the queue.
const KIND_OF_TASK: Record<TaskName, "prose" | "figures"> = {
  collateOriginals: "prose",
  bindPdf: "prose",
  planPages: "figures",
  zipCsvs: "figures",
  joinCsv: "figures",
  writeWorkbook: "figures",
  drawPages: "figures",
  writeCsvPart: "figures",
};

const TASK_NAMES = Object.keys(KIND_OF_TASK) as TaskName[];
const PROSE_TASKS = TASK_NAMES.filter((name) => KIND_OF_TASK[name] === "prose");
const FIGURE_TASKS = TASK_NAMES.filter((name) => KIND_OF_TASK[name] === "figures");

const preferenceOf = (thread: number) =>
  thread % 2 === 0 ? [...PROSE_TASKS, ...FIGURE_TASKS] : [...FIGURE_TASKS, ...PROSE_TASKS];

export class Workers {
  private readonly queue: TaskQueue<TaskName>;
  /** A pool for each thread, so that a task goes to the thread chosen for it. A pool replaces a thread that crashes. */
  private pools?: Promise<Piscina[]>;
  private stopping?: Promise<unknown>;

  constructor(readonly count: number) {
    this.queue = new TaskQueue(range(0, count - 1).map(preferenceOf));
  }

  /** Starts the threads while the volumes are still being read. */
  async warmUp(forPdf: boolean): Promise<void> {
    await this.start(forPdf);
  }

  /** Gives a way to run the tasks of one volume. Once one fails, those still waiting are not started. */
  startJob(volume: Volume, counter: TaskCounter): RunTask {
    let failure: unknown;
    const attempt = async (thread: number, name: TaskName, args: unknown[]) => {
      try {
        if (failure) throw failure;
        return await this.dispatch(thread, { name, volume: share(volume), args });
      } catch (error) {
        failure ??= error;
        throw failure;
      } finally {
        counter.done();
      }
    };
    return ((name, ...args) => {
      counter.queued();
      return this.queue.run(name, (thread) => attempt(thread, name, args));
    }) as RunTask;
  }

  async stop(): Promise<void> {
    this.queue.clear();
    this.stopping ??= this.pools?.then((pools) => Promise.all(pools.map((pool) => pool.destroy())));
    await this.stopping;
  }

  /** Not until it is needed, so that a build with nothing to do starts no thread. */
  private start(forPdf = false): Promise<Piscina[]> {
    const firstTasks = (thread: number): TaskName[] =>
      !forPdf ? ["writeCsvPart"] : thread === 0 ? ["planPages", "bindPdf"] : ["planPages"];
    this.pools ??= import("piscina").then(({ Piscina }) => {
      const pools = range(1, this.count).map(
        () =>
          new Piscina({
            filename: pathToFileURL(packagePath("dist", "worker.js")).href,
            minThreads: 1,
            maxThreads: 1,
            // Below 2 GB V8 grows a heap cautiously, which keeps a long build's memory near a short one's.
            resourceLimits: { maxYoungGenerationSizeMb: 12, maxOldGenerationSizeMb: 1900 },
          }),
      );
      // A fault in loading will recur in a real task.
      const loading = pools.map((pool, thread) => pool.run(firstTasks(thread), { name: "loadTasks" }));
      void Promise.allSettled(loading).then(tuneEngineForShortJobs);
      return pools;
    });
    return this.pools;
  }

  private async dispatch(thread: number, request: TaskRequest): Promise<unknown> {
    const outcome: Outcome = await (await this.start())[thread]!.run(request).catch((error) => {
      // Stopping ends the threads, which is no crash; whoever stopped them is about to exit.
      if (this.stopping) return new Promise<never>(() => {});
      throw new Error(`a worker crashed: ${messageOf(error)}`);
    });
    if ("result" in outcome) return outcome.result;
    throw outcome.isInputError ? new InputError(outcome.failure) : new Error(outcome.failure);
  }
}
