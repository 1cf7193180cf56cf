import { deMoivreTable, makehamTable } from "../../compute/laws.js";
import type { LifeTable } from "../../compute/life-table.js";
import { formatPlain } from "../../compute/rounding.js";
import { InputError, unknownName } from "../../errors.js";
import { OPTION_NAMES, type Selectors } from "./selectors.js";

interface Law {
  readonly title: string;
  readonly example: string;
  /** Undefined marks a parameter that must be given. */
  readonly defaults: Readonly<Record<string, number | undefined>>;
  /** False when the law never brings everyone to an end. */
  readonly ends: boolean;
  table(parameter: (name: string) => number): LifeTable;
}

const makeham: Law = {
  title: "Makeham’s law",
  example: "a=0.00022,b=2.7e-6,c=1.124",
  defaults: { a: undefined, b: undefined, c: undefined, from: 0, to: 130 },
  ends: false,
  table: (parameter) =>
    makehamTable({ a: parameter("a"), b: parameter("b"), c: parameter("c") }, parameter("from"), parameter("to")),
};

export const LAWS: ReadonlyMap<string, Law> = new Map([
  ["makeham", makeham],
  [
    "gompertz",
    {
      ...makeham,
      title: "Gompertz’s law",
      example: "b=0.0003,c=1.07",
      defaults: { b: undefined, c: undefined, from: 0, to: 130 },
    },
  ],
  [
    "de-moivre",
    {
      title: "de Moivre’s law",
      example: "limit=100",
      defaults: { limit: 86, from: 0 },
      ends: true,
      table: (parameter) => deMoivreTable(parameter("limit"), parameter("from")),
    },
  ],
]);

export function tableFromLaw(law: Law, selectors: Selectors) {
  const names = Object.keys(law.defaults);
  const unknown = selectors.choices().find(([key]) => !names.includes(key));
  if (unknown) throw unknownName("parameter", unknown[0], [...names, ...OPTION_NAMES]);
  const parameter = (name: string) => {
    const value = names.includes(name) ? (selectors.number(name) ?? law.defaults[name]) : 0;
    if (value === undefined)
      throw new InputError(`${law.title} needs ${name}, as in ${selectors.pasteable(law.example)}`);
    return value;
  };
  const { firstAge, living } = law.table(parameter);
  const settings = names.map((name) => `${name} = ${formatPlain(parameter(name))}`).join(", ");
  return {
    title: law.title,
    source: `Computed from ${law.title}, with ${settings}.`,
    firstAge,
    living: [...living, ...(law.ends ? [0] : [])],
  };
}
