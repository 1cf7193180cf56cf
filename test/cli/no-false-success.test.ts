import { existsSync, readdirSync } from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { commandLine } from "../../pipeline/cli/command-line.js";
import { COMMANDS } from "../../pipeline/cli/commands.js";
import { inShell, run, withFault } from "../support/cli.js";
import { folderWith, readText } from "../support/files.js";

afterEach(() => vi.restoreAllMocks());

/** The arguments that a command would be run with. */
async function parsed(command, words) {
  const run = vi.fn();
  vi.spyOn(command, "load").mockResolvedValue({ run });
  await commandLine([...command.usage.replace(/ \[.*/, "").replace(/<.*>/, "x").split(" "), ...words]).parseAsync();
  return run.mock.lastCall[0];
}

const FLAGS = COMMANDS.flatMap((command) =>
  Object.entries(command.options).flatMap(([name, { type }]) =>
    type === "boolean" ? [[command.usage, name, command]] : [],
  ),
);

test.each(FLAGS)("%s --%s=yes is on, and an empty value is refused", async (_, flag, command) => {
  expect((await parsed(command, [`--${flag}=yes`]))[flag]).toBe(true);
  await expect(parsed(command, [`--${flag}=`])).rejects.toThrow(`--${flag} is ""`);
});

const diff = COMMANDS.find(({ usage }) => usage.startsWith("diff"));

test("a flag takes yes and no as people write them, and nothing else", async () => {
  for (const [value, meant] of Object.entries({ 1: true, TRUE: true, on: true, No: false, 0: false }))
    expect((await parsed(diff, [`--check=${value}`])).check, value).toBe(meant);
  await expect(parsed(diff, ["--check=maybe"])).rejects.toThrow('--check is "maybe"');
});

test("files named after -- are not dropped", async () => {
  expect(await parsed(diff, ["--check", "--", "page.csv", "-1.csv"])).toMatchObject({
    check: true,
    originals: ["page.csv", "./-1.csv"],
  });
});

describe.skipIf(process.platform === "win32")("with room for 1,024 bytes", () => {
  const cramped = (redirection = "") => inShell(`ulimit -f 1 && exec "$@" ${redirection}`);

  test.each(["inspect carlisle --csv", "build --help"])("the output of %s is cut short, and it fails", async (line) => {
    const { status, stderr, cwd } = await run(line, { through: cramped("> out") });
    expect([status, stderr]).toEqual([3, expect.stringMatching(/standard output is incomplete: EFBIG/)]);
    expect(readText(cwd, "out")).not.toBe("");
  });

  test("init fails, and leaves nothing to block the retry", async () => {
    const { status, stderr, cwd } = await run("init", { through: cramped() });
    expect([status, stderr, readdirSync(cwd)]).toEqual([
      3,
      expect.stringMatching(/volume.yaml: cannot be written/),
      [],
    ]);
  });
});

test.runIf(existsSync("/dev/full"))("lost output outranks the command's own status", async () => {
  const manifest = { format: 1, generator: "annuity-tables", version: "0", volumes: [], files: [] };
  const cwd = folderWith({ "output/manifest.json": JSON.stringify(manifest) });
  expect(await run("verify", { cwd, through: inShell('exec "$@" > /dev/full') })).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/^error: standard output is incomplete: the disk is full[^\n]*\n$/),
  });
});

test("an error that nothing catches is not taken for a failed check", async () => {
  const through = withFault("readFileSync", /starter\.yaml$/, 'setImmediate(() => { throw new Error("stray"); })');
  expect(await run("init", { through })).toMatchObject({ status: 3, stderr: "error: stray\n" });
});
