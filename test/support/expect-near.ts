import { expect } from "vitest";

/** Absolute below 1, and relative above. */
export function expectNear(actual, expected, tolerance = 1e-12) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.max(1, Math.abs(expected)),
  );
}

export function expectWithin(actual, printed, gap) {
  expect(Math.abs(actual - printed), `${actual} against ${printed}`).toBeLessThanOrEqual(gap);
}
