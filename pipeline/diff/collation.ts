import { POWERS_OF_TEN } from "../compute/rounding.js";
import type { PrintedFigure, Series } from "../original.js";
import type { OriginalSource } from "../volume.js";

export const VERDICTS = {
  agrees: "equal at the printed places",
  rounding: "within the book’s working precision",
  carried: "further off, but it follows from a printed figure",
  slip: "the computer’s error, which younger figures inherit",
  misprint: "wrong alone: the printer’s or the transcriber’s",
  unreadable: "not a number",
  unexplained: "none of these",
} as const;

export type Verdict = keyof typeof VERDICTS;
export const VERDICT_NAMES = Object.keys(VERDICTS) as Verdict[];

/** A printed figure under examination. The fields from `verdict` on are filled in as it is judged. */
export interface Figure extends PrintedFigure {
  /** On the printed scale. NaN when an age is outside the table. */
  readonly computed: number;
  /** NaN when it is not a number. */
  readonly value: number;
  readonly places: number;
  verdict: Verdict;
  evidence: string;
  likelyReading?: string;
  likelyAges?: readonly number[];
  /** The finding that explains it, if any does. */
  finding?: Finding;
}

/** Something true of a whole series. */
export interface Finding {
  readonly kind: "rate" | "timing" | "frequency" | "measure" | "scale" | "truncated" | "interpolated";
  readonly series: Series;
  readonly message: string;
  /** The figures that it accounts for, which need no other cause. */
  readonly covers: ReadonlySet<Figure>;
}

export interface Collation {
  readonly source: OriginalSource;
  /** In the order of the file. */
  readonly figures: readonly Figure[];
  readonly findings: readonly Finding[];
  /** Faults of the file itself, such as a repeated row. */
  readonly notes: readonly string[];
  readonly counts: Readonly<Record<Verdict, number>>;
}

export const isClose = ({ verdict }: Figure) => verdict === "agrees" || verdict === "rounding";
export const isSound = (figure: Figure) => isClose(figure) || figure.verdict === "carried";
export const isComparable = ({ value, computed }: Figure) => !Number.isNaN(value - computed);
export const isOpenCase = (figure: Figure) => figure.verdict === "unexplained" && isComparable(figure);
export const lastPlace = ({ places }: Figure) => 1 / POWERS_OF_TEN[places]!;

/** Printed less computed, in units of the last place. */
export const errorOf = (figure: Figure) => (figure.value - figure.computed) / lastPlace(figure);

/** The same for all the figures that one backward recursion passes through. */
export const diagonalOf = (ages: readonly number[]) => ages.map((age) => age - ages[0]!).join();

export function judge(figure: Figure, verdict: Verdict, evidence: string): void {
  figure.verdict = verdict;
  figure.evidence = evidence;
}
