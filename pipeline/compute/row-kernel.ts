import assembled from "./row-kernel.json" with { type: "json" };

/** Room for numbers, and the two loops that a grid spends its time in. `to`, `p`, `q`, `r` and `by` are positions. */
export interface Workspace {
  readonly numbers: Float64Array;
  /**
   * Sets `to[k]` to `a + b·p[k] + c·q[k]·r[k]`, for each k below `count`. Every step of the recursion has this form.
   * It returns 0 only if none of the results is negative.
   */
  fillRow(to: number, count: number, a: number, b: number, p: number, c: number, q: number, r: number): number;
  /** Divides `to[k]` by `by[k]`. */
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
    fillRow(to, count, a, b, p, c, q, r) {
      let signs = 0;
      for (let k = 0; k < count; k++) {
        numbers[to + k] = a + b * numbers[p + k]! + c * numbers[q + k]! * numbers[r + k]!;
        if (numbers[to + k]! < 0) signs = 1;
      }
      return signs;
    },
    divideRow(to, count, by) {
      for (let k = 0; k < count; k++) numbers[to + k]! /= numbers[by + k]!;
    },
  };
}
