// Editions of one life table often differ only in how they end, and that shows at the oldest ages of every column.

import { cached, groupBy } from "../collections.js";
import { lastAge } from "../compute/life-table.js";
import { type Series, tablesOfSeries } from "../original.js";
import { findTabulated, isCompoundInterest } from "../tabulated.js";
import type { OriginalSource } from "../volume.js";
import { CHECK_THRESHOLDS as T } from "./check-thresholds.js";
import {
  type Collation,
  type Figure,
  type Finding,
  firstCause,
  isCharged,
  isClose,
  isComparable,
} from "./collation.js";

const eldestOf = ({ ages }: Figure) => Math.max(...ages);

/** Where most figures are off at each of the oldest ages, no one of them is charged. */
export function otherEndings(
  { figures, differing }: Pick<Collation, "figures" | "differing">,
  source: OriginalSource,
): Finding[] {
  // A commutation column sums its older figures, so one slip near the end puts all the rest out.
  const lastAgeOf = (series: Series) =>
    isCompoundInterest(series.measure) || findTabulated(series.measure).unit === "column"
      ? Infinity
      : Math.min(...tablesOfSeries(series, source).map(lastAge));
  const ends = new Map<Series, number>();
  const endOf = (series: Series) => cached(ends, series, () => lastAgeOf(series));
  const isNearEnd = (figure: Figure) =>
    isComparable(figure) && eldestOf(figure) > endOf(figure.series) - T.yearsForEndingToFade;
  if (!differing.some((figure) => isCharged(figure) && isNearEnd(figure))) return [];
  const oldest: Figure[] = [];
  for (const figure of figures) if (isNearEnd(figure)) oldest.push(figure);
  return [...groupBy(oldest, ({ series }) => series.mortality?.name).values()].flatMap((alike) => {
    const ages = agesOffAtEnd(alike);
    if (ages.length < T.agesOfOtherEnding || ages[0]! < endOf(alike[0]!.series) - T.yearsFromEnd) return [];
    const off = new Set(alike.filter((figure) => eldestOf(figure) >= ages.at(-1)! && !isClose(figure)));
    const covered = differing.filter((figure) => !figure.finding && (off.has(figure) || off.has(firstCause(figure))));
    const message = `From about age ${ages.at(-1)} most figures are off, as when a life table is ended in another way.`;
    return [...groupBy(covered, ({ series }) => series)].map(
      ([series, covers]): Finding => ({ kind: "mortality", series, message, covers: new Set(covers) }),
    );
  });
}

/** From the oldest down, the ages at which half the figures or more are off, until two ages running are sound. */
function agesOffAtEnd(figures: readonly Figure[]): number[] {
  const byAge = [...groupBy(figures, eldestOf)].sort(([a], [b]) => b - a);
  const isOff = byAge.map(([, some]) => some.filter(isClose).length * 2 <= some.length);
  const end = isOff.findIndex((off, at) => !off && !isOff[at + 1]);
  return byAge.filter((_, at) => isOff[at] && (end < 0 || at < end)).map(([age]) => age);
}
