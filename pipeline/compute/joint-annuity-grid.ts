/**
 * The commonest grid, a(x,y) = v·p(x)·p(y)·(1 + a(x+1,y+1)), a row at a time.
 * It gives the same bits as the general recursion, and is faster because no entry waits for its neighbour.
 */
export function jointAnnuityGrid(survivalX: Float64Array, survivalY: Float64Array, discount: number): Float64Array {
  const width = survivalY.length;
  const grid = new Float64Array(survivalX.length * width);
  // The last row and the last column stay 0.
  for (let x = survivalX.length - 2; x >= 0; x--) {
    const px = survivalX[x]!;
    const row = x * width;
    const older = row + width + 1;
    for (let y = 0; y < width - 1; y++) {
      const carry = discount * (px * survivalY[y]!);
      grid[row + y] = carry + carry * grid[older + y]!;
    }
  }
  return grid;
}
