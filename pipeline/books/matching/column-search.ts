import type { Rate } from "../../compute/interest.js";
import type { Candidates } from "../candidates.js";
import type { TextColumn } from "../layout/columns.js";
import type { AnchoredGuess, ColumnFit, PlacedFigure } from "./fit.js";
import type { Guesser } from "./guesses.js";
import type { CandidateMortality, ValueGrid } from "./value-grid.js";

/** One column, with all that its book suggests about it. */
export interface ColumnSearch {
  readonly text: string;
  readonly candidates: Candidates;
  readonly column: TextColumn;
  readonly guesser: Guesser;
  /** Whether the words nearby speak of annuities or the like. */
  readonly isActuarial: boolean;
  /** Whether anything at the table itself does: its heading, a table beside it, or the user. Only that repays a slow search. */
  isAnnounced(): boolean;
  /** The rates that the heads, or the user, give for this column. */
  readonly rates: readonly Rate[];
  /** The mortalities given by the user, or named in the heading. */
  readonly named: readonly CandidateMortality[];
  /** The fits near the column, the nearest first. */
  readonly neighbours: readonly ColumnFit[];
  /** The mortalities that the book names anywhere, or has been found to use. */
  inBook(): readonly CandidateMortality[];
  /** Whether another figure nearby already has this cell. */
  isTaken(grid: ValueGrid, placed: PlacedFigure): boolean;
  /** Batches of guesses at whatever the heads suggest. */
  readonly fromHeads?: () => Iterable<AnchoredGuess[]>;
  isInSameBlock(fit: ColumnFit): boolean;
}
