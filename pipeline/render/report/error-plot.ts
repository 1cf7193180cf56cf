import { groupBy, range } from "../../collections.js";
import {
  type Collation,
  errorOf,
  type Figure,
  isComparable,
  VERDICT_NAMES,
  type Verdict,
} from "../../diff/collation.js";
import { LIMITS } from "../../limits.js";
import type { Series } from "../../original.js";
import { grouped } from "../../words.js";
import { type Html, html } from "../html.js";
import { niceStep } from "../scales.js";
import { MARKS } from "./marks.js";

const AREA = { left: 70, right: 790, top: 12, bottom: 232 };
const MOST_DECADES = 4;

/** A plot for each of `titles`, if it has a figure to show. */
export function errorPlots(
  { figures, differing }: Collation,
  titleOf: (figure: Figure) => string,
  titles: readonly string[],
): Map<string, Html | undefined> {
  const off = groupBy(differing.filter(isComparable), titleOf);
  const plots = new Map(titles.map((title) => [title, new ErrorPlot(off.get(title) ?? [])]));
  let series: Series | undefined;
  let plot: ErrorPlot | undefined;
  for (let index = 0; index < figures.length; index++) {
    const figure = figures.at(index)!;
    if (figure.series !== series) plot = plots.get(titleOf(figure));
    series = figure.series;
    if (isComparable(figure)) plot?.mark(figure);
  }
  return new Map([...plots].map(([title, own]) => [title, own.drawn()]));
}

/** Error against age. The scale is even near 0 and logarithmic beyond, to show drift and misprints together. */
class ErrorPlot {
  private readonly decades: number;
  private readonly reach: number;
  /** Points that fall on the same pixel are drawn once, which keeps the plot of a huge table small. */
  private readonly isTaken = new Uint8Array((LIMITS.oldestAge + 1) * AREA.bottom * VERDICT_NAMES.length);
  private readonly dots: { age: number; y: number; verdict: Verdict }[] = [];
  private oldest = 10;

  /** The figures that do not agree set the scale. */
  constructor(off: readonly Figure[]) {
    const largest = off.reduce((most, figure) => Math.max(most, Math.abs(errorOf(figure))), 1);
    this.decades = Math.min(MOST_DECADES, Math.ceil(Math.log10(largest)));
    this.reach = Math.asinh(2 * 10 ** this.decades);
  }

  mark(figure: Figure): void {
    const { verdict } = figure;
    const age = figure.ages[0]!;
    const y = this.yOf(errorOf(figure));
    const key = (age * AREA.bottom + (y >> 1)) * VERDICT_NAMES.length + VERDICT_NAMES.indexOf(verdict);
    if (this.isTaken[key]) return;
    this.isTaken[key] = 1;
    this.dots.push({ age, y, verdict });
    this.oldest = Math.max(this.oldest, age);
  }

  drawn(): Html | undefined {
    const { decades, oldest, dots } = this;
    if (dots.length === 0) return undefined;
    const levels = [0, ...range(0, decades).flatMap((decade) => [10 ** decade, -(10 ** decade)])];
    const step = niceStep(oldest, 12);
    return html`<svg viewBox="0 0 800 272" role="img" aria-label="Error by age, in units of the last place">
${levels.map((level) => html`<path d="M${AREA.left} ${this.yOf(level)}H${AREA.right}" stroke="${level === 0 ? "#777" : "#ddd8cc"}"/><text x="${AREA.left - 6}" y="${this.yOf(level) + 4}" text-anchor="end">${level > 0 ? "+" : ""}${grouped(level)}</text>`)}
${range(0, Math.floor(oldest / step)).map((tick) => html`<text x="${this.xOf(tick * step)}" y="250" text-anchor="middle">${tick * step}</text>`)}
<text x="430" y="268" text-anchor="middle">Printed less computed, in units of the last place, by the first age</text>
${dots.map(({ age, y, verdict }) => html`<circle cx="${this.xOf(age)}" cy="${y}" r="${verdict === "agrees" ? 1.8 : 3}" fill="${MARKS[verdict].ink}"/>`)}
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
