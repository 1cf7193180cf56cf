import { groupBy, range } from "../collections.js";
import { formatFixed } from "../compute/rounding.js";
import { likelyReading, markUnreadable, workingUnit } from "./closeness.js";
import { diagonalOf, type Figure, isClose, isComparable, judge, lastPlace } from "./collation.js";
import { agesPhrase, errorPhrase, unitsPhrase } from "./phrases.js";
import type { Recomputation } from "./recompute.js";

// The old computers worked backward along each difference of age, so an error of theirs passes into every younger
// figure, shrinking by a known factor at each step. A printer's error passes into none.

const LONGEST_LINK = 10;
const WITNESSES_CALLED = 3;
const SLACK = 1.05;

/** The last figure that the computer is believed to have worked from. */
interface Anchor {
  readonly figure: Figure;
  /** Where its error came in, as a phrase. */
  readonly origin: string;
}

interface Link {
  /** How much of the older figure's error reaches the younger. */
  readonly factor: number;
  /** How far the younger may stand from that through rounding alone. */
  readonly tolerance: number;
}

const errorIn = ({ value, computed }: Figure) => value - computed;

/** Judges the figures of a series by one step of the recursion from their printed neighbours. */
export function testRecursion(figures: readonly Figure[], exact: Recomputation): void {
  const inTable = figures.filter(({ computed, likelyAges }) => !Number.isNaN(computed) && !likelyAges);
  const key = ({ ages }: Figure) => diagonalOf(ages);
  for (const diagonal of groupBy(inTable, key).values()) {
    if (diagonal.every(isClose)) continue;
    // Of two rows with the same ages, the nearer to the truth comes first and serves as the neighbour.
    const oldestFirst = diagonal.sort((a, b) => b.ages[0]! - a.ages[0]! || Math.abs(errorIn(a)) - Math.abs(errorIn(b)));
    let anchor: Anchor | undefined;
    for (const sameAges of groupBy(oldestFirst, ({ ages }) => ages[0]).values()) {
      const younger = oldestFirst.filter((other) => other.ages[0]! < sameAges[0]!.ages[0]! && isComparable(other));
      const anchors = sameAges.map((figure) => examine(figure, anchor, younger.slice(0, WITNESSES_CALLED), exact));
      anchor = anchors.find(Boolean) ?? anchor;
    }
  }
}

function linkBetween(younger: Figure, older: Figure, exact: Recomputation): Link | undefined {
  const years = older.ages[0]! - younger.ages[0]!;
  if (years > LONGEST_LINK) return undefined;
  let factor = 1;
  let roundings = 0;
  for (const year of range(0, years - 1)) {
    roundings += factor;
    factor *= exact.measure.carry!(
      exact.basis,
      younger.ages.map((age) => age + year),
    )!;
  }
  const unit = workingUnit(younger, exact);
  return {
    factor,
    tolerance: SLACK * Math.max(unit, (Math.sqrt(roundings) * unit + factor * workingUnit(older, exact)) / 2),
  };
}

/** Judges one figure. Returns it as the next anchor, unless the computer did not work from it. */
function examine(
  figure: Figure,
  anchor: Anchor | undefined,
  younger: readonly Figure[],
  exact: Recomputation,
): Anchor | undefined {
  const link = anchor && linkBetween(figure, anchor.figure, exact);
  const inherited = link ? link.factor * errorIn(anchor.figure) : 0;
  const expected = figure.computed + inherited;
  if (figure.verdict === "unreadable") {
    markUnreadable(figure, expected);
    return undefined;
  }
  const here = agesPhrase(figure.ages);
  const step = errorIn(figure) - inherited;
  const isOff = !isClose(figure);
  const error = errorPhrase(figure);
  const fromNeighbour =
    link &&
    `the printed figure at ${agesPhrase(anchor.figure.ages)} leads to ${formatFixed(expected, figure.places + 1)}`;
  if (Math.abs(step) <= (link?.tolerance ?? SLACK * workingUnit(figure, exact))) {
    const origin =
      link && anchor.figure.verdict !== "agrees" ? anchor.origin : `built up from roundings, beginning at ${here}`;
    if (isOff && link) judge(figure, "carried", `${error}, but ${fromNeighbour}. The error ${origin}.`);
    return { figure, origin };
  }
  const testimony = callWitnesses(figure, inherited, younger, exact);
  if (testimony && !testimony.inherits) {
    if (isOff) {
      figure.likelyReading = likelyReading(figure, expected);
      const follows = `the figure at ${agesPhrase(testimony.witness.ages)} follows from the right value and not from this`;
      judge(figure, "misprint", `${error}, but ${follows}. The likely reading is ${figure.likelyReading}.`);
    }
    return undefined;
  }
  if (!isOff) return { figure, origin: `built up from roundings, beginning at ${here}` };
  const stepIsKnown = link !== undefined || exact.measure.carry!(exact.basis, figure.ages) === 0;
  if (testimony && stepIsKnown) {
    figure.likelyReading = formatFixed(expected, figure.places);
    const inherits = `the figure at ${agesPhrase(testimony.witness.ages)} follows from the wrong value`;
    judge(
      figure,
      "slip",
      `The step fails here: ${fromNeighbour ?? "this is the last age"}, and this is ${unitsPhrase(step / lastPlace(figure))}. But ${inherits}.`,
    );
    return { figure, origin: `came in with the slip at ${here}` };
  }
  const older = fromNeighbour ?? "no older neighbour is printed";
  const after = testimony
    ? "the younger figures inherit the error"
    : younger.length > 0
      ? "no younger figure follows from either value"
      : "no younger figure is printed to tell a slip from a misprint";
  judge(figure, "unexplained", `${error}; ${older}; and ${after}.`);
  return { figure, origin: `came in at ${here}${link ? "" : " or at an older age"}` };
}

/** Whether younger figures were worked from this one as printed, or from what it should have been. */
function callWitnesses(figure: Figure, inherited: number, younger: readonly Figure[], exact: Recomputation) {
  for (const [position, witness] of younger.entries()) {
    const link = linkBetween(witness, figure, exact);
    if (!link) break;
    const ifInherited = Math.abs(errorIn(witness) - link.factor * errorIn(figure));
    const ifNot = Math.abs(errorIn(witness) - link.factor * inherited);
    // The right value was itself rounded once more than the printed one shows.
    const [inherits, isClear] = [ifInherited <= link.tolerance, ifNot <= 1.4 * link.tolerance];
    // A witness further off is heard only when the two accounts are too far apart to match by chance.
    const isNext = position === 0 && figure.ages[0]! - witness.ages[0]! === 1;
    if (!isNext && Math.abs(ifInherited - ifNot) < 4 * link.tolerance) break;
    if (inherits || isClear) return { witness, inherits: inherits && ifInherited < ifNot };
  }
  return undefined;
}
