import { expect, test } from "vitest";
import { formatManifest, readManifest } from "../../pipeline/publish/manifest.js";
import { downloadPage } from "../../pipeline/publish/site/download-page.js";
import { folderWith, projectPath } from "../support/files.js";

const manifestOf = (volumes, files = []) => ({
  format: 1,
  generator: "annuity-tables",
  version: "1",
  volumes: volumes.map(([name, shelf, shelfOrder]) => ({
    name,
    title: name,
    shelf,
    shelfOrder,
    sources: [],
    collations: [],
  })),
  files: files.map((file) => ({ volume: "a", sha256: "", bytes: 1, figures: 0, pages: 0, ...file })),
});

const headings = (page) => [...page.matchAll(/<h[23]>(.*?)<\/h[23]>/g)].map(([, text]) => text).join(" | ");

test("volumes stand on the shelves that they name, by their order and then by name, from the written manifest alone", () => {
  const volumes = [
    ["mine"],
    ["b", "historical"],
    ["a", "Historical"],
    ["z", "historical", 3],
    ["scheme", "Our <schemes>"],
    ["now", "Present day"],
    ["second", "featured", 10],
    ["zeroth", "featured", 9],
  ];
  const page = downloadPage(readManifest(folderWith({ "manifest.json": formatManifest(manifestOf(volumes)) })));
  expect(headings(page)).toBe(
    "Principal volumes | zeroth | second | Historical | z | a | b | Present-day | now | Our &lt;schemes&gt; | scheme | Other volumes | mine",
  );
  expect(downloadPage(manifestOf(volumes.toReversed()))).toBe(page);
});

test("a stored manifest, which names no shelf, gives one plain list", () => {
  expect(headings(downloadPage(readManifest(projectPath("test/stored/format-1/built"))))).toMatch(
    /^The volumes \| A Couple/,
  );
});

test("the workbook and the data package are named only where there is something to link", () => {
  const pageWith = (file) => downloadPage(manifestOf([["a"]], [file]));
  const links = (file) => ["a/a.xlsx", "datapackage.json"].filter((path) => pageWith(file).includes(`href="${path}"`));
  expect(links({ path: "a/a.pdf", group: "pdf", pages: 3 })).toEqual([]);
  expect(links({ path: "a/a.xlsx", group: "xlsx" })).toEqual(["a/a.xlsx"]);
  expect(links({ path: "a/csv/one.csv", group: "csv", fields: ["value"] })).toEqual(["datapackage.json"]);
});
