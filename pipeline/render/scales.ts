/** A step of 1, 2 or 5 times a power of ten that divides `extent` into at most `most` parts. */
export function niceStep(extent: number, most: number): number {
  const power = 10 ** Math.floor(Math.log10(extent / most));
  return [1, 2, 5, 10].map((multiple) => multiple * power).find((step) => extent / step <= most + 1e-9) ?? 10 * power;
}
