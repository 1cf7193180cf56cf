import { groupBy, range } from "../../../collections.js";
import { InputError, quote } from "../../../errors.js";
import { LIMITS } from "../../../limits.js";
import type { Row } from "../../text/rows.js";
import { slug } from "../../text/slug.js";
import type { RawRow, RawTable } from "../raw-table.js";
import type { Selectors } from "../selectors.js";
import { type Block, findBlocks } from "./blocks.js";
import { type ColumnGroup, describeColumns, groupColumns, type SheetColumn } from "./columns.js";
import { isAgeHead, isPeriod, kindInWords, otherContentIn, readAgeLabel, sexIn, symbolIn } from "./heads.js";
import { splitStacks } from "./stacks.js";

/** Every life table in a sheet of cells, found by structure. `rowWord` is "line" or "sheet …, row". */
export function findTables(rows: readonly Row[], selectors: Selectors, rowWord: string): RawTable[] {
  const across = agesRunAcross(rows);
  const word = across ? "column" : rowWord;
  const blocks = findBlocks(across ? transposed(rows.slice(rows.indexOf(across))) : rows, word);
  return joinPanels(blocks.flatMap((block) => tablesIn(block, blocks.length > 1, selectors, word)));
}

function tablesIn(block: Block, oneOfSeveral: boolean, selectors: Selectors, rowWord: string): RawTable[] {
  const width = block.rows.reduce((most, row) => Math.max(most, row.cells.length), 0);
  refuseSpilledCells(block, rowWord);
  const blockLabels = labelsOf(block, oneOfSeveral);
  return block.ageColumns.flatMap((ageColumn, panel) => {
    const rows = block.rows.filter((row) => row.cells[ageColumn]);
    if (rows.length === 0) return [];
    const last = (block.ageColumns[panel + 1] ?? width) - 1;
    const described = describeColumns(block, panel === 0 ? 0 : ageColumn, last);
    const all = described.filter(({ index }) => index !== ageColumn);
    const wanted = mortalityColumns(all, block, ageColumn, selectors);
    const keyColumns = all.filter(
      (column) => !column.kind && !column.derived && !wanted.some(({ index }) => index === column.index),
    );
    return splitStacks(rows, ageColumn, keyColumns).flatMap((stack) =>
      groupColumns(described, wanted).map((group) => ({
        labels: { ...blockLabels, ...group.labels, ...stack.labels },
        title: block.titles[0],
        columns: group.columns,
        rows: stack.rows.map((row) => rawRow(row, ageColumn, group, rowWord)),
        warnings: [],
      })),
    );
  });
}

function rawRow(row: Row, ageColumn: number, { columns }: ColumnGroup, rowWord: string): RawRow {
  const place = `${rowWord} ${row.line}`;
  const label = readAgeLabel(row.cells[ageColumn]);
  if (!label) throw new InputError(`${place}: ${quote(row.cells[ageColumn]!)} is not an age. Ages are whole years.`);
  return { ...label, place, cells: columns.map(({ index }) => row.cells[index] ?? "") };
}

/** The columns that are asked for, or headed as mortality, or else that only their figures can identify. */
function mortalityColumns(all: readonly SheetColumn[], block: Block, ageColumn: number, selectors: Selectors) {
  const withFigures = all.filter(({ index }) => block.rows.some((row) => /\d/.test(row.cells[index] ?? "")));
  const asked = selectors.get("column");
  const nameOf = ({ head, index }: SheetColumn) => slug(head) || String(index + 1);
  if (asked !== undefined) {
    const byKind = withFigures.filter(({ kind }) => kind === slug(asked).replace("-", ""));
    const named = withFigures.filter((column) => nameOf(column) === slug(asked) || String(column.index + 1) === asked);
    if (byKind.length + named.length > 0) return byKind.length > 0 ? byKind : named;
    throw new InputError(`no column is ${quote(asked)}. The columns are: ${withFigures.map(nameOf).join(", ")}.`);
  }
  const headed = withFigures.filter(({ kind }) => kind);
  const headTexts = block.heads.flatMap((row) => row.cells);
  if (
    headed.every(({ kind }) => kind === "dx") &&
    headTexts.some((text) => /exposure|exposed|population/i.test(text))
  ) {
    throw new InputError(
      "these are counts of deaths and population, not a life table. Add a column mx of their ratio.",
    );
  }
  if (headed.length > 0) return headed;
  refuseOtherContent(block, ageColumn);
  const unnamed = withFigures.filter(
    ({ index, head, labels, derived }) => index > ageColumn && !derived && (!head || Object.keys(labels).length > 0),
  );
  // Shape cannot tell m(x) from q(x), so a title that says m(x) is believed.
  const areCentral = block.titles.some((title) => kindInWords(title) === "mx" || symbolIn(title) === "m");
  if (unnamed.length > 0) return areCentral ? unnamed.map((column) => ({ ...column, kind: "mx" as const })) : unnamed;
  if (withFigures.length === 1 && selectors.get("kind")) return withFigures;
  const example = withFigures.find(({ derived }) => !derived);
  const cure = example
    ? ` If one is, name it and its kind: ${selectors.pasteable(`column=${nameOf(example)},kind=qx`)}`
    : "";
  const heads =
    withFigures
      .slice(0, 20)
      .map(({ head }) => quote(head))
      .join(", ") || "none with figures";
  throw new InputError(`no column is headed l(x), q(x), p(x), d(x) or m(x). The columns are: ${heads}.${cure}`);
}

