import { readdirSync } from "node:fs";
import { unknownName } from "../../errors.js";
import { packagePath } from "../../package-files.js";
import { isFile } from "../text/files.js";

export function bundledVolumeNames(): string[] {
  return readdirSync(packagePath("tables", "volumes"))
    .filter((file) => file.endsWith(".yaml"))
    .map((file) => file.slice(0, -".yaml".length))
    .sort();
}

/** The file that a command-line argument means: a bundled volume's, or the argument itself. */
export function volumePath(argument: string): string {
  const names = bundledVolumeNames();
  if (names.includes(argument.toLowerCase())) return packagePath("tables", "volumes", `${argument.toLowerCase()}.yaml`);
  if (/^[\w-]*$/.test(argument) && !isFile(argument)) throw unknownName("volume", argument, names);
  return argument;
}
