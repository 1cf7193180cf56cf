import { LIMITS } from "../limits.js";
import type { Terms } from "./terms.js";
import type { YearlyFlow } from "./yearly-flow.js";

// Scratch space, shared because a three-life grid has tens of thousands of short diagonals.
const scratch = () => new Float64Array(LIMITS.oldestAge + 3);
const flows = scratch();
const carries = scratch();
const values = scratch();
const unusedValues = scratch();
const discounts = scratch();
const headValues = scratch();
const headDiscounts = scratch();
const ABSENT_LIFE = scratch().fill(1);

/**
 * Simpson's backward recursion on joint lives, along one diagonal: entry k of the result is the value when each life
 * is k years older than at `offsets`, until the first table ends. The result is overwritten by the next call.
 */
export function recurseBackward(
  survival: readonly Float64Array[],
  offsets: readonly number[],
  flow: YearlyFlow,
  discount: number,
  { term = Infinity, defer = 0 }: Terms,
): Float64Array {
  const length = fillYears(survival, offsets, flow, discount);
  if (term === 0 || defer >= length) return values.fill(0, 0, length);
  if (term < length) sumWindows(length, term, values);
  else
    for (let year = length - 1, value = 0; year >= 0; year--)
      values[year] = value = flows[year]! + carries[year]! * value;
  if (defer > 0) {
    sumWindows(length, defer, unusedValues);
    for (let year = 0; year < length; year++) {
      values[year] = year + defer < length ? discounts[year]! * values[year + defer]! : 0;
    }
  }
  return values;
}

function fillYears(survival: readonly Float64Array[], offsets: readonly number[], flow: YearlyFlow, discount: number) {
  const xs = survival[0]!;
  const ys = survival[1] ?? ABSENT_LIFE;
  const zs = survival[2] ?? ABSENT_LIFE;
  const x = offsets[0]!;
  const y = offsets[1] ?? 0;
  const z = offsets[2] ?? 0;
  const length = Math.min(xs.length - x, ys.length - y, zs.length - z);
  for (let year = 0; year < length; year++) {
    const px = xs[x + year]!;
    const py = ys[y + year]!;
    const pz = zs[z + year]!;
    const pxy = px * py;
    const withoutZ = flow[0]! + (flow[1]! * px + flow[2]! * py) + flow[3]! * pxy;
    const withZ = flow[4]! + (flow[5]! * px + flow[6]! * py) + flow[7]! * pxy;
    flows[year] = withoutZ + withZ * pz;
    carries[year] = discount * pxy * pz;
  }
  return length;
}

/**
 * The value of the next `width` years from every year, with the discount across them left in `discounts`.
 * Each window is the tail of one block of years and the head of the next. That is linear like "whole life less
 * deferred", but subtracts nothing, so it keeps its digits at negative rates.
 */
function sumWindows(length: number, width: number, sums: Float64Array): void {
  headValues[0] = 0;
  headDiscounts[0] = 1;
  for (let end = length; end > 0; end -= width) {
    for (let step = 0; step < width; step++) {
      const alive = end + step < length;
      headValues[step + 1] = headValues[step]! + (alive ? headDiscounts[step]! * flows[end + step]! : 0);
      headDiscounts[step + 1] = alive ? headDiscounts[step]! * carries[end + step]! : 0;
    }
    let tailValue = 0;
    let tailDiscount = 1;
    for (let year = end - 1; year >= Math.max(0, end - width); year--) {
      tailValue = flows[year]! + carries[year]! * tailValue;
      tailDiscount *= carries[year]!;
      sums[year] = tailValue + tailDiscount * headValues[year + width - end]!;
      discounts[year] = tailDiscount * headDiscounts[year + width - end]!;
    }
  }
}

/**
 * The commonest grid, a(x,y) = v·p(x)·p(y)·(1 + a(x+1,y+1)), a row at a time.
 * It gives the same bits as the general recursion, and is faster because no entry waits for its neighbour.
 */
export function jointAnnuityGrid(survivalX: Float64Array, survivalY: Float64Array, discount: number): Float64Array {
  const width = survivalY.length;
  const grid = new Float64Array(survivalX.length * width);
  // The last row and the last column stay 0.
  for (let x = survivalX.length - 2; x >= 0; x--) {
    const px = survivalX[x]!;
    const row = x * width;
    const older = row + width + 1;
    for (let y = 0; y < width - 1; y++) {
      const carry = discount * (px * survivalY[y]!);
      grid[row + y] = carry + carry * grid[older + y]!;
    }
  }
  return grid;
}
