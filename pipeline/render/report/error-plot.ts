import { range } from "../../collections.js";
import { errorOf, type Figure, isComparable, VERDICT_NAMES } from "../../diff/collation.js";
import { grouped } from "../../words.js";
import { type Html, html } from "../html.js";
import { niceStep } from "../scales.js";
import { MARKS } from "./marks.js";

const AREA = { left: 70, right: 790, top: 12, bottom: 232 };
const MOST_DECADES = 4;

/** Error against age. The scale is even near 0 and logarithmic beyond, to show drift and misprints together. */
export function errorPlot(figures: readonly Figure[]): Html | undefined {
  let [largest, oldest, count] = [1, 10, 0];
  for (const figure of figures) {
    if (!isComparable(figure)) continue;
    largest = Math.max(largest, Math.abs(errorOf(figure)));
    oldest = Math.max(oldest, figure.ages[0]!);
    count++;
  }
  if (count === 0) return undefined;
  const decades = Math.min(MOST_DECADES, Math.ceil(Math.log10(largest)));
  const reach = Math.asinh(2 * 10 ** decades);
  const xOf = (age: number) => Math.round(AREA.left + 8 + ((AREA.right - AREA.left - 16) * age) / oldest);
  const yOf = (error: number) =>
    Math.round(
      (AREA.top + AREA.bottom - Math.max(-1, Math.min(1, Math.asinh(2 * error) / reach)) * (AREA.bottom - AREA.top)) /
        2,
    );
  const levels = [0, ...range(0, decades).flatMap((decade) => [10 ** decade, -(10 ** decade)])];
  const step = niceStep(oldest, 12);
  // Points that fall on the same pixel are drawn once, which keeps the plot of a huge table small.
  const dots = new Map<number, Html>();
  for (const figure of figures) {
    if (!isComparable(figure)) continue;
    const { verdict } = figure;
    const x = xOf(figure.ages[0]!);
    const y = yOf(errorOf(figure));
    const key = (x * AREA.bottom + (y >> 1)) * VERDICT_NAMES.length + VERDICT_NAMES.indexOf(verdict);
    if (!dots.has(key))
      dots.set(
        key,
        html`<circle cx="${x}" cy="${y}" r="${verdict === "agrees" ? 1.8 : 3}" fill="${MARKS[verdict].ink}"/>`,
      );
  }
  return html`<svg viewBox="0 0 800 272" role="img" aria-label="Error by age, in units of the last place">
${levels.map((level) => html`<path d="M${AREA.left} ${yOf(level)}H${AREA.right}" stroke="${level === 0 ? "#777" : "#ddd8cc"}"/><text x="${AREA.left - 6}" y="${yOf(level) + 4}" text-anchor="end">${level > 0 ? "+" : ""}${grouped(level)}</text>`)}
${range(0, Math.floor(oldest / step)).map((tick) => html`<text x="${xOf(tick * step)}" y="250" text-anchor="middle">${tick * step}</text>`)}
<text x="430" y="268" text-anchor="middle">Printed less computed, in units of the last place, by the first age</text>
${[...dots.values()]}
</svg>`;
}
