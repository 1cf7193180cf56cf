import { existsSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { sha256 } from "../checksum.js";
import { errorCode, InputError, printable } from "../errors.js";
import { packageVersion } from "../package-files.js";
import { byText } from "../words.js";
import { applyChange } from "./change.js";
import { checksumOf, type Digest, makeFolder } from "./files.js";
import {
  CHECKSUMS_FILE,
  type FileRecord,
  formatChecksums,
  formatManifest,
  GENERATOR,
  type Group,
  MANIFEST_FILE,
  MANIFEST_FORMAT,
  type Manifest,
  readManifest,
  type VolumeRecord,
} from "./manifest.js";
import { siteFiles } from "./site/site-files.js";
import { WorkFolder } from "./work-folder.js";
import { whyNotWritten, writeFailure } from "./write-failures.js";

const FRONT_FILES = [MANIFEST_FILE, "index.html", "datapackage.json", CHECKSUMS_FILE];

/** A volume's staged files. They take the place of its earlier files of `groups`, or of all of them. */
export interface Delivery {
  readonly volume: VolumeRecord;
  readonly files: readonly FileRecord[];
  readonly groups?: readonly Group[];
}

/** The published folder, held by one build at a time. A volume in it changes whole or not at all. */
export class OutputFolder {
  private constructor(
    readonly path: string,
    private readonly work: WorkFolder,
    private manifest: Manifest,
    private readonly notify: (notice: string) => void,
  ) {}

  /** Waits for any other build, and undoes what a dead one left half done. */
  static async open(path: string, notify: (notice: string) => void): Promise<OutputFolder> {
    const onWait = (owner: string) => notify(`Waiting for another build into ${path} to finish (${owner}).`);
    const work = await WorkFolder.claim(path, onWait).catch((error) => {
      if (!errorCode(error)) throw error;
      throw writeFailure(`${path}: cannot be the output folder`, error, "Choose another with --out.");
    });
    try {
      const manifest = readManifest(path);
      if (!manifest && hasOurFrontFiles(path))
        notify(
          `${join(path, MANIFEST_FILE)} is missing or damaged. Only the volumes built from now on will be listed.`,
        );
      return new OutputFolder(path, work, withoutDeletedVolumes(path, manifest ?? manifestOf([], [])), notify);
    } catch (error) {
      work.release();
      throw error;
    }
  }

  /** Files are staged here under the paths that they will be published at. */
  get staging(): string {
    return join(this.work.path, "staged");
  }

  get scratch(): string {
    return join(this.work.path, "scratch");
  }

  filesOf(volume: string, group?: Group): FileRecord[] {
    return this.manifest.files.filter((file) => file.volume === volume && (group ?? file.group) === file.group);
  }

  isIntact({ path, sha256: recorded }: FileRecord): boolean {
    return checksumOf(join(this.path, path)) === recorded;
  }

  /** Publishes all of the deliveries, or throws and publishes none. */
  publish(...deliveries: readonly Delivery[]): void {
    const added = deliveries.flatMap(({ files }) => files);
    const replaced = deliveries.flatMap(({ volume, groups }) =>
      this.filesOf(volume.name).filter(({ group }) => groups?.includes(group) ?? true),
    );
    const others = this.manifest.volumes.filter(({ name }) => !deliveries.some(({ volume }) => volume.name === name));
    this.change([...others, ...deliveries.map(({ volume }) => volume)], added, replaced);
  }

  /** Removes every volume but those named, and gives the names of those removed. */
  prune(wanted: readonly string[]): string[] {
    const { volumes } = this.manifest;
    const unwanted = volumes.map(({ name }) => name).filter((name) => !wanted.includes(name));
    const kept = volumes.filter(({ name }) => wanted.includes(name));
    const files = unwanted.flatMap((name) => this.filesOf(name));
    if (unwanted.length > 0) this.change(kept, [], files);
    return unwanted;
  }

  /** Gives back a finished or failed volume's disk space at once, since the others may need it. */
  clearWorkOf(volume: string): void {
    try {
      for (const folder of [this.scratch, this.staging]) rmSync(join(folder, volume), { recursive: true, force: true });
    } catch {
      // A failed volume's last task may still be writing. What it leaves goes with the work folder.
    }
  }

  /** Writes the download page and the lists of files. A file that has gone stays listed, for a later build to restore. */
  finish(): void {
    const { volumes, files } = this.manifest;
    const ofVolumes = files.filter(({ group }) => group !== "site");
    for (const { path, volume } of ofVolumes.filter(({ path }) => !existsSync(join(this.path, path))))
      this.notify(`${join(this.path, path)} is missing. Build ${volume} again, or delete its folder to withdraw it.`);
    const site = siteFiles(manifestOf(volumes, ofVolumes)).map(
      ([path, content]): FileRecord => ({ path, group: "site", ...this.put(path, content), figures: 0, pages: 0 }),
    );
    const outdated = files.filter(({ group, path }) => group === "site" && !site.some((file) => file.path === path));
    if (outdated.length > 0) this.change(volumes, [], outdated);
    this.manifest = manifestOf(volumes, [...ofVolumes, ...site]);
    const written = this.put(MANIFEST_FILE, formatManifest(this.manifest));
    this.put(CHECKSUMS_FILE, formatChecksums(this.manifest, written.sha256));
  }

  release(): void {
    this.work.release();
  }

  private change(volumes: readonly VolumeRecord[], added: readonly FileRecord[], gone: readonly FileRecord[]): void {
    const manifest = manifestOf(volumes, [...this.manifest.files.filter((file) => !gone.includes(file)), ...added]);
    const unlisted = gone.filter(({ path }) => existsSync(join(this.path, path)) && !this.isListed(path, manifest));
    // A file that someone has since changed is no longer only ours.
    const removed = unlisted.filter((file) => this.isIntact(file));
    this.whileHeld(() =>
      applyChange(this.path, this.work.journal, {
        staging: this.staging,
        added: added.map(({ path }) => path),
        removed: removed.map(({ path }) => path),
        manifest: formatManifest(manifest),
      }),
    );
    this.manifest = manifest;
    for (const { path } of unlisted.filter((file) => !removed.includes(file)))
      this.notify(`${join(this.path, path)} is no longer built. It has been edited, and so is left where it is.`);
  }

  /** On a disk that ignores case, a volume renamed from Price to price has the same files under both names. */
  private isListed(path: string, { files }: Manifest): boolean {
    const real = (within: string) =>
      existsSync(join(this.path, within)) && realpathSync.native(join(this.path, within));
    return files.some((file) => file.path.toLowerCase() === path.toLowerCase() && real(file.path) === real(path));
  }

  /** Replaces one file at a stroke. An unchanged file is left alone. */
  private put(path: string, content: string | Buffer): Digest {
    const digest = { sha256: sha256(content), bytes: Buffer.byteLength(content) };
    const [staged, published] = [join(this.work.journal, "next"), join(this.path, path)];
    this.whileHeld(() => {
      if (checksumOf(published) === digest.sha256) return;
      try {
        writeFileSync(staged, content, { flush: true });
        makeFolder(dirname(published));
        renameSync(staged, published);
      } catch (error) {
        throw new Error(`${printable(published)} cannot be changed: ${whyNotWritten(error)}`);
      }
    });
    return digest;
  }

  /** The lock may be lost at any moment, and whatever then fails has that for its cause. */
  private whileHeld(write: () => void): void {
    try {
      if (this.work.isHeld) {
        write();
        return;
      }
    } catch (error) {
      if (this.work.isHeld) throw error;
    }
    throw new Error(
      "another build has taken over the output folder, so this one publishes nothing more. Run it again.",
    );
  }
}

function manifestOf(volumes: readonly VolumeRecord[], files: readonly FileRecord[]): Manifest {
  return {
    format: MANIFEST_FORMAT,
    generator: GENERATOR,
    version: packageVersion(),
    volumes: volumes.toSorted((a, b) => byText(a.name, b.name)),
    files: files.toSorted((a, b) => byText(a.path, b.path)),
  };
}

/** To delete a volume's whole folder is to withdraw it. */
function withoutDeletedVolumes(folder: string, { volumes, files }: Manifest): Manifest {
  const isThere = (volume = ".") => existsSync(join(folder, volume));
  return manifestOf(
    volumes.filter(({ name }) => isThere(name)),
    files.filter(({ volume }) => isThere(volume)),
  );
}

/** With no manifest to go by, front files are ours if any of them says so. Anyone else's are refused. */
function hasOurFrontFiles(folder: string): boolean {
  const present = FRONT_FILES.map((name) => join(folder, name)).filter((path) => existsSync(path));
  const saysSo = (path: string) =>
    checksumOf(path) !== undefined &&
    new RegExp(`"(generator|name)"(: | content=)"${GENERATOR}"`).test(readFileSync(path, "latin1"));
  if (present.length > 0 && !present.some(saysSo)) {
    throw new InputError(
      `${printable(present[0]!)}: annuity-tables did not write this file, and will not replace it. Move it, or choose another folder with --out.`,
    );
  }
  return present.length > 0;
}
