import { cached } from "../../../collections.js";
import type { PageIndex } from "../../page-index.js";
import { roman } from "../../roman.js";
import type { Book } from "../book.js";
import { lifeName, type Part, partsOf, rowKey, rowsOf } from "./parts.js";
import {
  type Block,
  deepestPanel,
  PART_HEADING_HEIGHT,
  type PagePlan,
  type PartEntry,
  ROWS_IN_A_GROUP,
  rowsHeight,
  type TableEntry,
  type TablePlan,
} from "./plan.js";
import { planTables } from "./tables.js";

export interface BookPlan {
  readonly tables: readonly TablePlan[];
  readonly pages: readonly PagePlan[];
  readonly entries: readonly TableEntry[];
  readonly index: PageIndex;
}

const GAP_BETWEEN_TABLES = 26;
const GAP_BETWEEN_PARTS = 9;
/** A part goes whole to the next page when that leaves no more than this much of a page empty. */
const MOST_LEFT_EMPTY = 0.22;
const FEWEST_ROWS_BEFORE_A_BREAK = 5;

/** Places every row of every table. The first table page is folio 1. */
export function planBook(book: Book): BookPlan {
  const tables = planTables(book);
  const pager = new Pager(book);
  const partsFor = partsFinder(book);
  const index: PageIndex[number][] = [];
  const entries = tables.map((table): TableEntry => {
    const parts = partsFor(table);
    const firstRows: PageIndex[number]["pages"][number][] = [];
    const partEntries = parts.map((part, position): PartEntry => {
      const placed = pager.place(table, part, position);
      for (const { folio, firstRow } of placed) {
        if (firstRows.at(-1)?.[0] !== folio)
          firstRows.push([folio, ...rowKey(part, rowsOf(part, firstRow, firstRow + 1)[0]!)]);
      }
      return { heading: part.heading, indexKey: part.indexKey, folio: placed[0]!.folio };
    });
    const columns = table.columns
      .slice(0, table.arrangement === "grid" ? 1 : undefined)
      .map(({ source, rate }) => ({ source, rate }));
    const bandWidth = table.arrangement === "grid" ? table.columns.length : undefined;
    const name = `Table ${roman(table.number)}`;
    index.push({ number: table.number, name, section: table.section, columns, bandWidth, pages: firstRows });
    const { number, title, rates } = table;
    return {
      number,
      title,
      rates,
      folio: partEntries[0]!.folio,
      indexHead: indexHead(book, table),
      parts: parts[0]!.heading ? partEntries : [],
    };
  });
  return { tables, pages: pager.pages, entries, index };
}

/** The tables of a section at different rates have the same rows, so they are worked out once. */
export function partsFinder({ volume }: Book): (table: TablePlan) => Part[] {
  const found = new Map<string, Part[]>();
  return ({ section, arrangement, columns }) =>
    cached(found, `${section} ${arrangement === "grid" ? columns.length : ""}`, () =>
      partsOf(volume, volume.sections[section]!, arrangement, columns.length),
    );
}

function indexHead({ volume }: Book, { section: position, arrangement }: TablePlan): string {
  const section = volume.sections[position]!;
  if (section.kind === "listing" || arrangement === "ages") return "";
  const [x, y] = [0, 1].map((life) => lifeName(volume, section, life));
  if (arrangement === "grid") return section.interchangeable ? "Younger age" : `Age of ${y}`;
  if (!section.interchangeable) return `Age of ${y} less that of ${x}`;
  return section.lives.length === 2 ? "Difference of age" : "Difference between the two younger ages";
}

class Pager {
  readonly pages: { folio: number; blocks: Block[] }[] = [];
  private used = Infinity;

  constructor(private readonly book: Book) {}

  /** Returns the page and the first row of each block that the part takes. */
  place(table: TablePlan, part: Part, position: number): { folio: number; firstRow: number }[] {
    const { frame, template } = this.book;
    const placed = [];
    for (let from = 0; from < part.rowCount; ) {
      const opensTable = position === 0 && from === 0;
      const heads =
        (opensTable ? table.headingHeight : 0) + (part.heading ? PART_HEADING_HEIGHT : 0) + table.headHeight;
      const rowsBelow = (top: number) => rowsThatFit(frame.bottom - top - heads, template.rowHeight);
      const whole = balancedBreaks(part, from, table.panels);
      let top = this.used + (opensTable ? GAP_BETWEEN_TABLES : GAP_BETWEEN_PARTS);
      const littleLeft = (frame.bottom - top) / (frame.bottom - frame.top) < MOST_LEFT_EMPTY * (opensTable ? 2 : 1);
      if (
        from > 0 ||
        (deepestPanel(whole) > rowsBelow(top) && (littleLeft || rowsBelow(top) < FEWEST_ROWS_BEFORE_A_BREAK))
      ) {
        this.pages.push({ folio: this.pages.length + 1, blocks: [] });
        top = frame.top;
      }
      const breaks =
        deepestPanel(whole) <= rowsBelow(top) ? whole : breaksToFill(part, from, table.panels, rowsBelow(top));
      this.pages.at(-1)!.blocks.push({ table: table.number, part: position, top, opensTable, breaks });
      placed.push({ folio: this.pages.length, firstRow: from });
      this.used = top + heads + rowsHeight(deepestPanel(breaks), template.rowHeight);
      from = breaks.at(-1)!;
    }
    return placed;
  }
}

function rowsThatFit(height: number, rowHeight: number): number {
  let rows = Math.max(0, Math.floor(height / rowHeight));
  while (rows > 0 && rowsHeight(rows, rowHeight) > height) rows--;
  return rows;
}

/** Panels of `depth` rows, each a row shorter if it would end on a label. */
function breaksAt(part: Part, from: number, panels: number, depth: number): number[] {
  const breaks = [from];
  for (let panel = 0; panel < panels; panel++) {
    const end = Math.min(part.rowCount, breaks[panel]! + depth);
    const endsOnLabel =
      part.runs[0]!.label && end > breaks[panel]! && rowsOf(part, end - 1, end)[0]!.firstAge === undefined;
    breaks.push(endsOnLabel ? end - 1 : end);
  }
  return breaks;
}

/** All the remaining rows, in whole groups of five where that leaves the last panel nearly full. */
function balancedBreaks(part: Part, from: number, panels: number): number[] {
  const rows = part.rowCount - from;
  const even = Math.ceil(rows / panels);
  const inGroups = Math.ceil(even / ROWS_IN_A_GROUP) * ROWS_IN_A_GROUP;
  for (let depth = inGroups * (panels - 0.3) <= rows && !part.runs[0]!.label ? inGroups : even; ; depth++) {
    const breaks = breaksAt(part, from, panels, depth);
    if (breaks.at(-1) === part.rowCount) return breaks;
  }
}

/** As many rows as fit, but never so many that only a stray few are left for the next page. */
function breaksToFill(part: Part, from: number, panels: number, room: number): number[] {
  const even = Math.ceil((part.rowCount - from) / panels);
  if (even <= room && breaksAt(part, from, panels, room).at(-1) === part.rowCount)
    return breaksAt(part, from, panels, room);
  const depth = Math.min(room, Math.max(2, even - 3));
  return breaksAt(
    part,
    from,
    panels,
    depth > ROWS_IN_A_GROUP && !part.runs[0]!.label ? depth - (depth % ROWS_IN_A_GROUP) : depth,
  );
}
