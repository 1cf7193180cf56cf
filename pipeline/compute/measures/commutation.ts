import { range } from "../../collections.js";
import { type Basis, dependsOnAgeAlone } from "../basis.js";
import { type Cells, cellCount, gridFromDiagonals } from "../cells.js";
import { discountFactor, spotRate } from "../interest.js";
import { type LifeTable, livingFrom } from "../life-table.js";
import type { Measure } from "../measure.js";
import { powersOf } from "../power.js";
import { JOINT, SINGLE, type Status } from "../status.js";
import { onStatus } from "./on-status.js";

interface CommutationColumn {
  readonly name: string;
  readonly label: string;
  readonly meaning: string;
  readonly base: "living" | "dying";
  /** Each summation in turn: from this age (0) or from the next (1). */
  readonly sums: readonly (0 | 1)[];
}

const COLUMNS: readonly CommutationColumn[] = [
  { name: "d", label: "D", meaning: "the number living, discounted", base: "living", sums: [] },
  { name: "n", label: "N", meaning: "the sum of D from this age", base: "living", sums: [0] },
  { name: "n-next", label: "N (next)", meaning: "the sum of D from the next age", base: "living", sums: [1] },
  { name: "s", label: "S", meaning: "the sum of N from this age", base: "living", sums: [0, 0] },
  { name: "s-next", label: "S (next)", meaning: "the sum of N (next) from this age", base: "living", sums: [1, 0] },
  { name: "c", label: "C", meaning: "the number failing in the year, discounted", base: "dying", sums: [] },
  { name: "m", label: "M", meaning: "the sum of C from this age", base: "dying", sums: [0] },
  { name: "r", label: "R", meaning: "the sum of M from this age", base: "dying", sums: [0, 0] },
];

/** Traits of any column that is discounted to birth. */
export const COMMUTATION_TRAITS = {
  unit: "column",
  accepts: [],
  oneRateOnly: "a column is discounted to birth, and a curve starts now",
  wholeAgesOnly: "columns are tabulated by whole ages",
  objection: ({ tables }: Basis) =>
    tables.some(({ byAgeNow }) => byAgeNow?.kind === "generational")
      ? "has no meaning on generational mortality, where each year of birth has its own column. Choose one with born="
      : undefined,
} as const;

/** The column of this name, such as "m". */
export function commutationColumn(name: string, { tables, rate }: Basis, cells: Cells): Float64Array {
  const column = COLUMNS.find((known) => known.name === name)!;
  const discount = discountFactor(spotRate(rate, 0));
  const discounts = powersOf(discount);
  const diagonalFrom = (ages: readonly number[]) => {
    if (!tables.some(({ byAgeNow }) => byAgeNow)) return columnFrom(column, tables, ages, discounts);
    // A life a year older was selected a year later, so each cell starts a column of its own.
    const older = range(0, cellCount(tables, ages) - 1).map((years) => ages.map((age) => age + years));
    return Float64Array.from(older, (own) => columnFrom(column, tables, own, discounts)[0]!);
  };
  if (cells !== "grid") return diagonalFrom(cells);
  return gridFromDiagonals(tables, (offsets) =>
    diagonalFrom(tables.map((table, life) => table.firstAge + offsets[life]!)),
  );
}

function columnFrom(
  { base, sums }: CommutationColumn,
  tables: readonly LifeTable[],
  ages: readonly number[],
  discounts: Float64Array,
): Float64Array {
  const elder = Math.max(...ages);
  const lives = tables.map((table, life) => livingFrom(table, ages[life]!));
  const values = new Float64Array(Math.min(...lives.map(({ length }) => length)));
  for (let year = values.length - 1, next = 0; year >= 0; year--) {
    let living = 1;
    for (let life = 0; life < lives.length; life++) living *= lives[life]![year]!;
    values[year] =
      base === "living" ? living * discounts[elder + year]! : (living - next) * discounts[elder + year + 1]!;
    next = living;
  }
  for (const skipped of sums) {
    for (let year = values.length - 1, later = 0; year >= 0; year--) {
      const withThisYear = later + values[year]!;
      values[year] = skipped ? later : withThisYear;
      later = withThisYear;
    }
  }
  return values;
}

const commutation = (column: CommutationColumn, status: Status): Measure => ({
  ...onStatus(`commutation-${column.name}`, status),
  title: (lives) => `Commutation columns for ${status.phrase(lives)}`,
  meaning: () => `${column.label}, ${column.meaning}`,
  shortTitle: "Commutation columns",
  label: column.label,
  places: status === SINGLE ? 4 : 2,
  ...COMMUTATION_TRAITS,
  values: (basis, cells) => commutationColumn(column.name, basis, cells),
  ...(column.sums.length > 0 && { carry: (basis) => (dependsOnAgeAlone(basis) ? 1 : undefined) }),
});

export const COMMUTATION_MEASURES: readonly Measure[] = [SINGLE, JOINT].flatMap((status) =>
  COLUMNS.map((column) => commutation(column, status)),
);
