// Builds the library's CSVs on another release of Node, and compares them byte for byte with those of a given build.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const [library] = process.argv.slice(2);
assert.ok(library, "Name the folder of a build of the whole library, made on this release of Node.");

const cli = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "annuity-node-"));
const run = (program, ...args) =>
  execFileSync(program, args, { cwd: scratch, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

/** npm's `node` package fetches this one in an install script, which npm may be set not to run. */
function installNode(major) {
  const isAppleSilicon = process.platform === "darwin" && process.arch === "arm64";
  const name = `${isAppleSilicon ? "node-bin" : "node"}-${process.platform}-${process.arch}`;
  run("npm", "install", "--prefix", scratch, "--no-save", "--ignore-scripts", `${name}@${major}`);
  return join(scratch, "node_modules", name, "bin/node");
}

function csvsIn(folder) {
  const { files } = JSON.parse(readFileSync(join(folder, "manifest.json"), "utf8"));
  return new Map(files.filter(({ path }) => path.endsWith(".csv")).map(({ path, sha256 }) => [path, sha256]));
}

try {
  const ours = csvsIn(library);
  assert.ok(ours.size > 0, `${library} has no CSVs.`);
  const node = installNode(Number.parseInt(process.versions.node, 10) < 24 ? 24 : 20);
  const releases = `Node ${process.version} and ${run(node, "--version").trim()}`;
  run(node, cli, "build", "--format", "csv");
  const theirs = csvsIn(join(scratch, "output"));
  const differing = [...new Set([...ours.keys(), ...theirs.keys()])].filter(
    (path) => ours.get(path) !== theirs.get(path),
  );
  console.log(
    differing.length === 0
      ? `All ${ours.size} CSVs are the same bytes on ${releases}.`
      : `These CSVs differ between ${releases}:\n${differing.join("\n")}`,
  );
  if (differing.length > 0) process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
