interface Span {
  start: number;
  end: number;
}

interface Word extends Span {
  readonly text: string;
}

// A few cells hold spaces of their own: "40 & 50", "0 Jahre", "100 and over", "90 ou mais", "4 per cent.".
const WORD =
  /\d+(?:, \d+)?(?: (?:&|and|-|–|to) \d+)+|\d+(?: \p{L}{1,8}){2,4}(?= {2,}[\d.])|\d+ (?:and (?:over|older)|years?|Jahre?)\b|[\d.½¼¾]+ (?:per cent\b\.?|%)|\S+/giu;
const MAY_HOLD_SPACES = /[\d.½¼¾] [^\s\d.-]|\d - |, \d/;
const SAMPLED = 250_000;

/** Cuts lines of `text`, which is set in columns by spaces. Where the figures line up, position tells which cell is blank. */
export function alignedSplitter(text: string): (line: string) => string[] {
  const figureLines = sampleLines(text).map(wordsOf).filter(isFigures);
  const columns = columnSpans(figureLines);
  const width = figureLines.reduce((most, words) => Math.max(most, words.length), 0);
  return (line) => {
    if (!MAY_HOLD_SPACES.test(line)) {
      const plain = line.match(/\S+/g) ?? [];
      if (plain.length === width || (columns.length !== width && /^[\d\s.-]*$/.test(line))) return plain;
    }
    const words = wordsOf(line);
    const cells = isFigures(words) || words.length === width ? words : phrases(words);
    const inOrder = cells.length === width || columns.length !== width || (cells.length > width && isFigures(words));
    return inOrder ? cells.map(({ text }) => text) : placeInColumns(cells, columns);
  };
}

/** The two ends of a long text show its columns as well as the whole. */
function sampleLines(text: string): string[] {
  if (text.length <= 2 * SAMPLED) return text.split("\n");
  return [...text.slice(0, SAMPLED).split("\n").slice(0, -1), ...text.slice(-SAMPLED).split("\n").slice(1)];
}

function wordsOf(line: string): Word[] {
  return Array.from(line.matchAll(WORD), ({ 0: text, index }) => ({ text, start: index, end: index + text.length }));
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
  let column = 0;
  for (const word of words) {
    const overlap = (index: number) =>
      Math.min(columns[index]!.end, word.end) - Math.max(columns[index]!.start, word.start);
    // A title that starts at the margin belongs to no one column.
    for (let next = column + 1; word.start > 0 && next < columns.length; next++) {
      if (overlap(next) > overlap(column)) column = next;
      if (columns[next]!.start >= word.end) break;
    }
    cells[column] = `${cells[column]} ${word.text}`.trim();
  }
  return cells;
}
