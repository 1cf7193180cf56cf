import type { Sequence } from "../collections.js";
import { formatFixed, POWERS_OF_TEN } from "../compute/rounding.js";
import type { PrintedFigure, RecoveredTable, Series } from "../original.js";
import { isMoney, PENCE_IN_POUND } from "../printed-forms.js";
import type { OriginalSource } from "../volume.js";

export const VERDICTS = {
  agrees: "equal at the printed places",
  rounding: "within the book’s working precision",
  carried: "further off, but it follows from a printed figure",
  slip: "an error of calculation, which younger figures inherit",
  misprint: "wrong alone: a fault of copying, printing or transcription",
  unreadable: "not a number, or with digits lost",
  unexplained: "none of these",
  unchecked: "on no known mortality, and no other figure tests it",
} as const;

export type Verdict = keyof typeof VERDICTS;
export const VERDICT_NAMES = Object.keys(VERDICTS) as Verdict[];

/** A printed figure under examination. The fields from `verdict` on are filled in as it is judged. */
export interface Figure extends PrintedFigure {
  /** On the printed scale. NaN when an age is outside the table, or nothing tests the figure. */
  readonly computed: number;
  /** NaN when the printed text is not a number. */
  readonly value: number;
  /** Below 0 where the last digits of a whole number are only padding. */
  readonly places: number;
  verdict: Verdict;
  evidence: string;
  likelyReading?: string;
  likelyAges?: readonly number[];
  /** The finding that explains the figure, if any does. */
  finding?: Finding;
  /** For a carried figure: the printed figure at which its error came in. */
  origin?: Figure;
  /** The smallest difference that the book's arithmetic could show, where that is more than the last place. */
  workingUnit?: number;
  /** True when the figure is unreadable because its last digits are lost. */
  isCutShort?: boolean;
}

/** Something true of a whole series. */
export interface Finding {
  readonly kind: "rate" | "timing" | "frequency" | "measure" | "scale" | "truncated" | "interpolated" | "mortality";
  readonly series: Series;
  readonly message: string;
  /** The figures that the finding accounts for, which need no other cause. */
  readonly covers: ReadonlySet<Figure>;
}

export interface Collation {
  readonly source: OriginalSource;
  /** In the order of the file, like the two below. A figure that agrees is a new object each time that it is read. */
  readonly figures: Sequence<Figure>;
  /** The figures that do not agree. */
  readonly differing: readonly Figure[];
  readonly series: readonly Series[];
  readonly findings: readonly Finding[];
  /** Faults of the file itself, such as a repeated row. */
  readonly notes: readonly string[];
  /** By verdict. A figure that a finding explains has the verdict `unexplained`; `tallies` counts those apart. */
  readonly counts: Readonly<Record<Verdict, number>>;
  /** The life tables that the figures themselves give, by the name of their mortality. */
  readonly recovered: ReadonlyMap<string, RecoveredTable>;
}

export const isClose = ({ verdict }: Figure) => verdict === "agrees" || verdict === "rounding";
export const isSound = (figure: Figure) => isClose(figure) || figure.verdict === "carried";
export const isAccused = ({ verdict }: Figure) => verdict === "slip" || verdict === "misprint";
export const isCharged = (figure: Figure) => isAccused(figure) || figure.verdict === "carried";
export const isComparable = ({ value, computed }: Figure) => !Number.isNaN(value - computed);
export const isOpenCase = (figure: Figure) => figure.verdict === "unexplained" && isComparable(figure);

export const unitOfPlace = (places: number) => (places < 0 ? POWERS_OF_TEN[-places]! : 1 / POWERS_OF_TEN[places]!);
export const lastPlace = ({ places }: Figure) => unitOfPlace(places);
export const workingUnit = (figure: Figure) => figure.workingUnit ?? lastPlace(figure);

/** As `formatFixed`, but the places may be below 0, to round to tens or hundreds. */
export function formatAt(value: number, places: number): string {
  return places < 0
    ? formatFixed(Number(formatFixed(value / unitOfPlace(places), 0)) * unitOfPlace(places), 0)
    : formatFixed(value, places);
}

/** As a report gives it. Money is judged in pence, and reported in pounds. */
export const computedValue = ({ computed, series }: Figure) => (isMoney(series) ? computed / PENCE_IN_POUND : computed);

/** Printed less computed, on the printed scale. */
export const gapOf = ({ value, computed }: Figure) => value - computed;

/** Printed less computed, in units of the last place. */
export const errorOf = (figure: Figure) => gapOf(figure) / lastPlace(figure);

/** The gap as a share of the figure. */
export const relativeGap = (figure: Figure) =>
  Math.abs(gapOf(figure)) / Math.max(Math.abs(figure.value), Math.abs(figure.computed));

/** A key shared by all the figures that one backward recursion passes through. */
export function diagonalOf(ages: readonly number[]): number | string {
  if (ages.length === 2) return ages[1]! - ages[0]!;
  return ages.map((age) => age - ages[0]!).join();
}

/** The figure at the start of a chain of carried errors. */
export function firstCause(figure: Figure): Figure {
  return figure.origin && figure.origin !== figure ? firstCause(figure.origin) : figure;
}

export function judge(figure: Figure, verdict: Verdict, evidence: string): void {
  figure.verdict = verdict;
  figure.evidence = evidence;
}

/** Takes back whatever was said against a figure. */
export function suspend(figure: Figure, evidence: string, finding?: Finding): void {
  Object.assign(figure, { likelyReading: undefined, likelyAges: undefined, origin: undefined, finding });
  judge(figure, "unexplained", evidence);
}

export function countVerdicts({ figures, differing }: Pick<Collation, "figures" | "differing">): Collation["counts"] {
  const counts = Object.fromEntries(VERDICT_NAMES.map((verdict) => [verdict, 0])) as Record<Verdict, number>;
  for (const { verdict } of differing) counts[verdict]++;
  return { ...counts, agrees: figures.length - differing.length };
}
