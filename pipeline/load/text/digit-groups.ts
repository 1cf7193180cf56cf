import { countOf, distinct, range, sum } from "../../collections.js";

// Text copied from a PDF may use one space both between columns and within numbers: "65 82 345 1 234".

/** A word of a line, with the spaces before it. */
interface SpacedWord {
  readonly spaces: string;
  readonly text: string;
}

/** One way to cut a line into cells. */
type Cutting = readonly (readonly SpacedWord[])[];

/** No number starts as "008" does, so a space before such digits is within one. */
const INNER_GROUP = /\S +\d{1,3} 0\d\d(?![\d\p{L}])/u;
const GROUPED_NUMBER = /^(0|[1-9]\d{0,2}( \d{3})*)([.,](\d+|(\d{3} )+\d{1,3}))?$/;
const LONGEST_TEXT = 200_000;
const LONGEST_LINE = 300;
/** Bounds the work on a line, whose cuttings double with each doubtful space. */
const MOST_CUTTINGS = 5000;

/**
 * Takes out the spaces within numbers. Every line must then have as many cells, each as near as may be to the one above.
 * @example withDigitGroupsJoined("0 100 000 543\n1 99 457 41") // "0  100000 543\n1  99457 41"
 */
export function withDigitGroupsJoined(text: string): string {
  if (text.length > LONGEST_TEXT) return text;
  const lines = text.split("\n");
  const isFigures = (line: string) => line.length <= LONGEST_LINE && /^ *\d[^\t;|]*\d *$/.test(line);
  if (!lines.some((line) => isFigures(line) && INNER_GROUP.test(line))) return text;
  const possible = lines.map((line) => (isFigures(line) ? cuttingsOf(line) : []));
  const widths = possible.flatMap((own) => distinct(own.map(({ length }) => length)));
  const reaching = (width: number) => countOf(widths, (own) => own === width);
  const [width] = distinct(widths).sort((a, b) => reaching(b) - reaching(a) || b - a);
  const fitting = possible.map((own) => own.filter(({ length }) => length === width));
  const start = fitting.findIndex(({ length }) => length === 1);
  if (start < 0) return text;
  // The choice spreads up and down from a line that allows only one cutting.
  for (const order of [range(start, lines.length - 1), range(0, start).reverse()]) {
    let [beside] = fitting[start]!;
    for (const index of order.filter((own) => fitting[own]!.length > 0)) {
      beside = nearest(fitting[index]!, beside!);
      lines[index] = beside.map(closedUp).join("");
    }
  }
  return lines.join("\n");
}

/** The first word, which is the age, always stands alone. */
function cuttingsOf(line: string): Cutting[] {
  const [age, ...words] = Array.from(line.matchAll(/( *)(\S+)/g), ([, spaces = "", text = ""]) => ({ spaces, text }));
  let cuttings: Cutting[] = [[[age!]]];
  for (const word of words) {
    const mayStandAlone = !/^0\d/.test(word.text);
    cuttings = cuttings.slice(0, MOST_CUTTINGS).flatMap((cells) => {
      const longer = [...cells.at(-1)!, word];
      const mayJoin = cells.length > 1 && word.spaces === " " && GROUPED_NUMBER.test(longer.map(textOf).join(" "));
      return [...(mayJoin ? [cells.with(-1, longer)] : []), ...(mayStandAlone ? [[...cells, [word]]] : [])];
    });
  }
  return cuttings;
}

const textOf = ({ text }: SpacedWord) => text;

/** The spaces move to the left of the number, so that columns still line up. */
const closedUp = (cell: readonly SpacedWord[]) => [...cell.map(({ spaces }) => spaces), ...cell.map(textOf)].join("");

function nearest(cuttings: readonly Cutting[], beside: Cutting): Cutting {
  const sizeOf = (cell: readonly SpacedWord[]) => Math.log1p(Number(cell.map(textOf).join("").replace(",", ".")) || 0);
  const distance = (cells: Cutting) => sum(cells.map((cell, at) => Math.abs(sizeOf(cell) - sizeOf(beside[at]!))));
  return cuttings.reduce((best, next) => (distance(next) < distance(best) ? next : best));
}
