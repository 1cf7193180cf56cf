import { countOf } from "../../collections.js";
import { InputError } from "../../errors.js";
import { findTables } from "../life-table/find-tables.js";
import { type FormatReader, orRefusal } from "../life-table/raw-table.js";
import { withDigitGroupsJoined } from "../text/digit-groups.js";
import { lazyRows, type Row } from "../text/rows.js";
import { orAsBook } from "./book.js";

/** CSV, TSV and space-aligned text, in whatever layout. It takes any file that no other reader claims. */
export const delimitedReader: FormatReader = {
  recognises: () => "text",
  read(file, search) {
    if (/^version \S+git-lfs/.test(file.text().slice(0, 100)))
      throw new InputError("this is a Git LFS pointer, and not the file. Download the file itself.", "no-table-found");
    const found = orRefusal(() => findTables(rowsOf(withDigitGroupsJoined(file.text())), search, "line"));
    return search.content === "mortality" ? orAsBook(found, file, search) : found;
  },
};

const rowsOf = (text: string) => withEurostatKeysApart(withRowNamesHeaded(withoutPadding(lazyRows(text), text), text));

/** Tabs may be doubled to line columns up. They were, if rows overrun the heads and yet have a cell for each head. */
function withoutPadding(rows: Row[], text: string): Row[] {
  if (!text.includes("\t\t")) return rows;
  const heads = rows[0]?.cells.filter(Boolean) ?? [];
  const overruns = ({ cells }: Row) => cells.findLastIndex(Boolean) >= rows[0]!.cells.length;
  const isPadded = rows.every(({ cells }) => countOf(cells, Boolean) === heads.length) && rows.some(overruns);
  return isPadded ? rows.map(({ line, cells }) => ({ line, cells: cells.filter(Boolean) })) : rows;
}

/** R's write.table quotes the heads and each row's name, and gives those names no head. */
function withRowNamesHeaded(rows: Row[], text: string): Row[] {
  const [heads, ...body] = rows.slice(0, 4);
  const isShort =
    body.length > 0 && heads!.cells.length > 1 && body.every(({ cells }) => cells.length === heads!.cells.length + 1);
  if (isShort && /^".*"\n"[^"]*"[,;\t ]/.test(text.slice(0, 100_000)))
    rows[0] = { line: heads!.line, cells: ["", ...heads!.cells] };
  return rows;
}

/** Eurostat's TSV joins each row's labels by commas, under "sex,age,geo\TIME_PERIOD", and flags figures with letters. */
function withEurostatKeysApart(rows: Row[]): Row[] {
  if (!/^\w+(,\w+)+\\\w+$/.test(rows[0]?.cells[0] ?? "")) return rows;
  return rows.map((row) => ({
    line: row.line,
    get cells() {
      const [keys = "", ...figures] = row.cells;
      return [...keys.replace(/\\.*/, "").split(","), ...figures.map((figure) => figure.replace(/ [a-z]+$/, ""))];
    },
  }));
}
