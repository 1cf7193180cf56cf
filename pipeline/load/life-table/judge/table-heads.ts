import { namesAges } from "../../lexicon/ages.js";
import { otherContentIn, periodIn } from "../../lexicon/heads.js";
import type { Sex } from "../../lexicon/sexes.js";
import type { AgeGrid, AgePanel } from "../grids/grids.js";
import type { RawColumn, TableStanding } from "../raw-table.js";
import type { DurationColumns } from "./durations.js";
import { type ColumnEvidence, sexReaderFor } from "./evidence.js";

// Which of a panel's heads stand over each table.

export interface JudgedColumn extends RawColumn {
  /** Its place among the grid's series. */
  readonly position: number;
}

export interface TableColumns {
  readonly columns: readonly JudgedColumn[];
  /** In a select table, `columns` has only the ultimate. */
  readonly durations?: DurationColumns;
  /** True for one that is not offered, though the selectors that name it still work. */
  readonly isWithheld?: boolean;
  readonly standing?: TableStanding;
  /** What the words around it say that it may be instead of mortality. */
  readonly otherRisk?: string;
}

export interface JudgedTable extends TableColumns {
  /** The texts over it in each row of heads. */
  readonly heads: readonly (readonly string[])[];
  readonly sex?: Sex;
  readonly year?: string;
  /** True for a column that the user may name, but that the judge did not take. */
  readonly isDoubtful?: boolean;
}

export const positionsOf = ({ durations, columns }: TableColumns) => [
  ...(durations?.positions ?? []),
  ...columns.map(({ position }) => position),
];

export function withTableHeads(
  tables: readonly TableColumns[],
  { panel }: AgeGrid,
  evidence: readonly ColumnEvidence[],
): JudgedTable[] {
  const heads = headsOver(
    tables.map((table) => positionsOf(table).map((position) => evidence[position]!.index)),
    panel,
  );
  const sexOfHead = sexReaderFor(panel);
  return tables.map((table, at) => withSexAndYear({ ...table, heads: heads[at]! }, evidence, sexOfHead));
}

/** A column's own head comes before one that spans it. */
export function withSexAndYear(
  table: JudgedTable,
  evidence: readonly ColumnEvidence[],
  sexOfHead: (text: string) => Sex | undefined,
): JudgedTable {
  const own = table.columns.map(({ position }) => evidence[position]!);
  const texts = table.heads.flat();
  return {
    ...table,
    sex: own.find(({ sex }) => sex)?.sex ?? texts.map(sexOfHead).findLast(Boolean),
    year: own.find(({ year }) => year)?.year ?? texts.map(periodIn).findLast(Boolean),
  };
}

/**
 * For each table, given by its columns' indexes, the texts over it in each row of heads. A head that spans several
 * columns stands over only one of them: the first as a rule, but the middle one where it was centred.
 */
export function headsOver(tables: readonly (readonly number[])[], panel: AgePanel): string[][][] {
  const { block, columns, keys, figureColumns, ageColumn } = panel;
  const unkeyed = columns.filter(
    (column) => !keys.some((key) => key.column === column) || figureColumns.includes(column),
  );
  const endOf = (table: number) => Math.max(...(tables.at(table) ?? []));
  const standApart = tables.every((own, table) => table === 0 || Math.min(...own) > endOf(table - 1));
  const byRow = block.heads.map(({ cells }, row) => {
    const isLastRow = row === block.heads.length - 1;
    const isOfAges = (index: number) => index === ageColumn && namesAges(cells[index]!);
    const isOfOtherContent = (index: number) => index > endOf(-1) && otherContentIn(cells[index]!);
    const filled = unkeyed
      .map(({ index }) => index)
      .filter((index) => cells[index] && !isOfAges(index) && !isOfOtherContent(index));
    const isCentred = filled[0]! > endOf(0) && tables.length % filled.length === 0 && filled.length > 1;
    const goesByOrder = standApart && tables.length > 1 && (filled.length === tables.length || isCentred);
    return tables.map((own, table) => {
      const texts = own.flatMap((index) => cells[index] || []);
      if (texts.length > 0 || (isLastRow && row > 0)) return texts;
      const spanning = goesByOrder
        ? filled[Math.floor((table * filled.length) / tables.length)]
        : filled.findLast((index) => index < own[0]! && !isLastRow);
      return spanning === undefined ? [] : [cells[spanning]!];
    });
  });
  return tables.map((_, table) => byRow.map((row) => row[table]!));
}
