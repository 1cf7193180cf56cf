import { InputError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import type { RawRow } from "./raw-table.js";

/** The rows by rising age, each age once. */
export function inAgeOrder(rows: readonly RawRow[]): RawRow[] {
  const tooOld = rows.find(({ age }) => age > LIMITS.oldestAge);
  if (tooOld) throw new InputError(`${tooOld.place}: age ${tooOld.age} is past the limit of ${LIMITS.oldestAge}.`);
  const sorted = rows.toSorted((a, b) => a.age - b.age);
  const repeat = sorted.findIndex((row, index) => row.age === sorted[index - 1]?.age);
  if (repeat >= 0) {
    const { place, age } = sorted[repeat]!;
    throw new InputError(
      `${place}: age ${age} is repeated (see ${sorted[repeat - 1]!.place}). Remove one, or add a column that tells the tables apart.`,
    );
  }
  return sorted;
}

/** True for a table by fives or tens of years. A yearly table with a gap is refused. */
export function isAbridged(rows: readonly RawRow[]): boolean {
  const gaps = rows.filter((row, index) => index > 0 && row.age > rows[index - 1]!.age + 1);
  const [firstGap] = gaps;
  if (!firstGap) return false;
  const before = rows[rows.indexOf(firstGap) - 1]!;
  const runsToTheEnd = gaps.length >= 2 && gaps.length === rows.length - rows.indexOf(firstGap);
  const abridged =
    runsToTheEnd || (gaps.length >= 2 && gaps.length * 2 >= rows.length) || (before.until ?? 0) > before.age + 1;
  const skips = (row: RawRow, index: number) => row.until !== undefined && (rows[index + 1]?.age ?? 0) > row.until + 1;
  const last = abridged ? rows.find(skips) : before;
  if (!last) return true;
  const next = rows[rows.indexOf(last) + 1]!;
  const missing = abridged ? last.until! + 1 : last.age + 1;
  throw new InputError(`${next.place}: age ${missing} is missing, between ${last.age} and ${next.age}. Add its row.`);
}
