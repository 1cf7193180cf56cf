import { countOf, distinct, groupBy, stepsBetween, sum } from "../../collections.js";
import { unitOfPlace } from "../../diff/collation.js";
import { AGE_INTERVALS } from "../../diff/identities.js";
import { packedAges } from "../../diff/recompute.js";
import type { AgedReading } from "../../diff/step-witnesses.js";
import { LIMITS } from "../../limits.js";
import { type BookHeading, MEASURE_WORDS } from "../../load/lexicon/book-headings.js";
import { type ColumnHeads, headsOfBlock } from "../heads/column-heads.js";
import { type TextColumn, usualPlaces } from "../layout/columns.js";
import type { RawFigure } from "../layout/figures.js";
import { ageReadersFor } from "../matching/age-readers.js";
import type { CellAges } from "../matching/fit.js";
import { type BookContext, type Region, unidentifiedRuns } from "../region.js";
import { BOOK_THRESHOLDS as T } from "../thresholds.js";

export interface OpenRow extends AgedReading {
  readonly figure: RawFigure;
  readonly region: Region;
}

/** A column that no mortality accounts for, with the ages that the text gives it. It may run over several blocks. */
export interface OpenColumn {
  readonly heads: ColumnHeads;
  /** By rising age. Each has one age, which may stand for several lives, or else one for each life. */
  readonly rows: OpenRow[];
  readonly places: number;
  /** From one row's ages to the next's. */
  readonly years: number;
  /** For a diagonal of a grid by two ages, all the cells of that grid. */
  readonly grid?: readonly OpenRow[];
}

export const END_OF_CHILDHOOD = 15;

interface AgedFigure {
  readonly figure: RawFigure;
  readonly ages: CellAges;
}

/** The columns whose rows are so many years apart, and the diagonals of any grid by two ages. */
export function openColumns(regions: readonly Region[], { text, words }: BookContext, years: number): OpenColumn[] {
  const columns: OpenColumn[] = [];
  const grids: OpenColumn[] = [];
  for (const region of regions) {
    const runs = unidentifiedRuns(region).filter(({ length }) => length >= T.rowsAlone);
    if (runs.length === 0) continue;
    const headsOf = headsOfBlock(text, region.block, words.headingOf(region.index));
    const read = runs.sort((a, b) => a[0]!.start - b[0]!.start).map((run) => ({ run, heads: headsOf(run) }));
    const isGrid = areAgesAcross(read.map(({ heads }) => heads));
    for (const [position, { run, heads }] of read.entries()) {
      const places = usualPlaces(run);
      const invented = inventedRows(run, region);
      const asRows = (figures: readonly AgedFigure[]) =>
        figures
          .filter(({ figure, ages }) => !invented.has(figure) && ages.every(isAge))
          .map(({ figure, ages }) => ({ figure, region, ages, value: figure.value, unit: unitOf(figure, places) }));
      const inStep = rowsInStep(run, withOwnDifference(heads.heading, position, runs.length), years);
      const cells = asRows(cellsOfGrid(run, inStep, isGrid ? [heads.number!] : heads.heading.ages, years));
      const rows = cells.length > 0 ? cells : asRows(inStep);
      if (rows.length < T.rowsAlone) continue;
      const earlier =
        cells.length > 0
          ? grids.slice(-T.widestRow).findLast((grid) => isSameTable(grid.heads, heads))
          : columns.slice(-T.widestRow).findLast((column) => leadsTo(column, rows[0]!, heads));
      if (earlier) earlier.rows.push(...rows);
      else (cells.length > 0 ? grids : columns).push({ heads, rows, places, years });
    }
  }
  return [...columns, ...grids.flatMap(diagonalsOf)];
}

/** A smooth table has equal steps for a while. An OCR model that runs on does so for long, and does not come back. */
function inventedRows(run: TextColumn, { invented }: Region): Set<RawFigure> {
  const lastTrue = run.findLastIndex((figure) => !invented.has(figure));
  const runsOn = (row: number) => row > lastTrue && run.length - lastTrue > 2 * T.progressionRows;
  return new Set(run.filter((one, row) => invented.has(one) && (invented.get(one) !== "progression" || runsOn(row))));
}

