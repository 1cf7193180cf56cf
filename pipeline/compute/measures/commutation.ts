import { type Basis, discountFactor } from "../basis.js";
import { cellCount, gridFromDiagonals } from "../cells.js";
import { livingAt } from "../life-table.js";
import type { Measure } from "../measure.js";
import { JOINT, SINGLE, type Status } from "../status.js";
import { onStatus } from "./on-status.js";

interface Column {
  readonly name: string;
  readonly label: string;
  readonly meaning: string;
  readonly base: "living" | "dying";
  /** Each summation in turn: from this age (0) or from the next (1). */
  readonly sums: readonly (0 | 1)[];
}

const COLUMNS: readonly Column[] = [
  { name: "d", label: "D", meaning: "the number living, discounted", base: "living", sums: [] },
  { name: "n", label: "N", meaning: "the sum of D from this age", base: "living", sums: [0] },
  { name: "n-next", label: "N (next)", meaning: "the sum of D from the next age", base: "living", sums: [1] },
  { name: "s", label: "S", meaning: "the sum of N from this age", base: "living", sums: [0, 0] },
  { name: "s-next", label: "S (next)", meaning: "the sum of N (next) from this age", base: "living", sums: [1, 0] },
  { name: "c", label: "C", meaning: "the number failing in the year, discounted", base: "dying", sums: [] },
  { name: "m", label: "M", meaning: "the sum of C from this age", base: "dying", sums: [0] },
  { name: "r", label: "R", meaning: "the sum of M from this age", base: "dying", sums: [0, 0] },
];

function columnFrom({ base, sums }: Column, { tables, rate }: Basis, ages: readonly number[]): Float64Array {
  const discount = discountFactor(rate);
  const elder = Math.max(...ages);
  const living = (year: number) =>
    tables.reduce((product, table, life) => product * livingAt(table, ages[life]! + year), 1);
  const values = new Float64Array(cellCount(tables, ages)).map((_, year) =>
    base === "living"
      ? living(year) * discount ** (elder + year)
      : (living(year) - living(year + 1)) * discount ** (elder + year + 1),
  );
  for (const skipped of sums) {
    for (let year = values.length - 1, later = 0; year >= 0; year--) {
      const withThisYear = later + values[year]!;
      values[year] = skipped ? later : withThisYear;
      later = withThisYear;
    }
  }
  return values;
}

const commutation = (column: Column, status: Status): Measure => ({
  ...onStatus(`commutation-${column.name}`, status),
  title: (lives) => `Commutation columns for ${status.phrase(lives)}`,
  meaning: () => `${column.label}, ${column.meaning}`,
  label: column.label,
  places: status === SINGLE ? 4 : 2,
  unit: "column",
  accepts: [],
  evaluate(basis, cells) {
    if (cells !== "grid") return columnFrom(column, basis, cells);
    return gridFromDiagonals(basis.tables, (offsets) =>
      columnFrom(
        column,
        basis,
        basis.tables.map((table, life) => table.firstAge + offsets[life]!),
      ),
    );
  },
  ...(column.sums.length > 0 && { carry: () => 1 }),
});

export const COMMUTATION_MEASURES: readonly Measure[] = [SINGLE, JOINT].flatMap((status) =>
  COLUMNS.map((column) => commutation(column, status)),
);
