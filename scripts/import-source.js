import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/** Imports what the package does not export. `exports` is a module whose paths start from pipeline/. */
export async function importSource(exports) {
  const { outputFiles } = await build({
    stdin: { contents: exports, resolveDir: fileURLToPath(new URL("../pipeline", import.meta.url)) },
    bundle: true,
    format: "esm",
    platform: "node",
    write: false,
  });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`);
}
