import { distinct } from "../../collections.js";
import { InputError, quote } from "../../errors.js";
import type { Row } from "../text/rows.js";
import { type AgeColumns, findAgeColumns } from "./blocks/age-columns.js";
import { withAgesDown } from "./blocks/ages-across.js";
import { findHeadedRows } from "./blocks/blocks.js";
import { type ReshapedRows, withKeysApart, withOutlineFlattened } from "./blocks/reshape.js";
import { withAgesFromDates, withDittosFilled } from "./blocks/restored-cells.js";
import { withAgesFrom, withAgesLowered } from "./blocks/supplied-ages.js";
import {
  agesShortfall,
  explainAges,
  explainBlocks,
  explainJudgements,
  explainRenumbering,
  explainReshaping,
} from "./explain.js";
import { columnName } from "./grids/column-heads.js";
import { type AgeGrid, findGrids } from "./grids/grids.js";
import { doubtOnFirstAge } from "./judge/first-age.js";
import { type JudgedGrid, judgeGrids } from "./judge/judge.js";
import type { FileSearch, FoundTables, SheetSearch } from "./raw-table.js";
import { tablesForColumn, tablesOfGrid } from "./tables/offers.js";
import { withReleasedNames } from "./tables/released-names.js";
import { toRawTables } from "./tables/tables.js";
import { SEARCH_LIMITS } from "./thresholds.js";

/**
 * Every table in a sheet of cells, in the four stages that docs/life-table-reader.md describes.
 * `rowWord` is what messages call a row: "line", "record" or `sheet "…", row`.
 */
export function findTables(cells: readonly Row[], search: FileSearch, rowWord: string, sheet = ""): FoundTables {
  const reshaped = reshape(cells, search);
  const rows = reshaped?.rows ?? cells;
  const context: SheetSearch = reshaped?.isTransposed
    ? { ...search, sheet, rowWord: rowWord.replace(/\w+$/, "column"), columnWord: "table row" }
    : { ...search, sheet, rowWord, columnWord: "column" };
  if (reshaped) explainReshaping(reshaped, rowWord, search);
  const ages: AgeColumns = reshaped?.ageColumn === undefined ? findAgeColumns(rows) : { columns: [reshaped.ageColumn] };
  if (reshaped?.ageColumn === undefined) explainAges(ages, context);
  if (ages.columns.length === 0) return { tables: [], shortfall: agesShortfall(ages, rows.length, context) };

  const restored = withAgesFromDates(withDittosFilled(rows, ages.columns), ages.columns);
  let read = readAndJudge(restored, ages, context);
  if (!ages.head && search.firstAge === undefined && allHaveBirthAtOne(read.judged))
    read = readAndJudge(withAgesLowered(restored, ages.columns), ages, { ...context, isRenumbered: true });
  const { blocks, grids, judged } = read;
  explainRenumbering(ages, read.search);
  explainBlocks(blocks, context);
  explainJudgements(judged, context);
  const offered = search.column === undefined ? judged.flatMap(tablesOfGrid) : tablesForColumn(judged, search.column);
  const tables = toRawTables(withReleasedNames(offered, judged, blocks, search), blocks.length > 1, read.search);

  if (search.column !== undefined && offered.length === 0 && grids.length > 0)
    return { tables, refusal: unknownColumn(search.column, grids) };
  const refused = judged.find(({ judgement }) => judgement.refusal)?.judgement;
  const refusal = refused && new InputError(refused.refusal!, "no-table-found");
  return { tables, refusal, isOtherContent: refused?.isOtherContent, mayLackAges: ages.isUnordered };
}

function readAndJudge(rows: readonly Row[], ages: AgeColumns, search: SheetSearch) {
  const blocks = findHeadedRows(rows, ages, search.rowWord);
  const grids = findGrids(blocks);
  return { blocks, grids, search, judged: judgeGrids(grids, blocks.length > SEARCH_LIMITS.blocksJudgedApart, search) };
}

function allHaveBirthAtOne(judged: readonly JudgedGrid[]): boolean {
  const read = distinct(judged.map(({ judgement }) => judgement)).filter(({ tables }) => tables.length > 0);
  return (
    read.length > 0 && read.every((own) => own.tables.some((table) => doubtOnFirstAge(own, table) === "birth-at-one"))
  );
}

function reshape(rows: readonly Row[], { firstAge }: FileSearch): ReshapedRows | undefined {
  if (firstAge === undefined) return withAgesDown(rows) ?? withOutlineFlattened(rows) ?? withKeysApart(rows);
  const { head, isUnordered } = findAgeColumns(rows);
  if (head && !isUnordered)
    throw new InputError(`first-age is for figures with no ages, and these have them under ${quote(head.text)}.`);
  return withAgesFrom(firstAge, rows);
}

function unknownColumn(asked: string, grids: readonly AgeGrid[]): InputError {
  const known = distinct(grids.slice(0, 50).flatMap(({ panel }) => panel.figureColumns.map(columnName)));
  return new InputError(
    `no column is ${quote(asked)}. The columns are: ${known.slice(0, 60).join(", ")}.`,
    "unknown-name",
  );
}
