import { splitRows } from "../../text/rows.js";
import { findTables } from "../layout/find-tables.js";
import type { Reader } from "../raw-table.js";

/** CSV, TSV and space-aligned text, in whatever layout. It takes any file that no other reader claims. */
export const delimitedReader: Reader = {
  format: "text",
  recognises: () => true,
  read: (file, selectors) => findTables(splitRows(file.text()), selectors, "line"),
};
