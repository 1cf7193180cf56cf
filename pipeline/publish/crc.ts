export interface Checked {
  readonly crc: number;
  readonly bytes: number;
}

// Polynomials over two elements, with the constant term in the highest bit, as CRC-32 keeps them.
const ONE = 2 ** 31;
const X_TO_THE_EIGHTH = 2 ** 23;
const MODULUS = 0xedb88320;

/** The CRC-32 of pieces laid end to end, from their own. Each byte that follows a piece multiplies its CRC by x⁸. */
export function crcOfWhole(pieces: readonly Checked[]): number {
  return pieces.reduce((before, { crc, bytes }) => (product(before, power(X_TO_THE_EIGHTH, bytes)) ^ crc) >>> 0, 0);
}

function power(base: number, exponent: number): number {
  if (exponent === 0) return ONE;
  const even = power(product(base, base), Math.floor(exponent / 2));
  return exponent % 2 === 0 ? even : product(even, base);
}

function product(a: number, b: number): number {
  let total = 0;
  for (let bit = 31, term = b; bit >= 0; bit--) {
    if ((a >>> bit) & 1) total ^= term;
    term = term & 1 ? (term >>> 1) ^ MODULUS : term >>> 1;
  }
  return total;
}
