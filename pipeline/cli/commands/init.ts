import { existsSync, readFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import { InputError, quote } from "../../errors.js";
import { packagePath } from "../../package-files.js";
import { replaceFile } from "../../publish/files.js";
import { print } from "../terminal.js";

export async function run({ file = "volume.yaml" }: { file?: string }): Promise<void> {
  if (/(^|[/\\])\s*$/.test(file))
    throw new InputError(`${quote(file)} names no file. Give a name, as in: init couple.yaml`);
  const path = /\.ya?ml$/i.test(file) ? file : `${file}.yaml`;
  if (existsSync(path)) throw new InputError(`${path} already exists. Give another name.`);
  const schema = encodeURI(relative(dirname(path), packagePath("tables", "volume.schema.json")).replaceAll("\\", "/"));
  const starter = readFileSync(packagePath("tables", "starter.yaml"), "utf8").replace(
    "volume.schema.json",
    () => schema,
  );
  await replaceFile(path, [starter]);
  print(`Wrote ${path}. Edit it, and then run: annuity-tables build ${/\s/.test(path) ? `"${path}"` : path}`);
}
