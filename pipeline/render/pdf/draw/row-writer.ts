import { MOST_FIGURE_BYTES, writeFigure } from "../../figure-bytes.js";
import type { Book } from "../book.js";
import { type Font, fontFor } from "../type/fonts.js";
import { type Canvas, noteUse, points } from "./canvas.js";

const ALPHABET = "0123456789.-&, ";
const [OPEN, CLOSE] = [40, 41];
const MOST_ROW_BYTES = 2 ** 13;

interface Alphabet {
  readonly font: Font;
  readonly select: string;
  /** By character code, in thousandths of the size. */
  readonly widths: Int32Array;
}

/**
 * The streaming writer of table rows. A row, across all its panels, is one text operator whose cells are placed by
 * gaps, so that it copies out as a line. Digits go straight into bytes; no string or object is made for a figure.
 */
export class RowWriter {
  private bytes = Buffer.allocUnsafe(2 ** 17);
  private end = 0;
  private readonly digits = Buffer.allocUnsafe(MOST_FIGURE_BYTES);
  private readonly figures: Alphabet;
  private readonly ages: Alphabet;
  private current: Alphabet;
  private baseline = 0;
  /** From the left of the text, in thousandths of the size. Whole numbers, so nothing drifts along a row. */
  private pen = 0;

  constructor(private readonly book: Book) {
    this.figures = this.alphabet("figures");
    const ages = this.alphabet("ages");
    this.ages = ages.font === this.figures.font ? this.figures : ages;
    this.current = this.figures;
  }

  /** A distance in points, in the units that cells are placed by. */
  units(distance: number): number {
    return Math.round((distance * 1000) / this.book.template.figureSize);
  }

  startRow(canvas: Canvas, baseline: number): void {
    if (this.bytes.length - this.end < MOST_ROW_BYTES)
      this.bytes = Buffer.concat([this.bytes, Buffer.allocUnsafe(this.bytes.length)]);
    if (this.end === 0) this.ascii(`BT${this.current.select} ${canvas.at(0, baseline)}`);
    else {
      this.ascii("0 ");
      this.ascii(points(this.baseline - baseline));
    }
    this.ascii(" Td[");
    this.baseline = baseline;
    this.pen = 0;
  }

  /** The ages of a row. `anchor` is where the last but one ends, or the only one. */
  stub(ages: readonly number[], anchor: number): void {
    this.use(this.ages);
    const { last, other } = this.book.template.ageSeparators;
    let length = writeFigure(this.digits, 0, ages[0]!, 0);
    let anchored = length;
    for (let life = 1; life < ages.length; life++) {
      anchored = length;
      const separator = life === ages.length - 1 ? last : other;
      for (let index = 0; index < separator.length; index++) this.digits[length++] = separator.charCodeAt(index);
      length = writeFigure(this.digits, length, ages[life]!, 0);
    }
    this.cell(length, anchor + this.widthOf(anchored, length));
  }

  figure(value: number, places: number, rightEdge: number): void {
    this.use(this.figures);
    this.cell(writeFigure(this.digits, 0, value, places), rightEdge);
  }

  endRow(): void {
    this.ascii("]TJ\n");
  }

  /** Hands the rows written so far to the page. */
  flush(canvas: Canvas): void {
    this.ascii("ET\n");
    canvas.append(this.bytes.subarray(0, this.end));
    for (const { font } of [this.figures, this.ages]) noteUse(canvas.fontUse, font, ALPHABET);
    this.end = 0;
  }

  private widthOf(from: number, to: number): number {
    const { widths } = this.current;
    let width = 0;
    for (let index = from; index < to; index++) width += widths[this.digits[index]!]!;
    return width;
  }

  private cell(length: number, rightEdge: number): void {
    const { bytes, digits } = this;
    let at = writeFigure(bytes, this.end, this.pen + this.widthOf(0, length) - rightEdge, 0);
    bytes[at++] = OPEN;
    for (let index = 0; index < length; index++) {
      bytes[at++] = 0;
      bytes[at++] = digits[index]!;
    }
    bytes[at++] = CLOSE;
    this.end = at;
    this.pen = rightEdge;
  }

  private use(alphabet: Alphabet): void {
    if (alphabet === this.current) return;
    this.current = alphabet;
    this.ascii("]TJ");
    this.ascii(alphabet.select);
    this.ascii("[");
  }

  private ascii(text: string): void {
    for (let index = 0; index < text.length; index++) this.bytes[this.end++] = text.charCodeAt(index);
  }

  private alphabet(style: "figures" | "ages"): Alphabet {
    const { styles, figureSize } = this.book.template;
    const font = fontFor(styles[style]);
    const widths = new Int32Array(128);
    for (const char of ALPHABET) widths[char.charCodeAt(0)] = font.width(char);
    return { font, select: `/${font.key} ${figureSize} Tf`, widths };
  }
}
