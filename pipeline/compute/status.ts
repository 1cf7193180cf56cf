import type { LifeTable } from "./life-table.js";

/** A multiple of the chance that all of `lives` (0 for x, 1 for y, 2 for z) are alive. */
export interface JointLives {
  readonly lives: readonly number[];
  readonly weight: number;
}

/** A condition on some lives that holds until it fails, such as "at least one is alive". */
export interface Status {
  readonly name: string;
  readonly lifeCounts: readonly number[];
  /** As in "an annuity on …". */
  phrase(lives: number): string;
  /** For a column head. */
  readonly label: string;
  /** The status as a sum over sets of joint lives, by inclusion and exclusion. */
  expand(lives: number): readonly JointLives[];
}

const SUBSETS = [[0], [1], [0, 1], [2], [0, 2], [1, 2], [0, 1, 2]];

/** `weights[k - 1]` is the weight of every set of k lives. */
export function bySetSize(lives: number, weights: readonly number[]): JointLives[] {
  return SUBSETS.slice(0, (1 << lives) - 1)
    .map((subset) => ({ lives: subset, weight: weights[subset.length - 1] ?? 0 }))
    .filter(({ weight }) => weight !== 0);
}

const inWords = (lives: number) => (lives === 2 ? "two" : "three");
const allLives = (lives: number) => [{ lives: SUBSETS[(1 << lives) - 2]!, weight: 1 }];

export const SINGLE: Status = {
  name: "single",
  lifeCounts: [1],
  phrase: () => "a single life",
  label: "Single life",
  expand: allLives,
};

export const JOINT: Status = {
  name: "joint",
  lifeCounts: [2, 3],
  phrase: (lives) => `${inWords(lives)} joint lives`,
  label: "Joint lives",
  expand: allLives,
};

export const LAST_SURVIVOR: Status = {
  name: "last-survivor",
  lifeCounts: [2, 3],
  phrase: (lives) => `the last survivor of ${inWords(lives)} lives`,
  label: "Last survivor",
  expand: (lives) => bySetSize(lives, [1, -1, 1]),
};

export const TWO_OF_THREE: Status = {
  name: "two-of-three",
  lifeCounts: [3],
  phrase: () => "any two of three lives",
  label: "Two of three",
  expand: (lives) => bySetSize(lives, [0, 1, -2]),
};

export const STATUSES = [SINGLE, JOINT, LAST_SURVIVOR, TWO_OF_THREE];

export function tablesOf(tables: readonly LifeTable[], { lives }: JointLives): LifeTable[] {
  return lives.map((life) => tables[life]!);
}
