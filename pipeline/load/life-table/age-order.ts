import { InputError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { listed } from "../../words.js";
import { firstFew } from "./first-few.js";
import type { RawRow } from "./raw-table.js";
import { THRESHOLDS } from "./thresholds.js";

const hasFigure = (row: RawRow) => row.cells.some((cell) => /\w/.test(cell));

const endOf = ({ age, until = age, open }: RawRow) => (open ? Infinity : until);

/** The rows for a group of ages, as "60-64" or "60+", where a narrower row starts at the same age. */
function subtotalsIn(rows: readonly RawRow[]): RawRow[] {
  return rows.filter(
    (row) =>
      endOf(row) > row.age + 1 &&
      hasFigure(row) &&
      rows.some((other) => other.age === row.age && endOf(other) < endOf(row) && hasFigure(other)),
  );
}

/** The rows that only say again what the row above says, as when a row is pasted twice. */
function copiesIn(rows: readonly RawRow[]): RawRow[] {
  const contentOf = (row?: RawRow) => row && [row.age, endOf(row), ...row.cells].join("\n");
  return rows.filter(
    (row, at) => hasFigure(row) && row.age === rows[at - 1]?.age && contentOf(row) === contentOf(rows[at - 1]),
  );
}

export function spareRowsNotices(rows: readonly RawRow[]): string[] {
  const notice = (spare: readonly RawRow[], what: string) =>
    spare.length > 0 ? [`${what} are left out: ${firstFew(spare.map(({ place }) => place))}.`] : [];
  return [
    ...notice(subtotalsIn(rows), "The figures for groups of ages that have their own rows"),
    ...notice(copiesIn(rows), "Rows that repeat the one above"),
  ];
}

/** The rows by rising age, from the first with a figure to the last. Of two rows for one age, as 85 and 85+, a blank one is left out. */
export function sortedByAge(rows: readonly RawRow[]): RawRow[] {
  const hasFilledTwin = (row: RawRow) => rows.some((other) => other.age === row.age && hasFigure(other));
  const copies = copiesIn(rows);
  // More than a few are the steps of a model within each year, and their rates need not be yearly.
  const spare = [...subtotalsIn(rows), ...(copies.length <= THRESHOLDS.strayFigures ? copies : [])];
  const sorted = rows
    .filter((row) => (hasFigure(row) ? !spare.includes(row) : !hasFilledTwin(row)))
    .sort((a, b) => a.age - b.age);
  const kept = sorted.slice(Math.max(0, sorted.findIndex(hasFigure)), sorted.findLastIndex(hasFigure) + 1);
  // In a language that is not known, words on the first or last row alone are taken for "under", "up to" or "and over".
  const hasOwnWords = (row: RawRow, beside: RawRow) =>
    /\p{L}.*\p{L}/u.test(row.wording ?? "") &&
    row.wording!.length > (beside.wording?.length ?? 1) + 1 &&
    kept.filter(({ wording }) => wording === row.wording).length === 1;
  const [first, second] = kept;
  if (!first || !second) return kept;
  const endsBeforeGroup = first.age + 1 === second.age && first.until === undefined && second.until! > second.age + 1;
  if ((first.age === second.age || endsBeforeGroup) && first.age <= 5 && hasOwnWords(first, second))
    kept[0] = { ...first, age: 0 };
  const last = kept.at(-1)!;
  if (last.until === undefined && hasOwnWords(last, kept.at(-2)!)) kept[kept.length - 1] = { ...last, open: true };
  return kept;
}

/** The same, with each age once. */
export function inAgeOrder(rows: readonly RawRow[]): RawRow[] {
  const tooOld = rows.find(({ age }) => age > LIMITS.oldestAge);
  if (tooOld)
    throw new InputError(`${tooOld.place}: age ${tooOld.age} is past the limit of ${LIMITS.oldestAge}.`, "over-limit");
  const sorted = sortedByAge(rows);
  const repeat = sorted.findIndex((row, index) => row.age === sorted[index - 1]?.age);
  if (repeat >= 0) {
    const { place, age } = sorted[repeat]!;
    throw repeatedAge(age, place, sorted[repeat - 1]!.place);
  }
  return sorted;
}

export function repeatedAge(age: number | string, place: string, earlier: string): InputError {
  return new InputError(
    `${place}: age ${age} is repeated (see ${earlier}). Remove one, or add a column that tells the tables apart.`,
  );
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
  throw new InputError(
    `${next.place}: age ${missing} is missing, between ${last.age} and ${next.age}. Add its row, or correct the age on ${last.place}.`,
  );
}

/** A notice for a blank or two at the ends of a column, which may be a slip. A longer run is where the table ends. */
export function blankEnds(all: readonly RawRow[], given: readonly RawRow[], only?: "start"): string[] {
  const [first, last] = [given[0]!.age, given.at(-1)!.age];
  const ends = [
    { rows: all.filter(({ age }) => age < first), effect: `starts at age ${first}` },
    { rows: only ? [] : all.filter(({ age }) => age > last), effect: `stops at age ${last}` },
  ];
  return ends
    .filter(({ rows }) => rows.length > 0 && rows.length <= THRESHOLDS.strayFigures)
    .map(({ rows, effect }) => {
      const where = listed(rows.map(({ age, place }) => `age ${age} (${place})`));
      return `There is no figure for ${where}, so the table ${effect}.`;
    });
}
