import { existsSync } from "node:fs";
import { join } from "node:path";
import { sha256 } from "../checksum.js";
import { checksumOf } from "./files.js";
import { MANIFEST_FILE, requireManifest } from "./manifest.js";
import { CHECKSUMS_FILE, formatChecksums } from "./output-folder.js";

export interface Verification {
  readonly checked: number;
  readonly faults: readonly { readonly path: string; readonly fault: "missing" | "damaged" }[];
}

/** Checks a folder against its manifest. Files that the manifest does not list are nobody's fault. */
export function verifyFolder(folder: string): Verification {
  const manifest = requireManifest(folder);
  const checksums = formatChecksums(manifest, checksumOf(join(folder, MANIFEST_FILE))!);
  const expected = [...manifest.files, { path: CHECKSUMS_FILE, sha256: sha256(checksums) }];
  const faults = expected
    .filter((file) => checksumOf(join(folder, file.path)) !== file.sha256)
    .map(({ path }) => ({ path, fault: existsSync(join(folder, path)) ? ("damaged" as const) : ("missing" as const) }));
  return { checked: expected.length, faults };
}
