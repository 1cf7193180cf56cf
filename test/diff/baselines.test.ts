import { expect, test } from "vitest";
import { baselineOf, baselinePath, departures, parseBaseline } from "../../pipeline/diff/baseline.js";
import { bundledOriginals } from "../../pipeline/load/originals/sources.js";
import { collated, collatedText } from "../support/collation.js";
import { readText } from "../support/files.js";

const baselineFor = async (rows) =>
  baselineOf(await collatedText(`age,5\n0,12.083\n${rows}`, { measure: "annuity-single" }));

test.each([
  ["the same", "26,15487\n40,13.389", []],
  ["reordered", "40,13.389\n26,15487", []],
  ["new", "26,15487\n40,13.3?9", ["new: annuity-single rate=5 at 40: 13.3?9 (unreadable)"]],
  ["gone", "26,15.188\n40,13.389", ["gone: annuity-single rate=5 at 26: 15487 (was unreadable)"]],
  ["longer", "26,15487\n40,13.389\n50,11.660", ["changed: 3 figures, now 4"]],
])("a check tells what is %s", async (_, rows, lines) =>
  expect(departures(await baselineFor("26,15487\n40,13.389"), await baselineFor(rows))).toEqual(lines),
);

test("a check tells of a changed verdict, and of a finding that has gone", () => {
  const accepted = { figures: 1, verdicts: { "a at 1: 2": "slip", "a: rate": "found" } };
  expect(departures(accepted, { figures: 1, verdicts: { "a at 1: 2": "misprint" } })).toEqual([
    "changed: a at 1: 2 (slip, now misprint)",
    "gone: a: rate (was found)",
  ]);
});

test.each([
  ["{", /damaged/],
  ['{"format":1,"figures":1,"verdicts":null}', /damaged/],
  ['{"format":2,"figures":1,"verdicts":{}}', /later release/],
])("the baseline %s is refused", (text, message) => expect(() => parseBaseline(text)).toThrow(message));

test.each([...bundledOriginals().keys()])("%s is as accepted", async (name) => {
  const collation = await collated(name);
  expect(departures(parseBaseline(readText(baselinePath(collation.source.path))), baselineOf(collation))).toEqual([]);
});
