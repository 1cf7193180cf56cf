// Bundles the program into dist/. Libraries that every run loads are bundled too, which halves the start-up time.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const CHECKSUM_FILE = "dist/program-checksum.txt";

/** Changes whenever the code, a template or a library's version does. Builds record it to know when to run again. */
function programChecksum() {
  const sources = ["pipeline", "templates"].flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file.replaceAll("\\", "/")}`),
  );
  const hash = createHash("sha256");
  for (const file of [...sources.sort(), "package.json", "package-lock.json", "scripts/compile.js"]) {
    if (existsSync(file) && statSync(file).isFile()) hash.update(`${file}\n`).update(readFileSync(file));
  }
  return hash.digest("hex");
}

export function isCompiled() {
  return existsSync(CHECKSUM_FILE) && readFileSync(CHECKSUM_FILE, "utf8").trim() === programChecksum();
}

export async function compile() {
  const { build } = await import("esbuild");
  rmSync("dist", { recursive: true, force: true });
  const shared = { bundle: true, minifyWhitespace: true, minifySyntax: true, metafile: true, logLevel: "error" };
  const results = await Promise.all([
    build({
      ...shared,
      entryPoints: {
        cli: "pipeline/cli/main.ts",
        index: "pipeline/index.ts",
        worker: "pipeline/jobs/worker.ts",
        "measure-fonts": "pipeline/render/pdf/type/measure-fonts.ts",
      },
      outdir: "dist",
      platform: "node",
      target: "node20.19",
      format: "esm",
      splitting: true,
      lineLimit: 200,
      // The pool finds its own worker script beside itself; the others read data files of their own, or are seldom loaded.
      external: ["piscina", "read-excel-file", "cli-progress", "pdfmake", "fontkit"],
      alias: { "string-width": "./scripts/plain-width.js" },
      banner: {
        js: 'import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);',
      },
    }),
    build({
      ...shared,
      entryPoints: ["pipeline/publish/site/lookup-form.ts"],
      outdir: "dist",
      target: "es2022",
      minify: true,
    }),
  ]);
  const { measureFonts } = await import("../dist/measure-fonts.js");
  mkdirSync("dist/fonts");
  for (const [key, metrics] of measureFonts()) writeFileSync(`dist/fonts/${key}.json`, JSON.stringify(metrics));
  rmSync("dist/measure-fonts.js");
  writeFileSync(
    "dist/bundled-licences.txt",
    licencesOf(results.flatMap(({ metafile }) => Object.keys(metafile.inputs))),
  );
  writeFileSync(CHECKSUM_FILE, `${programChecksum()}\n`);
}

function licencesOf(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
  });
  return notices.join("\n\n");
}
