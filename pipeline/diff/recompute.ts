import type { Basis } from "../compute/basis.js";
import { cellCount, gridIndex } from "../compute/cells.js";
import { hasAge } from "../compute/checks.js";
import { type LifeTable, tablesForLives } from "../compute/life-table.js";
import type { Measure } from "../compute/measure.js";
import { findMeasure } from "../compute/measures/index.js";
import { evaluate } from "../compute/valuation.js";
import type { Series } from "../original.js";

/** The exact values of a series, on its printed scale. */
export interface Recomputation {
  readonly series: Series;
  readonly measure: Measure;
  readonly basis: Basis;
  /** NaN for an age outside the table. */
  at(ages: readonly number[]): number;
}

const CELLS_AS_COSTLY_AS_ONE_VALUE = 100;

export function recompute(series: Series, allTables: readonly LifeTable[], figures = 0): Recomputation {
  const measure = findMeasure(series.measure);
  const tables = tablesForLives(allTables, series.lives);
  const basis = { ...series.terms, tables, rate: series.rate ?? 0 };
  const grid =
    figures * CELLS_AS_COSTLY_AS_ONE_VALUE > cellCount(tables, "grid")
      ? evaluate(measure.name, basis, "grid")
      : undefined;
  const at = (ages: readonly number[]) => {
    if (!tables.every((table, life) => hasAge(table, ages[life]!))) return Number.NaN;
    return series.per * (grid ? grid[gridIndex(tables, ages)]! : evaluate(measure.name, basis, ages)[0]!);
  };
  return { series, measure, basis, at };
}
