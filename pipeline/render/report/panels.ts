import { chunks, distinct, groupBy, stepsBetween, sum } from "../../collections.js";
import { describeRates, rateLabel } from "../../compute/interest.js";
import { LIFE_NAMES } from "../../compute/life-table.js";
import { diagonalOf } from "../../diff/collation.js";
import { agesPhrase, areChancesOfSurvival, computedText, FINDING_PHRASES } from "../../diff/phrases.js";
import { isCompoundInterest } from "../../tabulated.js";
import { joined, listed } from "../../words.js";
import { type Html, html } from "../html.js";
import { faultId, printedText } from "./errata.js";
import { type Entry, evidenceOf, isOrdered } from "./printed-tables.js";

const MOST_ROWS_IN_A_PANEL = 25;
const FEWEST_ROWS_IN_A_PANEL = 12;
/** As many as a printed page has room for. */
const MOST_COLUMNS_IN_A_PANEL = 8;

/** One table as the old books are set: a panel for each difference of age, with the ages down and the rates across. */
export function panelsHtml(entries: readonly Entry[], isInErrata: (entry: Entry) => boolean): Html {
  const panels = inPanels(entries).flatMap(({ caption, group }) => {
    const columns = [...groupBy(group, columnOf)];
    return chunks(columns, MOST_COLUMNS_IN_A_PANEL).flatMap((some) => {
      const keys = some.map(([key]) => key);
      const rows = inPageOrder([
        ...groupBy(
          some.flatMap(([, own]) => own),
          ({ ages }) => agesPhrase(ages),
        ).values(),
      ]);
      const heads = some.map(([, [first]]) => html`<th scope="col">${headOf(first!)}</th>`);
      return chunks(rows, rowsInPanel(rows.length, keys.length, group.length === entries.length)).map(
        (part) => html`<div><table>${caption && html`<caption>${caption}</caption>`}
<thead><tr><th scope="col">${stubOf(group[0]!)}</th>${heads}</tr></thead>
<tbody>${part.map((row) => rowHtml(row, keys, isInErrata))}</tbody></table></div>`,
      );
    });
  });
  return html`<div class="panels">${panels}</div>`;
}

/** Panels of even length. A table with only one is cut into enough to fill the width of the page. */
function rowsInPanel(rows: number, columns: number, isAlone: boolean): number {
  const across = isAlone ? Math.min(Math.floor(8 / (columns + 1)), Math.floor(rows / FEWEST_ROWS_IN_A_PANEL)) : 1;
  return Math.ceil(rows / Math.max(across, Math.ceil(rows / MOST_ROWS_IN_A_PANEL)));
}

function inPanels(entries: readonly Entry[]): { caption?: string; group: Entry[] }[] {
  if (entries[0]!.ages.length === 1) return [{ group: [...entries] }];
  const byDifference = [...groupBy(entries, ({ ages }) => diagonalOf(ages)).values()];
  const [byOneAge] = [-1, 0]
    .map((life) => ({ life, groups: [...groupBy(entries, ({ ages }) => ages.at(life)).values()] }))
    .sort((a, b) => a.groups.length - b.groups.length);
  const fewest = Math.min(byDifference.length, byOneAge!.groups.length);
  // Scattered ages follow no plan, and would make a panel of each row or two.
  if (distinct(entries.map(({ ages }) => String(ages))).length < 5 * fewest) return [{ group: [...entries] }];
  // A table with only a few rows to each difference was printed by one of the ages instead.
  if (byOneAge!.groups.length < byDifference.length / 2)
    return byOneAge!.groups.map((group) => ({ caption: `With age ${group[0]!.ages.at(byOneAge!.life)}`, group }));
  return byDifference.map((group) => {
    const differences = stepsBetween(group[0]!.ages).map(Math.abs);
    return { caption: sum(differences) > 0 ? `Difference ${listed(differences)}` : "Equal ages", group };
  });
}

/** By age, and from the oldest if the page runs so. The file's own order would interleave panels set side by side. */
function inPageOrder(rows: Entry[][]): Entry[][] {
  rows.sort(([a], [b]) => a!.ages[0]! - b!.ages[0]! || a!.position - b!.position);
  const trend = sum(stepsBetween(rows.map(([first]) => first!.position)).map(Math.sign));
  return trend < 0 ? rows.sort(([a], [b]) => b!.ages[0]! - a!.ages[0]! || a!.position - b!.position) : rows;
}

/** Where the order of the lives matters, a book's row may have a figure for each order. */
const livesOf = ({ figure: { series }, found }: Entry) => {
  if (!found || !isOrdered(series)) return undefined;
  const names = LIFE_NAMES.slice(0, series.lives);
  return (found.isReversed ? names.toReversed() : names).join(" & ");
};

const columnOf = (entry: Entry) => `${rateLabel(entry.figure.series.rate)} ${livesOf(entry)}`;

function headOf(entry: Entry): string {
  const rate = areChancesOfSurvival(entry.table.series) ? undefined : entry.figure.series.rate;
  const lives = livesOf(entry);
  return joined([rate !== undefined && describeRates([rate], "per cent."), lives && `as ${lives}`], " ") || "Value";
}

const stubOf = ({ figure, ages }: Entry) =>
  isCompoundInterest(figure.series.measure) ? "Years" : ages.length > 1 ? "Ages" : "Age";

/** One row, or more where the original has these ages again on another line, or with another figure. */
function rowHtml(row: readonly Entry[], keys: readonly string[], isInErrata: (entry: Entry) => boolean): Html[] {
  const byColumn = groupBy(row, columnOf);
  const columns = keys.map((key) =>
    [...groupBy(byColumn.get(key) ?? [], ({ figure }) => `${figure.line} ${figure.printed}`).values()].map(
      ([first]) => first,
    ),
  );
  const depth = Math.max(...columns.map(({ length }) => length));
  const cellHtml = (entry: Entry | undefined) => {
    if (!entry) return html`<td></td>`;
    const { figure } = entry;
    const { finding, verdict } = figure;
    const computed = computedText(figure);
    const label = finding ? FINDING_PHRASES[finding.kind].label : verdict;
    const title = joined(
      [`Line ${figure.line}: ${label}${computed && `, against ${computed}`}.`, evidenceOf(entry)],
      " ",
    );
    const text = printedText(figure);
    return html`<td class="${finding ? "explained" : verdict}" title="${title}">${isInErrata(entry) ? html`<a href="#${faultId(entry)}">${text || "—"}</a>` : text}</td>`;
  };
  return Array.from(
    { length: depth },
    (_, repeat) =>
      html`<tr><th>${agesPhrase(row[0]!.ages)}</th>${columns.map((column) => cellHtml(column[repeat]))}</tr>\n`,
  );
}
