// `**` and Math.pow give other last bits in other releases of Node, and a long figure shows them.

/** `base` to the power `exponent`, the same on every engine. A whole power is correctly rounded. */
export function power(base: number, exponent: number): number {
  if (exponent < 0) return 1 / power(base, -exponent);
  const whole = Math.floor(exponent);
  const fraction = exponent - whole;
  return wholePower(base, whole) * (fraction === 0 ? 1 : Math.exp(fraction * Math.log(base)));
}

/** A number as the sum of two doubles, which holds twice the digits. */
type Wide = readonly [high: number, low: number];

function wholePower(base: number, exponent: number): number {
  let result: Wide = [1, 0];
  let square: Wide = [base, 0];
  for (let left = exponent; left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) result = times(result, square);
    square = times(square, square);
  }
  return result[0];
}

/** Dekker's product: halving the digits of each factor makes the rounding error exactly recoverable. */
function times([a, lowA]: Wide, [b, lowB]: Wide): Wide {
  const product = a * b;
  const [upperA, upperB] = [upperHalf(a), upperHalf(b)];
  const [restA, restB] = [a - upperA, b - upperB];
  const lost = upperA * upperB - product + upperA * restB + restA * upperB + restA * restB + (a * lowB + lowA * b);
  if (!Number.isFinite(lost)) return [product, 0];
  const high = product + lost;
  return [high, lost - (high - product)];
}

function upperHalf(value: number): number {
  const spread = value * 134_217_729;
  return spread - (spread - value);
}