const isAge = (age: number) => age >= 0 && age <= LIMITS.oldestAge;

/** Whether the numbers over the columns are a second age: whole, evenly spaced, and no rates. */
function areAgesAcross(all: readonly ColumnHeads[]): boolean {
  const steps = stepsBetween(distinct(all.map(({ number }) => number ?? Number.NaN)));
  const { text, heading } = all[0]!;
  const isRegular = steps.length > 1 && steps.every((step) => step === steps[0]) && AGE_INTERVALS.includes(steps[0]!);
  return isRegular && distinct(heading.rates).length <= 1 && MEASURE_WORDS.severalLives.test(text);
}

/** Of several differences of age in a heading, a column takes the one in its own position, if they can be counted off. */
function withOwnDifference(heading: BookHeading, position: number, columns: number): BookHeading {
  const { differences } = heading;
  if (distinct(differences).length <= 1) return heading;
  return { ...heading, differences: differences.length === columns ? [differences[position]!] : [] };
}

/** The cells of a column in which one age moves and the other stays, whether that is printed in its rows or above it. */
function cellsOfGrid(run: TextColumn, inStep: readonly AgedFigure[], fixed: CellAges, years: number): AgedFigure[] {
  const pairs = run.flatMap((figure) =>
    figure.label?.numbers.length === 2 ? { figure, ages: figure.label.numbers } : [],
  );
  const moves = pairs.slice(1).map(({ ages }, row) => ages.map((age, life) => Math.abs(age - pairs[row]!.ages[life]!)));
  const isOneMoving = ([first, second]: CellAges) => first! * second! === 0 && first! + second! === years;
  if (countOf(moves, isOneMoving) * 2 > run.length)
    return pairs.filter((_, row) => [moves[row - 1], moves[row]].some((move) => move && isOneMoving(move)));
  if (fixed.length === 0 || inStep[0]?.ages.length !== 1) return [];
  return inStep.map(({ figure, ages }) => ({ figure, ages: [ages[0]!, fixed[0]!] }));
}

/** Equal ages come first, since they give the chances of one life. Of a cell that is printed twice, the first is taken. */
function diagonalsOf(grid: OpenColumn): OpenColumn[] {
  const cells = new Map(grid.rows.toReversed().map((row) => [packedAges(row.ages), row]));
  return [...groupBy(cells.values(), ({ ages }) => ages[1]! - ages[0]!)]
    .sort(([a], [b]) => Math.abs(a) - Math.abs(b))
    .map(([, rows]) => ({ ...grid, grid: grid.rows, rows: rows.sort((a, b) => a.ages[0]! - b.ages[0]!) }));
}

const unitOf = ({ places, isMoney }: RawFigure, usual: number) =>
  isMoney ? 1 / 240 : unitOfPlace(places > 0 ? places : usual);

const isLater = (ages: CellAges | undefined, earlier: CellAges | undefined, years: number) =>
  !!ages && ages.length === earlier?.length && ages.every((age, life) => age === earlier[life]! + years);

const isSameTable = (heads: ColumnHeads, next: ColumnHeads) =>
  (next.heading.number ?? heads.heading.number) === heads.heading.number && (next.rate ?? heads.rate) === heads.rate;

/** Whether a column is continued, on another page, by one that starts with this row. */
function leadsTo({ rows, heads, years }: OpenColumn, next: OpenRow, nextHeads: ColumnHeads): boolean {
  const [before, last] = [rows.at(-2)!, rows.at(-1)!];
  return (
    isLater(next.ages, last.ages, years) &&
    next.figure.slot === last.figure.slot &&
    next.figure.start - last.figure.start < T.neighbourDistance &&
    isSameTable(heads, nextHeads) &&
    Math.abs(next.value - last.value) <= T.mostStepRatio * T.mostStepRatio * Math.abs(last.value - before.value)
  );
}

/**
 * The rows whose ages are so many years from a neighbour's, under the reading that accounts for most of the printed
 * ages. A row whose label is damaged takes its ages from the rows round it. Empty unless most rows are in step.
 */
