import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { refusal, succeed } from "../support/cli.js";
import { folderWith, projectPath, readText } from "../support/files.js";

const almanac = readText(projectPath("docs/examples/almanac.txt"));

test("diff prints what the README shows, and an extract replaces no other file", async () => {
  const cwd = folderWith({ "almanac.txt": almanac, "kept.csv": "corrected" });
  const { stdout } = await succeed("diff almanac.txt --extract almanac.csv", { cwd });
  expect(readText(projectPath("README.md"))).toContain(stdout);
  expect(await refusal("diff almanac.csv --extract kept.csv", { cwd })).toMatch(/may hold corrections/);
  expect(readText(cwd, "kept.csv")).toBe("corrected");
});

test("scan says which files hold what, in their order, and goes on past what it cannot read", async () => {
  const cwd = folderWith({
    "texts/a.png": Buffer.from("89504e470d0a1a0a", "hex"),
    "texts/b/almanac.txt.gz": gzipSync(almanac),
    "texts/c.txt": "No table.",
    "texts/.hidden/almanac.txt": almanac,
  });
  const { stdout, stderr } = await succeed("scan texts --json --jobs 2", { cwd });
  const file = join("texts", "b", "almanac.txt.gz");
  expect(JSON.parse(stdout).tables).toMatchObject([
    { file, line: 3, mortality: "northampton", measure: "annuity-single", rates: [3, 4, 5], figures: 18 },
    { file, line: 11, mortality: "carlisle", measure: "annuity-joint", rates: [5], figures: 6 },
  ]);
  expect(stderr).toMatch(/a\.png: skipped: this is an image.*2 tables in 1 of 3 files/s);
  expect(await refusal("scan nowhere", { cwd })).toMatch(/nowhere: no such file or folder/);
});

test("an empty book is called empty, and not a book without tables", async () => {
  expect(await refusal("diff book.txt", { cwd: folderWith({ "book.txt": "" }) })).toMatch(
    /book\.txt: the file is empty/,
  );
});
