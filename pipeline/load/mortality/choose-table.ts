import { distinct } from "../../collections.js";
import { InputError, quote, unknownName } from "../../errors.js";
import { slug } from "../text/slug.js";
import { sexIn } from "./layout/heads.js";
import type { RawTable } from "./raw-table.js";
import { OPTION_NAMES, type Selectors } from "./selectors.js";

const MOST_LISTED = 12;

const labelKeys = (tables: readonly RawTable[]) => distinct(tables.flatMap((table) => Object.keys(table.labels)));

/** The one table that the selectors pick out. Anything else is refused with selectors that would work. */
export function chooseTable(found: readonly RawTable[], selectors: Selectors): RawTable {
  const all = withPartNumbers(found);
  const keys = labelKeys(all);
  let tables = all;
  for (const [key, wanted] of selectors.choices()) {
    if (!keys.includes(key)) throw unknownName("selector", key, [...keys, ...OPTION_NAMES]);
    const matching = tables.filter((table) => sameLabel(table.labels[key], wanted));
    if (matching.length === 0)
      throw new InputError(`no table has ${key} ${quote(wanted)}. ${offer(tables, all, selectors)}`);
    tables = matching;
  }
  if (tables.length > 1)
    throw new InputError(`there are ${tables.length} tables to choose from. ${offer(tables, all, selectors)}`);
  return tables[0]!;
}

export function sameLabel(label: string | undefined, wanted: string): boolean {
  if (label === undefined) return false;
  const sex = sexIn(wanted, "whole");
  return slug(label) === slug(wanted) || (sex !== undefined && sexIn(label, "whole") === sex);
}

/** Tables that nothing else tells apart are numbered. */
function withPartNumbers(tables: readonly RawTable[]): readonly RawTable[] {
  const keys = labelKeys(tables);
  const signatures = tables.map((table) => keys.map((key) => slug(table.labels[key] ?? "")));
  const toldApart = distinct(signatures.map(String)).length === tables.length && signatures.flat().every(Boolean);
  if (toldApart || tables.length === 1) return tables;
  return tables.map((table, index) => ({ ...table, labels: { ...table.labels, part: String(index + 1) } }));
}

function offer(tables: readonly RawTable[], all: readonly RawTable[], selectors: Selectors): string {
  const valuesOf = (key: string, among: readonly RawTable[]) =>
    distinct(among.map((table) => slug(table.labels[key] ?? "")));
  const keys = labelKeys(tables);
  const telling = keys.filter((key) => valuesOf(key, all).length > 1);
  const shownKeys = telling.length > 0 ? telling : keys;
  const shown = tables.length <= MOST_LISTED ? tables : [...tables.slice(0, 2), ...tables.slice(-2)];
  const lines = shown.map((table) => {
    const pairs = shownKeys
      .filter((key) => slug(table.labels[key] ?? ""))
      .map((key) => `${key}=${slug(table.labels[key]!)}`);
    const title = "part" in table.labels && table.title ? `   ${quote(table.title)}` : "";
    return `  ${selectors.pasteable(pairs.join(","), { keepChoices: false })}${title}`;
  });
  if (shown === tables) return `Choose one:\n${lines.join("\n")}`;
  const menus = shownKeys.map((key) => `  ${key}: ${valuesOf(key, tables).slice(0, 300).join(", ")}`);
  return `Choose by\n${menus.join("\n")}\nFor example:\n${lines.join("\n")}`;
}
