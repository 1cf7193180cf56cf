import { cached, groupBy, median } from "../collections.js";
import { findMeasure } from "../compute/measures/index.js";
import { counted, grouped } from "../words.js";
import {
  type Figure,
  type Finding,
  firstCause,
  gapOf,
  isAccused,
  isClose,
  isComparable,
  relativeGap,
  suspend,
} from "./collation.js";
import { errorPhrase } from "./phrases.js";
import { countOf } from "./statistics.js";

/**
 * Takes back accusations that fall alike on nearly every figure with a life of one age, at any rate or difference.
 * They have one cause: for slips, the death rate at that age; for misprints, a value or a row that they share.
 */
export function withdrawSharedFaults(figures: readonly Figure[]): Finding[] {
  if (!figures.some(isAccused)) return [];
  const kinds = new Map<Figure["series"], string>();
  const kindOf = ({ series }: Figure) =>
    cached(kinds, series, () => JSON.stringify([series.measure, series.lives, series.terms, series.mortality?.name]));
  return [...groupBy(figures.filter(isComparable), kindOf).values()].flatMap((ofKind) => {
    if (!ofKind.some(isAccused)) return [];
    const { symmetric } = findMeasure(ofKind[0]!.series.measure);
    const byLife = new Map<number, Figure[]>();
    const keysOf = ({ ages }: Figure) => new Set(ages.map((age, life) => age * 3 + (symmetric ? 0 : life)));
    for (const figure of ofKind) for (const key of keysOf(figure)) cached(byLife, key, () => []).push(figure);
    return [...byLife].flatMap(([key, sharing]) => withdrawAt(Math.floor(key / 3), sharing, ofKind));
  });
}

function withdrawAt(age: number, sharing: readonly Figure[], all: readonly Figure[]): Finding[] {
  const accused = sharing.filter(isAccused);
  if (accused.length === 0) return [];
  const signed = (figure: Figure) => Math.sign(gapOf(figure)) * relativeGap(figure);
  const usual = median(accused.map(signed));
  const isAlike = (figure: Figure) => !isClose(figure) && signed(figure) / usual > 1 / 3 && signed(figure) / usual < 3;
  const alike = countOf(sharing, isAlike);
  // On one difference of age, a single life's value enters just two figures, and by the same amount.
  const [one, other] = accused;
  const isTwin =
    other?.series === one!.series &&
    Math.abs(gapOf(other) / gapOf(one!) - 1) < 0.1 &&
    !findMeasure(other.series.measure).carry;
  if (alike < (isTwin ? 2 : 3) || alike < 0.7 * sharing.length) return [];
  const cleared = new Set(accused.filter(isAlike));
  const reason = `${grouped(alike)} of the ${counted(sharing.length, "figure")} on a life aged ${age} are off alike`;
  if (![...cleared].some(({ verdict }) => verdict === "slip")) {
    for (const figure of cleared)
      suspend(figure, `${errorPhrase(figure)}, but ${reason}, so the fault is in a value or a row that they share.`);
    return [];
  }
  const message = `The table seems to rest on a different death rate at about ${age}: ${reason}, and the younger figures follow from them.`;
  const explained = all.filter((figure) => cleared.has(firstCause(figure)));
  return [...groupBy(explained, ({ series }) => series)].map(([series, covers]) => ({
    kind: "mortality",
    series,
    message,
    covers: new Set(covers),
  }));
}
