import { expect, test, vi } from "vitest";
import { diffBuilds } from "../../pipeline/cli/commands/diff-builds.js";
import { range } from "../../pipeline/collections.js";
import { compareBuilds } from "../../pipeline/diff/builds/compare-builds.js";
import { folderWith } from "../support/files.js";

const build = (rows, head = "rate,x,value", end = "\n") => folderWith({ "v/csv/a.csv": [head, ...rows, ""].join(end) });

function changeBetween(before, after) {
  const [change] = compareBuilds(before, after).changes;
  return change && { moves: [...change.moves()], added: change.rowsAdded, removed: change.rowsRemoved };
}

test("the same figures are no change, however the file was saved", () => {
  expect(
    changeBetween(build(["4,1,2.50", "4,2,1.5"]), build(["4,2,1.5", "", "4,1,2.5"], "\ufeffrate,x,value", "\r\n")),
  ).toBeUndefined();
});

test("rows are paired by their keys, in any order and with any label", () => {
  const before = build(["4,1,1.00", "4,2,2.00", "é.csv,1,3.00", '"a, b.csv",1,4.00', '"a, b.csv",2,5.00']);
  const after = build(['"a, b.csv",2,5.25', "é.csv,1,2.99", "5,1,1.00", "4,1,1.00", "5,2,1.00", '"a, b.csv",1,4.00']);
  expect(changeBetween(before, after)).toEqual({
    moves: [
      { where: 'rate "a, b.csv", x 2', before: "5.00", after: "5.25", change: 0.25 },
      { where: "rate é.csv, x 1", before: "3.00", after: "2.99", change: -0.01 },
    ],
    added: 2,
    removed: 1,
  });
});

test("other columns make every row new, and a column that is not the value is named", () => {
  expect(changeBetween(build(["1,2"], "age,lx"), build(["1,2,3", "2,1,1"], "age,lx,dx"))).toEqual({
    moves: [],
    added: 2,
    removed: 1,
  });
  expect(changeBetween(build(["1,2,3"], "age,lx,dx"), build(["1,2,4"], "age,lx,dx")).moves).toMatchObject([
    { where: "age 1, dx" },
  ]);
});

test("rows that are the same in both files are paired once, across windows", () => {
  const rows = range(0, 100_001).map((x) => `${x},1`);
  expect(changeBetween(build(["-1,1", ...rows], "x,value"), build([...rows, "0,1"], "x,value"))).toEqual({
    moves: [],
    added: 1,
    removed: 1,
  });
});

test("files longer than a piece are paired whole", () => {
  const rows = (rates, lastAge, moved) =>
    rates.flatMap((rate) => range(0, lastAge).map((x) => `${rate},${x},${x % 10_000 === 0 ? moved : 1}`));
  const { moves, added, removed } = changeBetween(build(rows([1, 2, 3], 14_999, 1)), build(rows([1, 3, 2], 15_001, 2)));
  expect([moves.length, moves.at(-1).where, added, removed]).toEqual([6, "rate 2, x 10000", 6, 0]);
});

async function printed(...args) {
  const pieces = [];
  const write = vi.spyOn(process.stdout, "write").mockImplementation((text, done) => pieces.push(text) && done?.());
  await diffBuilds(...args).finally(() => write.mockRestore());
  return pieces.join("");
}

test("the summary has the ten largest moves, and the JSON has them all", async () => {
  const before = folderWith({
    "v/csv/a.csv": `x,value\n${range(1, 2001)
      .map((x) => `${x},0\n`)
      .join("")}`,
    "v/csv/gone.csv": "x",
  });
  const after = build(
    range(1, 2000).map((x) => `${x},${x % 2 ? -x : Math.min(x, 1994)}`),
    "x,value",
  );
  const text = await printed(before, after, {});
  expect([...text.matchAll(/^ +x (\d+)/gm)].map(([, x]) => Number(x))).toEqual([
    1999, 1997, 1995, 1994, 1996, 1998, 2000, 1993, 1992, 1991,
  ]);
  expect(text).toMatch(/2,000 figures moved, 1 row removed\n.*--json lists them all.*gone.csv: removed/s);
  const { moved, files } = JSON.parse(await printed(before, after, { json: true }));
  expect([moved, files[0].moves.length, files[0].rowsRemoved]).toEqual([2000, 2000, 1]);
  expect(files[1]).toEqual({ file: "v/csv/gone.csv", status: "removed", moves: [], rowsAdded: 0, rowsRemoved: 0 });
});
