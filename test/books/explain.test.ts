import { expect, test } from "vitest";
import { scanBook } from "../../pipeline/books/scan-book.js";
import { range } from "../../pipeline/collections.js";
import { htmlReport } from "../../pipeline/render/report/html-report.js";
import { succeed } from "../support/cli.js";
import { fileWith, folderWith, projectPath, readText } from "../support/files.js";
import { seeded, unknownAnnuities } from "./made-up-tables.js";
import { annuities, candidates, collatedBook, collatedRaw } from "./support.js";

const carlisle = await annuities("carlisle");
const almanac = readText(projectPath("docs/examples/almanac.txt"));
const rows = (first, last, value) =>
  range(first, last)
    .map((age) => `${age} ${value(age).toFixed(3)}\n`)
    .join("");
const scan = (text, options) => scanBook(Buffer.from(text), { candidates: async () => candidates, ...options });

async function explained(text, name = "book.txt") {
  const decisions = [];
  const options = { explain: (decision) => decisions.push(decision) };
  const outcome = await collatedBook(fileWith(text, name), {}, candidates, options).catch((error) => error);
  return { outcome, decisions };
}

const decision = (passed, patterns) =>
  expect.objectContaining({
    passed,
    ...Object.fromEntries(Object.entries(patterns).map(([key, pattern]) => [key, expect.stringMatching(pattern)])),
  });

test("every step is explained, and explaining changes nothing", async () => {
  const { outcome, decisions } = await explained(almanac);
  expect(decisions).toEqual(
    expect.arrayContaining([
      decision(true, { place: /the file/, tried: /transcription/ }),
      decision(true, { place: /lines 3 to 8/, tried: /may be a table/ }),
      decision(true, {
        tried: /northampton, annuity-single at 5 per cent/,
        measured: /6 of 6.*bits/,
        threshold: /proof/,
      }),
      decision(true, { tried: /a table of carlisle, annuity-joint/, measured: /6 figures/ }),
      decision(true, { place: /16·843/, tried: /"misprint" may stand/ }),
    ]),
  );
  expect(outcome.survey).toEqual((await collatedRaw(almanac)).survey);
});

test("so is finding nothing, and the mortality of a transcription", async () => {
  const { outcome, decisions } = await explained("Only words.\nAnd more words.\n");
  expect(outcome.code).toBe("no-table-found");
  expect(decisions).toContainEqual(decision(false, { measured: /^0 such stretches/ }));
  const tidy = `measure,rate,x,printed\n${rows(20, 29, (age) => carlisle(4, age)).replace(/^(\d+) /gm, "annuity-single,4,$1,")}`;
  expect((await explained(tidy, "page.csv")).decisions).toContainEqual(
    decision(true, { tried: /rest on carlisle/, measured: /^10 of 10/ }),
  );
});

test("a huge book's explanation is cut short, and says by how much", async () => {
  const decisions = [];
  await scan("A line of words between them\n1.25 7.5\n".repeat(1000), { explain: (one) => decisions.push(one) });
  expect(decisions).toHaveLength(202);
  expect(decisions.at(-1).measured).toBe("800 others failed");
});

test("a table that is not identified names its nearest candidate, in the error and the report", async () => {
  // At every fourth age the figures give no mortality of their own.
  const fourths = range(5, 17).map((step) => `${4 * step} ${(1.004 * carlisle(4, 4 * step)).toFixed(3)}`);
  const table = `Annuities at 4 per cent.\n${fourths.join("\n")}`;
  const nearest = /The nearest is carlisle, annuity-single at 4 per cent: .* 0\.40 per cent off/;
  await expect(collatedRaw(table)).rejects.toThrow(nearest);
  const collation = await collatedRaw(
    `${rows(20, 60, await annuities("hm").then((hm) => (age) => hm(3, age)))}${"Words. ".repeat(2000)}\n${table}`,
  );
  expect(collation.survey.unidentified).toMatchObject([{ nearest: { mortality: "carlisle" } }]);
  expect(htmlReport(collation)).toMatch(nearest);
});

test("a candidate that is far off is not named as the nearest", async () => {
  // An annuity falls by half over these ages, so one crosses these figures and is well off on either side.
  const fourths = range(5, 17).map((step) => `${4 * step} ${(16 - step ** 1.1 / 7).toFixed(3)}`);
  const { outcome } = await explained(`Annuities at 4 per cent.\n${fourths.join("\n")}`);
  expect(outcome.message).toContain("No candidate has such figures");
  expect(outcome.message).not.toContain("nearest");
});

test("a search that runs out of its ration says so, in diff and in scan", async () => {
  const random = seeded(5);
  const text = range(1, 12)
    .map(() => unknownAnnuities(random, 4))
    .join("\n");
  await expect(collatedRaw(text)).rejects.toThrow(/ran out of its ration/);
  const cwd = folderWith({ "long.txt": text, "almanac.txt": almanac });
  const { stderr } = await succeed("scan long.txt almanac.txt", { cwd });
  expect(stderr).toMatch(/long\.txt: .*ran out of its ration/);
  expect(stderr).not.toContain("almanac.txt");
});

test("progress rises to its total, and an abort stops the search between tables", async () => {
  const reports = [];
  await scan(almanac, { onProgress: (report) => reports.push(report) });
  expect(reports.map(({ done }) => done)).toEqual(range(0, reports[0].total));
  const controller = new AbortController();
  let calls = 0;
  const onProgress = () => ++calls && controller.abort(new Error("Enough"));
  await expect(scan(almanac, { signal: controller.signal, onProgress })).rejects.toThrow("Enough");
  expect(calls).toBe(1);
});
