import { distinct, groupBy, range } from "../../../collections.js";
import { isAgeHead, isLikelyAge, readAgeLabel, readUsualAge } from "../../lexicon/ages.js";
import { isFigure } from "../../lexicon/figures.js";
import { isPeriod } from "../../lexicon/heads.js";
import { sexNamed } from "../../lexicon/sexes.js";
import { leadingCells, type Row } from "../../text/rows.js";
import { SEARCH_LIMITS, THRESHOLDS } from "../thresholds.js";
import { firstRows } from "./age-columns.js";

// Brings ages that are nested in labels to the usual layout, in which each row of figures has its age and labels beside it.

export interface ReshapedRows {
  readonly rows: Row[];
  /** The layout that was found, its evidence and what that needed, for `--explain`. */
  readonly layout: string;
  readonly evidence: string;
  readonly needed: string;
  readonly line: number;
  /** True when rows and columns have changed places. */
  readonly isTransposed?: boolean;
  /** Present when the ages were not in the file. */
  readonly ageColumn?: number;
}

function levelOf(label: string): "year" | "age" | "sex" | "group" {
  if (isPeriod(label)) return "year";
  return isLikelyAge(readAgeLabel(label)) ? "age" : sexNamed(label) ? "sex" : "group";
}

/** An outline nests sex, age and year in its first column, and only the innermost rows have figures. */
export function withOutlineFlattened(rows: readonly Row[]): ReshapedRows | undefined {
  const isLabelOnly = (cells: readonly string[]) => cells[0] !== "" && !cells.slice(1).some(Boolean);
  const sample = firstRows(rows.slice(0, SEARCH_LIMITS.tableRows));
  const ageRows = sample.filter(({ cells }, at) => {
    const next = sample[at + 1]?.cells;
    return next && isLabelOnly(cells) && levelOf(cells[0]!) === "age" && levelOf(next[0]!) !== "age";
  });
  const headRow = sample.findLastIndex(({ line, cells }) => line < (ageRows[0]?.line ?? 0) && !isLabelOnly(cells));
  if (ageRows.length < THRESHOLDS.fewestOutlinedAges || headRow < 0) return undefined;
  const body = rows.slice(headRow + 1);
  const end = body.findLastIndex(({ cells }) => cells.slice(1).some(isFigure)) + 1;
  const levels = distinct(body.slice(0, end).map((row) => levelOf(leadingCells(row, 1)[0]!))).filter(
    (level) => level !== "age",
  );
  const width = sample.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const beside = (cells: readonly string[]) => range(1, width - 1).map((column) => cells[column] ?? "");
  const labels: Record<string, string> = {};
  const flat = body.slice(0, end).flatMap(({ line, cells }) => {
    labels[levelOf(cells[0]!)] = cells[0]!;
    const keys = levels.map((level) => labels[level] ?? "");
    return isLabelOnly(cells) ? [] : { line, cells: [labels.age ?? "", ...beside(cells), ...keys] };
  });
  const heads = { line: sample[headRow]!.line, cells: ["Age", ...beside(sample[headRow]!.cells), ...levels] };
  return {
    rows: [...sample.slice(0, headRow), heads, ...flat],
    layout: `the first column is an outline of age and ${levels.join(" and ")}`,
    evidence: `${ageRows.length} rows hold only an age, with other labels under it`,
    needed: `${THRESHOLDS.fewestOutlinedAges} such rows (fewestOutlinedAges)`,
    line: ageRows[0]!.line,
  };
}

const KEY_MARKS = /[\s|_:;,/.-]+/;

/** A column may join each age to its labels, as in "T_M|65", "male_65_2031" or "F65". */
export function withKeysApart(rows: readonly Row[]): ReshapedRows | undefined {
  const sample = firstRows(rows.slice(0, SEARCH_LIMITS.tableRows));
  const heads = sample[0]?.cells ?? [];
  // Beside a column that is headed as ages, a later key is only an identifier.
  const width = heads.some(isAgeHead) ? 1 : Math.min(heads.length, SEARCH_LIMITS.keyColumns);
  for (let column = 0; column < width; column++) {
    const reshaped = withKeyApart(column, rows, sample);
    if (reshaped) return reshaped;
  }
  return undefined;
}

function withKeyApart(
  column: number,
  rows: readonly Row[],
  [heads, ...body]: readonly Row[],
): ReshapedRows | undefined {
  const joined = body
    .map(({ cells }) => cells[column] ?? "")
    .filter((key) => /\p{L}/u.test(key) && /\d/.test(key) && !isFigure(key));
  if (joined.length === 0 || body.length - joined.length > THRESHOLDS.strayFigures) return undefined;
  const cut = (cell: string, at: number) => {
    const parts = cell.split(/(\d+)/);
    return {
      age: parts[at] ?? "",
      labels: parts
        .with(Math.min(at, parts.length - 1), " ")
        .join("")
        .split(KEY_MARKS),
    };
  };
  for (let at = 1; at < joined[joined.length >> 1]!.split(/(\d+)/).length; at += 2) {
    const keys = joined.map((key) => cut(key, at));
    const groups = [...groupBy(keys, ({ labels }) => labels.join()).values()];
    const spansAges = (group: typeof keys) =>
      group.every(({ age }) => isLikelyAge(readUsualAge(age))) &&
      distinct(group.map(({ age }) => age)).length >= THRESHOLDS.fewestOutlinedAges;
    // The sample may end in the middle of the last table.
    const others = groups.slice(0, body.length + 1 < rows.length ? -1 : undefined).filter((group) => !spansAges(group));
    const whole = groups.filter(spansAges);
    if (whole.length < 2 || others.flat().length > THRESHOLDS.strayFigures) continue;
    const labelSets = whole.map(([first]) => first!.labels);
    const width = Math.max(...labelSets.map(({ length }) => length));
    const places = range(0, width - 1).filter((place) => labelSets.some((labels) => labels[place]));
    const apart = ({ line, cells }: Row) => {
      const { age, labels } = cut(cells[column] ?? "", at);
      return { line, cells: cells.toSpliced(column, 1, ...places.map((place) => labels[place] ?? "none"), age) };
    };
    const names = places.map((_, number) => `key ${number + 1}`);
    return {
      rows: [
        { line: heads!.line, cells: heads!.cells.toSpliced(column, 1, ...names, "Age") },
        ...rows.slice(1).map(apart),
      ],
      layout: `column ${column + 1} joins each age to its labels`,
      evidence: `${whole.length} sets of labels each have their own ages`,
      needed: `${THRESHOLDS.fewestOutlinedAges} ages for each (fewestOutlinedAges)`,
      line: body[0]!.line,
    };
  }
  return undefined;
}
