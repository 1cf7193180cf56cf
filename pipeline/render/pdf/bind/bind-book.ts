import { distinct, groupBy, range, sum } from "../../../collections.js";
import { rateLabel } from "../../../compute/interest.js";
import type { Chapter } from "../../../prose.js";
import { gridRates, type Volume } from "../../../volume.js";
import { byText, capitalised } from "../../../words.js";
import { type OpenBook, openBook, roman } from "../book.js";
import { Canvas, type FontUse, mergeUse } from "../draw/canvas.js";
import { ContentStream } from "../draw/content-stream.js";
import { drawFoot, drawRunningHead } from "../draw/running-head.js";
import { type DrawnBatch, deflatePage } from "../draw/table-pages.js";
import { chapterHead } from "../layout/margins.js";
import type { BookPlan, Division } from "../layout/paginate.js";
import { atRates } from "../layout/wording.js";
import { colophon } from "../matter/colophon.js";
import {
  drawChapterHeading,
  drawContents,
  entryTitle,
  layOutContents,
  type PageLink,
  type Target,
} from "../matter/contents.js";
import { drawPlates, platesOf } from "../matter/plates.js";
import { preface } from "../matter/preface.js";
import { drawTitlePage } from "../matter/title-page.js";
import { missingCharacterWarnings } from "../type/fonts.js";
import { embedFont } from "./embed-font.js";
import { type Bookmark, PdfObjects, type Reference } from "./pdf-objects.js";
import { layOutProse } from "./prose-pages.js";

export interface Binding {
  readonly volume: Volume;
  readonly plan: Pick<BookPlan, "entries" | "index">;
  readonly tablePageCount: number;
  readonly batches: readonly DrawnBatch[];
  readonly appendices: readonly Chapter[];
  readonly version: string;
  readonly date?: Date;
}

export interface BoundBook {
  readonly pages: number;
  /** The pages before folio 1. */
  readonly frontPages: number;
  readonly figures: number;
  readonly warnings: readonly string[];
}

/** A page outside the tables. */
interface Leaf {
  /** Its entry in the contents and the bookmarks, on the first page of a chapter. */
  readonly opens?: string;
  /** Empty for the folio alone. */
  readonly runningHead?: string;
  /** Its place among the pages that pdfmake set. */
  readonly prose?: number;
  draw?(canvas: Canvas, folioOf: (target: Target) => string): PageLink[] | undefined;
}

/** Puts the front and back matter round the drawn table pages, and writes the PDF as it goes. */
export async function bindBook(
  binding: Binding,
  tablePages: Iterable<Uint8Array>,
  write: (bytes: Buffer) => void,
): Promise<BoundBook> {
  const { volume, plan, version, date, tablePageCount } = binding;
  const book = openBook(volume);
  const figures = sum(binding.batches.map((batch) => batch.figures));
  const chapters = [
    preface(book, plan.index),
    ...binding.appendices,
    colophon(book, { version, figures, tables: distinct(plan.entries.map(({ name }) => name)).length, date }),
  ];
  const { document, pageCounts } = await layOutProse(book, chapters, documentInfo(binding));
  const { front, back } = arrangeLeaves(book, binding, chapters, pageCounts);
  const pdf = new PdfObjects(document, [book.frame.width, book.frame.height], write);
  const leaves = [...front, ...Array<undefined>(tablePageCount).fill(undefined), ...back];
  const pages = leaves.map((leaf) => (leaf?.prose === undefined ? pdf.reservePage() : pdf.prosePage(leaf.prose)));
  pdf.setPageOrder(pages, front.length);

  const positionOf = (target: Target) =>
    typeof target === "number" ? front.length + target - 1 : leaves.findIndex((leaf) => leaf?.opens === target);
  const folioAt = (position: number) =>
    position < front.length ? roman(position + 1).toLowerCase() : String(position - front.length + 1);
  const fontUse: FontUse = new Map();
  const stream = new ContentStream();
  for (const [position, leaf] of leaves.entries()) {
    if (!leaf) continue;
    const canvas = new Canvas(book, position % 2 === 0, fontUse, stream);
    if (leaf.runningHead !== undefined) drawRunningHead(canvas, folioAt(position), chapterHead(book, leaf.runningHead));
    const links = leaf.draw?.(canvas, (target) => folioAt(positionOf(target))) ?? [];
    if (leaf.runningHead !== undefined) drawFoot(canvas, []);
    if (leaf.prose !== undefined)
      pdf.decorateProsePage(leaf.prose, canvas.left - book.frame.left(false), stream.take());
    else
      pdf.fillPage(
        pages[position]!,
        deflatePage(stream.take()),
        links.map((link) => annotation(canvas, link, pages[positionOf(link.target)]!)),
      );
  }
  let position = front.length;
  for (const page of tablePages) {
    pdf.fillPage(pages[position++]!, page);
    if (position % 64 === 0) pdf.drain();
  }
  addBookmarks(pdf, book, plan, front, back, positionOf);
  for (const batch of binding.batches) mergeUse(fontUse, batch.fontUse);
  const used = [...fontUse].sort(([a], [b]) => byText(a, b));
  if (!date) pdf.omitDate();
  pdf.finish(Object.fromEntries(used.map(([key, { style, codes }]) => [key, embedFont(pdf, style, codes)])));
  const warnings = missingCharacterWarnings(JSON.stringify([usersWords(volume), chapters]), book.template.styles.text);
  return { pages: pages.length, frontPages: front.length, figures, warnings };
}

