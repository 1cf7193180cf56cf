import { cached, distinct, groupBy } from "../../collections.js";
import { commonest } from "../../diff/statistics.js";
import {
  ACTUARIAL_WORD,
  BASIS_PHRASE,
  type BookHeading,
  hasActuarialWord,
  readBookHeading,
} from "../../load/lexicon/book-headings.js";
import type { TextColumn } from "../layout/columns.js";
import type { RawFigure, TextBlock } from "../layout/figures.js";
import { BOOK_THRESHOLDS as T } from "../thresholds.js";
import type { CandidateMortality } from "./value-grid.js";

/** Each search for a word starts this far back, in case one straddles the end of the last. */
const LONGEST_ACTUARIAL_WORD = 20;

/** What the words round each block say. They are read on demand, since most blocks hold no table. */
export class BookWords {
  private readonly headings = new Map<number, BookHeading>();
  private readonly namedByHeading = new Map<BookHeading, CandidateMortality[]>();
  private readonly actuarial: boolean[] = [];
  private readonly headedAsActuarial: boolean[] = [];
  private searchedTo = 0;
  private lastActuarialWord = -Infinity;
  private namedInBook?: CandidateMortality[];

  constructor(
    private readonly text: string,
    private readonly blocks: readonly TextBlock[],
    private readonly candidates: readonly CandidateMortality[],
  ) {}

  /** The same words, naming other candidates. */
  among(candidates: readonly CandidateMortality[]): BookWords {
    return new BookWords(this.text, this.blocks, candidates);
  }

  /** The text above a block, back to the last table. A few figures in a caption do not end it. */
  headingOf(index: number): BookHeading {
    return cached(this.headings, index, () => {
      const { start } = this.blocks[index]!;
      let from = Math.max(0, start - T.headingLength);
      for (let above = index - 1; above >= 0 && this.blocks[above]!.end > from; above--) {
        if (this.blocks[above]!.figures.length >= T.figuresEndingHeading) from = this.blocks[above]!.end;
      }
      return readBookHeading(this.text.slice(from, start));
    });
  }

  /** Whether words such as "annuity" stand above a block, or above the earlier pages of its table. */
  isActuarial(index: number): boolean {
    return this.holdsOnAnyPageUpTo(index, this.actuarial, (page) => {
      const { start, figures } = this.blocks[page]!;
      return figures.length > 2 && this.hasActuarialWordBefore(start + T.wordsWithinBlock);
    });
  }

  /** Whether a block's heading, or that of an earlier page of its table, has such a word, a rate or a mortality. */
  isHeadedAsActuarial(index: number): boolean {
    return this.holdsOnAnyPageUpTo(index, this.headedAsActuarial, (page) => {
      const heading = this.headingOf(page);
      const { start } = this.blocks[page]!;
      const words = heading.text + this.text.slice(start, start + T.wordsWithinBlock);
      return heading.rates.length > 0 || hasActuarialWord(words) || this.namedIn(heading).length > 0;
    });
  }

  /** Whether `test` holds for a block or an earlier page of its table. `known` caches the answers, by block. */
  private holdsOnAnyPageUpTo(index: number, known: boolean[], test: (page: number) => boolean): boolean {
    let first = index;
    while (known[first] === undefined && this.continuesTable(first)) first--;
    let holds = false;
    for (let page = first; page <= index; page++) {
      holds = known[page] ?? (holds || test(page));
      known[page] = holds;
    }
    return holds;
  }

  private continuesTable(index: number): boolean {
    return index > 0 && this.blocks[index]!.start - this.blocks[index - 1]!.end < T.gapOfPageBreak;
  }

  /** While `end` rises from call to call, no text is searched twice. */
  private hasActuarialWordBefore(end: number): boolean {
    if (end < this.searchedTo) [this.searchedTo, this.lastActuarialWord] = [0, -Infinity];
    const from = Math.max(0, this.searchedTo - LONGEST_ACTUARIAL_WORD, end - T.reachOfActuarialWord);
    for (const { index } of this.text.slice(from, end).matchAll(ACTUARIAL_WORD)) this.lastActuarialWord = from + index;
    this.searchedTo = end;
    return this.lastActuarialWord > end - T.reachOfActuarialWord;
  }

  namedIn(heading: BookHeading): CandidateMortality[] {
    return cached(this.namedByHeading, heading, () => namedIn(heading.text, this.candidates));
  }

  /** The mortalities that the last lines of a heading give as the basis of a table, and do not merely mention. */
  namedAsBasis({ text }: BookHeading): CandidateMortality[] {
    const phrases = text.slice(-T.basisLength).match(BASIS_PHRASE);
    return phrases ? namedIn(phrases.join("\n"), this.candidates) : [];
  }

  namedAnywhere(): CandidateMortality[] {
    this.namedInBook ??= namedIn(this.text, this.candidates);
    return this.namedInBook;
  }
}

const namePatterns = new WeakMap<CandidateMortality, RegExp | null>();

function namedIn(text: string, candidates: readonly CandidateMortality[]): CandidateMortality[] {
  return candidates.filter((one) =>
    cached(namePatterns, one, () => namePattern(one.tables[0]!.title, candidates))?.test(text),
  );
}

/**
 * The words of a title before "Table", less their endings, so that "Breslaw" names the Breslau Table. An author's
 * name serves too, unless he has several tables.
 */
function namePattern(title: string, all: readonly CandidateMortality[]): RegExp | null {
  const before = title.replace(/^(the |Table )/, "").split(/ (?:Table|hypothesis)/)[0]!;
  const stem = (word: string) =>
    /\d/.test(word) ? word : word.replace(/’s?$/, "").replace(/(?<=.{4})(ish|.{1,2})$/, "");
  const words = before.match(/[\p{Lu}\d][\p{L}\d’]{3,}/gu) ?? [];
  const authors = words.filter((word) => word.endsWith("’s"));
  const names = [
    words
      .filter((word) => !authors.includes(word))
      .map(stem)
      .join("\\w* "),
    ...authors.filter((author) => all.filter(({ tables }) => tables[0]!.title.includes(author)).length === 1).map(stem),
    // A year alone may be any date in the prose.
  ].filter((name) => /\p{L}/u.test(name.replaceAll("\\w", "")));
  return names.length > 0 ? new RegExp(`\\b(${names.join("|")})`, "i") : null;
}

const blockShapes = new WeakMap<TextBlock, { width: number; slots: number; positions: Map<RawFigure, number> }>();

/** The rate at the head of this very column, if the heads can be counted off against the columns. */
export function headRateOf({ rates }: BookHeading, block: TextBlock, column: TextColumn): number | undefined {
  if (distinct(rates).length <= 1) return rates[0];
  const { width, slots, positions } = cached(blockShapes, block, () => {
    const lines = [...groupBy(block.figures, ({ row }) => row).values()];
    const rows = [...groupBy(block.figures, ({ label }) => label).values()];
    return {
      width: commonest(lines.slice(0, T.rowsUnderHeads).map(({ length }) => length)),
      slots: commonest(rows.map(({ length }) => length)),
      positions: new Map(lines.flatMap((line) => line.map((figure, position) => [figure, position] as const))),
    };
  });
  const top = column.slice(0, T.rowsUnderHeads);
  if (rates.length === width) return rates[commonest(top.map((figure) => positions.get(figure) ?? -1))];
  const repeats = rates.length % slots === 0 && rates.every((rate, at) => rate === rates[at % slots]);
  return repeats ? rates[commonest(top.map(({ slot }) => slot))] : undefined;
}
