import { randomBytes } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, readlinkSync, rmSync, statSync, utimesSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { sha256 } from "../checksum.js";
import { errorCode } from "../errors.js";

const WORK_FOLDER = /^\.annuity-tables-([0-9a-f]{8})-(\d+)-[0-9a-f]{8}$/;
const HEARTBEAT_MS = 2_000;
const PRESUMED_DEAD_MS = 30_000;

/**
 * Where a build stages its files, and also its lock on the output folder. Each build makes its own and then looks
 * for others. No two share a name, so clearing away a dead build's can never remove a live one's.
 */
export class WorkFolder {
  private readonly heartbeat = setInterval(() => this.touch(), HEARTBEAT_MS).unref();

  private constructor(readonly path: string) {}

  static async claim(output: string, onWait: () => void): Promise<WorkFolder> {
    for (let attempt = 0; ; attempt++) {
      const name = `.annuity-tables-${machineTag()}-${process.pid}-${randomBytes(4).toString("hex")}`;
      mkdirSync(join(output, name), { recursive: true });
      const others = readdirSync(output).filter((entry) => entry !== name && WORK_FOLDER.test(entry));
      const dead = others.filter((entry) => !isAlive(output, entry));
      for (const entry of dead) remove(join(output, entry));
      if (dead.length === others.length) return new WorkFolder(join(output, name));
      remove(join(output, name));
      if (attempt === 1) onWait();
      await sleep(50 + Math.random() * 200);
    }
  }

  /** False once another build has presumed this one dead, as it may after a long suspension. */
  touch(): boolean {
    try {
      utimesSync(this.path, new Date(), new Date());
      return true;
    } catch {
      return false;
    }
  }

  release(): void {
    clearInterval(this.heartbeat);
    remove(this.path);
  }
}

const remove = (path: string) => rmSync(path, { recursive: true, force: true, maxRetries: 5 });

/** Process numbers mean something only on one machine, and within one container. */
function machineTag(): string {
  return sha256(hostname() + orElse("", () => readlinkSync("/proc/self/ns/pid"))).slice(0, 8);
}

function isAlive(output: string, name: string): boolean {
  const [, machine, pid] = WORK_FOLDER.exec(name)!;
  const silence = orElse(Infinity, () => Date.now() - statSync(join(output, name)).mtimeMs);
  return silence < PRESUMED_DEAD_MS && (machine !== machineTag() || isRunning(Number(pid)));
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
  // A killed process answers until its parent collects it.
  return !/\) Z /.test(orElse("", () => readFileSync(`/proc/${pid}/stat`, "latin1")));
}

function orElse<T>(fallback: T, read: () => T): T {
  try {
    return read();
  } catch {
    return fallback;
  }
}
