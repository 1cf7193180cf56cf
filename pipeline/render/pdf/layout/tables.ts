import type { Lettering } from "../../../../templates/template.js";
import { chunks, sum } from "../../../collections.js";
import { InputError } from "../../../errors.js";
import type { Section } from "../../../volume.js";
import { type Book, withFullStop } from "../book.js";
import { type Draft, type DraftColumn, draftsOf } from "./drafts.js";
import { LINE_SPACING, type TablePlan } from "./plan.js";
import { stubText } from "./wording.js";

const CELL_PADDING = 7;
const GRID_CELL_PADDING = 6;
const MOST_PANELS = { listing: 3, ages: 3, differences: 4, grid: 1 };
const FEWEST_ROWS_IN_A_PANEL = 12;
const MOST_STRETCH = 2.2;
export const HEADING_GAPS = { afterNumber: 5, afterTitle: 4, afterCaption: 8 };

/** Divides every section into tables that fit the page, and settles their columns. */
export function planTables(book: Book): TablePlan[] {
  const tables: TablePlan[] = [];
  for (const [index, section] of book.volume.sections.entries()) {
    for (const draft of draftsOf(book, section)) {
      for (const columns of columnGroups(book, section, draft)) {
        tables.push(planTable(book, section, draft, columns, { number: tables.length + 1, section: index }));
      }
    }
  }
  return tables;
}

const figureLettering = ({ template }: Book, style: "figures" | "ages"): Lettering => ({
  style,
  size: template.figureSize,
});

function widestWord({ type, template }: Book, head: string): number {
  return Math.max(...head.split(" ").map((word) => type.width(word, template.lettering.columnHead)));
}

function stubMeasure(book: Book, draft: Draft) {
  const [before = 0, after = 0] = stubText(book, draft.widestKey).map((text) =>
    book.type.width(text, figureLettering(book, "ages")),
  );
  // A very long label is broken, so that it cannot take the page from the figures.
  const width = Math.max(before + after, Math.min(60, widestWord(book, draft.stubHead))) + CELL_PADDING;
  return { before, after, width };
}

const figureWidth = (book: Book, column: DraftColumn) =>
  book.type.width(column.longest, figureLettering(book, "figures"));

function columnWidth(book: Book, draft: Draft, column: DraftColumn): number {
  if (draft.arrangement === "grid")
    return Math.max(figureWidth(book, column), widestWord(book, "000")) + GRID_CELL_PADDING;
  return Math.max(figureWidth(book, column) + CELL_PADDING, widestWord(book, column.head) + CELL_PADDING / 2);
}

/** As few tables as will hold the columns, with about as many in each. A grid's columns are repeated across. */
function columnGroups(book: Book, section: Section, draft: Draft): DraftColumn[][] {
  const room = book.frame.textWidth - stubMeasure(book, draft).width;
  const widthOf = (columns: readonly DraftColumn[]) => sum(columns.map((column) => columnWidth(book, draft, column)));
  const tooLong = draft.columns.find((column) => widthOf([column]) > room);
  if (tooLong)
    throw new InputError(
      `figures of ${tooLong.longest.length} digits do not fit on a page. Use rates nearer to 0, or --format csv.`,
    );
  if (draft.arrangement === "grid" && section.kind === "grid") {
    const fit = Math.floor(room / widthOf(draft.columns));
    return [Array(Math.min(section.ages[1]!.length, fit > 10 ? fit - (fit % 5) : fit)).fill(draft.columns[0])];
  }
  for (let count = Math.ceil(widthOf(draft.columns) / room); ; count++) {
    const groups = chunks(draft.columns, Math.ceil(draft.columns.length / count));
    if (groups.every((group) => widthOf(group) <= room)) return groups;
  }
}

function planTable(
  book: Book,
  section: Section,
  draft: Draft,
  columns: readonly DraftColumn[],
  place: Pick<TablePlan, "number" | "section">,
): TablePlan {
  const { frame, type, template } = book;
  const { lettering } = template;
  const stub = stubMeasure(book, draft);
  const natural = stub.width + sum(columns.map((column) => columnWidth(book, draft, column)));
  const rows = section.kind === "listing" ? section.listing.keys.length : section.ages[0]!.length;
  const worthwhile = draft.arrangement === "differences" ? rows : Math.ceil(rows / FEWEST_ROWS_IN_A_PANEL / 2);
  const panels = Math.max(
    1,
    Math.min(MOST_PANELS[draft.arrangement], Math.floor(frame.textWidth / natural), worthwhile),
  );
  const panelWidth = Math.min(frame.textWidth / panels, natural * MOST_STRETCH);
  const spare = (panelWidth - natural) / (columns.length + 1);
  const headLines = (head: string, width: number) => type.wrap(head, lettering.columnHead, width - CELL_PADDING / 2);
  const stubWidth = stub.width + spare;
  const stubHead = headLines(draft.stubHead, stubWidth);
  const planned = columns.map((column) => {
    const width = columnWidth(book, draft, column) + spare;
    const head = draft.arrangement === "grid" ? [] : headLines(column.head, width);
    const { source, rate, places, significant } = column;
    return { source, rate, places, significant, width, head, inset: (width - figureWidth(book, column)) / 2 };
  });
  const { title, caption, rates } = draft.describe(columns);
  const titleLines = type.wrap(withFullStop(book, title), lettering.tableTitle, frame.textWidth);
  const captionLines = type.wrap(caption, lettering.caption, frame.textWidth * 0.92);
  const linesHeight = (lines: number, { size }: Lettering) => lines * size * LINE_SPACING;
  return {
    ...place,
    arrangement: draft.arrangement,
    title,
    rates,
    titleLines,
    captionLines,
    headingHeight:
      linesHeight(1, lettering.tableNumber) +
      linesHeight(titleLines.length, lettering.tableTitle) +
      linesHeight(captionLines.length, lettering.caption) +
      sum(Object.values(HEADING_GAPS)),
    panels,
    indent: template.align === "centre" ? (frame.textWidth - panels * panelWidth) / 2 : 0,
    stub: { head: stubHead, width: stubWidth, anchor: (stubWidth + stub.before - stub.after) / 2 },
    columns: planned,
    headHeight:
      linesHeight(Math.max(stubHead.length, ...planned.map(({ head }) => head.length)), lettering.columnHead) + 8,
  };
}
