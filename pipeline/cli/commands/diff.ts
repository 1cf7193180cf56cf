import { existsSync, statSync } from "node:fs";
import { InputError } from "../../errors.js";
import type { DiffArguments } from "../options.js";

export async function run(args: DiffArguments): Promise<void> {
  if (args.check && args.accept) throw new InputError("give --check or --accept, not both.");
  const names = args.originals ?? [];
  const folders = names.filter((name) => existsSync(name) && statSync(name).isDirectory());
  if (folders.length === 0) return (await import("./diff-originals.js")).diffOriginals(args);
  if (folders.length !== 2 || names.length !== 2) {
    throw new InputError(
      `${folders[0]} is a folder. To compare builds, give two folders that exist. To look for tables in it, use scan.`,
    );
  }
  if (args.extract !== undefined) throw new InputError("--extract takes a book, and not two builds.");
  if (args.accept) throw new InputError(`${folders[0]} is a folder. To compare builds, give no --accept.`);
  return (await import("./diff-builds.js")).diffBuilds(folders[0]!, folders[1]!, args);
}
