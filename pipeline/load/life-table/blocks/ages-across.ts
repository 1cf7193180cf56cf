import { countOf, distinct, range, stepsBetween } from "../../../collections.js";
import { LIMITS } from "../../../limits.js";
import { isAgeHead, isLikelyAge, readAgeLabel, readUsualAge } from "../../lexicon/ages.js";
import { isFigure } from "../../lexicon/figures.js";
import { isPeriod, isSummaryLabel } from "../../lexicon/heads.js";
import { checkSize, heldRow, type Row } from "../../text/rows.js";
import { THRESHOLDS } from "../thresholds.js";
import type { ReshapedRows } from "./reshape.js";

/** The sheet with its ages down the side, if it has them across the top. */
export function withAgesDown(rows: readonly Row[]): ReshapedRows | undefined {
  const top = rows.slice(0, THRESHOLDS.rowsToAgesAcross + 2).map(heldRow);
  for (const [index, { cells, line }] of top.slice(0, THRESHOLDS.rowsToAgesAcross).entries()) {
    const ages = upToLastAge(cells.map(withoutCode));
    const first = ages.findIndex((cell, column) => column > 0 && isLikelyAge(readAgeLabel(cell)));
    if (first < 0 || first > THRESHOLDS.labelsBeforeAgesAcross || !isRowOfAges(ages.slice(first), cells[first]!))
      continue;
    // A register has a record to a row: several labels, which may be numbers, and then coded heads such as "q65".
    const isRegister = first > 2 && ages[first + 1] !== cells[first + 1] && !cells.slice(0, first).some(isAgeHead);
    // Ages down the side as well would make it a select table.
    if (!isRegister && top[index + 1]?.cells.slice(0, first).some((cell) => isLikelyAge(readUsualAge(cell)))) continue;
    const isUnlabelled = first === 1 && isRowOfAges(ages, cells[0]!) && !isPeriod(top[index + 1]?.cells[0] ?? "");
    const table = isUnlabelled
      ? rows.slice(index).map((row) => ({ line: row.line, cells: ["", ...row.cells] }))
      : rows.slice(index);
    const isLong = isRegister || rows.length > LIMITS.columns;
    return {
      rows: isLong ? melted(table, first) : transposed(table, first),
      layout: "the ages run across the top",
      evidence: `its cells from column ${isUnlabelled ? 1 : first + 1} count up as ages do`,
      needed: `${THRESHOLDS.fewestAgesAcross} such ages (fewestAgesAcross)`,
      line,
      isTransposed: !isLong,
    };
  }
  return undefined;
}

const FUNCTION_AT_AGE = /^[qplm]x?_?(0|\d\d)/i;
/** R turns the heads "5-9" and "85+" into "X5.9" and "X85.". */
const withoutCode = (head: string) =>
  head
    .replace(/^X(\d+)\.(\d*)$/i, (_, from, to) => (to ? `${from}-${to}` : `${from}+`))
    .replace(/^\p{L}+[_.([]?(\d{1,3}\+?)[)\]]?$/u, "$1");

/** A column or two may follow the last age, such as a pivot table's totals. */
function upToLastAge(heads: readonly string[]): readonly string[] {
  const end = heads.findLastIndex((head) => readAgeLabel(head)) + 1;
  return countOf(heads.slice(end), Boolean) <= THRESHOLDS.strayFigures ? heads.slice(0, end) : heads;
}

/** By single years, by fives after 0 and 1, or in groups that meet. Fewer will do under a function's letter, as in "q67". */
function isRowOfAges(cells: readonly string[], firstHead: string): boolean {
  const labels = cells.filter(Boolean).map(readAgeLabel);
  const steps = stepsBetween(labels.map((label) => label?.age ?? Number.NaN));
  const meetsNext = (step: number, at: number) =>
    step > 0 && labels[at + 1]!.age - (labels[at]!.until ?? labels[at]!.age) <= 1;
  return (
    labels.length >= THRESHOLDS[FUNCTION_AT_AGE.test(firstHead) ? "fewestAges" : "fewestAgesAcross"] &&
    (steps.every(meetsNext) || steps.every((step, at) => step === 5 || (at < 2 && step < 5 && step > 0)))
  );
}

function transposed(rows: readonly Row[], firstAgeColumn: number): Row[] {
  checkSize(0, rows.length, 0);
  const held = rows.map(heldRow);
  const isWide = ({ cells }: Row) => countOf(cells, Boolean) > 2;
  const [ages, ...body] = held.filter(isWide);
  const asAge = (head: string) => (readAgeLabel(head) && !/^X\d+\./i.test(head) ? head : withoutCode(head));
  // A column such as "All ages" labels nothing.
  const hasTotals = firstAgeColumn > 1 && isSummaryLabel(ages!.cells[firstAgeColumn - 1]!);
  const lastLabel = firstAgeColumn - (hasTotals ? 2 : 1);
  // R's "V1" only numbers its column.
  const ageHead = /^V\d/i.test(ages!.cells[firstAgeColumn]!) ? "" : "Age";
  const turned = range(0, ages!.cells.length - 1).map((column) => {
    const corner = column === lastLabel ? ageHead : "";
    const first = column <= lastLabel ? corner : asAge(ages!.cells[column]!);
    return { line: column + 1, cells: [first, ...body.map(({ cells }) => cells[column] ?? "")] };
  });
  // A title over some of the rows, such as "Females", becomes a head over each of them.
  const titles = held.filter((row) => !isWide(row) && row.cells[0] && !isFigure(row.cells[0]));
  const over = body.map(({ line }) => titles.findLast((title) => title.line < line)?.cells[0] ?? "");
  const coded = ages!.cells.slice(firstAgeColumn).filter((head) => withoutCode(head) !== head);
  return [
    // The letter of heads such as "m0" says what the figures are, and so is kept as a title.
    ...(FUNCTION_AT_AGE.test(coded[0] ?? "") ? [{ line: 1, cells: [`${coded[0]} … ${coded.at(-1)}`] }] : []),
    ...(distinct(over).length > 1 ? [{ line: 1, cells: ["", ...over] }] : []),
    ...turned,
  ];
}

/** A row for each figure, with its labels and its age, so that each of the file's rows is a table. */
function melted(rows: readonly Row[], firstAgeColumn: number): Row[] {
  const { cells: heads, line } = heldRow(rows[0]!);
  checkSize(rows.length * (heads.length - firstAgeColumn), 0, 0);
  const ageColumns = range(firstAgeColumn, heads.length - 1).filter((column) => heads[column]);
  const ages = heads.map(withoutCode);
  const stem = /^\p{L}*/u.exec(heads[firstAgeColumn + 1]!)![0];
  const body = rows.slice(1).flatMap(({ line, cells }) => {
    const labels = cells.slice(0, firstAgeColumn);
    return ageColumns.map((column) => ({ line, cells: [...labels, ages[column]!, cells[column] ?? ""] }));
  });
  return [{ line, cells: [...heads.slice(0, firstAgeColumn), "Age", stem || "value"] }, ...body];
}
