// `**` and Math.pow give other last bits in other releases of Node, and a long figure shows them.

import { LIMITS } from "../limits.js";

/** `base` to the power `exponent`, the same on every engine. A whole power is correctly rounded. */
export function power(base: number, exponent: number): number {
  if (base === 1) return 1;
  if (exponent < 0) return 1 / power(base, -exponent);
  const whole = Math.floor(exponent);
  const fraction = exponent - whole;
  return wholePower(base, whole) * (fraction === 0 ? 1 : Math.exp(fraction * Math.log(base)));
}

/** A number as the sum of two doubles, which holds twice the digits. */
interface Wide {
  readonly high: number;
  readonly low: number;
}

const wide = (high: number, low = 0): Wide => ({ high, low });

function wholePower(base: number, exponent: number): number {
  let result: Wide = wide(1);
  let square: Wide = wide(base);
  for (let left = exponent; left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) result = times(result, square);
    square = times(square, square);
  }
  return result.high;
}

/** Dekker's product: halving the digits of each factor makes the rounding error exactly recoverable. */
function times({ high: a, low: lowA }: Wide, { high: b, low: lowB }: Wide): Wide {
  const product = a * b;
  const upperA = upperHalf(a);
  const upperB = upperHalf(b);
  const restA = a - upperA;
  const restB = b - upperB;
  const lost = upperA * upperB - product + upperA * restB + restA * upperB + restA * restB + (a * lowB + lowA * b);
  if (!Number.isFinite(lost)) return wide(product);
  const high = product + lost;
  return wide(high, lost - (high - product));
}

function upperHalf(value: number): number {
  const spread = value * 134_217_729;
  return spread - (spread - value);
}

/** The whole powers from 0, for every age that there can be. Each is as `power` would give. */
export function powersOf(base: number): Float64Array {
  const powers = new Float64Array(LIMITS.oldestAge + 2);
  const factor = wide(base);
  for (let exponent = 0, running = wide(1); exponent < powers.length; exponent++) {
    powers[exponent] = running.high;
    running = times(running, factor);
  }
  return powers;
}
