import { itemsOf } from "../../collections.js";
import type { Original, PrintedFigure, Series } from "../../original.js";

const FIGURES_IN_A_PAGE = 512;
// What is kept of each figure. `END` is where its text ends, within that of its page.
const [LINE, SERIES, AGES, END, FIELDS] = [0, 1, 2, 3, 4];

/** An original held as numbers, in a quarter of the memory that an object and a string for each figure would take. */
export class PackedOriginal implements Original {
  length = 0;
  readonly notes: string[] = [];
  private readonly series = new Numbering<Series>();
  private readonly ages = new Numbering<readonly number[]>();
  private readonly pages: Int32Array[] = [];
  /** The printed figures of each full page, end to end, and those of the page in hand. */
  private readonly texts: string[] = [];
  private readonly latest: string[] = [];

  /** Figures with the same ages should share one array of them. */
  add(line: number, series: Series, ages: readonly number[], printed: string): void {
    const at = (this.length++ % FIGURES_IN_A_PAGE) * FIELDS;
    if (at === 0) this.pages.push(new Int32Array(FIGURES_IN_A_PAGE * FIELDS));
    const page = this.pages[this.texts.length]!;
    page[at + LINE] = line;
    page[at + SERIES] = this.series.numberOf(series);
    page[at + AGES] = this.ages.numberOf(ages);
    page[at + END] = startOf(page, at) + printed.length;
    if (this.latest.push(printed) === FIGURES_IN_A_PAGE) this.texts.push(this.latest.splice(0).join(""));
  }

  at(index: number): PrintedFigure {
    const row = index % FIGURES_IN_A_PAGE;
    const number = (index / FIGURES_IN_A_PAGE) | 0;
    const page = this.pages[number]!;
    const at = row * FIELDS;
    return new UnpackedFigure(
      page[at + LINE]!,
      this.series.items[page[at + SERIES]!]!,
      this.ages.items[page[at + AGES]!]!,
      number < this.texts.length ? this.texts[number]!.slice(startOf(page, at), page[at + END]) : this.latest[row]!,
    );
  }

  [Symbol.iterator](): Iterator<PrintedFigure> {
    return itemsOf(this);
  }
}

const startOf = (page: Int32Array, at: number) => (at === 0 ? 0 : page[at - FIELDS + END]!);

/** A class, since V8 may take a literal for long-lived, and then fills the heap before it frees any. */
class UnpackedFigure implements PrintedFigure {
  constructor(
    readonly line: number,
    readonly series: Series,
    readonly ages: readonly number[],
    readonly printed: string,
  ) {}
}

class Numbering<T> {
  readonly items: T[] = [];
  private readonly numbers = new Map<T, number>();
  private latest = 0;

  numberOf(item: T): number {
    // Most often it is the same as before, or the next.
    if (item === this.items[this.latest]) return this.latest;
    if (item === this.items[++this.latest]) return this.latest;
    if (!this.numbers.has(item)) this.numbers.set(item, this.items.push(item) - 1);
    this.latest = this.numbers.get(item)!;
    return this.latest;
  }
}
