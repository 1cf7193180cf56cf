import { appendFileSync, cpSync, existsSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { refusal, run, succeed } from "../support/cli.js";
import { folderWith, projectPath, readText, snapshot } from "../support/files.js";
import { readPdf, TEN_AGES } from "../support/pdf.js";

const VOLUME = "table: ten.csv\nrates: 5\n";

async function built() {
  const cwd = folderWith({ "a.yaml": VOLUME, "b.yaml": "table: de-moivre#limit=9\nrates: 5\n", "ten.csv": TEN_AGES });
  const build = async (flags = "", env = {}) =>
    (await succeed(`build a.yaml b.yaml${flags}`, { cwd, env })).stderr.match(/^\w+(?=: \d+ files)/gm)?.sort() ?? [];
  await build();
  return { cwd, build, at: (path) => join(cwd, path) };
}

test("an unchanged build writes nothing, unless forced", async () => {
  const { build, at } = await built();
  const written = () => Object.keys(snapshot(at("output"))).map((path) => statSync(at(`output/${path}`)).mtimeMs);
  const before = written();
  expect([await build(), written()]).toEqual([[], before]);
  expect(await build(" --force")).toEqual(["a", "b"]);
});

test.each([
  ["data", "ten.csv", TEN_AGES.replace("92", "93")],
  ["definition", "a.yaml", VOLUME.replace("5", "4")],
  ["template", "a.yaml", `${VOLUME}template: price\n`],
])("a change of %s rebuilds that volume alone", async (_, file, content) => {
  const { build, at } = await built();
  writeFileSync(at(file), content);
  expect(await build()).toEqual(["a"]);
});

test("a change of program rebuilds what it made", async () => {
  const { build, at } = await built();
  writeFileSync(
    at("output/manifest.json"),
    readText(at("output/manifest.json")).replace(/"program": "\w/g, '"program": "-'),
  );
  expect(await build()).toEqual(["a", "b"]);
});

test("verify finds a damaged and a missing file, and the next build heals them and the manifest", async () => {
  const { cwd, build, at } = await built();
  const whole = snapshot(at("output"));
  appendFileSync(at("output/a/a.pdf"), "!");
  rmSync(at("output/b/csv/annuity-joint.csv"));
  expect(await run("verify", { cwd })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("damaged: a/a.pdf\nmissing: b/csv/annuity-joint.csv"),
  });
  expect([await build(), snapshot(at("output"))]).toEqual([["a", "b"], whole]);
  writeFileSync(at("output/manifest.json"), "{");
  await build();
  expect(snapshot(at("output"))).toEqual(whole);
});

test("files that are no longer wanted go, but other people's stay", async () => {
  const { build, at } = await built();
  writeFileSync(at("output/a/csv/mine.csv"), "mine");
  appendFileSync(at("output/a/csv/annuity-last-survivor.csv"), "my note");
  appendFileSync(at("a.yaml"), "measures: [annuity-single]\n");
  await build();
  expect(
    ["mine", "annuity-last-survivor", "annuity-joint"].map((name) => existsSync(at(`output/a/csv/${name}.csv`))),
  ).toEqual([true, true, false]);
});

test("someone else's index.html is not replaced", async () => {
  const cwd = folderWith({ "site/index.html": "mine" });
  expect(await refusal("build pioneers --out site", { cwd })).toMatch(/did not write this file/);
  expect(Object.keys(snapshot(cwd))).toEqual(["site/index.html"]);
});

test("a manifest cannot point outside its folder", async () => {
  const { cwd, at } = await built();
  writeFileSync(at("output/manifest.json"), readText(at("output/manifest.json")).replace("a/a.pdf", "../ten.csv"));
  expect(await refusal("verify", { cwd })).toMatch(/damaged/);
});

test("SOURCE_DATE_EPOCH dates the book; without it there is no date", async () => {
  const { build, at } = await built();
  const dateOf = async () => (await (await readPdf(at("output/a/a.pdf"))).document.getMetadata()).info.CreationDate;
  expect(await dateOf()).toBeUndefined();
  await build("", { SOURCE_DATE_EPOCH: "1700000000", TZ: "Asia/Tokyo" });
  expect(await dateOf()).toBe("D:20231114221320Z");
});

test("a volume file, an original, a baseline and a manifest stored in format 1 still open", async () => {
  const cwd = folderWith();
  cpSync(projectPath("test/stored/format-1"), cwd, { recursive: true });
  await succeed("verify built", { cwd });
  await succeed("diff couple.yaml --check", { cwd });
  expect((await succeed("build couple.yaml --out built", { cwd })).stdout).toMatch(/Built 1 volume/);
  expect(readText(cwd, "built/couple/csv/annuity-joint.csv")).toContain("25,7,7,0.300000");
});
