// Figures as bytes, four digits at a time and with no string made. Each writer returns the position after what it
// wrote, and may scribble on up to `OVERRUN` bytes beyond.

import { formatFixed, MOST_QUICK_UNITS, POWERS_OF_TEN, roundedUnits } from "../compute/rounding.js";

const MINUS = 45;
const POINT = 46;
const ZERO = 48;

export const OVERRUN = 8;
/** The longest figure there can be: a sign, 309 digits, a point and the places. */
export const MOST_FIGURE_BYTES = 340 + OVERRUN;

export const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** The ASCII of each number below 10,000 with zeros in front, its first digit in the lowest byte. */
const FOUR_DIGITS = new Int32Array(10_000);
for (let number = 0; number < 10_000; number++)
  FOUR_DIGITS[number] = ((FOUR_DIGITS[(number / 10) | 0] || 0x3030_3030) >> 8) | ((ZERO + (number % 10)) << 24);

/** Writes what `formatFixed` would, as ASCII. */
export function writeFigure(view: DataView, start: number, value: number, places: number): number {
  const units = roundedUnits(value, places);
  return isShort(value, units, places)
    ? writeShort(view, start, units | 0, places)
    : writeAscii(view, start, formatFixed(value, places));
}

/** True for nearly every figure: it is not negative, and has at most four digits before its point and eight after. */
export function isShort(value: number, units: number, places: number): boolean {
  return value >= 0 && places <= 8 && units <= MOST_QUICK_UNITS && units < 10_000 * POWERS_OF_TEN[places]!;
}

/** A short figure, given as a whole number of units in its last place. */
export function writeShort(view: DataView, start: number, units: number, places: number): number {
  const scale = POWERS_OF_TEN[places]!;
  const whole = (units / scale) | 0;
  const point = writeWhole(view, start, whole);
  if (places === 0) return point;
  const fraction = (units - whole * scale) | 0;
  const end = (point + 1 + places) | 0;
  view.setUint8(point, POINT);
  if (places <= 4) view.setInt32(point + 1, FOUR_DIGITS[fraction]! >> (32 - 8 * places), true);
  else {
    const high = (fraction / 10_000) | 0;
    view.setInt32(point + 1, FOUR_DIGITS[high]! >> (64 - 8 * places), true);
    view.setInt32(end - 4, FOUR_DIGITS[fraction - high * 10_000]!, true);
  }
  return end;
}

/** As `writeShort`, but each character as two bytes, the first of them 0. */
export function writeShortWide(view: DataView, start: number, units: number, places: number): number {
  const scale = POWERS_OF_TEN[places]!;
  const whole = (units / scale) | 0;
  const point = writeWide(view, start, whole, digitCount(whole));
  if (places === 0) return point;
  const fraction = (units - whole * scale) | 0;
  view.setUint16(point, POINT);
  if (places <= 4) return writeWide(view, point + 2, fraction, places);
  const high = (fraction / 10_000) | 0;
  return writeWide(view, writeWide(view, point + 2, high, places - 4), fraction - high * 10_000, 4);
}

function writeWide(view: DataView, start: number, number: number, count: number): number {
  const digits = FOUR_DIGITS[number]! >> (32 - 8 * count);
  view.setInt32(start, ((digits & 0xff) << 8) | ((digits & 0xff00) << 16), true);
  if (count > 2) view.setInt32(start + 4, ((digits >> 8) & 0xff00) | (digits & 0xff00_0000), true);
  return (start + 2 * count) | 0;
}

export function writeInteger(view: DataView, start: number, signed: number): number {
  if (signed <= -10_000 || signed >= 10_000) return writeLongInteger(view, start, signed);
  if (signed >= 0) return writeWhole(view, start, signed);
  view.setUint8(start, MINUS);
  return writeWhole(view, start + 1, -signed);
}

function writeLongInteger(view: DataView, start: number, signed: number): number {
  const at = writeInteger(view, start, Math.trunc(signed / 10_000));
  view.setInt32(at, FOUR_DIGITS[Math.abs(signed % 10_000)]!, true);
  return at + 4;
}

/** From 0 to 9,999. */
export function writeWhole(view: DataView, start: number, whole: number): number {
  const count = digitCount(whole);
  view.setInt32(start, FOUR_DIGITS[whole]! >> (32 - 8 * count), true);
  return (start + count) | 0;
}

/** Of a number below 10,000. */
export function digitCount(whole: number): number {
  return whole < 100 ? (whole < 10 ? 1 : 2) : whole < 1000 ? 3 : 4;
}

export function writeAscii(view: DataView, start: number, text: string): number {
  for (let index = 0; index < text.length; index++) view.setUint8(start + index, text.charCodeAt(index));
  return start + text.length;
}
