import { distinct, groupBy, median } from "../../../collections.js";
import { LIMITS } from "../../../limits.js";
import { isFigure, readFigures } from "../../lexicon/figures.js";
import { claimOfLabel } from "../../lexicon/heads.js";
import type { Row } from "../../text/rows.js";
import { finiteValues } from "../judge/shape.js";
import { THRESHOLDS } from "../thresholds.js";
import type { HeadedColumn } from "./column-heads.js";
import type { KeyColumn, KeyedRows } from "./stacks.js";

/** In a long layout, the key that names each row's function, then any keys that follow from it, such as a unit. */
export function findFunctionKeys(
  keys: readonly KeyColumn[],
  stacks: readonly KeyedRows[],
  figureColumns: readonly HeadedColumn[],
): KeyColumn[] {
  const stacksBy = ({ name }: KeyColumn) => [...groupBy(stacks, ({ labels }) => labels[name]).values()];
  // Values that name functions outrank stacks that only differ in shape, as l(x) and q(x) do.
  const scoreOf = (key: KeyColumn) => {
    const named = distinct(key.values.map((value) => claimOfLabel(value).kind));
    const kinds = named.filter((kind) => kind && kind !== "other" && kind !== "never").length;
    // The word "Deaths" on every row is only the subject of the file.
    if (key.values.length === 1 && named[0] === "dx" && !claimOfLabel(key.values[0]!).isFirm) return 0;
    if (kinds > 0) return 100 * kinds + key.values.length;
    if (key.values.length < 2) return 0;
    const shapes = stacksBy(key).map(([first]) => holdsRisingRates(first!.rows, figureColumns));
    return distinct(shapes).length > 1 ? key.values.length : 0;
  };
  const [best] = keys
    .filter(({ role, values }) => !role && values.length <= THRESHOLDS.functionNames)
    .map((key) => ({ key, score: scoreOf(key) }))
    .sort((a, b) => b.score - a.score);
  if (!best?.score) return [];
  const byFunction = stacksBy(best.key);
  const follows = ({ name, values, role }: KeyColumn) =>
    !role &&
    values.length > 1 &&
    byFunction.every((alike) => alike.every(({ labels }) => labels[name] === alike[0]!.labels[name]));
  return [best.key, ...keys.filter((key) => key !== best.key && follows(key))];
}

/** Judges by the column with the most distinct figures, among the first few. */
function holdsRisingRates(rows: readonly Row[], figureColumns: readonly HeadedColumn[]): boolean {
  const cells = rows.slice(0, LIMITS.oldestAge).map((row) => row.cells);
  const columns = figureColumns.slice(0, 20).map(({ index }) => cells.map((row) => row[index] ?? ""));
  const variety = (column: readonly string[]) => distinct(column.filter(isFigure)).length;
  const [fullest = []] = columns.sort((a, b) => variety(b) - variety(a));
  const values = finiteValues(readFigures(fullest, undefined));
  const half = values.length >> 1;
  return median(values) < 1 && median(values.slice(half)) > median(values.slice(0, half));
}
