import {
  existsSync,
  linkSync,
  lstatSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { messageOf, printable } from "../errors.js";
import { checksumOf, makeFolder } from "./files.js";
import { isPathWithin, MANIFEST_FILE } from "./manifest.js";
import { whyNotWritten } from "./write-failures.js";

// Several files change together by way of a journal: a folder that holds the list of them, each one's earlier self,
// and the new manifest. Renaming that manifest into the output completes the change. While it is still in the journal,
// this build or the next can undo everything.

export interface Change {
  /** Where the files to be added wait, under the paths that they will have. */
  readonly staging: string;
  readonly added: readonly string[];
  readonly removed: readonly string[];
  readonly manifest: string;
}

interface Step {
  readonly path: string;
  readonly existed: boolean;
}

const STEPS_FILE = "steps.json";

const earlierSelf = (journal: string, step: number) => join(journal, `earlier-${step}`);

/** Makes the whole change, or throws and makes none of it. */
export function applyChange(output: string, journal: string, { staging, added, removed, manifest }: Change): void {
  undoChange(output, journal);
  let inHand = MANIFEST_FILE;
  const at = (path: string) => {
    inHand = path;
    return join(output, path);
  };
  try {
    const steps = [...added, ...removed].map((path): Step => ({ path, existed: isOccupied(at(path)) }));
    inHand = MANIFEST_FILE;
    writeFileSync(join(journal, STEPS_FILE), JSON.stringify(steps), { flush: true });
    writeFileSync(join(journal, MANIFEST_FILE), manifest, { flush: true });
    for (const [step, { path, existed }] of steps.entries()) {
      const keep = step < added.length ? linkOrMove : renameSync;
      if (existed) keep(at(path), earlierSelf(journal, step));
    }
    for (const path of added) {
      makeFolder(dirname(at(path)));
      renameSync(join(staging, path), at(path));
    }
    renameSync(join(journal, MANIFEST_FILE), at(MANIFEST_FILE));
  } catch (error) {
    const failure = `${printable(join(output, inHand))} cannot be changed: ${whyNotWritten(error)}`;
    try {
      undoChange(output, journal);
    } catch (second) {
      throw new Error(`${failure}\n${messageOf(second)}`);
    }
    throw new Error(`${failure} The earlier files are as they were.`);
  }
  for (const path of removed) removeEmptyFolders(output, dirname(path));
  empty(journal);
}

/** Undoes any unfinished change. It may itself be cut short, and run again. */
export function undoChange(output: string, journal: string): void {
  if (existsSync(join(journal, MANIFEST_FILE))) {
    const steps: Step[] = JSON.parse(readFileSync(join(journal, STEPS_FILE), "utf8"));
    for (const [step, { path, existed }] of steps.entries()) {
      if (!isPathWithin(path)) continue;
      const [published, earlier] = [join(output, path), earlierSelf(journal, step)];
      try {
        if (!existed) {
          if (existsSync(published)) renameSync(published, join(journal, "discarded"));
          removeEmptyFolders(output, dirname(path));
        } else if (isOccupied(earlier) && !areSame(earlier, published)) {
          makeFolder(dirname(published));
          renameSync(earlier, published);
        }
      } catch (error) {
        throw new Error(
          `${printable(published)} cannot be put back as it was: ${whyNotWritten(error)} The next build will try again.`,
        );
      }
    }
    rmSync(join(journal, MANIFEST_FILE));
  }
  empty(journal);
}

function isOccupied(path: string): boolean {
  const found = lstatSync(path, { throwIfNoEntry: false });
  // Moved aside like a file, it would be deleted with all that it holds.
  if (found?.isDirectory()) throw new Error("EISDIR: it is a folder");
  return found !== undefined;
}

function areSame(one: string, other: string): boolean {
  const checksum = checksumOf(one);
  return checksum !== undefined && checksum === checksumOf(other);
}

/** With a link, the file is never absent for those who are reading the folder. Not every disk has links. */
function linkOrMove(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch {
    renameSync(from, to);
  }
}

function removeEmptyFolders(output: string, folder: string): void {
  try {
    for (let path = folder; path !== "."; path = dirname(path)) rmdirSync(join(output, path));
  } catch {
    // It holds something else, and so do those above it.
  }
}

function empty(journal: string): void {
  if (existsSync(journal)) for (const name of readdirSync(journal)) rmSync(join(journal, name), { force: true });
}
