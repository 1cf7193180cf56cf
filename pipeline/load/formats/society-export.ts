import type { FileSearch, FormatReader, FoundTables } from "../life-table/raw-table.js";
import { type Row, splitRows } from "../text/rows.js";
import { emptyPart, type SocietyFile, type SocietyPart, societyTables } from "./society-tables.js";

/** The CSV export of the Society of Actuaries' table library. */
export const societyCsvReader: FormatReader = {
  recognises: (file) =>
    /^[ "]*Table Name:/im.test(file.text().slice(0, 2000)) && /Row\\Column/i.test(file.text())
      ? "Society of Actuaries CSV"
      : undefined,
  read: (file, search) => findInSocietyExport(splitRows(file.text()), search, "line"),
};

/** The library also exports the same rows as a workbook. */
export function isSocietyExport(rows: readonly Row[]): boolean {
  return /^Table Name:/i.test(rows[0]?.cells[0] ?? "") && rows.some(({ cells }) => /^Row\\Column$/i.test(cells[0]!));
}

export function findInSocietyExport(rows: readonly Row[], search: FileSearch, rowWord: string): FoundTables {
  const file: SocietyFile = { name: "", contentType: "", parts: [] };
  let columnKeys: readonly string[] | undefined;
  for (const { line, cells } of rows) {
    const [first = "", ...rest] = cells;
    const key = first.toLowerCase();
    const text = rest.filter(Boolean).join(", ");
    const part = file.parts.at(-1);
    if (key.startsWith("table #")) {
      file.parts.push(emptyPart());
      columnKeys = undefined;
    } else if (!part) {
      if (key === "table name:") file.name = text;
      if (key === "content type:") file.contentType = text;
    } else if (columnKeys) part.cells.push(...cellsOfRow(cells, `${rowWord} ${line}`, columnKeys, part));
    else if (key === "table description:") part.description = text;
    else if (key === "scaling factor:") part.scalingFactor = text;
    else if (key.endsWith("->id:")) part.axes = rest.filter(Boolean);
    else if (key === "row\\column") columnKeys = rest.filter(Boolean);
  }
  return societyTables(file, search);
}

/** A row of the table itself starts with a short number. Any other is a note. */
function cellsOfRow(
  cells: readonly string[],
  place: string,
  columnKeys: readonly string[],
  { axes }: SocietyPart,
): SocietyPart["cells"] {
  const [rowKey = "", ...figures] = cells;
  if (!/\d/.test(rowKey) || rowKey.length > 8 || !figures.some(Boolean)) return [];
  return columnKeys.map((columnKey, index) => ({
    keys: axes.length > 1 ? [rowKey, columnKey] : [rowKey],
    text: figures[index] ?? "",
    place,
  }));
}
