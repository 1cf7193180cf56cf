import { cached, groupBy, shareOf } from "../../../collections.js";
import { LIMITS } from "../../../limits.js";
import { readAgeLabel } from "../../lexicon/ages.js";
import { isFigure } from "../../lexicon/figures.js";
import { sexWithin } from "../../lexicon/sexes.js";
import type { Row } from "../../text/rows.js";
import { slug } from "../../text/slug.js";
import { checkWidth, type HeadedRows, notAnAge } from "../blocks/blocks.js";
import type { Labels, RawRow } from "../raw-table.js";
import { SEARCH_LIMITS, THRESHOLDS } from "../thresholds.js";
import {
  type HeadedColumn,
  isHeadedAsMortality,
  labelsInTitles,
  likelyMortality,
  readColumnHeads,
} from "./column-heads.js";
import { findFunctionKeys } from "./function-keys.js";
import { type KeyColumn, splitByKeys } from "./stacks.js";

// Stage 2: from blocks to grids.

/** Functions of age for one population, such as the men of 2019, in whatever layout the file has them. */
export interface AgeGrid {
  readonly panel: AgePanel;
  readonly series: readonly AgeSeries[];
}

/** A column of ages in a block, with the columns that go with it. All the grids stacked in it share this. */
export interface AgePanel {
  readonly block: HeadedRows;
  readonly ageColumn: number;
  /** Every column. Panels under the same heads share one array. */
  readonly columns: readonly HeadedColumn[];
  readonly withDigits: readonly HeadedColumn[];
  /** Those with digits that are no keys, and so may be functions of age. */
  readonly figureColumns: readonly HeadedColumn[];
  readonly keys: readonly KeyColumn[];
  /** Columns that might have been keys, but are past the limit on those. */
  readonly untried: readonly HeadedColumn[];
  /** Rows with a label that no other row has. */
  readonly mislabelled: readonly Row[];
  /** Empty unless the layout is long, with each row's function named in a key. */
  readonly functionKeys: readonly KeyColumn[];
  /** The sex or year that its titles give. */
  readonly labels: Labels;
}

/** One function of age: a column, on the rows of one stack. */
export interface AgeSeries {
  readonly column: HeadedColumn;
  readonly stack: Stack;
  /** In a long layout, what its rows call it. */
  readonly functionLabel: string;
}

/** The rows with one value in each key, through every panel and page that continues their ages. */
export interface Stack {
  /** Its place among the sheet's stacks. */
  readonly order: number;
  readonly labels: Labels;
  readonly pieces: StackPiece[];
}

interface StackPiece {
  readonly rows: readonly Row[];
  readonly ageColumn: number;
  readonly block: HeadedRows;
  /** A name for each figure column, by its index. A column continued in a later piece has the same name there. */
  readonly names: Readonly<Record<number, string>>;
}

export function findGrids(blocks: readonly HeadedRows[]): AgeGrid[] {
  const columnsByHeads = new Map<string, HeadedColumn[]>();
  const latest = new Map<string, Stack>();
  let order = 0;
  return blocks.flatMap((block) =>
    block.ageColumns.flatMap((ageColumn, position) => {
      const first = position === 0 ? 0 : ageColumn;
      const last = (block.ageColumns[position + 1] ?? block.hasDigits.length) - 1;
      const heads = JSON.stringify([first, last, block.heads.map(({ cells }) => cells)]);
      const columns = cached(columnsByHeads, heads, () => readColumnHeads(block.heads, first, last));
      const { panel, stacks, names, signature } = readPanel(block, ageColumn, columns, blocks.length > 1);
      const opened: Stack[] = [];
      for (const { labels, rows } of stacks) {
        const piece = { rows, ageColumn, block, names };
        const identity = signature + JSON.stringify(labels);
        const earlier = latest.get(identity);
        if (earlier && continuesStack(earlier, piece)) earlier.pieces.push(piece);
        else {
          opened.push({ order: order++, labels, pieces: [piece] });
          latest.set(identity, opened.at(-1)!);
        }
      }
      return gridsOf(panel, opened);
    }),
  );
}

/** A later panel can continue this one only if it has the same `signature`. */
function readPanel(block: HeadedRows, ageColumn: number, columns: readonly HeadedColumn[], isOneOfSeveral: boolean) {
  const others = columns.filter(({ index }) => index !== ageColumn);
  const withDigits = others.filter(({ index }) => block.hasDigits[index]);
  const likely = likelyMortality(withDigits, ageColumn);
  const { keys, stacks, untried, mislabelled } = splitByKeys(block, ageColumn, others, likely);
  const labelsRows = ({ column, values, role }: KeyColumn) =>
    values.length > 1 || role || column.index < ageColumn || !isFigure(values[0]);
  const figureColumns = withDigits.filter((column) => !keys.some((key) => key.column === column && labelsRows(key)));
  const functionKeys = likely.some(isHeadedAsMortality) ? [] : findFunctionKeys(keys, stacks, figureColumns);
  const labels = labelsInTitles(block, isOneOfSeveral);
  const panel: AgePanel = {
    block,
    ageColumn,
    columns,
    withDigits,
    figureColumns,
    keys,
    untried,
    mislabelled,
    functionKeys,
    labels,
  };
  const names = continuationNames(figureColumns, likely);
  const main = figureColumns.filter((column) => likely.length === 0 || likely.includes(column));
  const signature = JSON.stringify([labels, sexWithin(block.label), main.map(({ index }) => names[index])]);
  return { panel, stacks, names, signature };
}

