import { remembered } from "../../../collections.js";
import { gridIndex } from "../../../compute/cells.js";
import { findMeasure } from "../../../compute/measures/index.js";
import { basisOf, type Volume } from "../../../volume.js";
import type { Part, RowRef, Run } from "../layout/parts.js";
import type { TablePlan } from "../layout/plan.js";

export interface RowFigures {
  readonly ages: readonly number[];
  /** Shorter than the row of columns where a grid's triangle ends. */
  readonly values: readonly number[];
}

/** Computes a table's figures as its rows are asked for. At most one grid, or a few diagonals, are held. */
export function figureSource(volume: Volume, table: TablePlan): (part: Part, row: Required<RowRef>) => RowFigures {
  const section = volume.sections[table.section]!;
  if (section.kind === "listing") {
    const { keys, columns } = section.listing;
    return (_, { firstAge: row }) => ({
      ages: keys[row]!,
      values: table.columns.map(({ source }) => columns[source]!.values[row]!),
    });
  }
  const columns = table.columns.map(({ source, rate }) => ({
    measure: findMeasure(section.columns[source]!.measure),
    basis: basisOf(volume, section, rate),
  }));
  if (table.arrangement === "grid") {
    const { measure, basis } = columns[0]!;
    const grid = measure.evaluate(basis, "grid");
    return ({ band = [] }, { firstAge }) => {
      const indexOfAgeZero = gridIndex(basis.tables, [firstAge, 0]);
      const across = section.interchangeable && band.at(-1)! > firstAge ? band.filter((age) => age <= firstAge) : band;
      return { ages: [firstAge], values: across.map((age) => grid[indexOfAgeZero + age]!) };
    };
  }
  const diagonals = new Map<Run, Float64Array[]>();
  return (_, { run, firstAge }) => {
    if (diagonals.size > MOST_DIAGONALS_HELD) diagonals.clear();
    const youngest = run.firstAges[0]!;
    const byColumn = remembered(diagonals, run, () => {
      const ages = run.offsets.map((offset) => youngest + offset);
      return columns.map(({ measure, basis }) => measure.evaluate(basis, ages));
    });
    return {
      ages: run.offsets.map((offset) => firstAge + offset),
      values: byColumn.map((diagonal) => diagonal[firstAge - youngest]!),
    };
  };
}

const MOST_DIAGONALS_HELD = 32;
