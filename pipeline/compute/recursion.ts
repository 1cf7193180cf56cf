import { LIMITS } from "../limits.js";
import { type LifeTable, survivalRates } from "./life-table.js";
import { power } from "./power.js";
import type { Terms } from "./terms.js";
import type { YearlyFlow } from "./yearly-flow.js";

// Scratch space, shared because a three-life grid has tens of thousands of short diagonals.
const scratch = () => new Float64Array(LIMITS.oldestAge + 3);
const flows = scratch();
const carries = scratch();
const values = scratch();
const headValues = scratch();
const headDiscounts = scratch();
const ABSENT_LIFE = scratch().fill(1);

/**
 * Simpson's backward recursion on joint lives, along one diagonal: entry k of the result is the value when each life
 * is k years older than at `offsets`, until the first table ends. The result is overwritten by the next call.
 */
export function recurseBackward(
  tables: readonly LifeTable[],
  offsets: readonly number[],
  flow: YearlyFlow,
  discount: number,
  { term = Infinity, defer = 0 }: Terms,
): Float64Array {
  const length = fillYears(tables, offsets, flow, discount);
  if (term === 0 || defer >= length) return values.fill(0, 0, length);
  if (term < length && !maySubtract(discount)) sumWindows(length, term);
  else {
    for (let year = length - 1, value = 0; year >= 0; year--)
      values[year] = value = flows[year]! + carries[year]! * value;
    if (term < length) addDeferred(tables, offsets, length, term, discount, LESS_DEFERRED);
  }
  if (defer > 0) addDeferred(tables, offsets, length, defer, discount, ONLY_DEFERRED);
  return values;
}

/** Whole life less deferred loses digits unless the distant years are discounted: at a steeply negative rate, all. */
export const maySubtract = (discount: number) => discount < 1;

/** How much is kept of a value itself, and how much is added of the same deferred. */
interface Mixture {
  readonly own: number;
  readonly deferred: number;
}

const LESS_DEFERRED: Mixture = { own: 1, deferred: -1 };
const ONLY_DEFERRED: Mixture = { own: 0, deferred: 1 };

function addDeferred(
  tables: readonly LifeTable[],
  offsets: readonly number[],
  length: number,
  years: number,
  discount: number,
  { own, deferred }: Mixture,
): void {
  const [xs, ys = ABSENT_LIFE, zs = ABSENT_LIFE] = tables.map((table) => survivalRates(table, years));
  const [x = 0, y = 0, z = 0] = offsets;
  const scale = deferred * power(discount, years);
  for (let year = 0; year + years < length; year++) {
    const reach = scale * xs![x + year]! * ys[y + year]! * zs[z + year]!;
    values[year] = (own && values[year]!) + reach * values[year + years]!;
  }
  if (!own) values.fill(0, length - years, length);
}

function fillYears(tables: readonly LifeTable[], offsets: readonly number[], flow: YearlyFlow, discount: number) {
  const xs = survivalRates(tables[0]!);
  const ys = tables[1] ? survivalRates(tables[1]) : ABSENT_LIFE;
  const zs = tables[2] ? survivalRates(tables[2]) : ABSENT_LIFE;
  const x = offsets[0]!;
  const y = offsets[1] ?? 0;
  const z = offsets[2] ?? 0;
  const length = Math.min(xs.length - x, ys.length - y, zs.length - z);
  for (let year = 0; year < length; year++) {
    const px = xs[x + year]!;
    const py = ys[y + year]!;
    const pz = zs[z + year]!;
    const withoutZ = flow[0]! + flow[1]! * px + (flow[2]! + flow[3]! * px) * py;
    const withZ = flow[4]! + flow[5]! * px + (flow[6]! + flow[7]! * px) * py;
    flows[year] = withoutZ + withZ * pz;
    carries[year] = discount * px * py * pz;
  }
  return length;
}

/**
 * The value of the next `width` years from every year. Each window is the tail of one block of years and the head of
 * the next. That takes linear time, and subtracts nothing.
 */
function sumWindows(length: number, width: number): void {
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
      values[year] = tailValue + tailDiscount * headValues[year + width - end]!;
    }
  }
}
