import { type Basis, dependsOnAgeAlone } from "./basis.js";
import { type Cells, cellCount, gridFromDiagonals } from "./cells.js";
import { birthdayCuts, forwardDiagonal, forwardGrid, type Payments } from "./forward-sum.js";
import { discountFactor } from "./interest.js";
import type { LifeTable } from "./life-table.js";
import { maySubtract, recurseBackward, recurseByRows } from "./recursion.js";
import { type JointLives, tablesOf } from "./status.js";
import { annuityPayout, assurancePayout, type Payout, wholeYear } from "./yearly-flow.js";

/** Every life contingency here is a sum of these: payments that run while some lives all last. */
export type Benefit = JointLives & Payments;

export function annuity(status: readonly JointLives[], basis: Basis, cells: Cells): Float64Array {
  const guaranteed = basis.guarantee ? annuityPayout(0, { ...basis, approximation: "exact" }) : undefined;
  const benefits = paying(status, (lives) => annuityPayout(lives, basis));
  return valueBenefits(
    benefits.map((benefit) => ({ ...benefit, guaranteed })),
    basis,
    cells,
  );
}

export function assurance(status: readonly JointLives[], basis: Basis, cells: Cells): Float64Array {
  return valueBenefits(
    paying(status, (lives) => assurancePayout(lives, basis)),
    basis,
    cells,
  );
}

/** 1 if the status outlasts the deferment and the term. */
export function endowment(status: readonly JointLives[], basis: Basis, cells: Cells): Float64Array {
  const { tables, rate, term = 0, defer = 0 } = basis;
  return annuity(status, { tables, rate, defer: defer + term, term: 1, timing: "advance" }, cells);
}

export function paying(status: readonly JointLives[], payoutOn: (lives: number) => Payout): Benefit[] {
  return status.map(({ lives, weight }) => ({ lives, weight, payout: payoutOn(lives.length) }));
}

export function valueBenefits(benefits: readonly Benefit[], basis: Basis, cells: Cells): Float64Array {
  if (cells === "grid") return gridOf(benefits, basis);
  const total = new Float64Array(cellCount(basis.tables, cells));
  for (const benefit of benefits)
    addRun(total, 0, total.length, benefit.weight, jointDiagonal(benefit, basis, cells, total.length), 0, 1);
  return withoutNegatives(total);
}

function gridOf(benefits: readonly Benefit[], basis: Basis): Float64Array {
  const { tables } = basis;
  const last = benefits.at(-1)!;
  if (tables.length === 2 && last.lives.length === 2) {
    // The single lives are added within the joint grid, in one pass.
    const [xs, ys] = tables.map(({ living }) => new Float64Array(living.length)) as [Float64Array, Float64Array];
    for (const benefit of benefits.slice(0, -1)) {
      const own = benefit.lives[0] === 0 ? xs : ys;
      addRun(own, 0, own.length, benefit.weight, jointGrid(benefit, basis), 0, 1);
    }
    const grid = jointGrid(last, basis);
    addSingleLives(grid, last.weight, xs, ys);
    return grid;
  }
  const total = new Float64Array(cellCount(tables, "grid"));
  for (const benefit of benefits) addToGrid(total, tables, benefit, jointGrid(benefit, basis));
  return withoutNegatives(total);
}

function addSingleLives(grid: Float64Array, weight: number, xs: Float64Array, ys: Float64Array): void {
  const width = ys.length | 0;
  for (let x = 0, index = 0; x < xs.length; x++) {
    const own = xs[x]!;
    for (let y = 0; y < width; y++, index++) {
      const value = own + ys[y]! + weight * grid[index]!;
      grid[index] = value;
      if (value < 0) grid[index] = 0;
    }
  }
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

function jointGrid(benefit: Benefit, whole: Basis): Float64Array {
  const basis = { ...whole, tables: tablesOf(whole.tables, benefit) };
  if (!dependsOnAgeAlone(basis)) return forwardGrid(benefit, basis);
  const discount = discountFactor(basis.rate);
  const flow = benefit.payout(wholeYear(discount));
  if (basis.tables.length === 2 && (basis.term === undefined || maySubtract(discount)))
    return recurseByRows(basis.tables, flow, discount, basis);
  return gridFromDiagonals(basis.tables, (offsets) => recurseBackward(basis.tables, offsets, flow, discount, basis));
}

function jointDiagonal(benefit: Benefit, whole: Basis, allAges: readonly number[], count: number): Float64Array {
  const basis = { ...whole, tables: tablesOf(whole.tables, benefit) };
  const ages = benefit.lives.map((life) => allAges[life]!);
  if (!dependsOnAgeAlone(basis) || !allAges.every(Number.isInteger))
    return forwardDiagonal(benefit, basis, ages, count, birthdayCuts(allAges));
  const offsets = ages.map((age, life) => age - basis.tables[life]!.firstAge);
  const discount = discountFactor(basis.rate);
  return recurseBackward(basis.tables, offsets, benefit.payout(wholeYear(discount)), discount, basis);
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
