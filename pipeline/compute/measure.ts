import { type Basis, discountFactor, type TermName, type Terms } from "./basis.js";
import type { Cells } from "./cells.js";
import { survivalRates } from "./life-table.js";

/** One kind of figure. The command line, volumes, CSV, PDF and diff know measures only through this. */
export interface Measure {
  readonly name: string;
  readonly lifeCounts: readonly number[];
  /** A heading, such as "Annuities on two joint lives". */
  title(lives: number): string;
  /** What one figure is, to follow "showing". `unit` is "£1" or "1". */
  meaning(lives: number, unit: string): string;
  /** Its column head beside other measures. */
  readonly label: string;
  /** Decimal places in a book. */
  readonly places: number;
  /** What a figure is a multiple of, which decides how a worked example uses it. */
  readonly unit: "annuity" | "sum" | "premium" | "years" | "chance" | "column";
  readonly usesRate: boolean;
  readonly accepts: readonly TermName[];
  /** True when the order of lives on one table does not matter. */
  readonly symmetric: boolean;
  /** Why these terms cannot be valued, if they cannot. */
  objection?(terms: Terms, rate: number): string | undefined;
  evaluate(basis: Basis, cells: Cells): Float64Array;
  /**
   * For a measure that the old computers worked backward along a difference of age:
   * how much of an error in the figure one year older passes into this one.
   */
  carry?(basis: Basis, ages: readonly number[]): number | undefined;
}

/** The carry of any whole-life value that ends with the first death. */
export function carryWhileAllLive(basis: Basis, ages: readonly number[]): number | undefined {
  if (basis.term !== undefined || basis.defer) return undefined;
  return basis.tables.reduce(
    (carry, table, life) => carry * survivalRates(table)[ages[life]! - table.firstAge]!,
    discountFactor(basis.rate),
  );
}
