import { range } from "../collections.js";
import { formatPlain } from "../compute/rounding.js";
import { InputError, quote } from "../errors.js";
import { type ColumnKind, isCountKind, symbolOf } from "../load/lexicon/heads.js";
import { dividedBy, intervalsAs } from "../load/life-table/judge/identities.js";
import { humanShare } from "../load/life-table/judge/life-span.js";
import type { RawRow } from "../load/life-table/raw-table.js";
import { THRESHOLDS } from "../load/life-table/thresholds.js";
import { grouped } from "../words.js";
import type { PrintedTable } from "./best-reading.js";
import { remedy, SelectorQuestion } from "./questions.js";
import type { ReadColumn } from "./read-columns.js";
import { closeSelector, type Selectors } from "./selectors.js";

export type GivenRow = RawRow & { readonly value: number; readonly index: number };

const END_OF_LIFE = { qx: 1, px: 0, lx: 0, dx: Number.NaN, mx: Number.NaN, mux: Number.NaN };
const MOST_CORRECTIONS_OFFERED = 3;
/** Fewer zeros than this at either end may be true rates, rounded. */
export const FEWEST_PADDING_RATES = 10;
const GREATEST_CENTRAL_RATE = 20;

/** The column with the user's `correct=AGE:FIGURE/AGE:FIGURE` made, and a sentence for each correction. */
export function corrected(column: ReadColumn, rows: readonly RawRow[], selectors: Selectors) {
  const values = [...column.values];
  const notes = correctionsIn(selectors).map((correction) => {
    const [, age, figure] = /^(\d+) ?: ?(\d*\.?\d+)$/.exec(correction) ?? [];
    if (!figure) throw new InputError(`the selector correct cannot be ${quote(correction)}. Write correct=AGE:FIGURE.`);
    const index = rows.findIndex((row) => row.age === Number(age));
    if (index < 0) throw new InputError(`there is no row for age ${age} to correct.`);
    values[index] = Number(figure) / column.per;
    const found = rows[index]!.cells[column.index]!;
    return `At age ${age}, ${symbolOf(column.kind)} is taken as ${figure}, where the file has ${found ? quote(found) : "nothing"}.`;
  });
  return { column: { ...column, values }, notes };
}

const correctionsIn = (selectors: Selectors) => selectors.get("correct")?.split(/\s*[/;]\s*/) ?? [];

/** The rows on which the column has figures, all of them possible. */
export function checkedRows(column: ReadColumn, { rows, columns }: PrintedTable, selectors: Selectors): GivenRow[] {
  const hasEnded = (row: number) => columns.some(({ kind, values }) => values[row] === END_OF_LIFE[kind]);
  const { kind, values } = column;
  const first = firstGiven(column);
  const last = lastGiven(column);
  const closingAge = closeSelector(selectors)?.age ?? Infinity;
  const given: GivenRow[] = [];
  for (const index of range(first, last)) {
    // Blanks after the end of life are no gap, whatever follows them.
    const isSpent = kind === "lx" && values[index - 1]! <= column.unit && !values.slice(index).some(Boolean);
    if (values[index] === undefined && (isSpent || hasEnded(index - 1))) break;
    const fault = faultOfFigure(column, index, first, rows, selectors);
    if (fault) {
      const endAge = given.length === 0 ? -Infinity : rows[kind === "lx" ? index - 1 : index]!.age;
      const isOld = endAge > THRESHOLDS.closingAge;
      // What follows the end of life, or the user's closing age, is not used.
      if (endAge >= closingAge || (isOld && given.some(({ value }) => isCertainDeath(kind, value)))) break;
      // Small populations leave gaps and wild rates at the oldest ages, where little depends on them.
      if (!isOld || fault instanceof SelectorQuestion) throw fault;
      throw remedy(fault.message, `To let all die at age ${endAge} instead`, selectors.with({ close: String(endAge) }));
    }
    given.push({ ...rows[index]!, value: values[index]!, index });
  }
  if (given.length < 2 || (isCountKind(kind) && given.every(({ value }) => value === 0)))
    throw new InputError(`the ${symbolOf(kind)} column has no one living at two ages.`);
  return given;
}

const isCertainDeath = (kind: ColumnKind, value: number) => (kind === "mx" ? value >= 2 : value === END_OF_LIFE[kind]);

