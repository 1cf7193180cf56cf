import type { FormatReader } from "../life-table/raw-table.js";
import { bookReader } from "./book.js";
import { delimitedReader } from "./delimited.js";
import { jsonReader } from "./json.js";
import { societyCsvReader } from "./society-export.js";
import { workbookReader } from "./workbook.js";
import { xtbmlReader } from "./xtbml.js";

/** Tried in order, by content. */
export const READERS: readonly FormatReader[] = [
  workbookReader,
  xtbmlReader,
  bookReader,
  jsonReader,
  societyCsvReader,
  delimitedReader,
];
