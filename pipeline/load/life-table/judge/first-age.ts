import { namesAges, readAgeLabel } from "../../lexicon/ages.js";
import { THRESHOLDS } from "../thresholds.js";
import { ageHeadsOf } from "./evidence.js";
import { intervalsAs } from "./identities.js";
import type { Judgement } from "./judge.js";
import { kindByShape, startsFromRadix } from "./shape.js";
import type { TableColumns } from "./table-heads.js";

// Numbers from 0 or 1 may be ages, or may only count rows, years or cycles. The deaths of infancy tell which.

/** What is known against the first number of a table's ages. */
export type FirstAgeDoubt = "may-count-rows" | "birth-at-one";

/** Infant mortality is set against so many later years, since one of them may be low by chance. */
const YEARS_AFTER_BIRTH = 4;

export function doubtOnFirstAge(
  { grid, ages, evidence }: Judgement,
  { columns }: TableColumns,
): FirstAgeDoubt | undefined {
  const { rows, ageColumn } = grid.series[0]!.stack.pieces[0]!;
  // The first row may have no figures, and then is not among the ages.
  const firstAge = Math.min(ages[0]?.age ?? Infinity, readAgeLabel(rows[0]!.cells[ageColumn])?.age ?? Infinity);
  const read = columns.find(({ kind }) => kind !== "ex");
  if (!read || firstAge > 1 || ages[1]?.age !== ages[0]!.age + 1) return undefined;
  const figures = evidence[read.position]!;
  const kind = read.kind ?? kindByShape(figures) ?? "qx";
  const [first, ...later] = intervalsAs(figures, { kind, per: read.per }, ages).slice(0, YEARS_AFTER_BIRTH + 1);
  const isAbove = (factor: number) =>
    first?.age === firstAge && later.length > 0 && later.every(({ rate }) => first!.rate > factor * rate);
  // A misread l(x) also makes one year's deaths stand out.
  const isSound = later.every(({ rate }) => rate > 0) && (kind !== "lx" || startsFromRadix(figures));
  if (firstAge === 1 && isSound && isAbove(THRESHOLDS.infantPeak)) return "birth-at-one";
  return ageHeadsOf(grid.panel).some(namesAges) || (firstAge === 0 && isAbove(1)) ? undefined : "may-count-rows";
}
