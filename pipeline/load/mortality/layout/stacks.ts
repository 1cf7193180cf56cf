import { distinct, groupBy } from "../../../collections.js";
import type { Row } from "../../text/rows.js";
import { slug } from "../../text/slug.js";
import { OPTION_NAMES } from "../selectors.js";
import type { SheetColumn } from "./columns.js";

export interface Stack {
  readonly labels: Record<string, string>;
  readonly rows: readonly Row[];
}

const USUAL_NAMES: readonly (readonly [RegExp, string])[] = [
  [/^(sex|gender|geschlecht|sexe|sexo)$/, "sex"],
  [/^(year|jahr|année|año)$/, "year"],
];

/** Separates tables that are stacked in one block, by the columns that tell them apart, such as year and sex. */
export function splitStacks(rows: readonly Row[], ageColumn: number, others: readonly SheetColumn[]): Stack[] {
  const byAge = groupBy(rows, (row) => row.cells[ageColumn]);
  const mostRepeats = Math.max(...[...byAge.values()].map((sameAge) => sameAge.length));
  const keys = others.flatMap((column) => {
    const values = filledDown(rows, column.index);
    const count = distinct(values).length;
    const name = keyName(column);
    const tellsApart = count > 1 && count <= mostRepeats && (name === "year" || name === "sex" || spansAges(values));
    return tellsApart || (count === 1 && column.head && values[0]) ? [{ name, values }] : [];
  });
  const stacks = groupBy(rows.keys(), (index) => keys.map(({ values }) => slug(values[index]!)).join());
  return [...stacks.values()].map((indexes) => ({
    labels: Object.fromEntries(keys.map(({ name, values }) => [name, values[indexes[0]!]!])),
    rows: indexes.map((index) => rows[index]!),
  }));

  // A flag on a few rows is not a key: each of a key's values covers a good part of life.
  function spansAges(values: readonly string[]): boolean {
    const groups = groupBy(rows.keys(), (index) => values[index]);
    return [...groups.values()].every(
      (indexes) => distinct(indexes.map((index) => rows[index]!.cells[ageColumn])).length * 3 >= byAge.size,
    );
  }
}

function keyName({ head, index }: SheetColumn): string {
  const name = slug(head) || `column-${index + 1}`;
  if (OPTION_NAMES.includes(name)) return `${name}-column`;
  return USUAL_NAMES.find(([pattern]) => pattern.test(name))?.[1] ?? name;
}

/** A merged cell names its group on the first row only. */
function filledDown(rows: readonly Row[], column: number): string[] {
  let last = "";
  return rows.map((row) => {
    last = row.cells[column] || last;
    return last;
  });
}
