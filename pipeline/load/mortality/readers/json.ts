import { distinct, range } from "../../../collections.js";
import { InputError, messageOf, printable } from "../../../errors.js";
import { checkSize, type Row, tidy } from "../../text/rows.js";
import { findTables } from "../layout/find-tables.js";
import type { Reader } from "../raw-table.js";

type Fields = Record<string, unknown>;

const MOST_WRAPPERS = 4;

/** JSON as records, one to a line or in a list; as lists of rows or of columns; as figures by age; or as JSON-stat. */
export const jsonReader: Reader = {
  recognises: (file) => (/^\s*(\{\s*["}]|\[\s*[[{\]])/.test(file.text().slice(0, 1000)) ? "JSON" : undefined),
  read(file, search) {
    const table = tableIn(parse(file.text()), 0);
    if (!table) throw new InputError('this JSON holds no table. Give records, as in [{"age": 60, "qx": 0.006}, …].');
    const rows = table.map((cells, line): Row => ({ line, cells: cells.map(cellText) }));
    return findTables(
      rows.filter(({ cells }) => cells.some(Boolean)),
      search,
      "record",
    );
  },
};

function parse(text: string): unknown {
  const isByLines = /^\s*\{.*\}[ \t]*\n\s*\{/.test(text.slice(0, 10_000));
  try {
    return JSON.parse(isByLines ? `[${text.trim().split(/\s*\n/).join(",")}]` : text);
  } catch (error) {
    throw new InputError(`the JSON is damaged (${printable(messageOf(error)).slice(0, 100)}). Download it again.`);
  }
}

const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isPlain = (value: unknown) => typeof value !== "object" || value === null;
const cellText = (value: unknown) => (isPlain(value) ? tidy(String(value ?? "")) : "");

/** The heads, and then the rows. */
function tableIn(data: unknown, depth: number): unknown[][] | undefined {
  if (Array.isArray(data) && data.length > 1 && data.every(Array.isArray)) return checked(data);
  if (Array.isArray(data) && data.length > 1 && data.every(isFields)) {
    const heads = distinct(data.flatMap(Object.keys));
    checkSize(data.length, heads.length, data.length * heads.length);
    return [heads, ...data.map((record) => heads.map((head) => record[head]))];
  }
  if (isPlain(data) || depth > MOST_WRAPPERS) return undefined;
  const fields = data as Fields;
  if (isFields(fields.dimension) && fields.value) return fromJsonStat(fields, fields.dimension);
  if (Array.isArray(fields.columns) && Array.isArray(fields.data) && fields.data.every(Array.isArray))
    return checked([fields.columns, ...fields.data]);
  const entries = Object.entries(fields);
  if (isFields(data) && entries.length > 1 && entries.every(([key]) => /^\d{1,3}\+?$/.test(key))) {
    const records = entries.map(([age, value]) => ({ age, ...(isFields(value) ? value : { "": value }) }));
    return tableIn(records, depth);
  }
  const columns = entries.flatMap(([head, list]) =>
    Array.isArray(list) && list.length > 1 && list.every(isPlain) ? [[head, ...list]] : [],
  );
  if (columns.length > 1 && columns.every(({ length }) => length === columns[0]!.length))
    return checked(columns[0]!.map((_, row) => columns.map((column) => column[row])));
  const inner = entries.slice(0, 100).map(([, value]) => tableIn(value, depth + 1) ?? []);
  return inner.sort((a, b) => b.length - a.length).find(({ length }) => length > 0);
}

function checked(rows: unknown[][]): unknown[][] {
  checkSize(
    rows.length,
    rows.reduce((most, { length }) => Math.max(most, length), 0),
    0,
  );
  return rows;
}

/** JSON-stat lists one figure for every combination of its dimensions, the last varying fastest. */
function fromJsonStat(dataset: Fields, dimensions: Fields): unknown[][] | undefined {
  const names = dataset.id ?? dimensions.id;
  if (!Array.isArray(names) || names.length > 20) return undefined;
  const categories = names.map((name) => {
    const { index, label } = ((dimensions[name] as Fields | undefined)?.category ?? {}) as {
      index?: unknown;
      label?: Fields;
    };
    const positions = isFields(index)
      ? Object.keys(index).sort((a, b) => Number(index[a]) - Number(index[b]))
      : Object.keys(label ?? {});
    return (Array.isArray(index) ? index : positions).map((code) => label?.[code] ?? code);
  });
  const count = categories.reduce((product, { length }) => product * length, 1);
  checkSize(count, 0, count * names.length);
  const strides = categories.map((_, at) =>
    categories.slice(at + 1).reduce((product, { length }) => product * length, 1),
  );
  const rows = range(0, count - 1).map((cell) => [
    ...categories.map((labels, at) => labels[Math.floor(cell / strides[at]!) % labels.length]),
    (dataset.value as Fields)[cell],
  ]);
  return [[...names, "value"], ...rows.filter((row) => (row.at(-1) ?? undefined) !== undefined)];
}
