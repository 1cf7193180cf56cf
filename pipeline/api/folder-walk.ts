import { readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { errorCode, InputError, printable } from "../errors.js";
import { byText } from "../words.js";

/**
 * The regular files at or under `root`, each once and in a fixed order. Hidden files and folders within it are left out.
 * What cannot be read goes to `skip`, except that `root` itself throws. Walks that share `seen` share no file.
 */
export function filesUnder(root: string, skip: (path: string, reason: string) => void, seen = new Set<string>()) {
  const files: { path: string; size: number }[] = [];
  const visit = (path: string) => {
    try {
      const real = realpathSync.native(path);
      if (seen.has(real)) return;
      seen.add(real);
      const stats = statSync(real);
      if (stats.isDirectory()) {
        for (const name of readdirSync(path).sort(byText)) if (!name.startsWith(".")) visit(join(path, name));
      } else if (stats.isFile()) files.push({ path, size: stats.size });
    } catch (error) {
      const code = errorCode(error);
      const isAbsent = code === "ENOENT" || code === "ENOTDIR";
      const reason = isAbsent ? "no such file or folder." : `cannot be read (${code}).`;
      if (path === root)
        throw new InputError(`${printable(path)}: ${reason}`, isAbsent ? "no-such-file" : "unreadable-file");
      skip(path, reason);
    }
  };
  visit(root);
  return files;
}
