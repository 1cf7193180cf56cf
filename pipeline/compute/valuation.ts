import { type Basis, statedTerms, type Terms } from "./basis.js";
import { gridIndex } from "./cells.js";
import { checkAge, checkFinite, checkTable, checkTableCount, checkUse } from "./checks.js";
import { type LifeTable, tablesForLives } from "./life-table.js";
import type { Measure } from "./measure.js";
import { findMeasure } from "./measures/index.js";

export interface Valuation extends Terms {
  /** One table for all the lives, or one for each. */
  readonly table: LifeTable | readonly LifeTable[];
  /** Effective annual interest, in per cent. Expectations and probabilities need none. */
  readonly rate?: number;
}

export interface ValueRequest extends Valuation {
  readonly ages: readonly number[];
}

export interface GridRequest extends Valuation {
  /** By default, as many as there are tables, or the fewest that the measure takes. */
  readonly lives?: number;
}

export interface Grid {
  /** The table of each life, which gives the ages along its axis. */
  readonly tables: readonly LifeTable[];
  /** Every combination of ages, with x varying slowest. */
  readonly values: Float64Array;
  at(...ages: number[]): number;
}

/** One figure, at full precision. */
export function value(measureName: string, request: ValueRequest): number {
  const measure = findMeasure(measureName);
  const basis = checkedBasis(measure, request, request.ages.length);
  checkAges(basis.tables, request.ages);
  return checkFinite(measure.evaluate(basis, request.ages)[0]!);
}

/** The figure for every combination of ages, at one rate. */
export function grid(measureName: string, request: GridRequest): Grid {
  const measure = findMeasure(measureName);
  const basis = checkedBasis(measure, request, request.lives ?? defaultLives(measure, [request.table].flat().length));
  const values = measure.evaluate(basis, "grid");
  return {
    tables: basis.tables,
    values,
    at(...ages) {
      checkAges(basis.tables, ages);
      return checkFinite(values[gridIndex(basis.tables, ages)]!);
    },
  };
}

export function defaultLives(measure: Measure, tables: number): number {
  return measure.lifeCounts.includes(tables) ? tables : measure.lifeCounts[0]!;
}

function checkedBasis(measure: Measure, request: Valuation, lives: number): Basis {
  const tables = [request.table].flat();
  checkUse(measure, lives, request.rate, request);
  checkTableCount(tables.length, lives);
  for (const table of tables) checkTable(table);
  return { ...statedTerms(request), tables: tablesForLives(tables, lives), rate: measure.usesRate ? request.rate! : 0 };
}

function checkAges(tables: readonly LifeTable[], ages: readonly number[]): void {
  for (const [life, table] of tables.entries()) checkAge(table, ages[life]!);
}