/** Columns of mortality go by their meaning, since "lx" may be "Living" on the next page. Others go by their heads. */
function continuationNames(columns: readonly HeadedColumn[], likely: readonly HeadedColumn[]): Record<number, string> {
  const counts = new Map<string, number>();
  return Object.fromEntries(
    columns.map((column) => {
      const name = likely.includes(column)
        ? JSON.stringify([column.kind, column.per, column.labels])
        : slug(column.head);
      counts.set(name, (counts.get(name) ?? 0) + 1);
      return [column.index, `${name} ${counts.get(name)}`];
    }),
  );
}

function continuesStack({ pieces }: Stack, next: StackPiece): boolean {
  if (next.rows.length > LIMITS.oldestAge || pieces.some(({ rows }) => rows.length > 2 * LIMITS.oldestAge))
    return false;
  const agesIn = ({ rows, ageColumn }: StackPiece) => rows.map(({ cells }) => readAgeLabel(cells[ageColumn])?.age);
  const seen = new Set(pieces.flatMap(agesIn));
  return shareOf(agesIn(next), (age) => seen.has(age)) <= THRESHOLDS.repeatedAgeShare;
}

/** Each stack is a grid, but in a long layout the stacks that differ only in their function make one. */
function gridsOf(panel: AgePanel, stacks: readonly Stack[]): AgeGrid[] {
  const { functionKeys, figureColumns } = panel;
  if (figureColumns.length === 0) return [];
  const populationOf = (stack: Stack) =>
    functionKeys.length > 0 ? JSON.stringify(withoutKeys(stack.labels, functionKeys)) : stack;
  const labelOf = ({ labels }: Stack) => (functionKeys[0] ? labels[functionKeys[0].name]! : "");
  return [...groupBy(stacks, populationOf).values()].map((own) => ({
    panel,
    series: figureColumns.flatMap((column) => own.map((stack) => ({ column, stack, functionLabel: labelOf(stack) }))),
  }));
}

export function withoutKeys(labels: Labels, keys: readonly KeyColumn[]): Labels {
  return Object.fromEntries(Object.entries(labels).filter(([name]) => !keys.some((key) => key.name === name)));
}

/** The series side by side, a row for each age. Those from different stacks are matched by their ages. */
export function rowsOfSeries(series: readonly AgeSeries[], rowWord: string): RawRow[] {
  const byStack = groupBy(series.keys(), (position) => series[position]!.stack);
  const read = ([stack, positions]: [Stack, number[]]) =>
    rowsOfStack(
      stack,
      positions.map((position) => series[position]!.column),
      rowWord,
    );
  if (byStack.size === 1) return read([...byStack][0]!);
  const merged = new Map<string, RawRow & { cells: string[]; places: string[] }>();
  for (const [stack, positions] of byStack) {
    const repeats = new Map<string, number>();
    for (const row of read([stack, positions])) {
      const age = `${row.age} ${row.open}`;
      repeats.set(age, (repeats.get(age) ?? 0) + 1);
      const target = cached(merged, `${age} ${repeats.get(age)}`, () => ({
        ...row,
        cells: series.map(() => ""),
        places: [],
      }));
      for (const [at, position] of positions.entries()) {
        target.cells[position] = row.cells[at]!;
        target.places[position] = row.place;
      }
    }
  }
  return [...merged.values()];
}

function rowsOfStack({ pieces }: Stack, columns: readonly HeadedColumn[], rowWord: string): RawRow[] {
  return pieces.flatMap(({ rows, ageColumn, block: { headWidth }, names }) => {
    const indexByName = new Map(Object.entries(names).map(([index, name]) => [name, Number(index)]));
    const indexes = columns.map(({ index }) => indexByName.get(pieces[0]!.names[index]!) ?? -1);
    return rows.slice(0, SEARCH_LIMITS.tableRows).map(({ line, cells }) => {
      const place = `${rowWord} ${line}`;
      checkWidth({ line, cells }, headWidth, rowWord);
      const label = readAgeLabel(cells[ageColumn]);
      if (!label) throw notAnAge(place, cells[ageColumn]!);
      const { age, until, open, wording } = label;
      return { age, until, open, wording, place, cells: indexes.map((index) => cells[index] ?? "") };
    });
  });
}
