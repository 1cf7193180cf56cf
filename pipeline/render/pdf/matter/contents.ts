import type { Lettering } from "../../../../templates/template.js";
import { chunks } from "../../../collections.js";
import { roman } from "../../roman.js";
import { type Book, withFullStop } from "../book.js";
import type { Canvas } from "../draw/canvas.js";
import type { TableEntry } from "../layout/plan.js";

/** A page that is not yet numbered, by name, or a table page by its folio. */
export type Target = string | number;

export interface Link {
  readonly target: Target;
  readonly box: readonly [left: number, top: number, right: number, bottom: number];
}

interface Item {
  readonly height: number;
  draw(canvas: Canvas, top: number, folioOf: (target: Target) => string): Link[];
}

export type ContentsPage = readonly Item[];

export const CHAPTER_HEADING_HEIGHT = 62;
const MOST_TABLES_WITH_AN_INDEX = 16;
const INDEX_COLUMNS = 6;
const FOLIO_ROOM = 34;

/** Breaks the contents into pages, which can be done before the folios of the prose are known. */
export function layOutContents(
  book: Book,
  before: readonly string[],
  tables: readonly TableEntry[],
  after: readonly string[],
): ContentsPage[] {
  const { frame, type, template } = book;
  const lettering: Lettering = { style: "text", size: template.proseSize - 0.5 };
  const numerals = tables.map(({ number }) => withFullStop(book, roman(number)));
  const indent = Math.max(...numerals.map((numeral) => type.width(numeral, lettering))) + 10;
  const withIndex = tables.filter(({ parts }) => parts.length > 1).length <= MOST_TABLES_WITH_AN_INDEX;
  const named = (name: string) => entry(book, lettering, indent, "", name, name);
  const items = [
    ...before.map(named),
    ...tables.map((table, position) => {
      const line = entry(
        book,
        lettering,
        indent,
        numerals[position]!,
        `${table.title}${table.rates && `, at ${table.rates}`}`,
        table.folio,
      );
      return withIndex && table.parts.length > 1 ? stacked(line, findingIndex(book, indent, table)) : line;
    }),
    ...after.map(named),
  ];
  const pages: Item[][] = [[]];
  let top = frame.top + CHAPTER_HEADING_HEIGHT;
  for (const item of items) {
    if (top + item.height > frame.bottom) {
      pages.push([]);
      top = frame.top;
    }
    pages.at(-1)!.push(item);
    top += item.height;
  }
  return pages;
}

export function drawContents(
  canvas: Canvas,
  page: ContentsPage,
  isFirst: boolean,
  folioOf: (target: Target) => string,
): Link[] {
  let top = canvas.book.frame.top + (isFirst ? CHAPTER_HEADING_HEIGHT : 0);
  return page.flatMap((item) => {
    top += item.height;
    return item.draw(canvas, top - item.height, folioOf);
  });
}

export function drawChapterHeading(canvas: Canvas, title: string): void {
  const { book } = canvas;
  canvas.heading([withFullStop(book, title)], book.template.lettering.chapter, book.frame.top + 18);
}

function stacked(upper: Item, lower: Item): Item {
  return {
    height: upper.height + lower.height,
    draw: (canvas, top, folioOf) => [
      ...upper.draw(canvas, top, folioOf),
      ...lower.draw(canvas, top + upper.height, folioOf),
    ],
  };
}

function entry(
  { type, frame }: Book,
  lettering: Lettering,
  indent: number,
  numeral: string,
  title: string,
  target: Target,
): Item {
  const lines = type.wrap(title, lettering, frame.textWidth - indent - FOLIO_ROOM);
  const leading = lettering.size * 1.25;
  const height = lines.length * leading + 4;
  return {
    height,
    draw(canvas, top, folioOf) {
      const baseline = (line: number) => top + lettering.size + line * leading;
      canvas.text(numeral, lettering, indent - 10, baseline(0), "right");
      const widths = lines.map((text, line) => canvas.text(text, lettering, indent, baseline(line)));
      leadTo(canvas, folioOf(target), lettering, indent + widths.at(-1)!, frame.textWidth, baseline(lines.length - 1));
      return [{ target, box: [0, top, frame.textWidth, top + height - 2] }];
    },
  };
}

/** The page of every fifth difference, or of every band, under a long table's entry. */
function findingIndex({ template, frame }: Book, indent: number, table: TableEntry): Item {
  const lettering: Lettering = { style: "text", size: template.proseSize - 2.5 };
  const rows = chunks(
    table.parts.filter(({ indexKey }) => indexKey),
    INDEX_COLUMNS,
  );
  const leading = lettering.size * 1.3;
  const width = (frame.textWidth - indent - FOLIO_ROOM) / INDEX_COLUMNS;
  return {
    height: (rows.length + 1) * leading + 6,
    draw(canvas, top, folioOf) {
      const head = { ...lettering, style: "italic" } as const;
      canvas.text(
        canvas.book.type.clip(`${table.indexHead}, and page:`, head, frame.textWidth - indent),
        head,
        indent,
        top + lettering.size - 2,
      );
      return rows.flatMap((parts, row) =>
        parts.map(({ indexKey, folio }, column): Link => {
          const [left, baseline] = [indent + column * width, top + lettering.size - 2 + (row + 1) * leading];
          canvas.text(indexKey!, lettering, left + 20, baseline, "right");
          leadTo(canvas, folioOf(folio), lettering, left + 20, left + width - 12, baseline);
          return { target: folio, box: [left, baseline - lettering.size, left + width - 12, baseline + 2] };
        }),
      );
    },
  };
}

/** The leader is drawn, not typed, so that it stays out of copied text. */
function leadTo(
  canvas: Canvas,
  folio: string,
  lettering: Lettering,
  from: number,
  right: number,
  baseline: number,
): void {
  const to = right - canvas.text(folio, lettering, right, baseline, "right") - 4;
  const start = Math.ceil((from + 3) / 4) * 4;
  if (to > start)
    canvas.path(
      [
        [start, baseline - 0.4],
        [to, baseline - 0.4],
      ],
      { width: 0.7, dash: [0, 4] },
    );
}
