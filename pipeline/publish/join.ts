import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError, printable } from "../errors.js";
import { readInChunks, writeDigested } from "./files.js";
import { type FileRecord, requireManifest, type VolumeRecord } from "./manifest.js";
import type { OutputFolder } from "./output-folder.js";

/** Gathers the volumes of several builds into one folder. Nothing is published unless all of them are whole. */
export async function joinFolders(folders: readonly string[], output: OutputFolder): Promise<number> {
  const gathered = new Map<string, { volume: VolumeRecord; files: FileRecord[]; folder: string }>();
  for (const folder of folders) {
    const manifest = requireManifest(folder);
    for (const volume of manifest.volumes) {
      const files = manifest.files.filter((file) => file.volume === volume.name);
      const twin = gathered.get(volume.name);
      if (twin && JSON.stringify(twin.files) !== JSON.stringify(files)) {
        throw new InputError(
          `${printable(twin.folder)} and ${printable(folder)} hold different builds of ${printable(volume.name)}. Leave one out.`,
        );
      }
      gathered.set(volume.name, { volume, files, folder });
      for (const file of files) await stage(join(folder, file.path), file, output);
    }
  }
  for (const { volume, files } of gathered.values()) await output.publish(volume, ["csv", "pdf", "diff"], files);
  await output.finish();
  return gathered.size;
}

async function stage(source: string, file: FileRecord, output: OutputFolder): Promise<void> {
  const copy = existsSync(source)
    ? await writeDigested(join(output.staging, file.path), (write) => readInChunks(source, write))
    : undefined;
  if (copy?.sha256 !== file.sha256)
    throw new InputError(`${printable(source)}: ${copy ? "damaged" : "missing"}. Build that shard again.`);
}
