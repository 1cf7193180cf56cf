import { distinct, range, sum } from "../../collections.js";
import { InputError, messageOf, printable } from "../../errors.js";
import { isLikelyAge, namesAges, readUsualAge } from "../lexicon/ages.js";
import { findTables } from "../life-table/find-tables.js";
import type { FileSearch, FormatReader, FoundTables } from "../life-table/raw-table.js";
import { checkSize, type Row, tidy } from "../text/rows.js";

type Fields = Record<string, unknown>;

interface LabelledRows {
  readonly labels: Fields;
  readonly table?: unknown[][];
}

const MOST_WRAPPERS = 4;

/** JSON as records, one to a line or in a list; as lists of rows or of columns; as figures by age; or as JSON-stat. */
export const jsonReader: FormatReader = {
  recognises: (file) =>
    /^\s*(\{\s*["}]|\[\s*([[{\]]|([\w.+"/-]+\s*,\s*){2}))/.test(file.text().slice(0, 1000)) ? "JSON" : undefined,
  read(file, search) {
    const data = parseJson(file.text());
    const table = tableIn(data, 0);
    if (!table) {
      const cutShort = nestsDeeperThan(MOST_WRAPPERS + 1, data)
        ? ` Only the first ${MOST_WRAPPERS + 1} levels were searched.`
        : "";
      throw new InputError(
        `this JSON holds no table. Give records, as in [{"age": 60, "qx": 0.006}, …].${cutShort}`,
        "no-table-found",
      );
    }
    return findInRecords(table, search);
  },
};

export function findInRecords(table: readonly unknown[][], search: FileSearch): FoundTables {
  const rows = table.map((cells, line): Row => ({ line, cells: cells.map(scalarText) }));
  return findTables(
    rows.filter(({ cells }) => cells.some(Boolean)),
    search,
    "record",
  );
}

