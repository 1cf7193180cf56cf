import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, expect, test } from "vitest";
import { readManifest } from "../../pipeline/publish/manifest.js";
import { run, start, succeed } from "../support/cli.js";
import { folderWith, snapshot } from "../support/files.js";

const BUILD = "build milne price pioneers";
let whole;
beforeAll(async () => {
  whole = snapshot(join((await succeed(BUILD)).cwd, "output"));
});

const outputOf = (cwd) => snapshot(join(cwd, "output"));
const isWorkFolder = (name) => name.startsWith(".annuity-tables-");

function expectOnlyWholeFiles(cwd) {
  // The files at the top list what is there so far, so they can be whole without being final.
  const published = Object.entries(outputOf(cwd)).filter(([path]) => !isWorkFolder(path) && path.includes("/"));
  if (existsSync(join(cwd, "output/manifest.json"))) expect(readManifest(join(cwd, "output"))).toBeDefined();
  expect(whole).toMatchObject(Object.fromEntries(published));
}

async function expectHealed(cwd) {
  expectOnlyWholeFiles(cwd);
  await succeed(BUILD, { cwd });
  expect(outputOf(cwd)).toEqual(whole);
  expect(readdirSync(join(cwd, "output")).filter(isWorkFolder)).toEqual([]);
}

/** Signals a build as soon as a path below the output folder matches. */
async function signalAt(cwd, pattern, signal, line = BUILD) {
  const { child, finished } = start(line, { cwd });
  const seen = () => {
    try {
      return readdirSync(join(cwd, "output"), { recursive: true }).some((path) => pattern.test(path));
    } catch {
      return false;
    }
  };
  while (child.exitCode === null && !seen()) await sleep(2);
  child.kill(signal);
  return finished;
}

test.each([
  ["holding the lock", /^\.annuity/],
  ["drawing pages", /\.pages$/],
  ["binding", /staged.*\.pdf$/],
  ["publishing", /^manifest\.json$/],
])("kill -9 while %s leaves whole files, and the next run heals the rest", async (_, pattern) => {
  const cwd = folderWith();
  await signalAt(cwd, pattern, "SIGKILL");
  await expectHealed(cwd);
});

test("kill -9 in a forced rebuild leaves the earlier files as they were", async () => {
  const { cwd } = await succeed(BUILD);
  await signalAt(cwd, /staged.*\.pdf$/, "SIGKILL", `${BUILD} --force`);
  expect(outputOf(cwd)).toMatchObject(whole);
});

test("Ctrl-C clears up after itself", async () => {
  const cwd = folderWith();
  expect(await signalAt(cwd, /\.pages$/, "SIGINT")).toMatchObject({
    status: 130,
    stderr: expect.stringMatching(/^Interrupted[^\n]*\n$/),
  });
  expect(readdirSync(join(cwd, "output")).filter(isWorkFolder)).toEqual([]);
  await expectHealed(cwd);
});

test.skipIf(process.platform === "win32")("a disk that takes no more fails the build with its cause", async () => {
  const { status, stderr, cwd } = await run(BUILD, {
    through: ["bash", "-c", 'ulimit -f 300 && exec "$@"', "bash", process.execPath],
  });
  expect([status, stderr]).toEqual([3, expect.stringMatching(/error: milne: EFBIG/)]);
  await expectHealed(cwd);
});

test.each([
  ["throws", "throw new Error('out of luck')", /out of luck/],
  ["exits", "process.exit(7)", /worker crashed/],
])("a worker that %s fails its volume with the cause, and the others are built", async (_, crash, cause) => {
  const preload = `const fs = require("node:fs"), open = fs.openSync;
    if (!require("node:worker_threads").isMainThread) {
      fs.openSync = (path, ...rest) => { if (String(path).endsWith("milne.pdf")) { ${crash}; } return open(path, ...rest); };
      require("node:module").syncBuiltinESMExports();
    }`;
  const cwd = folderWith({ "crash.cjs": preload });
  const { status, stderr } = await run(`${BUILD} --jobs 1`, {
    cwd,
    through: [process.execPath, "--require", "./crash.cjs"],
  });
  expect([status, stderr]).toEqual([3, expect.stringMatching(cause)]);
  expect(["milne", "price/price.pdf"].map((path) => existsSync(join(cwd, "output", path)))).toEqual([false, true]);
  await succeed(BUILD, { cwd });
  expect(outputOf(cwd)).toEqual(whole);
});

test("one bad volume does not stop the others, though the build fails", async () => {
  const cwd = folderWith({ "bad.yaml": "table: nowhere.csv\nrates: 5" });
  expect(await run(`${BUILD} bad.yaml`, { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("bad.yaml: line 1"),
  });
  expect(outputOf(cwd)).toEqual(whole);
});

test("builds into one folder at once do not corrupt each other", async () => {
  const cwd = folderWith();
  await Promise.all(
    ["milne price", "price pioneers", "milne --force"].map((volumes) => succeed(`build ${volumes}`, { cwd })),
  );
  expect(outputOf(cwd)).toEqual(whole);
});
