import type { Row } from "./rows.js";

interface Span {
  start: number;
  end: number;
}

interface Word extends Span {
  readonly text: string;
}

// A few cells hold spaces of their own: "40 & 50", "0 Jahre", "100 and over", "4 per cent.".
const WORD =
  /\d+(?:, \d+)?(?: (?:&|and|-|–|to) \d+)+|\d+ (?:and (?:over|older)|years?|Jahre?)\b|[\d.½¼¾]+ (?:per cent\b\.?|%)|\S+/gi;

/** Cells of text set in columns by spaces. Where the figures line up, position tells which cell is blank. */
export function splitAligned(lines: readonly string[]): Row[] {
  const wordsByLine = lines.map((line) =>
    Array.from(line.matchAll(WORD), ({ 0: text, index }) => ({ text, start: index, end: index + text.length })),
  );
  const figureLines = wordsByLine.filter(isFigures);
  const columns = columnSpans(figureLines);
  const width = figureLines.reduce((most, words) => Math.max(most, words.length), 0);
  return wordsByLine.map((words, index) => {
    const cells = isFigures(words) || words.length === width ? words : phrases(words);
    const inOrder = cells.length === width || columns.length !== width;
    return { line: index + 1, cells: inOrder ? cells.map(({ text }) => text) : placeInColumns(cells, columns) };
  });
}

function isFigures(words: readonly Word[]): boolean {
  return words.length >= 2 && words.filter(({ text }) => /^[-.·]?\d(?!.*per)/.test(text)).length * 2 > words.length;
}

/** Joins words that stand one space apart. */
function phrases(words: readonly Word[]): Word[] {
  const joined: Word[] = [];
  for (const word of words) {
    const last = joined.at(-1);
    if (last?.end === word.start - 1)
      joined[joined.length - 1] = { ...last, end: word.end, text: `${last.text} ${word.text}` };
    else joined.push(word);
  }
  return joined;
}

function columnSpans(figureLines: readonly (readonly Word[])[]): Span[] {
  const spans: Span[] = [];
  for (const { start, end } of figureLines.flat().sort((a, b) => a.start - b.start)) {
    const last = spans.at(-1);
    if (last && start < last.end) last.end = Math.max(last.end, end);
    else spans.push({ start, end });
  }
  return spans;
}

function placeInColumns(words: readonly Word[], columns: readonly Span[]): string[] {
  if (columns.length === 0) return words.map(({ text }) => text);
  const cells = columns.map(() => "");
  for (const word of words) {
    const overlaps = columns.map(({ start, end }) => Math.min(end, word.end) - Math.max(start, word.start));
    // A title that starts at the margin belongs to no one column.
    const column = word.start === 0 ? 0 : overlaps.indexOf(Math.max(...overlaps));
    cells[column] = `${cells[column]} ${word.text}`.trim();
  }
  return cells;
}
