import { distance } from "fastest-levenshtein";
import { formatFixed } from "../compute/rounding.js";
import { errorOf, type Figure, judge, lastPlace } from "./collation.js";
import { errorPhrase } from "./phrases.js";
import type { Recomputation } from "./recompute.js";

/** Commutation columns were worked with seven-figure logarithms, however many figures were printed. */
const LONG_COLUMN_PRECISION = 1e-6;

/** How many units of its last place a figure stands from `exact` when that is rounded. */
export function unitsOff(figure: Figure, exact: number): number {
  return Math.abs(Math.round((figure.value - Number(formatFixed(exact, figure.places))) / lastPlace(figure)));
}

/** The smallest difference that the book's arithmetic could show, on the printed scale. */
export function workingUnit(figure: Figure, { measure }: Recomputation): number {
  return Math.max(lastPlace(figure), measure.unit === "column" ? Math.abs(figure.computed) * LONG_COLUMN_PRECISION : 0);
}

/** The verdicts that need nothing but the exact value. The rest are left as unexplained. */
export function judgeAlone(figure: Figure, exact: Recomputation): void {
  if (Number.isNaN(figure.computed)) judge(figure, "unexplained", "An age is outside the mortality table.");
  else if (Number.isNaN(figure.value)) markUnreadable(figure, figure.computed);
  else if (Math.abs(errorOf(figure)) < 0.499 || unitsOff(figure, figure.computed) === 0) judge(figure, "agrees", "");
  else if (unitsOff(figure, figure.computed) === 1) judge(figure, "rounding", "One unit off in the last place.");
  else if (Math.abs(figure.value - figure.computed) <= workingUnit(figure, exact)) {
    judge(
      figure,
      "rounding",
      `${errorPhrase(figure)}, but within one part in a million, as seven-figure logarithms give.`,
    );
  } else judge(figure, "unexplained", `${errorPhrase(figure)}, and no printed figure shows why.`);
}

export function markUnreadable(figure: Figure, expected: number): void {
  figure.likelyReading = likelyReading(figure, expected);
  const fault = /^\d+$/.test(figure.printed)
    ? "It has no decimal point"
    : `It is ${figure.printed ? "not a number" : "blank"}`;
  judge(figure, "unreadable", `${fault}. The likely reading is ${figure.likelyReading}.`);
}

/** Of the figures that the book could have meant, the one most like what is printed. */
export function likelyReading(figure: Figure, expected: number): string {
  const { places, computed } = figure;
  const unit = lastPlace(figure);
  const centre = Math.abs(expected - computed) < unit / 2 ? computed : expected;
  const misread = Number.isNaN(figure.value) ? lookAlikeReading(figure, centre) : undefined;
  if (misread) return misread;
  const digits = (text: string) =>
    text
      .slice(0, 60)
      .replace(/[^\p{L}\p{N}]/gu, "")
      .replace(/^0/, "");
  const candidates = [
    ...[0, -1, 1].map((step) => formatFixed(Math.abs(centre) < unit ? centre : centre + step * unit, places)),
    // A character added among the decimals makes the figure seem finer than the book's.
    ...(places > 1
      ? [formatFixed(centre, places - 1)].filter((shorter) => Math.abs(Number(shorter) - figure.value) > 100 * unit)
      : []),
  ];
  const printed = digits(Number.isNaN(figure.value) ? figure.printed : formatFixed(figure.value, places));
  // A neighbouring reading is preferred only when it leaves a single fault to account for.
  const edits = candidates.map((candidate) => Math.min(distance(printed, digits(candidate)), 2));
  return candidates[edits.indexOf(Math.min(...edits))]!;
}

const LOOK_ALIKES: Record<string, string> = {
  O: "0",
  o: "0",
  I: "1",
  l: "1",
  i: "1",
  Z: "2",
  z: "2",
  G: "6",
  B: "8",
  g: "9",
};

/** The figure with the letters that OCR takes for digits put right, if that brings it within 1 per cent. */
function lookAlikeReading({ printed, places }: Figure, expected: number): string | undefined {
  return ["5", "8"]
    .map((forS) =>
      printed
        .replace(/[a-z]/gi, (letter) => (/s/i.test(letter) ? forS : (LOOK_ALIKES[letter] ?? letter)))
        .replace(/[·,]/, "."),
    )
    .find(
      (reading) =>
        reading.split(".")[1]?.length === places && Math.abs(Number(reading) - expected) < Math.abs(expected) / 100,
    );
}
