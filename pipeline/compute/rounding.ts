import { checkFinite } from "./checks.js";

export const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Below this, a double holds a figure's last place to a millionth of a unit. */
export const MOST_QUICK_UNITS = 2 ** 31 - 2;

// A true half, such as 0.505, may be held a few bits short. It must still round up.
const LAST_BITS = 1 + 2 ** -50;

/** The size of `value` in units of its last place, rounded half up. Exact up to `MOST_QUICK_UNITS`. */
export function roundedUnits(value: number, places: number): number {
  return Math.floor(Math.abs(value) * POWERS_OF_TEN[places]! * LAST_BITS + 0.5);
}

/** Rounded once from the full value, half up. Never `NaN`, an exponent or `-0.000`. */
export function formatFixed(value: number, places: number): string {
  const size = Math.abs(checkFinite(value));
  const units = roundedUnits(size, places);
  const sign = value < 0 && units > 0 ? "-" : "";
  if (size >= 1e21) return `${sign}${BigInt(size)}${(0).toFixed(places).slice(1)}`;
  return sign + (units <= MOST_QUICK_UNITS ? units / POWERS_OF_TEN[places]! : size).toFixed(places);
}

/** A rate or other short decimal as people write it, with no exponent and no trailing zeros. */
export function formatPlain(value: number): string {
  const shortest = String(value);
  return shortest.includes("e") ? formatFixed(value, 20).replace(/\.?0+$/, "") : shortest;
}
