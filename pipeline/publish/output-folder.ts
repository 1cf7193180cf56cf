import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { sha256 } from "../checksum.js";
import { errorCode, InputError, messageOf, printable } from "../errors.js";
import { packageVersion } from "../package-files.js";
import { byText } from "../words.js";
import { checksumOf, writePieces } from "./files.js";
import {
  type FileRecord,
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

export const CHECKSUMS_FILE = "SHA256SUMS";
const FRONT_FILES = [MANIFEST_FILE, "index.html", "datapackage.json", CHECKSUMS_FILE];

/** The published folder, held by one build at a time. Files enter it only whole, by renaming. */
export class OutputFolder {
  private volumes: VolumeRecord[];
  private files: FileRecord[];
  private saving: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly path: string,
    private readonly work: WorkFolder,
    manifest: Manifest | undefined,
  ) {
    this.volumes = manifest?.volumes ?? [];
    this.files = manifest?.files ?? [];
  }

  static async open(path: string, onWait: () => void): Promise<OutputFolder> {
    const work = await WorkFolder.claim(path, onWait).catch((error) => {
      if (errorCode(error) === "ENOSPC") throw error;
      const cause = ["ENOTDIR", "EEXIST"].includes(errorCode(error) ?? "") ? "it is a file" : messageOf(error);
      throw new InputError(
        `${printable(path)}: cannot be the output folder (${printable(cause)}). Choose another with --out.`,
      );
    });
    try {
      const manifest = readManifest(path);
      if (!manifest) refuseOthersFiles(path);
      return new OutputFolder(path, work, manifest);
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
    return this.files.filter((file) => file.volume === volume && (group === undefined || file.group === group));
  }

  isIntact({ path, sha256: recorded }: FileRecord): boolean {
    return checksumOf(join(this.path, path)) === recorded;
  }

  /** Puts a volume's staged files in place of its earlier files of the same groups. */
  async publish(volume: VolumeRecord, groups: readonly Group[], staged: readonly FileRecord[]): Promise<void> {
    for (const { path } of staged) this.moveIn(path);
    const replaced = groups.flatMap((group) => this.filesOf(volume.name, group));
    for (const file of replaced) {
      // A file that someone has since changed is no longer only ours.
      if (!staged.some(({ path }) => path === file.path) && this.isIntact(file)) rmSync(join(this.path, file.path));
    }
    this.files = [...this.files.filter((file) => !replaced.includes(file)), ...staged];
    this.volumes = [...this.volumes.filter(({ name }) => name !== volume.name), volume];
    await this.put(MANIFEST_FILE, formatManifest(this.manifest()));
  }

  /** Gives back a finished or failed volume's disk space at once, since the others may need it. */
  clearWorkOf(volume: string): void {
    try {
      for (const folder of [this.scratch, this.staging]) rmSync(join(folder, volume), { recursive: true, force: true });
    } catch {
      // A failed volume's last task may still be writing. What it leaves goes with the work folder.
    }
  }

  /** Writes the download page and the lists of files, for whatever the folder now holds. */
  async finish(): Promise<void> {
    this.files = this.files.filter(({ group, path }) => group !== "site" && existsSync(join(this.path, path)));
    this.volumes = this.volumes.filter(({ name }) => this.filesOf(name).length > 0);
    for (const [path, content] of siteFiles(this.manifest())) {
      await this.put(path, content);
      this.files.push({
        path,
        group: "site",
        sha256: sha256(content),
        bytes: Buffer.byteLength(content),
        figures: 0,
        pages: 0,
      });
    }
    const manifest = this.manifest();
    const text = formatManifest(manifest);
    await this.put(MANIFEST_FILE, text);
    await this.put(CHECKSUMS_FILE, formatChecksums(manifest, sha256(text)));
  }

  release(): void {
    this.work.release();
  }

  private manifest(): Manifest {
    const volumes = this.volumes.toSorted((a, b) => byText(a.name, b.name));
    const files = this.files.toSorted((a, b) => byText(a.path, b.path));
    return { format: MANIFEST_FORMAT, generator: GENERATOR, version: packageVersion(), volumes, files };
  }

  /** One at a time, since volumes finish together and each saves the manifest. An unchanged file is left alone. */
  private put(path: string, content: string | Buffer): Promise<void> {
    const saved = this.saving.then(async () => {
      if (checksumOf(join(this.path, path)) === sha256(content)) return;
      this.checkLock();
      await writePieces(join(this.staging, path), [content]);
      this.moveIn(path);
    });
    this.saving = saved.catch(() => {});
    return saved;
  }

  private moveIn(path: string): void {
    this.checkLock();
    mkdirSync(dirname(join(this.path, path)), { recursive: true });
    renameSync(join(this.staging, path), join(this.path, path));
  }

  private checkLock(): void {
    if (!this.work.touch()) throw new Error("another build has taken over the output folder");
  }
}

export function formatChecksums({ files }: Manifest, manifestChecksum: string): string {
  const listed = [...files, { path: MANIFEST_FILE, sha256: manifestChecksum }].sort((a, b) => byText(a.path, b.path));
  return listed.map((file) => `${file.sha256}  ${file.path}\n`).join("");
}

/** With no manifest to go by, a folder is ours if any of its front files says so, or if it has none. */
function refuseOthersFiles(folder: string): void {
  const present = FRONT_FILES.map((name) => join(folder, name)).filter((path) => existsSync(path));
  const saysSo = (path: string) =>
    checksumOf(path) !== undefined &&
    new RegExp(`"(generator|name)"(: | content=)"${GENERATOR}"`).test(readFileSync(path, "latin1"));
  if (present.length > 0 && !present.some(saysSo)) {
    throw new InputError(
      `${printable(present[0]!)}: annuity-tables did not write this file, and will not replace it. Move it, or choose another folder with --out.`,
    );
  }
}