function rowsInStep(run: TextColumn, heading: BookHeading, years: number): AgedFigure[] {
  // The words on equal ages are withheld, since only the figures can tell how many lives one age stands for.
  const trials = [2, 1, 3].flatMap((lives) =>
    ageReadersFor(lives, { ...heading, text: "" }, new Map(), run).flatMap((read) => {
      const ages = run.map(({ label }) => label && read(label));
      // In childhood an annuity may rise or fall, so only later ages can show that a table runs from old to young.
      const directions = ages.some((one) => one && one[0]! > END_OF_CHILDHOOD) ? [1, -1] : [1];
      return directions.map((direction) => {
        const inStep = [...ages.keys()].filter((row) => isLater(ages[row], ages[row - direction], years));
        const shown = sum(inStep.map((row) => countOf(run[row]!.label!.numbers, (age) => ages[row]!.includes(age))));
        return { direction, ages, inStep: inStep.length, shown, lives };
      });
    }),
  );
  // A second age may be lost in many rows, and still shows that there are two lives.
  const best = trials.sort((a, b) => b.shown - a.shown)[0]!;
  if (best.lives * best.inStep * 2 < run.length) return [];
  const [figures, printed] = best.direction > 0 ? [run, best.ages] : [run.toReversed(), best.ages.toReversed()];
  const sure = printed.map((ages, row) =>
    isLater(ages, printed[row - 1], years) || isLater(printed[row + 1], ages, years) ? ages : undefined,
  );
  const ages = [...sure];
  for (const direction of [1, -1]) {
    for (let row = direction > 0 ? 1 : ages.length - 2; figures[row]; row += direction) {
      const next = ages[row - direction]?.map((age) => age + direction * years);
      const showsOne = best.lives > 1 && next?.some((age) => figures[row]!.label?.numbers.includes(age));
      if (!ages[row] && (showsOne || isLater(sure[row + direction], next, direction * years))) ages[row] = next;
    }
  }
  const rows: AgedFigure[] = [];
  for (const [row, figure] of figures.entries()) {
    const [own, first, last] = [ages[row], rows[0]?.ages, rows.at(-1)?.ages];
    const isOnDiagonal =
      own && (!first || (isLater(own, first, own[0]! - first[0]!) && (own[0]! - first[0]!) % years === 0));
    if (isOnDiagonal && !(last && own[0]! <= last[0]!) && figure.value >= 0) rows.push({ figure, ages: own });
  }
  return rows;
}

/** Whether two columns share a row, or are diagonals of one grid. */
export function areInOneTable(one: OpenColumn, other: OpenColumn): boolean {
  if (one.grid || other.grid) return one.grid === other.grid;
  const [shorter, longer] = one.rows.length < other.rows.length ? [one.rows, other.rows] : [other.rows, one.rows];
  const { figure, region } = shorter[shorter.length >> 1]!;
  const [first, last] = [longer[0]!.region.index, longer.at(-1)!.region.index];
  return first <= region.index && region.index <= last && longer.some((row) => row.figure.label === figure.label);
}

/** The column itself is among them. */
export const columnsBeside = (column: OpenColumn, all: readonly OpenColumn[]) =>
  column.grid ? [column] : all.filter((other) => areInOneTable(column, other));

/** The column after the numbers living, or else the first of its row, if it is mostly their differences. */
export function deathsBeside(column: OpenColumn, all: readonly OpenColumn[]): OpenColumn | undefined {
  const living = new Map(column.rows.map(({ ages, value }) => [ages[0]!, value]));
  const isDifference = ({ ages: [age], value, unit }: OpenRow) =>
    Math.abs(living.get(age!)! - living.get(age! + 1)! - value) <= T.hitUnits * unit;
  const { slot } = column.rows[0]!.figure;
  const slots = slot === 1 ? [2, 0] : [slot + 1];
  return columnsBeside(column, all).find(
    ({ rows }) => slots.includes(rows[0]!.figure.slot) && countOf(rows, isDifference) * 2 > rows.length,
  );
}
