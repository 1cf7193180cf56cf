interface SecantSearch {
  readonly first: number;
  /** The second guess, from the gap at the first. */
  second(gap: number): number;
  readonly steps: number;
  /** A shorter step ends the search. */
  readonly tolerance: number;
  /** A guess that fails this ends the search, and is returned. */
  isInRange?(guess: number): boolean;
}

/** The root of a nearly linear function, by the secant method. It needs no bracket, and does not check convergence. */
export function secantRoot(gapAt: (guess: number) => number, search: SecantSearch): number {
  const { first, second, steps, tolerance, isInRange = () => true } = search;
  let last = first;
  let lastGap = gapAt(first);
  let guess = second(lastGap);
  for (let step = 0; step < steps && isInRange(guess) && Math.abs(guess - last) > tolerance; step++) {
    const gap = gapAt(guess);
    const next = guess - (gap * (guess - last)) / (gap - lastGap);
    last = guess;
    lastGap = gap;
    guess = next;
  }
  return guess;
}
