import { cached } from "../collections.js";

/** Hands each free worker the waiting task that it prefers. Tasks of one kind keep their order. */
export class TaskQueue<Kind> {
  private readonly waiting = new Map<Kind, ((worker: number) => void)[]>();
  private readonly idle: number[];

  /** For each worker, every kind of task, in the order that it takes them. */
  constructor(private readonly preferences: readonly (readonly Kind[])[]) {
    this.idle = [...preferences.keys()];
  }

  async run<T>(kind: Kind, task: (worker: number) => Promise<T>): Promise<T> {
    const worker = await this.claim(kind);
    try {
      return await task(worker);
    } finally {
      // Not at once: what this task leads to may be the best thing to do next.
      setImmediate(() => this.release(worker));
    }
  }

  /** The tasks that are waiting will never start. */
  clear(): void {
    this.waiting.clear();
  }

  private claim(kind: Kind): number | Promise<number> {
    const rank = (worker: number) => this.preferences[worker]!.indexOf(kind);
    const bestSuited = this.idle.sort((a, b) => rank(a) - rank(b) || a - b).shift();
    return bestSuited ?? new Promise((start) => cached(this.waiting, kind, () => []).push(start));
  }

  private release(worker: number): void {
    const next = this.preferences[worker]!.map((kind) => this.waiting.get(kind)).find((tasks) => tasks?.length);
    if (next) next.shift()!(worker);
    else this.idle.push(worker);
  }
}