function faultOfFigure(
  column: ReadColumn,
  index: number,
  first: number,
  rows: readonly RawRow[],
  selectors: Selectors,
): InputError | undefined {
  const { kind, values } = column;
  const [row, value] = [rows[index]!, values[index]];
  const shown = (at: number) => rows[at]!.cells[column.index]!;
  const at = (cause: string) =>
    `${row.places?.[column.index] ?? row.place}: ${symbolOf(kind)} at age ${row.age} ${cause}`;
  const misprint = (cause: string, suspects: number[]) => offerCorrection(at(cause), column, suspects, rows, selectors);
  if (value === undefined) return new InputError(at("is missing. Fill it in."));
  if (Number.isNaN(value)) return misprint(`is ${quote(shown(index))}, which is not a number. Correct it.`, [index]);
  const isChance = kind === "qx" || kind === "px";
  if (value < 0 && !isChance) return new InputError(at(`is ${shown(index)}, below 0. Correct it.`));
  if (isChance ? value < 0 || value > 1 : !isCountKind(kind) && isImpossibleCentralRate(values, index)) {
    const fault = at(`is ${shown(index)}, ${isChance ? "outside 0 to 1" : "which no death rate is"}.`);
    if (values.filter((other) => other! > 2).length <= THRESHOLDS.strayFigures)
      return new InputError(`${fault} Correct it.`);
    const per = likeliestPer({ ...column, ...dividedBy(column, 1 / column.per) }, rows);
    return remedy(fault, `If the rates are per ${grouped(per)}`, selectors.with({ per: String(per) }));
  }
  if (kind === "lx" && index > first && value > values[index - 1]!) {
    return misprint(
      `rises to ${shown(index)} from ${shown(index - 1)} at age ${rows[index - 1]!.age}. The number living cannot rise: correct one of them.`,
      [index - 1, index],
    );
  }
  return undefined;
}

/** Rates worked from q(x) may end in one huge figure, which stands for the certain death of the last row. */
function isImpossibleCentralRate(values: ReadColumn["values"], index: number): boolean {
  if (values[index]! <= GREATEST_CENTRAL_RATE) return false;
  return values.some((other, row) => (row > index ? other !== undefined : row < index && other! > 2));
}

/** A table of generations fills with zeros the ages that each had passed before it was observed. */
function firstGiven({ kind, values }: ReadColumn): number {
  const filled = Math.max(
    0,
    values.findIndex((value) => value !== undefined),
  );
  const aboveZero = values.findIndex((value) => value !== undefined && value !== 0);
  const isPadded =
    kind === "lx" || (kind !== "dx" && aboveZero - filled >= FEWEST_PADDING_RATES && values[aboveZero]! < 1);
  return isPadded ? Math.max(filled, aboveZero) : filled;
}

/** A table of active lives may fill the ages after retirement with zeros. */
function lastGiven({ kind, values }: ReadColumn): number {
  const filled = values.findLastIndex((value) => value !== undefined);
  const aboveZero = values.findLastIndex((value) => value !== undefined && value !== 0);
  const isPadded = !isCountKind(kind) && kind !== "px" && aboveZero > 0 && filled - aboveZero >= FEWEST_PADDING_RATES;
  return isPadded && !values.includes(1) ? aboveZero : filled;
}

function likeliestPer(column: ReadColumn, rows: readonly RawRow[]): number {
  const greatest = Math.max(...column.values.map((value) => value || 0));
  const possible = [1000, 100, 10_000, 100_000, 1_000_000].filter((per) => per >= greatest);
  const share = (per: number) =>
    Number(per === greatest) + humanShare(intervalsAs(column, { kind: column.kind, per }, rows));
  return possible.sort((a, b) => share(b) - share(a))[0] ?? 1000;
}

/** Offers the mean of its neighbours for a misread l(x). That is only an estimate, so it is never applied unasked. */
function offerCorrection(
  fault: string,
  column: ReadColumn,
  suspects: number[],
  rows: readonly RawRow[],
  selectors: Selectors,
) {
  const { kind, values, unit } = column;
  const middle = (index: number) => (values[index - 1]! + values[index + 1]!) / 2;
  const strays = (index: number) => Math.abs(values[index]! - middle(index));
  const [index] = suspects.filter((at) => values[at - 1]! >= values[at + 1]!).sort((a, b) => strays(b) - strays(a));
  const made = correctionsIn(selectors);
  if (kind !== "lx" || index === undefined || made.length >= MOST_CORRECTIONS_OFFERED) return new InputError(fault);
  const figure = formatPlain(Number((Math.round(middle(index) / unit) * unit).toPrecision(15)));
  const { age } = rows[index]!;
  const correct = [...made, `${age}:${figure}`].join("/");
  return remedy(fault, `To take ${figure} at age ${age}, midway between its neighbours`, selectors.with({ correct }));
}
