import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import { InputError } from "../../errors.js";
import { packagePath } from "../../package-files.js";
import { print } from "../terminal.js";

export function run({ file = "volume.yaml" }: { file?: string }): void {
  const path = /\.ya?ml$/i.test(file) ? file : `${file}.yaml`;
  if (existsSync(path)) throw new InputError(`${path} already exists. Give another name.`);
  const schema = encodeURI(relative(dirname(path), packagePath("tables", "volume.schema.json")).replaceAll("\\", "/"));
  const starter = readFileSync(packagePath("tables", "starter.yaml"), "utf8").replace(
    "volume.schema.json",
    () => schema,
  );
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, starter, { flag: "wx" });
  print(`Wrote ${path}. Edit it, and then run: annuity-tables build ${/\s/.test(path) ? `"${path}"` : path}`);
}