function refuseOtherContent(block: Block, ageColumn: number): void {
  const content = otherContentIn([...block.titles, ...block.heads.flatMap((row) => row.cells)].join(" "));
  if (content) throw new InputError(`this is a table of ${content}, not of mortality.`);
  const head = block.heads.at(-1)?.cells[ageColumn] ?? "";
  if (/duration|policy|term/i.test(head))
    throw new InputError(`this table is by ${quote(head)}, not by age, so it is not a life table.`);
}

/** An unquoted "100,000" or "0,5" in a comma-separated file pushes figures past the last head. */
function refuseSpilledCells({ heads, rows }: Block, rowWord: string): void {
  if (!heads.some((row) => row.cells.some(isAgeHead))) return;
  const width = Math.max(...heads.map((row) => row.cells.length));
  const spilled = rows.find((row) => /^\d/.test(row.cells[width] ?? ""));
  if (spilled) {
    throw new InputError(
      `${rowWord} ${spilled.line}: there are more figures than column heads. If a number holds a comma or a space, put it in quotation marks.`,
    );
  }
}

function labelsOf({ titles, label }: Block, oneOfSeveral: boolean): Record<string, string> {
  const sex = sexIn(label, "within") ?? sexIn(titles.join(" ").slice(0, 200), "within");
  const year = oneOfSeveral ? label.split(/[\s,:]+/).find(isPeriod) : [label].find(isPeriod);
  return { ...(sex && { sex }), ...(year && { year }) };
}

/** Panels and pages that carry on each other's ages are one table. */
function joinPanels(tables: readonly RawTable[]): RawTable[] {
  const alike = groupBy(tables, ({ labels, columns }) =>
    JSON.stringify([labels, columns.map(({ kind, per }) => [kind, per])]),
  );
  return [...alike.values()].flatMap((pieces) => {
    const joined: (RawTable & { rows: RawRow[] })[] = [];
    for (const piece of pieces) {
      const last = joined.at(-1);
      const repeated = piece.rows.filter(({ age }) => last?.rows.some((row) => row.age === age)).length;
      if (last && repeated * 2 <= piece.rows.length && piece.rows.length <= LIMITS.oldestAge)
        last.rows.push(...piece.rows);
      else joined.push({ ...piece, rows: [...piece.rows] });
    }
    return joined;
  });
}

/** The row of ages, where a sheet has them across the top and years or functions down the side. */
function agesRunAcross(rows: readonly Row[]): Row | undefined {
  return rows.slice(0, 10).find((row, index) => {
    const ages = row.cells
      .slice(1)
      .filter(Boolean)
      .map((cell) => readAgeLabel(cell)?.age ?? Number.NaN);
    const counts =
      ages.length >= 10 && ages[0]! < LIMITS.oldestAge && ages.every((age, step) => age === ages[0]! + step);
    // Ages down the side as well would make it a select table.
    return counts && (readAgeLabel(rows[index + 1]?.cells[0])?.age ?? Infinity) > LIMITS.oldestAge;
  });
}

function transposed(rows: readonly Row[]): Row[] {
  const body = rows.filter((row) => row.cells.filter(Boolean).length > 2).slice(0, LIMITS.columns);
  return range(0, rows[0]!.cells.length - 1).map((column) => ({
    line: column + 1,
    cells: body.map((row, index) => (index === 0 && column === 0 ? "Age" : (row.cells[column] ?? ""))),
  }));
}
