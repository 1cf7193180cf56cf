// What stands at the head and the foot of a page. None of it is ever cut short: it takes the lines that it needs.

import { distinct } from "../../../collections.js";
import { orderedRates } from "../../../compute/interest.js";
import { printedForm } from "../../../compute/listing.js";
import { joined } from "../../../words.js";
import { type OpenBook, withFullStop } from "../book.js";
import { differenceScope, lifeNames, span } from "./age-words.js";
import { rowKey, type TablePart } from "./parts.js";
import { type PanelledLines, type RunningHead, type TablePlan, textHeight } from "./plan.js";
import { atRates, rateNameOf } from "./wording.js";

export const FOLIO_ROOM = 30;
const GAP = 14;

export interface ShownPart {
  readonly table: TablePlan;
  readonly part: TablePart;
  readonly stretch: PanelledLines;
}

export const linesIn = ({ lines, below }: RunningHead) => lines.length + below.length;

/** Where a page's tables start, and the height that they may take. */
export function roomForTables({ frame, template }: OpenBook, head: RunningHead, foot: readonly string[]) {
  const top = frame.top + textHeight(linesIn(head) - 1, template.lettering.runningHead);
  return { top, height: frame.bottom - textHeight(Math.max(0, foot.length - 1), template.lettering.foot) - top };
}

export function footLines({ type, frame, template, notice }: OpenBook, legend: string): string[] {
  const taken = notice ? type.width(notice.text, notice.lettering) + GAP : 0;
  return type.wrap(legend, template.lettering.foot, frame.textWidth - taken * (template.align === "centre" ? 2 : 1));
}

/** The head of a page outside the tables. A long title gives way to the name of the chapter. */
export function chapterHead(book: OpenBook, chapter: string): RunningHead {
  const [title, name] = [chapter && withFullStop(book, book.volume.title), chapter && withFullStop(book, chapter)];
  return { lines: [[fitsOneLine(book, title, name) ? title : "", name]], below: [] };
}

/** The head of a page that shows these parts of tables. */
export function tableHead(book: OpenBook, shown: readonly ShownPart[], onTwoLines = false): RunningHead {
  const tables = shown.map(({ table }) => table);
  const { name, shortTitle, section } = tables[0]!;
  if (tables.every((table) => table.section === section && table.shortTitle === shortTitle)) {
    const rated = { rates: orderedRates(tables.flatMap(({ rates }) => rates)), rateName: rateNameOf(tables) };
    const scope = joined([scopeOf(book, shown), atRates(book, rated, 2)]);
    return headOf(book, onTwoLines ? undefined : `${name}. ${shortTitle}`, name, shortTitle, scope);
  }
  const subjects = tables.map((table) => joined([`${table.name}. ${table.shortTitle}`, atRates(book, table, 2)]));
  const all = distinct(subjects).join("; ");
  const [first, ...others] = distinct(tables.map((table) => table.name));
  const names = joined([first, others.at(-1)], others.length > 1 ? " to " : " and ");
  return headOf(book, all, names.replace(/^Table (\S+ \w+) Table /, "Tables $1 "), all, "");
}

/** What a table's head is likely to be, before its pages are known. */
export function likelyHead(book: OpenBook, table: TablePlan): RunningHead {
  const { name, shortTitle } = table;
  return headOf(book, `${name}. ${shortTitle}`, name, shortTitle, joined(["Ages 100 to 100", atRates(book, table, 2)]));
}

function fitsOneLine({ type, frame, template }: OpenBook, inner: string, outer: string): boolean {
  const { runningHead } = template.lettering;
  return type.width(inner, runningHead) + GAP + type.width(outer, runningHead) <= frame.textWidth - FOLIO_ROOM;
}

/** The subject and the scope on one line, if they will go; otherwise the name and the scope, above the title. */
function headOf(book: OpenBook, subject: string | undefined, name: string, title: string, scope: string): RunningHead {
  const { type, frame, template } = book;
  const { runningHead, foot } = template.lettering;
  const outer = scope && withFullStop(book, scope.replace(/^at /, "At "));
  const inner = subject && withFullStop(book, subject);
  if (inner && fitsOneLine(book, inner, outer)) return { lines: [[inner, outer]], below: [] };
  const room = frame.textWidth - FOLIO_ROOM - GAP;
  const names = type.wrap(withFullStop(book, name), runningHead, scope ? room * 0.6 : room);
  const scopes = type.wrap(outer, runningHead, room - Math.max(...names.map((text) => type.width(text, runningHead))));
  return {
    lines: (names.length > scopes.length ? names : scopes).map((_, line) => [names[line] ?? "", scopes[line] ?? ""]),
    below: type.wrap(withFullStop(book, title), foot, frame.textWidth),
  };
}

/** What a thumb looks for: the ages, differences or years that a page covers. */
function scopeOf({ volume }: OpenBook, shown: readonly ShownPart[]): string {
  const [start, end] = [shown[0]!, shown.at(-1)!];
  const [first, last] = [rowKey(start.part, start.stretch.from), rowKey(end.part, end.stretch.to - 1)];
  const section = volume.sections[start.table.section]!;
  if (section.kind === "listing") {
    const { keys, keyHead, keysAre, groups } = printedForm(section.listing);
    if (keysAre === "rates" || groups) return "";
    return `${keysAre === "ages" ? "Ages" : keyHead} ${span(keys[first[0]!]![0]!, keys[last[0]!]![0]!)}`;
  }
  if (section.lives.length === 1 || section.equalAges) return `Ages ${span(first.at(-1)!, last.at(-1)!)}`;
  // The same table may begin again lower down, at another rate.
  if (start.table !== end.table) return "";
  const names = lifeNames(volume, section);
  if (!end.part.band) return differenceScope(names, first, last);
  const [down, across] = names ?? ["elder", "Younger"];
  const band = `${across} ${span(first[0]!, end.part.band.at(-1)!)}`;
  return start.part === end.part ? `${band}, ${down} ${span(first[1]!, last[1]!)}` : band;
}
