import { groupBy } from "../../collections.js";
import { quote } from "../../errors.js";
import { counted, grouped, joined, listed } from "../../words.js";
import type { Row } from "../text/rows.js";
import type { AgeColumns } from "./blocks/age-columns.js";
import type { HeadedRows } from "./blocks/blocks.js";
import type { ReshapedRows } from "./blocks/reshape.js";
import { columnInWords, inPerCent, testInWords } from "./judge/column-tests.js";
import type { JudgedGrid } from "./judge/judge.js";
import type { FileSearch, SheetSearch } from "./raw-table.js";
import { SEARCH_LIMITS, THRESHOLDS } from "./thresholds.js";

// Puts each stage's data into words. The stages themselves report nothing.

const MOST_BLOCKS_SHOWN = 10;

const inSheet = ({ sheet }: SheetSearch, place: string) => (sheet ? `sheet ${quote(sheet)}, ${place}` : place);
const rowsInWords = (rows: readonly Row[], { rowWord }: SheetSearch) =>
  `${rowWord}s ${rows[0]!.line} to ${rows.at(-1)!.line}`;
const agesNeeded = () =>
  `a head such as "Age", or steps of 1, 4, 5 or 10 years on over ${inPerCent(THRESHOLDS.ageStepShare)} of the rows`;

export function explainReshaping(
  { line, layout, evidence, needed }: ReshapedRows,
  rowWord: string,
  { explain }: FileSearch,
) {
  explain?.({ place: `${rowWord} ${line}`, tried: layout, measured: evidence, threshold: needed, passed: true });
}

export function explainAges({ columns, head, counting }: AgeColumns, search: SheetSearch): void {
  if (!search.explain) return;
  const numbers = (columns.length > 0 ? columns : counting ? [counting.column] : []).map((column) => column + 1);
  const where = numbers.length > 0 ? `${search.columnWord} ${listed(numbers)}` : "any column";
  const counts = counting
    ? `it steps as ages do on ${inPerCent(counting.share)} of its rows`
    : "none counts up as ages do";
  search.explain({
    place: head ? `${search.rowWord} ${head.line}` : inSheet(search, where),
    tried: `the ages are in ${where}`,
    measured: head ? `it is headed ${quote(head.text)}, with ages after it` : counts,
    threshold: head ? "a head that names ages" : `${agesNeeded()} (ageStepShare)`,
    passed: columns.length > 0,
  });
}

export function explainRenumbering({ columns: [column = 0] }: AgeColumns, search: SheetSearch): void {
  if (!search.isRenumbered) return;
  search.explain?.({
    place: inSheet(search, `${search.columnWord} ${column + 1}`),
    tried: "it numbers the rows from 1, and the ages start at 0",
    measured: "no head names ages, and the first rate stands out as that of infancy does",
    threshold: `${THRESHOLDS.infantPeak} times each of the next rates (infantPeak)`,
    passed: true,
  });
}

/** For the refusal of a sheet with no ages: the nearest column, and whether the search was cut short. */
export function agesShortfall({ counting }: AgeColumns, rows: number, search: SheetSearch): string {
  const nearest =
    counting &&
    `The nearest to ages is ${inSheet(search, `${search.columnWord} ${counting.column + 1}`)}, which steps as they do on ${inPerCent(counting.share)} of its rows (needed: ${agesNeeded()}).`;
  const { tableRows, sampledRows } = SEARCH_LIMITS;
  const cutShort =
    rows > tableRows &&
    `Only the first ${grouped(tableRows)} rows were searched for ages, and at most ${grouped(sampledRows)} for their head.`;
  return joined([nearest, cutShort], " ");
}

export function explainBlocks(blocks: readonly HeadedRows[], search: SheetSearch): void {
  if (!search.explain) return;
  for (const { rows, heads, label, strays } of blocks.slice(0, MOST_BLOCKS_SHOWN)) {
    const under = heads.length > 0 ? `under ${counted(heads.length, "row")} of heads` : "with no heads";
    search.explain({
      place: rowsInWords(rows, search),
      tried: `these are a block of figures${blocks.length > 1 ? `, one of ${grouped(blocks.length)}` : ""}`,
      measured: joined([counted(rows.length, "row"), under, label && `after ${quote(label)}`]),
      threshold: "an age and a figure on each row",
      passed: true,
    });
    for (const { line, cells } of strays.slice(0, MOST_BLOCKS_SHOWN))
      search.explain({
        place: `${search.rowWord} ${line}`,
        tried: "it is a row of that block",
        measured: `it has figures, and begins ${quote(cells.find(Boolean)!)}`,
        threshold:
          "an age that carries on from the rows beside it; figures that do so with no age are refused (stepBetweenRows)",
        passed: false,
      });
  }
}

export function explainJudgements(grids: readonly JudgedGrid[], search: SheetSearch): void {
  const { explain } = search;
  if (!explain) return;
  for (const [{ grid, evidence, tests }, alike] of groupBy(grids, ({ judgement }) => judgement)) {
    const { block, keys, functionKeys } = grid.panel;
    for (const key of keys) {
      const role = functionKeys[0] === key ? "the function" : (key.role ?? quote(key.name));
      explain({
        place: `${rowsInWords(block.rows, search)}, ${search.columnWord} ${key.column.index + 1}`,
        tried: `it labels the rows by ${role}`,
        measured: `it has ${counted(key.values.length, "value")}, such as ${quote(key.values[0]!)}`,
        threshold: `one value, years, sexes, or values of which most cover ${inPerCent(THRESHOLDS.keyAgeShare)} of the ages (keyAgeShare)`,
        passed: true,
      });
    }
    const others = alike.length > 1 ? ` (judged for all ${grouped(alike.length)} tables laid out alike)` : "";
    for (const test of tests.toSorted((a, b) => a.position - b.position)) {
      const { reading, found, needed } = testInWords(test, evidence, search);
      explain({
        place: `${rowsInWords(grid.series[test.position]!.stack.pieces[0]!.rows, search)}${others}`,
        tried: `${columnInWords(evidence[test.position]!, search)} is ${reading}`,
        measured: found,
        threshold: test.threshold ? `${needed} (${test.threshold})` : needed,
        passed: test.passed,
      });
    }
  }
}
