import { expect, test } from "vitest";
import { withDigitGroupsJoined } from "../../pipeline/load/text/digit-groups.js";
import { csv, loadText, madeUpRows } from "../support/mortality.js";

const MEN = madeUpRows();
const inGroups = (count) => count.toFixed(0).replace(/\B(?=(\d{3})+$)/g, " ");
const cellsOf = ({ x, l, d, T, q }, whole) => [String(x), whole(l), whole(d), whole(T), q.toFixed(5)];
const plain = (count) => count.toFixed(0);

test.each([
  ["single spaces", (cells) => cells.join(" ")],
  ["aligned columns", (cells) => cells.map((cell) => cell.padStart(11)).join("")],
  ["decimal commas", (cells) => cells.join(" ").replace(".", ",")],
])("spaces within numbers, in text with %s, give the same table as none", async (_, line) => {
  const file = (whole) => csv(line(["Age", "lx", "dx", "Tx", "qx"]), MEN, (row) => line(cellsOf(row, whole)));
  const [spaced, clean] = [await loadText(file(inGroups)), await loadText(file(plain))];
  expect(spaced.living).toEqual(clean.living);
  expect(spaced.column).toMatch(/checked against l\(x\), d\(x\) and T\(x\)/);
  expect(spaced.warnings).toEqual([]);
});

test("decimals may be set in groups too", () => {
  expect(withDigitGroupsJoined("17 10 000.000 0\n18 9 994.000 5\n19 0.5")).toBe(
    "17   10000.0000\n18   9994.0005\n19 0.5",
  );
});

test("panels of small numbers are left as they are", () => {
  const panels = "1 1000 41 436\n2 855 42 427\n3 798 43";
  expect(withDigitGroupsJoined(panels)).toBe(panels);
});
