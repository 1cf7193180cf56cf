import { readdirSync } from "node:fs";
import { cached } from "../../collections.js";
import { unknownName } from "../../errors.js";
import { packagePath } from "../../package-files.js";
import { isFile } from "../text/files.js";

const ON_REQUEST = "on-request";

const namesByFolder = new Map<string, readonly string[]>();

function namesIn(folder: string): readonly string[] {
  return cached(namesByFolder, folder, () =>
    readdirSync(packagePath("tables", "volumes", folder))
      .filter((file) => file.endsWith(".yaml"))
      .map((file) => file.slice(0, -".yaml".length))
      .sort(),
  );
}

/** The library: what is built when no volume is named. */
export const bundledVolumeNames = () => namesIn("");

/** Volumes that are built only when they are named. */
export const volumeNamesOnRequest = () => namesIn(ON_REQUEST);

const allNames = () => [...bundledVolumeNames(), ...volumeNamesOnRequest()];

export function bundledVolumePath(given: string): string {
  const name = given.toLowerCase();
  if (!allNames().includes(name)) throw unknownName("volume", given, allNames());
  return packagePath("tables", "volumes", bundledVolumeNames().includes(name) ? "" : ON_REQUEST, `${name}.yaml`);
}

/** The file that a command-line argument means: a bundled volume's, or the argument itself. */
export function volumePath(argument: string): string {
  const isName = allNames().includes(argument.toLowerCase()) || (/^[\w-]*$/.test(argument) && !isFile(argument));
  return isName ? bundledVolumePath(argument) : argument;
}
