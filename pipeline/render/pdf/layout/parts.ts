import { chunks, distinct, groupBy, stepsBetween, sum } from "../../../collections.js";
import { LIFE_NAMES } from "../../../compute/life-table.js";
import type { GridSection, Section, Volume } from "../../../volume.js";
import { counted } from "../../../words.js";
import type { Arrangement } from "./plan.js";

/** Rows whose ages rise together: each life's age is the first life's plus its offset. */
export interface Run {
  /** Printed as a row of its own, above the run. */
  readonly label?: string;
  readonly offsets: readonly number[];
  readonly firstAges: readonly number[];
}

/** A division of a table with its own heading: a difference of age, or a band of a grid. */
export interface Part {
  readonly heading: string;
  readonly indexKey?: string;
  readonly runs: readonly Run[];
  readonly rowCount: number;
  /** In a grid, the ages across. */
  readonly band?: readonly number[];
}

/** Differences with fewer rows than this run on in one part, which spares a set of heads for each. */
const FEWEST_ROWS_ALONE = 16;

export function lifeName(volume: Volume, section: GridSection, life: number): string {
  const isOneOfSeveral = distinct(section.lives).length === section.lives.length;
  return (isOneOfSeveral ? volume.lives[section.lives[life]!]?.whose : undefined) ?? LIFE_NAMES[life]!;
}

export function partsOf(volume: Volume, section: Section, arrangement: Arrangement, columns: number): Part[] {
  if (section.kind === "listing") return [part("", [{ offsets: [0], firstAges: [...section.listing.keys.keys()] }])];
  if (arrangement === "ages") return [part("", [{ offsets: [0], firstAges: section.ages[0]! }])];
  return arrangement === "grid" ? bands(volume, section, columns) : latestDifferences(volume, section);
}

let latest: { key: string; parts: Part[] } | undefined;

/** Three lives have thousands of runs, and every batch of their pages asks for the same ones. */
function latestDifferences(volume: Volume, section: GridSection): Part[] {
  const names = [0, 1].map((life) => lifeName(volume, section, life));
  const key = JSON.stringify([section.ages, section.equalAges, section.interchangeable, names]);
  if (latest?.key !== key) latest = { key, parts: differences(section, names) };
  return latest.parts;
}

function part(heading: string, runs: readonly Run[], more: Partial<Part> = {}): Part {
  return { heading, runs, rowCount: sum(runs.map((run) => run.firstAges.length + (run.label ? 1 : 0))), ...more };
}

export const signed = (number: number) => String(number).replace("-", "−");

export function span(first: number | string, last: number | string): string {
  return first === last ? String(first) : `${first} to ${last}`;
}

function bands(volume: Volume, section: GridSection, width: number): Part[] {
  const [down = [], across = []] = section.ages;
  const whose = section.interchangeable ? "Younger life" : lifeName(volume, section, 1);
  return chunks(across, width).map((band) => {
    const firstAges = section.interchangeable ? down.filter((age) => age >= band[0]!) : down;
    return part(`${whose} aged ${span(band[0]!, band.at(-1)!)}`, [{ offsets: [0], firstAges }], {
      band,
      indexKey: String(band[0]),
    });
  });
}

function differences(section: GridSection, [x, y]: readonly string[]): Part[] {
  const byDifference = [...groupBy(diagonals(section), ({ offsets }) => offsets[1]!)];
  const lives = section.ages.length;
  const heading = (first: number, last: number) => {
    const [least, most] = first < 0 ? [-last, -first] : [first, last];
    const years = least === most ? counted(least, "year") : `${least} to ${most} years`;
    if (first === 0 && last === 0)
      return lives === 2
        ? "Equal ages"
        : section.interchangeable
          ? "The two younger of equal age"
          : `${x} and ${y} of equal age`;
    if (section.interchangeable)
      return lives === 2 ? `Difference of age, ${years}` : `The two younger differing by ${years}`;
    if (first < 0 && last > 0) return `${x} and ${y}, by difference of age`;
    return first < 0 ? `${x} older than ${y} by ${years}` : `${y} older than ${x} by ${years}`;
  };
  const labelOf = ({ offsets: [, second = 0, third] }: Run) => {
    if (third !== undefined) return `Differences ${signed(second)} and ${signed(third - second)}`;
    return section.interchangeable || second === 0
      ? `Difference ${second}`
      : `${second < 0 ? x : y} older by ${Math.abs(second)}`;
  };
  const groups: (typeof byDifference)[] = [];
  const isShort = ([, runs]: (typeof byDifference)[number]) => part("", runs).rowCount < FEWEST_ROWS_ALONE;
  for (const entry of byDifference) {
    const last = groups.at(-1);
    if (last && isShort(entry) && isShort(last[0]!)) last.push(entry);
    else groups.push([entry]);
  }
  return groups.map((group) => {
    const runs = group.flatMap(([, ofDifference]) => ofDifference);
    const [first, last] = [group[0]![0], group.at(-1)![0]];
    const labelled = runs.length > 1 || lives > 2 ? runs.map((run) => ({ ...run, label: labelOf(run) })) : runs;
    return part(
      heading(first, last),
      labelled,
      first % 5 === 0 || group === groups[0] ? { indexKey: signed(first) } : {},
    );
  });
}

/** Every combination of ages once, by rising differences. */
function diagonals({ ages, interchangeable, equalAges }: GridSection): Run[] {
  if (equalAges) return [{ offsets: ages.map(() => 0), firstAges: ages[0]! }];
  let runs: Run[] = [{ offsets: [0], firstAges: ages[0]! }];
  for (const next of ages.slice(1)) {
    const present = new Uint8Array(next.at(-1)! + 1);
    for (const age of next) present[age] = 1;
    runs = runs.flatMap(({ offsets, firstAges }) => {
      const least = interchangeable ? offsets.at(-1)! : next[0]! - firstAges.at(-1)!;
      const longer: Run[] = [];
      for (let offset = least; offset <= next.at(-1)! - firstAges[0]!; offset++) {
        const kept = firstAges.filter(
          (age) => age + offset >= 0 && age + offset < present.length && present[age + offset],
        );
        if (kept.length > 0) longer.push({ offsets: [...offsets, offset], firstAges: kept });
      }
      return longer;
    });
  }
  return runs;
}

/** A row of a part: the label of a run, or the run at one first age. */
export interface RowRef {
  readonly run: Run;
  readonly firstAge?: number;
}

export function rowsOf({ runs }: Part, from: number, to: number): RowRef[] {
  const rows: RowRef[] = [];
  let start = 0;
  for (const run of runs) {
    if (run.label && start++ >= from && start <= to) rows.push({ run });
    for (let index = Math.max(0, from - start); index < Math.min(run.firstAges.length, to - start); index++) {
      rows.push({ run, firstAge: run.firstAges[index]! });
    }
    start += run.firstAges.length;
    if (start >= to) break;
  }
  return rows;
}

/** What orders a row within its table: its band or its differences, and then its first age. */
export function rowKey({ band }: Part, { run, firstAge }: RowRef): number[] {
  return [...(band?.slice(0, 1) ?? stepsBetween(run.offsets)), firstAge ?? run.firstAges[0]!];
}
