import { countOf } from "../collections.js";
import { quote } from "../errors.js";
import { COLUMN_KINDS, claimOfLabel, isCountKind, symbolOf } from "../load/lexicon/heads.js";
import { intervalsOf } from "../load/life-table/judge/identities.js";
import { isTooHeavy, isTooLight, measureLifeSpan } from "../load/life-table/judge/life-span.js";
import { sumsToRadix } from "../load/life-table/judge/shape.js";
import type { RawRow } from "../load/life-table/raw-table.js";
import { HUMAN_FORCES, THRESHOLDS } from "../load/life-table/thresholds.js";
import { grouped } from "../words.js";
import { FEWEST_PADDING_RATES, type GivenRow } from "./checked-figures.js";
import type { ReadColumn } from "./read-columns.js";

// What a reading takes on trust, and what speaks against it.

/** Rates of retirement or illness may pass for mortality until this age. */
const OLD_AGE = 80;

const WHY_CENTRAL: Partial<Record<NonNullable<ReadColumn["inferredFrom"]>, string>> = {
  counts: "The rates are the deaths over the population, so they are read as central rates, m(x).",
  title: "The head or title, or the name of the sheet or file, says that these are central rates, m(x).",
  size: "Some rates pass 1 in old age, as no chance of death can, so they are read as central rates, m(x).",
};

export function readingWarnings(column: ReadColumn, given: readonly GivenRow[]): string[] {
  return [...noticesOfFunction(column), ...noticesOfEnds(column, given)].flatMap((notice) => notice || []);
}

function noticesOfFunction(column: ReadColumn) {
  const { kind, inferredFrom, refutedPer, head } = column;
  const figures = head ? `the figures under ${quote(head)}` : "the figures";
  const claimed = COLUMN_KINDS.find((known) => known === claimOfLabel(head).kind);
  const ofShape =
    claimed && kind !== "mx" && kind !== claimed
      ? `Whatever their head says, ${figures} give a human life span only as ${symbolOf(kind)}, and are read so. kind= overrules this.`
      : `No head says what ${figures} are. By their shape they are read as ${symbolOf(kind)}.`;
  return [
    inferredFrom === "shape" ? ofShape : inferredFrom && WHY_CENTRAL[inferredFrom],
    refutedPer &&
      `The heads say that ${figures} are per ${grouped(refutedPer)}, but they give a human life span only as fractions, and are read so. per=${refutedPer} overrules this.`,
    kind === "dx" && "The numbers living are summed from d(x), which is taken to cover every death.",
    kind === "dx" &&
      inferredFrom &&
      !sumsToRadix(column) &&
      "The deaths add up to no round number. If they are as observed, they give a life table only for a population that neither grows nor migrates.",
  ];
}

function noticesOfEnds({ kind, values }: ReadColumn, given: readonly GivenRow[]) {
  const [first, last] = [given[0]!, given.at(-1)!];
  const certainDeath = given.find(({ value }) => (kind === "qx" && value === 1) || (kind === "px" && value === 0));
  const open = given.slice(0, -1).find((row) => row.open);
  const firstDeaths = kind === "lx" ? given.findIndex(({ value }) => value < first.value) - 1 : 0;
  return [
    firstDeaths >= FEWEST_PADDING_RATES &&
      `No one dies before age ${given[firstDeaths]!.age}, so the table may say nothing of younger ages.`,
    kind !== "lx" &&
      values[first.index - 1] === 0 &&
      `The rates below age ${first.age} are all 0, so the table starts there.`,
    !isCountKind(kind) &&
      !certainDeath &&
      values[last.index + 1] === 0 &&
      `The rates after age ${last.age} are all 0, so the table stops there.`,
    open && `The row for age ${open.age} (${open.place}) stands for all later ages, so later rows are not used.`,
    certainDeath &&
      certainDeath !== last &&
      `The death rate is 1 at age ${certainDeath.age}, so the later ages are not used.`,
  ];
}

/**
 * Any head may stand over the rates of one disease, of a payout or of an animal, and a shape may have been judged on
 * another table. A symbol is doubted only where it has enough ages to be refuted.
 */
export function lifeSpanNotice(column: ReadColumn, rows: readonly RawRow[], given: readonly GivenRow[]): string[] {
  const figures = `The figures${column.head && ` under ${quote(column.head)}`}`;
  const intervals = intervalsOf(column, rows).filter(({ age }) => age <= given.at(-1)!.age);
  const lastAge = intervals.at(-1)?.age ?? 0;
  if (intervals.length >= THRESHOLDS.fewestAges && lastAge < HUMAN_FORCES[0].age)
    return [`${figures} stop at age ${lastAge}, too soon to show a human life span.`];
  const isRefutable =
    countOf(intervals, ({ age }) => age >= 60) >= THRESHOLDS.fewestFigures ||
    isTooLight(intervals) ||
    isTooHeavy(intervals);
  if (!column.inferredFrom && !isRefutable) return [];
  const { share, fault } = measureLifeSpan(intervals);
  if (fault === "few-ages") return [];
  if (share < THRESHOLDS.humanShare)
    return [
      `${figures} give no human life span. They may be for one cause of death, of something else, by duration and not by age, or in another unit, which per= gives.`,
    ];
  const isGuess = column.inferredFrom === "shape" && !isCountKind(column.kind) && given.at(-1)!.age < OLD_AGE;
  return isGuess ? [`${figures} stop before old age, and so may be rates of something else, such as retirement.`] : [];
}
