import type { Style } from "../../../../templates/template.js";

export const KERNED = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz.,’";

/** All that setting text needs of a font. Lengths are in thousandths of the type size. */
export interface Metrics {
  /** Every character it has, with the glyph and the width of each. */
  readonly chars: string;
  readonly glyphs: readonly number[];
  readonly widths: readonly number[];
  /** For every pair from `KERNED`, with the left one varying slowest. */
  readonly kerns: readonly number[];
}

/** Names a style's metrics file, and its font in a page's resources. */
export function fontKey({ face, features = [], raisedPoint }: Style): string {
  return [face, ...features, ...(raisedPoint ? ["raised"] : [])].join("_");
}
