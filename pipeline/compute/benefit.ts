import { type Basis, discountFactor } from "./basis.js";
import { type Cells, cellCount, gridFromDiagonals } from "./cells.js";
import { jointAnnuityGrid } from "./joint-annuity-grid.js";
import { type LifeTable, survivalRates } from "./life-table.js";
import { recurseBackward } from "./recursion.js";
import { type JointLives, tablesOf } from "./status.js";
import { annuityFlow, assuranceFlow, type YearlyFlow } from "./yearly-flow.js";

/** Every life contingency here is a sum of these: a yearly flow that runs while some lives all last. */
export interface Benefit extends JointLives {
  readonly flow: YearlyFlow;
}

export function annuity(status: readonly JointLives[], basis: Basis, cells: Cells): Float64Array {
  const { frequency = 1, timing = "arrear" } = basis;
  const discount = discountFactor(basis.rate);
  return valueBenefits(
    paying(status, (lives) => annuityFlow(lives, discount, frequency, timing)),
    basis,
    cells,
  );
}

export function assurance(status: readonly JointLives[], basis: Basis, cells: Cells): Float64Array {
  const discount = discountFactor(basis.rate);
  return valueBenefits(
    paying(status, (lives) => assuranceFlow(lives, discount, basis.frequency ?? 1)),
    basis,
    cells,
  );
}

export function paying(status: readonly JointLives[], flowOn: (lives: number) => YearlyFlow): Benefit[] {
  return status.map(({ lives, weight }) => ({ lives, weight, flow: flowOn(lives.length) }));
}

export function valueBenefits(benefits: readonly Benefit[], basis: Basis, cells: Cells): Float64Array {
  const [first] = benefits;
  if (cells === "grid" && benefits.length === 1 && first?.weight === 1 && first.lives.length === basis.tables.length) {
    return jointGrid(first, basis);
  }
  const total = new Float64Array(cellCount(basis.tables, cells));
  for (const benefit of benefits) {
    if (cells === "grid") addToGrid(total, basis.tables, benefit, jointGrid(benefit, basis));
    else addToDiagonal(total, benefit, basis, cells);
  }
  return withoutNegatives(total);
}

/** No benefit is worth less than nothing, but a difference of equal sums can land a last bit below 0. */
export function withoutNegatives(values: Float64Array): Float64Array {
  for (let index = 0; index < values.length; index++) if (values[index]! < 0) values[index] = 0;
  return values;
}

/** Turns each value into `constant + factor · value`, in place. */
export function rescale(values: Float64Array, factor: number, constant = 0): Float64Array {
  for (let index = 0; index < values.length; index++) values[index] = constant + factor * values[index]!;
  return values;
}

/** Joins two arrays entry by entry, into the first. */
export function combine(a: Float64Array, b: Float64Array, join: (a: number, b: number) => number): Float64Array {
  for (let index = 0; index < a.length; index++) a[index] = join(a[index]!, b[index]!);
  return a;
}

function jointGrid(benefit: Benefit, basis: Basis): Float64Array {
  const tables = tablesOf(basis.tables, benefit);
  const survival = tables.map(survivalRates);
  const discount = discountFactor(basis.rate);
  const paysOnlyIfBothSurvive = benefit.flow.every((coefficient, bits) => coefficient === (bits === 3 ? discount : 0));
  if (tables.length === 2 && paysOnlyIfBothSurvive && basis.term === undefined && !basis.defer) {
    return jointAnnuityGrid(survival[0]!, survival[1]!, discount);
  }
  return withoutNegatives(
    gridFromDiagonals(tables, (offsets) => recurseBackward(survival, offsets, benefit.flow, discount, basis)),
  );
}

function addToDiagonal(total: Float64Array, benefit: Benefit, basis: Basis, ages: readonly number[]): void {
  const survival = tablesOf(basis.tables, benefit).map(survivalRates);
  const offsets = benefit.lives.map((life) => ages[life]! - basis.tables[life]!.firstAge);
  const values = recurseBackward(survival, offsets, benefit.flow, discountFactor(basis.rate), basis);
  addRun(total, 0, total.length, benefit.weight, values, 0, 1);
}

/** Spreads a grid on some of the lives across the ages of the others. */
function addToGrid(total: Float64Array, tables: readonly LifeTable[], { lives, weight }: Benefit, part: Float64Array) {
  // Missing lives are padded in front, so that the innermost loop is always a long one.
  const padding = 3 - tables.length;
  const sizes = [...Array<number>(padding).fill(1), ...tables.map((table) => table.living.length)];
  const strides = [0, 0, 0];
  lives.reduceRight((stride, life) => {
    strides[life + padding] = stride;
    return stride * sizes[life + padding]!;
  }, 1);
  const innerSize = sizes[2]!;
  const innerStride = strides[2]!;
  let index = 0;
  for (let outer = 0; outer < sizes[0]!; outer++) {
    for (let middle = 0; middle < sizes[1]!; middle++) {
      const start = outer * strides[0]! + middle * strides[1]!;
      addRun(total, index, innerSize, weight, part, start, innerStride);
      index += innerSize;
    }
  }
}

/** Apart from its callers, so that the one loop that matters is compiled early and once. */
function addRun(
  total: Float64Array,
  at: number,
  count: number,
  weight: number,
  part: Float64Array,
  from: number,
  stride: number,
) {
  for (let step = 0; step < count; step++) total[at + step]! += weight * part[from + step * stride]!;
}
