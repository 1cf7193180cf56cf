import { isCurve, type Rate } from "./interest.js";
import type { LifeTable } from "./life-table.js";
import type { Terms } from "./terms.js";

/** All that a value depends on but the ages. */
export interface Basis extends Terms {
  /** One table for each life. */
  readonly tables: readonly LifeTable[];
  readonly rate: Rate;
}

export type LevelBasis = Basis & { readonly rate: number };

/** True when a value a year older is this year's value carried on, which the backward recursion needs. */
export function dependsOnAgeAlone(basis: Basis, tables = basis.tables): basis is LevelBasis {
  const { rate, guarantee, growth, increase } = basis;
  return !(isCurve(rate) || guarantee || growth || increase || tables.some(({ byAgeNow }) => byAgeNow));
}
