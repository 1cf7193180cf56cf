import { withPlainDigits } from "../../words.js";
import { isFigure } from "../lexicon/figures.js";
import { findTables } from "../life-table/find-tables.js";
import { type FormatReader, type FoundTables, hasOffers, orRefusal, type RawTable } from "../life-table/raw-table.js";
import type { Row } from "../text/rows.js";
import { isWorkbook, workbookFormat } from "../text/signatures.js";
import { slug } from "../text/slug.js";
import { findInSocietyExport, isSocietyExport } from "./society-export.js";

export const workbookReader: FormatReader = {
  recognises: ({ bytes }) => (isWorkbook(bytes) ? workbookFormat(bytes) : undefined),
  async read({ bytes }, search) {
    const { readSheets } = await import("../text/workbook.js");
    const tables: RawTable[] = [];
    const emptySheets = new Map<string, FoundTables>();
    for (const { name, rows } of await readSheets(bytes)) {
      const isExplained = search.explainedSheet === undefined || slug(search.explainedSheet) === slug(name);
      const ofSheet = isExplained ? search : { ...search, explain: undefined };
      const find = isSocietyExport(rows) ? findInSocietyExport : findTables;
      const found = orRefusal(() => find(rows.map(withNarrowDigits), ofSheet, `sheet "${name}", row`, name));
      if (!hasOffers(found)) emptySheets.set(name, found);
      const before = tables.length;
      for (const table of found.tables) {
        const { labels, heads, released } = table;
        tables.push({
          ...table,
          labels: { sheet: name, ...labels },
          heads: [name, ...heads],
          released: released && {
            ...released,
            rank: before + released.rank,
            labels: { sheet: name, ...released.labels },
          },
        });
      }
    }
    const empty = [...emptySheets.values()];
    const refused = empty.find(({ isDamaged }) => isDamaged) ?? empty.find(({ refusal }) => refusal);
    return {
      tables,
      emptySheets,
      refusal: refused?.refusal,
      mayLackAges: refused?.mayLackAges,
      shortfall: empty.find((own) => own.shortfall)?.shortfall,
    };
  },
};

/** Full-width digits are read in figures and ages. Heads keep them, since released selectors are made from heads. */
function withNarrowDigits(row: Row): Row {
  const narrowed = (cell: string) => (cell >= "．" && isFigure(withPlainDigits(cell)) ? withPlainDigits(cell) : cell);
  return row.cells.some((cell) => narrowed(cell) !== cell) ? { line: row.line, cells: row.cells.map(narrowed) } : row;
}
