import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { dirname, join } from "node:path";
import { sha256 } from "../../pipeline/checksum.js";
import { OutputFolder } from "../../pipeline/publish/output-folder.js";
import { folderWith } from "../support/files.js";

/** Stages a made-up volume: each file's content, by its name. */
export function staged(output, name, contents, groups) {
  const files = Object.entries(contents).map(([file, content]) => {
    const isCsv = file.endsWith(".csv");
    const path = `${name}/${isCsv ? "csv/" : ""}${file}`;
    fs.mkdirSync(dirname(join(output.staging, path)), { recursive: true });
    fs.writeFileSync(join(output.staging, path), content);
    const kind = isCsv ? { group: "csv", pages: 0, fields: ["rate", "value"] } : { group: "pdf", pages: 1 };
    return { path, volume: name, sha256: sha256(content), bytes: content.length, figures: 1, ...kind };
  });
  return { volume: { name, title: name, sources: ["A table"], collations: [] }, files, groups };
}

/** Holds the folder for `action`, finishes it, and gives the notices. */
export async function holding(folder, action = () => {}) {
  const notices = [];
  const output = await OutputFolder.open(folder, (notice) => notices.push(notice));
  try {
    await action(output);
    output.finish();
  } finally {
    output.release();
  }
  return notices;
}

export async function published(volumes) {
  const folder = folderWith();
  await holding(folder, (output) =>
    output.publish(...Object.entries(volumes).map(([name, contents]) => staged(output, name, contents))),
  );
  return folder;
}

export const workFolders = (folder) => fs.readdirSync(folder).filter((name) => name.startsWith(".annuity-tables-"));

export const systemError = (code) => Object.assign(new Error(`${code}: made to fail`), { code });

/** Runs `action`, with `before` told of each of the named calls on the file system. It may throw in their place. */
export async function intercepting(calls, before, action) {
  const real = Object.fromEntries(calls.map((call) => [call, fs[call]]));
  let isWithin = false;
  for (const call of calls) {
    fs[call] = (...args) => {
      if (isWithin) return real[call](...args);
      isWithin = true;
      try {
        before(call, ...args);
        return real[call](...args);
      } finally {
        isWithin = false;
      }
    };
  }
  syncBuiltinESMExports();
  try {
    return await action();
  } finally {
    Object.assign(fs, real);
    syncBuiltinESMExports();
  }
}
