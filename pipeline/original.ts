import type { Rate } from "./compute/interest.js";
import type { Terms } from "./compute/terms.js";

/** What the figures of one column of an old book have in common. */
export interface Series {
  readonly measure: string;
  readonly rate?: Rate;
  readonly lives: number;
  readonly terms: Terms;
  /** 100 where the book prints per £100. */
  readonly per: number;
}

export interface PrintedFigure {
  readonly line: number;
  readonly series: Series;
  readonly ages: readonly number[];
  /** The text as found. */
  readonly printed: string;
}

/** In the order of the file. Figures of one series share one `series` object. */
export type Original = readonly PrintedFigure[];