function parseJson(text: string): unknown {
  const isByLines = /^\s*\{.*\}[ \t]*\n\s*\{/.test(text.slice(0, 10_000));
  try {
    return JSON.parse(isByLines ? `[${text.trim().split(/\s*\n/).join(",")}]` : text);
  } catch (error) {
    throw new InputError(`the JSON is damaged (${printable(messageOf(error)).slice(0, 100)}). Download it again.`);
  }
}

const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isScalar = (value: unknown) => typeof value !== "object" || value === null;
const scalarText = (value: unknown) => (isScalar(value) ? tidy(String(value ?? "")) : "");
const isOfAges = (head: unknown) => namesAges(scalarText(head));

const nestsDeeperThan = (levels: number, data: unknown): boolean =>
  !isScalar(data) &&
  (levels === 0 || Object.values(data as Fields).some((inner) => nestsDeeperThan(levels - 1, inner)));

/** The heads, and then the rows. */
export function tableIn(data: unknown, depth: number): unknown[][] | undefined {
  if (isScalar(data) || depth > MOST_WRAPPERS) return undefined;
  if (Array.isArray(data) && data.length > 1 && data.every(Array.isArray)) return withinSizeLimits(data);
  if (Array.isArray(data) && data.length > 1 && data.every(isFields)) return fromRecords(data, depth);
  if (Array.isArray(data) && depth === 0 && data.length > 1 && data.every(isScalar))
    return withinSizeLimits([[""], ...data.map((figure) => [figure ?? "null"])]);
  const fields = data as Fields;
  if (isFields(fields.dimension) && fields.value) return fromJsonStat(fields, fields.dimension);
  if (Array.isArray(fields.columns) && Array.isArray(fields.data) && fields.data.every(Array.isArray))
    return withinSizeLimits([fields.columns, ...fields.data]);
  const entries = Object.entries(fields);
  if (isFields(data) && entries.length > 1 && entries.every(([key]) => isLikelyAge(readUsualAge(key))))
    return fromRecords(
      entries.map(([age, value]) => ({ age, ...(isFields(value) ? value : { "": value }) })),
      depth,
    );
  const byColumns = fromColumns(fields);
  if (byColumns) return byColumns;
  checkSize(entries.length, 0, 0);
  const stacked = stackTables(
    entries.map(([key, value]) => ({ labels: { [`key ${depth + 1}`]: key }, table: tableIn(value, depth + 1) })),
  );
  return stacked ?? (depth === 0 ? fromColumns(fields, 1) : undefined);
}

/** Each record is a row, unless the records have no ages and each holds a table that has. */
function fromRecords(data: readonly Fields[], depth: number): unknown[][] {
  const hasAges = Object.entries(data[0]!).some(([key, value]) => isOfAges(key) && isScalar(value));
  const held = hasAges ? undefined : stackTables(data.map((record) => heldIn(record, depth)));
  if (held?.[0]?.some(isOfAges)) return held;
  const records = data.map((record) => flattened(record));
  const heads = distinct(records.flatMap(Object.keys));
  checkSize(data.length, heads.length, data.length * heads.length);
  return [heads, ...records.map((record) => heads.map((head) => record[head]))];
}

/** Lists of one length, at least one of them not nested. */
function fromColumns(fields: Fields, fewest = 2): unknown[][] | undefined {
  const columns = Object.entries(flattened(fields)).flatMap(([head, list]) =>
    Array.isArray(list) && list.length > 1 && list.every(isScalar) ? [[head, ...list]] : [],
  );
  const hasOwnColumn = columns.some(([head]) => Array.isArray(fields[head as string]));
  const isTable =
    hasOwnColumn && columns.length >= fewest && columns.every(({ length }) => length === columns[0]!.length);
  return isTable ? withinSizeLimits(columns[0]!.map((_, row) => columns.map((column) => column[row]))) : undefined;
}

/** `{"qx": {"male": 0.01}}` has the field "qx male". */
function flattened(fields: Fields, depth = 0): Fields {
  if (depth > MOST_WRAPPERS || !Object.values(fields).some(isFields)) return fields;
  const prefixed = (key: string, inner: Fields) =>
    Object.entries(flattened(inner, depth + 1)).map(([name, value]) => [`${key} ${name}`, value]);
  return Object.fromEntries(
    Object.entries(fields).flatMap(([key, value]) => (isFields(value) ? prefixed(key, value) : [[key, value]])),
  );
}

/** The table that a record holds, labelled by the record's other fields. */
function heldIn(record: Fields, depth: number): LabelledRows {
  const labels = Object.fromEntries(Object.entries(record).filter(([, value]) => isScalar(value)));
  return { labels, table: Object.values(record).every(isScalar) ? undefined : tableIn(record, depth + 1) };
}

/** The longest table and all others of its kind, one below another, with columns for the labels that tell them apart. */
function stackTables(parts: readonly LabelledRows[]): unknown[][] | undefined {
  const found = parts.flatMap(({ labels, table }) => {
    if (!table) return [];
    const isHeaded = table[0]!.some((cell) => /\p{L}/u.test(scalarText(cell)));
    const heads = table[0]!.map((cell, column) => (isHeaded ? scalarText(cell) : column === 0 ? "age" : ""));
    return { labels, table, heads, rows: isHeaded ? table.slice(1) : table };
  });
  const [longest] = found.toSorted((a, b) => b.rows.length - a.rows.length);
  const kept = found.filter(({ heads }) => heads.some(isOfAges) || heads.join() === longest!.heads.join());
  if (kept.length < 2) return longest?.table;
  const keys = distinct(kept.flatMap(({ labels }) => Object.keys(labels)));
  const first = kept[0]!.heads;
  const all = [...first, ...distinct(kept.flatMap(({ heads }) => heads)).filter((head) => !first.includes(head))];
  const count = sum(kept.map(({ rows }) => rows.length));
  checkSize(count, keys.length + all.length, count * (keys.length + all.length));
  const body = kept.flatMap(({ labels, heads, rows }) => {
    const columns = all.map((head, column) => (heads[column] === head ? column : heads.indexOf(head)));
    return rows.map((row) => [...keys.map((key) => labels[key] ?? "none"), ...columns.map((column) => row[column])]);
  });
  return [[...keys, ...all], ...body];
}

function withinSizeLimits(rows: unknown[][]): unknown[][] {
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
