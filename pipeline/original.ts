import type { Sequence } from "./collections.js";
import type { Rate } from "./compute/interest.js";
import type { Terms } from "./compute/terms.js";
import type { Mortality, OriginalSource } from "./volume.js";

/** What the figures of one column of an old book have in common. */
export interface Series {
  readonly measure: string;
  readonly rate?: Rate;
  readonly lives: number;
  readonly terms: Terms;
  /** 100 where the book prints per £100. */
  readonly per: number;
  /** Where the file itself says or shows what it was computed on. Otherwise the source's tables serve. */
  readonly mortality?: { readonly name: string; readonly tables: readonly Mortality[] };
}

export interface PrintedFigure {
  readonly line: number;
  readonly series: Series;
  readonly ages: readonly number[];
  /** The text as found. */
  readonly printed: string;
}

/** In the order of the file. Figures of one series share one `series` object. */
export interface Original extends Sequence<PrintedFigure> {
  /** What was left out in reading it. */
  readonly notes?: readonly string[];
}

/** The tables that a series is recomputed on. */
export function tablesOfSeries({ mortality }: Series, source: OriginalSource): readonly Mortality[] {
  return mortality?.tables ?? source.tables;
}
