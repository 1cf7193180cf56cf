import { spawn } from "node:child_process";
import { expect } from "vitest";
import { folderWith, projectPath } from "./files.js";

export const CLI = projectPath("dist/cli.js");

/** Starts the compiled command. `line` is split at spaces unless it is already a list. */
export function start(line, { cwd = folderWith(), env = {}, through = [process.execPath] } = {}) {
  const [program, ...before] = through;
  const words = Array.isArray(line) ? line : line.split(" ");
  const child = spawn(program, [...before, CLI, ...words], {
    cwd,
    env: { ...process.env, SOURCE_DATE_EPOCH: "", ...env },
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const finished = new Promise((resolve) =>
    child.on("close", (status, signal) => resolve({ ...output, status, signal, cwd })),
  );
  return { child, finished };
}

export const run = (line, options) => start(line, options).finished;

export async function succeed(line, options) {
  const result = await run(line, options);
  expect(result.status, result.stderr).toBe(0);
  return result;
}

export async function refusal(line, options) {
  const { status, stderr } = await run(line, options);
  expect(status, stderr).toBe(2);
  expect(stderr).not.toMatch(/\n\s+at /);
  return stderr;
}
