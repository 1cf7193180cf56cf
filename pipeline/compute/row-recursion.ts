// The backward recursion for a whole grid, a row at a time. It gives the same bits as recursion.ts gives along a
// diagonal, and is faster because no entry waits for its neighbour.

import { LIMITS } from "../limits.js";
import { type LifeTable, survivalRates } from "./life-table.js";
import { power } from "./power.js";
import { plainWorkspace, vectorWorkspace, type Workspace } from "./row-kernel.js";
import type { Terms } from "./terms.js";
import type { YearlyFlow } from "./yearly-flow.js";

const ROW = LIMITS.oldestAge + 2;
/** A grid of two lives, and a row of zeros after it. */
const PLANE = ROW * ROW;
// The places in the workspace.
const BY_AGE = 0;
const FIRST = ROW;
const SECOND = FIRST + PLANE;

let opened: Workspace | undefined;

/** Not until it is needed, since one value needs none. */
function workspace(): Workspace {
  opened ??= vectorWorkspace(SECOND + PLANE) ?? plainWorkspace(SECOND + PLANE);
  return opened;
}

/** A grid on two lives, where it is worked. The next one worked in the same place overwrites it. */
export class Plane {
  static readonly first = new Plane(FIRST);
  static readonly second = new Plane(SECOND);

  private height = 0;
  private width = 0;
  private signs = 0;

  private constructor(private readonly start: number) {}

  get values(): Float64Array {
    return workspace().numbers.subarray(this.start, this.start + this.height * this.width);
  }

  /** False spares a pass to look. */
  get mayBeNegative(): boolean {
    return this.signs !== 0;
  }

  /** A term needs `maySubtract`. */
  recurse(
    tables: readonly LifeTable[],
    flow: YearlyFlow,
    discount: number,
    { term = Infinity, defer = 0 }: Terms,
  ): this {
    const xs = survivalRates(tables[0]!);
    const ys = survivalRates(tables[1]!);
    const shortest = Math.min(xs.length, ys.length);
    this.height = xs.length;
    this.width = ys.length;
    this.signs = 0;
    if (term === 0 || defer >= shortest) {
      this.values.fill(0);
      return this;
    }
    this.forLife(xs, ys, flow, discount);
    if (term < shortest) this.addDeferred(tables, term, -power(discount, term), true);
    if (defer > 0) this.addDeferred(tables, defer, power(discount, defer), false);
    return this;
  }

  /** Turns each value into `xs[x] + ys[y] + weight · value`, or 0 if that is less. */
  addSingleLives(xs: Float64Array, ys: Float64Array, weight: number): void {
    const { numbers, addRow } = workspace();
    const { start, height, width } = this;
    numbers.set(ys, BY_AGE);
    for (let x = 0, row = start; x < height; x++, row += width) addRow(row, width, xs[x]!, weight);
    this.signs = 0;
  }

  divideBy(divisors: Plane): this {
    workspace().divideRow(this.start, this.height * this.width, divisors.start);
    return this;
  }

  private forLife(xs: Float64Array, ys: Float64Array, flow: YearlyFlow, discount: number): void {
    const { numbers, stepRow } = workspace();
    const { start, height, width } = this;
    numbers.fill(0, start + height * width, start + (height + 1) * width).set(ys, BY_AGE);
    for (let x = height - 1; x >= 0; x--) {
      const px = xs[x]!;
      const constant = flow[0]! + flow[1]! * px;
      const slope = flow[2]! + flow[3]! * px;
      const row = start + x * width;
      stepRow(row, width - 1, constant, slope, discount * px, row + width + 1);
      numbers[row + width - 1] = constant;
      // A year's flow lies between these, since a chance is from 0 to 1.
      if (constant < 0 || constant + slope < 0) this.signs = 1;
    }
  }

  /** Adds a multiple of each value deferred, to the value itself or to nothing. */
  private addDeferred(tables: readonly LifeTable[], years: number, scale: number, keepsOwn: boolean): void {
    const { numbers, fillRow } = workspace();
    const { start, height, width } = this;
    const xs = survivalRates(tables[0]!, years);
    numbers.set(survivalRates(tables[1]!, years), BY_AGE);
    for (let x = 0; x < height; x++) {
      const row = start + x * width;
      const later = row + years * (width + 1);
      const count = x + years < height ? width - years : 0;
      this.signs |= fillRow(row, count, keepsOwn ? 1 : 0, keepsOwn ? row : BY_AGE, scale * xs[x]!, later);
      if (!keepsOwn) numbers.fill(0, row + count, row + width);
    }
  }
}

/** For the whole of life. Each age of x is a plane, worked from the plane a year older. It overwrites both planes. */
export function recurseThreeLives(tables: readonly LifeTable[], flow: YearlyFlow, discount: number): Float64Array {
  const { numbers, stepRow } = workspace();
  const [xs, ys, zs] = tables.map((table) => survivalRates(table)) as [Float64Array, Float64Array, Float64Array];
  const [width, size] = [zs.length, ys.length * zs.length];
  const grid = takeSpare(xs.length * size) ?? new Float64Array(xs.length * size);
  numbers.fill(0, FIRST).set(zs, BY_AGE);
  for (let x = xs.length - 1; x >= 0; x--) {
    const px = xs[x]!;
    const plane = x % 2 === 0 ? FIRST : SECOND;
    const older = FIRST + SECOND - plane;
    for (let y = 0; y < ys.length; y++) {
      const py = ys[y]!;
      const withoutZ = flow[0]! + flow[1]! * px + (flow[2]! + flow[3]! * px) * py;
      const withZ = flow[4]! + flow[5]! * px + (flow[6]! + flow[7]! * px) * py;
      const row = plane + y * width;
      stepRow(row, width - 1, withoutZ, withZ, discount * px * py, older + (y + 1) * width + 1);
      numbers[row + width - 1] = withoutZ;
    }
    grid.set(numbers.subarray(plane, plane + size), x * size);
  }
  return grid;
}

let spare: Float64Array | undefined;

/** Gives up an array that nothing else holds. Fresh memory takes longer to touch than a grid takes to compute. */
export function recycle(values: Float64Array): void {
  spare = values;
}

function takeSpare(length: number): Float64Array | undefined {
  const taken = spare?.length === length ? spare : undefined;
  if (taken) spare = undefined;
  return taken;
}

/** The values of a plane, for the caller to keep. */
export function copyOf({ values }: Plane): Float64Array {
  const copy = takeSpare(values.length);
  copy?.set(values);
  // Unlike `slice`, the constructor does not first fill the new array with zeros.
  return copy ?? new Float64Array(values);
}