/** Whatever the user may have written, outside the prose. */
function usersWords(volume: Volume): unknown[] {
  return [
    volume.title,
    volume.subtitle,
    volume.lives.map(({ whose }) => whose),
    volume.sections.map(({ label, title }) => [label, title]),
    gridRates(volume).map(rateLabel),
  ];
}

function documentInfo({ volume, version, date }: Binding) {
  return {
    title: volume.title,
    subject: volume.subtitle ?? "Life annuity tables",
    author: "annuity-tables",
    keywords: "life annuities, mortality, actuarial tables",
    creator: `annuity-tables ${version}`,
    creationDate: date ?? new Date(0),
  };
}

function arrangeLeaves(
  book: OpenBook,
  { plan, version, tablePageCount }: Binding,
  chapters: readonly Chapter[],
  pageCounts: readonly number[],
) {
  const [prefaceLeaves = [], ...backMatter] = chapters.map(({ title }, chapter) =>
    range(0, pageCounts[chapter]! - 1).map(
      (page): Leaf => ({
        ...chapterLeaf(title, page),
        prose: sum(pageCounts.slice(0, chapter)) + page,
      }),
    ),
  );
  const plates = platesOf(book);
  const platesTitle = plates.length > 1 ? "Plates" : "Plate";
  const contents = layOutContents(
    book,
    ["Preface", platesTitle],
    plan.entries,
    chapters.slice(1).map(({ title }) => title),
  );
  const contentsLeaves = contents.map((items, page): Leaf => {
    const leaf = chapterLeaf("Contents", page);
    return {
      ...leaf,
      draw: (canvas, folioOf) => leaf.draw?.(canvas, folioOf) ?? drawContents(canvas, items, page === 0, folioOf),
    };
  });
  const title: Leaf = { opens: "Title", draw: (canvas) => void drawTitlePage(canvas, version) };
  const plate: Leaf = {
    opens: platesTitle,
    runningHead: platesTitle,
    draw: (canvas) => void drawPlates(canvas, plates),
  };
  return {
    // The tables are the last of these, so that folio 1 is on the right.
    front: fromRightHandPages(0, [[title], contentsLeaves, [...prefaceLeaves, plate], []]),
    back: fromRightHandPages(tablePageCount, backMatter),
  };
}

/** Joins chapters that follow `before` pages, with a blank wherever one would open on the left. */
function fromRightHandPages(before: number, chapters: readonly Leaf[][]): Leaf[] {
  const leaves: Leaf[] = [];
  for (const chapter of chapters) leaves.push(...((before + leaves.length) % 2 === 0 ? [] : [{}]), ...chapter);
  return leaves;
}

function chapterLeaf(title: string, page: number): Leaf {
  if (page > 0) return { runningHead: title };
  return { opens: title, runningHead: "", draw: (canvas) => void drawChapterHeading(canvas, title) };
}

function annotation({ left, book }: Canvas, { box: [x1, top, x2, bottom] }: PageLink, page: Reference): object {
  const { height } = book.frame;
  return {
    Type: "Annot",
    Subtype: "Link",
    Border: [0, 0, 0],
    Rect: [left + x1, height - bottom, left + x2, height - top],
    Dest: [page, "Fit"],
  };
}

/** Past this, only every fifth difference has a bookmark: a longer list is no help in finding a page. */
const MOST_PARTS_ALL_BOOKMARKED = 800;

function addBookmarks(
  pdf: PdfObjects,
  book: OpenBook,
  { entries }: Binding["plan"],
  front: readonly Leaf[],
  back: readonly Leaf[],
  positionOf: (target: Target) => number,
): void {
  const to = (target: Target) => ({ pageNumber: positionOf(target), fit: true }) as const;
  const addChapters = (leaves: readonly Leaf[]) => {
    for (const { opens } of leaves) if (opens) pdf.outline.addItem(opens, to(opens));
  };
  const divisions = entries.flatMap((entry) => entry.divisions);
  const everyPart = sum(divisions.map(({ parts }) => parts.length)) <= MOST_PARTS_ALL_BOOKMARKED;
  const addParts = (parent: Bookmark, { parts }: Division) => {
    for (const part of parts) if (everyPart || part.indexKey) parent.addItem(part.heading, to(part.folio));
  };
  addChapters(front);
  for (const entry of entries) {
    const table = pdf.outline.addItem(`${entry.name}. ${entryTitle(book, entry)}`, to(entry.divisions[0]!.folio));
    const byRates = groupBy(entry.divisions, ({ rates }) => atRates(book, { rates, rateName: entry.rateName }, 2));
    for (const [rates, [first]] of byRates)
      addParts(byRates.size > 1 ? table.addItem(capitalised(rates), to(first!.folio)) : table, first!);
  }
  addChapters(back);
}
