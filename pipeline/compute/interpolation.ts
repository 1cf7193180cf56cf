import { range, stepsBetween } from "../collections.js";

/**
 * The numbers living at every age, from those at some ages, by a monotone cubic (Fritsch and Butland's slopes)
 * through their logarithms. The given ages keep their numbers exactly, and the curve never rises.
 */
export function interpolateLiving(ages: readonly number[], living: readonly number[]): number[] {
  const logs = living.map(Math.log);
  const widths = stepsBetween(ages);
  const chords = widths.map((width, index) => (logs[index + 1]! - logs[index]!) / width);
  const slopes = ages.map((_, index) => {
    if (index === 0) return endSlope(widths, chords);
    if (index === widths.length) return endSlope(widths.toReversed(), chords.toReversed());
    const [before, after] = [chords[index - 1]!, chords[index]!];
    if (before * after <= 0) return 0;
    const weightBefore = 2 * widths[index]! + widths[index - 1]!;
    const weightAfter = widths[index]! + 2 * widths[index - 1]!;
    return (weightBefore + weightAfter) / (weightBefore / before + weightAfter / after);
  });
  const between = widths.flatMap((width, index) =>
    range(0, width - 1).map((year) => {
      const t = year / width;
      const bend = width * t * (1 - t) * ((1 - t) * slopes[index]! - t * slopes[index + 1]!);
      const fall = (logs[index + 1]! - logs[index]!) * t * t * (3 - 2 * t) + bend;
      return Math.max(living[index + 1]!, living[index]! * Math.exp(Math.min(0, fall)));
    }),
  );
  return [...between, living.at(-1)!];
}

function endSlope([near = 1, far = 1]: readonly number[], [chord = 0, next = chord]: readonly number[]): number {
  const slope = ((2 * near + far) * chord - near * next) / (near + far);
  return Math.max(3 * chord, Math.min(0, slope));
}
