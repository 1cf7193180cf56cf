import { expect, test } from "vitest";
import { loadMortality } from "../../pipeline/index.js";
import { collated, collatedText, figureAt } from "../support/collation.js";
import { hasOutside, outsidePath, projectPath, readText } from "../support/files.js";

const original = (name) => readText(projectPath(`tables/originals/${name}.csv`));

test("Milne's joint tables drift, and all of the drift is carried", async () => {
  const { counts, figures, findings } = await collated("milne-carlisle-5");
  expect(counts).toEqual({
    agrees: 205,
    rounding: 79,
    carried: 9,
    slip: 0,
    misprint: 0,
    unreadable: 4,
    unexplained: 0,
  });
  expect(figures.filter(({ verdict }) => verdict === "unreadable").map(({ likelyReading }) => likelyReading)).toEqual([
    "15.187",
    "12.107",
    "11.154",
    "1.192",
  ]);
  expect(findings).toEqual([]);
});

test("Milne's assurances follow from his own annuities", async () => {
  const { figures } = await collated("milne-worked-examples");
  expect(figures.find(({ printed }) => printed === "0.397143")).toMatchObject({
    verdict: "rounding",
    evidence: expect.stringContaining("11.660"),
  });
  expect(figures.find(({ printed }) => printed === "0.234952")).toMatchObject({
    verdict: "carried",
    evidence: expect.stringContaining("15.066"),
  });
});

test("Morgan slipped at 3 and 23, and carried it; 28.83 stands alone; 2 and 65 is 5 and 65", async () => {
  const morgan = await collated("morgan-northampton-1788");
  expect(figureAt(morgan, 3, 23)).toMatchObject({ verdict: "slip", likelyReading: "41.41" });
  for (const age of [1, 2])
    expect(figureAt(morgan, age, age + 20)).toMatchObject({
      verdict: "carried",
      evidence: expect.stringContaining("slip at 3 & 23"),
    });
  expect(figureAt(morgan, 7, 37)).toMatchObject({ printed: "28.83", verdict: "misprint" });
  expect(figureAt(morgan, 2, 65)).toMatchObject({ verdict: "misprint", likelyAges: [5, 65] });
});

test("Jones interpolated between multiples of 5, and no slip is laid at his door for it", async () => {
  const { findings, counts } = await collated("jones-carlisle-joint-5");
  expect(findings).toMatchObject([{ kind: "interpolated", message: expect.stringContaining("multiples of 5") }]);
  expect([counts.agrees, counts.slip, counts.misprint]).toEqual([37, 0, 0]);
});

test("Jones's three lives, labelled 3 per cent, fit 5", async () => {
  const { findings } = await collatedText(original("jones-carlisle-three-lives").replaceAll("joint,5,", "joint,3,"));
  expect(findings).toMatchObject([{ kind: "rate", message: expect.stringContaining("fits 5 per cent") }]);
});

test("a table in arrear, headed as in advance, is found out", async () => {
  const { findings } = await collatedText(original("missouri-carlisle-6"), { timing: "advance" });
  expect(findings).toMatchObject([{ kind: "timing", message: expect.stringContaining("in arrear") }]);
});

test("long commutation columns are held to their significant figures", async () => {
  const { figures } = await collated("jones-northampton-3");
  const off = figures.filter(({ verdict }) => !["agrees", "rounding"].includes(verdict));
  expect(off.map(({ printed, verdict }) => [printed, verdict])).toEqual([
    ["30101978.0", "misprint"],
    ["2290883595.7", "misprint"],
  ]);
});

test("the Northampton reprint was truncated", async () =>
  expect((await collated("reprint-northampton-5")).findings).toMatchObject([{ kind: "truncated" }]));

test.skipIf(!hasOutside)("the Britannica's de Moivre table has 343 exact figures", async () => {
  const { counts } = await collated(outsidePath("printed/britannica-4-de-moivre.csv"), {
    tables: [await loadMortality("de-moivre")],
  });
  expect(counts.agrees).toBe(343);
});
