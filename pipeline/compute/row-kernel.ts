import assembled from "./row-kernel.json" with { type: "json" };

/**
 * Room for numbers, and the loops that a grid spends its time in. Each sets `to[k]`, for every k below `count`. `to`,
 * `p`, `r` and `by` are positions, and `first` is the row at position 0.
 */
export interface Workspace {
  readonly numbers: Float64Array;
  /** To `a + b·first[k] + c·first[k]·r[k]`, which is one step of the recursion. */
  stepRow(to: number, count: number, a: number, b: number, c: number, r: number): void;
  /** To `a + first[k] + c·to[k]`, or to 0 if that is less. */
  addRow(to: number, count: number, a: number, c: number): void;
  /** To `b·p[k] + c·first[k]·r[k]`. It returns 0 only if none of the results is negative. */
  fillRow(to: number, count: number, b: number, p: number, c: number, r: number): number;
  /** To `to[k] / by[k]`. */
  divideRow(to: number, count: number, by: number): void;
}

const NUMBERS_IN_A_PAGE = 8192;

/** Several times as fast as the plain one, with the same bits. Undefined where WebAssembly cannot be had. */
export function vectorWorkspace(size: number): Workspace | undefined {
  try {
    const memory = new WebAssembly.Memory({ initial: Math.ceil(size / NUMBERS_IN_A_PAGE) });
    const code = new WebAssembly.Module(Uint8Array.from(atob(assembled.base64), (char) => char.charCodeAt(0)));
    const { exports } = new WebAssembly.Instance(code, { workspace: { memory } });
    return { numbers: new Float64Array(memory.buffer), ...exports } as Workspace;
  } catch {
    // As under --jitless, or a limit on virtual memory.
    return undefined;
  }
}

export function plainWorkspace(size: number): Workspace {
  const numbers = new Float64Array(size);
  return {
    numbers,
    stepRow(to, count, a, b, c, r) {
      for (let k = 0; k < count; k++) numbers[to + k] = a + b * numbers[k]! + c * numbers[k]! * numbers[r + k]!;
    },
    addRow(to, count, a, c) {
      for (let k = 0; k < count; k++) {
        const total = a + numbers[k]! + c * numbers[to + k]!;
        numbers[to + k] = Math.max(total, 0);
      }
    },
    fillRow(to, count, b, p, c, r) {
      let signs = 0;
      for (let k = 0; k < count; k++) {
        numbers[to + k] = b * numbers[p + k]! + c * numbers[k]! * numbers[r + k]!;
        if (numbers[to + k]! < 0) signs = 1;
      }
      return signs;
    },
    divideRow(to, count, by) {
      for (let k = 0; k < count; k++) numbers[to + k]! /= numbers[by + k]!;
    },
  };
}
