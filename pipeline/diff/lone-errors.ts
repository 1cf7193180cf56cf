import { distance } from "fastest-levenshtein";
import { cached } from "../collections.js";
import { formatFixed } from "../compute/rounding.js";
import { likelyReading, unitsOff } from "./closeness.js";
import { errorOf, type Figure, isClose, isOpenCase, isSound, judge, lastPlace } from "./collation.js";
import { agesPhrase, errorPhrase } from "./phrases.js";
import type { Recomputation } from "./recompute.js";

// Misprints that the recursion cannot show. Each rule could match by chance, so each asks for a sound table.

const LEAST_TELLING_ERROR = 10;
const LEAST_SOUND_SHARE = 0.75;

const stepped = (ages: readonly number[], years: number) => ages.map((age) => age + years);

/** A figure that is right for a row missing from the table, whose ages differ from its own in one place. */
export function findWrongAges(figures: readonly Figure[], exact: Recomputation): void {
  const suspects = figures.filter(
    (figure) =>
      figure.verdict === "unexplained" &&
      !Number.isNaN(figure.value) &&
      !(Math.abs(errorOf(figure)) < LEAST_TELLING_ERROR),
  );
  if (suspects.length === 0 || suspects.length > (1 - LEAST_SOUND_SHARE) * figures.length * 2) return;
  const printed = new Set(figures.map(({ ages }) => String(ages)));
  const allBut = (ages: readonly number[], life: number) => String(ages.with(life, Number.NaN));
  const gaps = new Map<string, number[][]>();
  for (const { ages } of figures) {
    const gap = stepped(ages, 1);
    if (printed.has(String(gap)) || !printed.has(String(stepped(ages, 2)))) continue;
    for (const life of gap.keys()) cached(gaps, allBut(gap, life), () => []).push(gap);
  }
  for (const figure of suspects) {
    const fits = (gap: readonly number[]) => !Number.isNaN(exact.at(gap)) && unitsOff(figure, exact.at(gap)) <= 1;
    const [gap, ...others] = [...figure.ages.keys()]
      .flatMap((life) => gaps.get(allBut(figure.ages, life)) ?? [])
      .filter(fits);
    if (!gap || others.length > 0) continue;
    figure.likelyAges = gap;
    const value = formatFixed(exact.at(gap), figure.places + 1);
    judge(
      figure,
      "misprint",
      `The ages are likely ${agesPhrase(gap)}: that row is missing between its neighbours, and its value is ${value}.`,
    );
  }
}

/** A figure between two right ones where no recursion applies, or one that is right but for a single character. */
export function findLoneMisprints(figures: readonly Figure[], recursionApplies: boolean): void {
  const suspects = figures.filter(isOpenCase);
  if (
    suspects.length === 0 ||
    figures.filter(isSound).length < LEAST_SOUND_SHARE * (figures.length - 1) ||
    figures.length < 5
  )
    return;
  const byAges = new Map(figures.map((figure) => [String(figure.ages), figure]));
  for (const figure of suspects) {
    const [younger, older] = [-1, 1].map((years) => byAges.get(String(stepped(figure.ages, years))));
    const error = errorPhrase(figure);
    const reading = oneCharacterAway(figure);
    const neighboursAreRight = [younger, older].every((neighbour) => !neighbour || isClose(neighbour));
    if (reading && neighboursAreRight) {
      figure.likelyReading = reading;
      judge(
        figure,
        "misprint",
        `${error} in a table otherwise sound, and one fault of type turns the right ${reading} into it.`,
      );
    } else if (!recursionApplies && younger && neighboursAreRight) {
      figure.likelyReading = likelyReading(figure, figure.computed);
      judge(
        figure,
        "misprint",
        `${error}, but its neighbours in age are right. The likely reading is ${figure.likelyReading}.`,
      );
    }
  }
}

/** The right figure, rounded or cut short, if one wrong, lost, added or exchanged character gives the printed one. */
function oneCharacterAway(figure: Figure): string | undefined {
  if (Math.abs(errorOf(figure)) < LEAST_TELLING_ERROR - 1) return undefined;
  const printed = formatFixed(figure.value, figure.places);
  const exchanged = [...printed].map(
    (char, at) => `${printed.slice(0, at)}${printed[at + 1] ?? ""}${char}${printed.slice(at + 2)}`,
  );
  const readings = [0, 0.5].map((cut) => formatFixed(figure.computed - cut * lastPlace(figure), figure.places));
  return readings.find((reading) => distance(reading, printed) === 1 || exchanged.includes(reading));
}
