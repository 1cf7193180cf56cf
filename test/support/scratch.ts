import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** One folder for all that the tests write, removed when they end. */
export default function setUp(project) {
  const folder = mkdtempSync(join(tmpdir(), "annuity-test-"));
  project.provide("scratch", folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
