import { setImmediate as nextTurn } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { TaskQueue } from "../../pipeline/jobs/task-queue.js";
import { SEEDED } from "../support/tables.js";

const [BINDER, DRAWER] = [
  ["bind", "draw"],
  ["draw", "bind"],
];

test("a task goes to the idle worker that prefers it", async () => {
  const workerFor = (kind) => new TaskQueue([BINDER, DRAWER]).run(kind, async (worker) => worker);
  expect([await workerFor("bind"), await workerFor("draw")]).toEqual([0, 1]);
});

test("a worker takes its own kind first, and then the others in the order that they came", async () => {
  const [queue, started] = [new TaskQueue([BINDER]), []];
  const names = ["draw 1", "draw 2", "draw 3", "bind 1", "bind 2"];
  await Promise.all(names.map((name) => queue.run(name.slice(0, 4), async () => started.push(name))));
  expect(started).toEqual(["draw 1", "bind 1", "bind 2", "draw 2", "draw 3"]);
});

test("what a task leads to can go before tasks that were already waiting", async () => {
  const [queue, started] = [new TaskQueue([BINDER]), []];
  const run = (kind) => queue.run(kind, async () => started.push(kind));
  await Promise.all([run("draw").then(() => run("bind")), run("draw")]);
  expect(started).toEqual(["draw", "bind", "draw"]);
});

test("every task runs, on all the workers there are and never two on one, even when some fail", async () => {
  const task = fc.record({ kind: fc.constantFrom(...BINDER), turns: fc.nat(3), fails: fc.boolean() });
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.constantFrom(BINDER, DRAWER), { minLength: 1 }),
      fc.array(task),
      async (workers, tasks) => {
        const [queue, busy] = [new TaskQueue(workers), new Set()];
        let mostAtOnce = 0;
        const perform = ({ kind, turns, fails }) =>
          queue.run(kind, async (worker) => {
            if (busy.has(worker)) return "doubled";
            mostAtOnce = Math.max(mostAtOnce, busy.add(worker).size);
            for (let turn = 0; turn <= turns; turn++) await nextTurn();
            busy.delete(worker);
            if (fails) throw new Error("failed");
            return "done";
          });
        const outcomes = await Promise.all(tasks.map((each) => perform(each).catch(({ message }) => message)));
        expect(outcomes).toEqual(tasks.map(({ fails }) => (fails ? "failed" : "done")));
        expect(mostAtOnce).toBe(Math.min(workers.length, tasks.length));
      },
    ),
    SEEDED,
  );
});
