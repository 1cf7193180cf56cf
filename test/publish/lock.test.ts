import { renameSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { OutputFolder } from "../../pipeline/publish/output-folder.js";
import { folderWith, snapshot } from "../support/files.js";
import { holding, published, staged, workFolders } from "./support.js";

const elsewhere = (name) => name.replace(/-[0-9a-f]{8}-/, "-00000000-");
const ended = (name) => name.replace(`-${process.pid}-`, "-99999999-");
const startedEarlier = (name) => name.replace(/.(?=.{7}$)/, (digit) => (digit === "0" ? "1" : "0"));

/** A build that holds the folder, with its lock made to look like another's and last heard from some seconds ago. */
async function held(disguise, silentSeconds) {
  const folder = folderWith();
  vi.useFakeTimers({ toFake: ["setInterval"] });
  const first = await OutputFolder.open(folder, () => {});
  vi.useRealTimers();
  const [name] = workFolders(folder);
  const lock = join(folder, disguise(name));
  renameSync(join(folder, name), lock);
  const then = Date.now() / 1000 - silentSeconds;
  utimesSync(lock, then, then);
  return { folder, first, restore: () => renameSync(lock, join(folder, name)) };
}

test.skipIf(process.platform === "win32").each([
  ["is suspended for an hour", "waits", (name) => name, 3600],
  ["has just ended", "goes on", ended, 0],
  ["left its number to a later process", "goes on", startedEarlier, 40],
  ["is on another machine, and was heard lately", "waits", elsewhere, 5],
  ["is on another machine, and silent", "goes on", elsewhere, 40],
])("when the lock's owner %s, a second build %s", async (_, expected, disguise, silentSeconds) => {
  const { folder, first, restore } = await held(disguise, silentSeconds);
  let conduct = "goes on";
  const second = await OutputFolder.open(folder, (notice) => {
    expect(notice).toContain(`process ${process.pid}`);
    conduct = "waits";
    restore();
    first.release();
  });
  second.release();
  expect([conduct, workFolders(folder)]).toEqual([expected, []]);
});

test("a build that was presumed dead publishes nothing, though its workers make its folder again", async () => {
  const { folder, first } = await held(elsewhere, 40);
  await holding(folder, (second) => second.publish(staged(second, "b", { "b.csv": "b" })));
  const late = staged(first, "a", { "a.csv": "a" });
  for (const write of [() => first.publish(late), () => first.finish()]) expect(write).toThrow(/taken over/);
  first.release();
  expect(snapshot(folder)).toEqual(snapshot(await published({ b: { "b.csv": "b" } })));
});

test("a build at work lets other machines hear from it", async () => {
  const folder = folderWith();
  vi.useFakeTimers({ toFake: ["setInterval"] });
  await holding(folder, () => {
    const lock = join(folder, workFolders(folder)[0]);
    utimesSync(lock, 0, 0);
    vi.advanceTimersByTime(10_000);
    expect(statSync(lock).mtimeMs).toBeGreaterThan(0);
  }).finally(vi.useRealTimers);
});
