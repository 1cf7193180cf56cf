import { formatFixed, MOST_QUICK_UNITS, roundedUnits } from "../compute/rounding.js";

/** The longest figure there can be: a sign, 309 digits, a point and the places. */
export const MOST_FIGURE_BYTES = 340;

const [MINUS, POINT, ZERO] = [45, 46, 48];

/** Writes what `formatFixed` would, as ASCII, without making a string. Returns the position after it. */
export function writeFigure(bytes: Buffer, start: number, value: number, places: number): number {
  const rounded = roundedUnits(value, places);
  if (!(rounded <= MOST_QUICK_UNITS)) return start + bytes.write(formatFixed(value, places), start, "latin1");
  return writeUnits(bytes, start, (value < 0 ? -rounded : rounded) | 0, places);
}

/** The same, for a figure given as a whole number of units in its last place. */
export function writeUnits(bytes: Buffer, start: number, signedUnits: number, places: number): number {
  let units = signedUnits < 0 ? -signedUnits : signedUnits;
  let first = start;
  if (signedUnits < 0) bytes[first++] = MINUS;
  let digits = places + 1;
  while (digits < 10 && units >= SMALL_POWERS[digits]!) digits++;
  const end = first + digits + (places > 0 ? 1 : 0);
  const point = places > 0 ? end - places - 1 : -1;
  for (let at = end - 1; at >= first; at--) {
    if (at === point) bytes[at--] = POINT;
    const rest = (units / 10) | 0;
    bytes[at] = ZERO + units - rest * 10;
    units = rest;
  }
  return end;
}

const SMALL_POWERS = Int32Array.from({ length: 10 }, (_, power) => Number(`1e${power}`));
