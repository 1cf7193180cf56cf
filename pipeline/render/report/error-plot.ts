import { range, type Sequence } from "../../collections.js";
import { errorOf, type Figure, isComparable, VERDICT_NAMES } from "../../diff/collation.js";
import type { Series } from "../../original.js";
import { grouped } from "../../words.js";
import { type Html, html } from "../html.js";
import { niceStep } from "../scales.js";
import { MARKS } from "./marks.js";

const AREA = { left: 70, right: 790, top: 12, bottom: 232 };
const MOST_DECADES = 4;

/** A plot for each of `titles`, if it has a figure to show. The figures are gone through twice, and none is kept. */
export function errorPlots(
  figures: Sequence<Figure>,
  titleOf: (figure: Figure) => string,
  titles: readonly string[],
): Map<string, Html | undefined> {
  const forEach = <T>(byTitle: ReadonlyMap<string, T>, visit: (own: T, figure: Figure) => void) => {
    let [series, own]: [Series?, T?] = [];
    for (let index = 0; index < figures.length; index++) {
      const figure = figures.at(index)!;
      if (figure.series !== series) [series, own] = [figure.series, byTitle.get(titleOf(figure))];
      if (own && isComparable(figure)) visit(own, figure);
    }
  };
  const extents = new Map(titles.map((title) => [title, { largest: 1, oldest: 10 }]));
  forEach(extents, (extent, figure) => {
    extent.largest = Math.max(extent.largest, Math.abs(errorOf(figure)));
    extent.oldest = Math.max(extent.oldest, figure.ages[0]!);
  });
  const plots = new Map([...extents].map(([title, { largest, oldest }]) => [title, new ErrorPlot(largest, oldest)]));
  forEach(plots, (plot, figure) => plot.mark(figure));
  return new Map([...plots].map(([title, plot]) => [title, plot.drawn()]));
}

/** Error against age. The scale is even near 0 and logarithmic beyond, to show drift and misprints together. */
class ErrorPlot {
  private readonly decades: number;
  private readonly reach: number;
  /** Points that fall on the same pixel are drawn once, which keeps the plot of a huge table small. */
  private readonly dots = new Map<number, Html>();

  constructor(
    largest: number,
    private readonly oldest: number,
  ) {
    this.decades = Math.min(MOST_DECADES, Math.ceil(Math.log10(largest)));
    this.reach = Math.asinh(2 * 10 ** this.decades);
  }

  mark(figure: Figure): void {
    const { verdict } = figure;
    const x = this.xOf(figure.ages[0]!);
    const y = this.yOf(errorOf(figure));
    const key = (x * AREA.bottom + (y >> 1)) * VERDICT_NAMES.length + VERDICT_NAMES.indexOf(verdict);
    if (this.dots.has(key)) return;
    const radius = verdict === "agrees" ? 1.8 : 3;
    this.dots.set(key, html`<circle cx="${x}" cy="${y}" r="${radius}" fill="${MARKS[verdict].ink}"/>`);
  }

  drawn(): Html | undefined {
    const { decades, oldest, dots } = this;
    if (dots.size === 0) return undefined;
    const levels = [0, ...range(0, decades).flatMap((decade) => [10 ** decade, -(10 ** decade)])];
    const step = niceStep(oldest, 12);
    return html`<svg viewBox="0 0 800 272" role="img" aria-label="Error by age, in units of the last place">
${levels.map((level) => html`<path d="M${AREA.left} ${this.yOf(level)}H${AREA.right}" stroke="${level === 0 ? "#777" : "#ddd8cc"}"/><text x="${AREA.left - 6}" y="${this.yOf(level) + 4}" text-anchor="end">${level > 0 ? "+" : ""}${grouped(level)}</text>`)}
${range(0, Math.floor(oldest / step)).map((tick) => html`<text x="${this.xOf(tick * step)}" y="250" text-anchor="middle">${tick * step}</text>`)}
<text x="430" y="268" text-anchor="middle">Printed less computed, in units of the last place, by the first age</text>
${[...dots.values()]}
</svg>`;
  }

  private xOf(age: number): number {
    return Math.round(AREA.left + 8 + ((AREA.right - AREA.left - 16) * age) / this.oldest);
  }

  private yOf(error: number): number {
    const height = Math.max(-1, Math.min(1, Math.asinh(2 * error) / this.reach));
    return Math.round((AREA.top + AREA.bottom - height * (AREA.bottom - AREA.top)) / 2);
  }
}
