import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readText, snapshot } from "../support/files.js";
import { validDataPackage } from "./data-package-rules.js";
import { published } from "./support.js";

const BOOK = { "book.pdf": "book" };
const BOTH = { ...BOOK, "one.csv": "figures" };

test.each([
  ["the CSVs", { a: BOTH, b: BOOK }, ["a/csv/one.csv"]],
  ["the books, where there is no CSV", { a: BOOK, b: BOOK }, ["a/book.pdf", "b/book.pdf"]],
  ["volumes whose names are alike once made plain", { Süß: BOTH, Sé: BOTH }, ["Sé/csv/one.csv", "Süß/csv/one.csv"]],
])("a valid data package describes %s", async (_, volumes, paths) => {
  const folder = await published(volumes);
  const { resources, sources } = validDataPackage(readText(folder, "datapackage.json"));
  expect(sources).toEqual([{ title: "A table" }]);
  const checksums = snapshot(folder);
  expect(resources).toMatchObject(
    paths.map((path) => ({ path, hash: `sha256:${checksums[path]}`, bytes: readText(folder, path).length })),
  );
});

test("an empty shard has no data package, since one must have a resource", async () => {
  expect(existsSync(join(await published({}), "datapackage.json"))).toBe(false);
});
