// Two one-worker builds that share nothing. What they gain over one after the other is all that this machine's second
// core has to give.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { here } from "./timing.js";

const [out, ...options] = process.argv.slice(2);
const build = (name) =>
  promisify(execFile)(process.execPath, [here("../dist/cli.js"), "build", "--out", `${out}/${name}`, ...options]);
await Promise.all(["first", "second"].map(build));
