import { remembered } from "../../../collections.js";
import { MOST_FIGURE_BYTES, writeFigure } from "../../figure-bytes.js";
import type { Book } from "../book.js";
import { type Font, fontFor } from "../type/fonts.js";
import { type Canvas, noteUse } from "./canvas.js";

const ALPHABET = "0123456789.-&, ";
const [OPEN, CLOSE] = [40, 41];

interface Alphabet {
  readonly select: string;
  /** By character code, in thousandths of the size. */
  readonly widths: Int32Array;
}

const widthTables = new WeakMap<Font, Int32Array>();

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
  /** From the left of the text, in thousandths of the size. Whole numbers, so nothing drifts along a row. */
  private pen = 0;

  constructor(private readonly book: Book) {
    this.figures = this.alphabet("figures");
    const ages = this.alphabet("ages");
    this.ages = ages.select === this.figures.select ? this.figures : ages;
    this.current = this.figures;
  }

  /** A distance in points, in the units that cells are placed by. */
  units(distance: number): number {
    return Math.round((distance * 1000) / this.book.template.figureSize);
  }

  startRow(canvas: Canvas, baseline: number): void {
    if (this.end === 0) this.ascii(`BT${this.current.select}`);
    if (this.bytes.length - this.end < 2 ** 13)
      this.bytes = Buffer.concat([this.bytes, Buffer.allocUnsafe(this.bytes.length)]);
    this.ascii(` 1 0 0 1 ${canvas.at(0, baseline)} Tm[`);
    this.pen = 0;
  }

  /** `before` ends at `anchor`, and `after` follows it. */
  stub(before: string, after: string, anchor: number): void {
    this.use(this.ages);
    const text = before + after;
    let beyond = 0;
    for (let index = 0; index < text.length; index++) {
      this.digits[index] = text.charCodeAt(index);
      if (index >= before.length) beyond += this.ages.widths[this.digits[index]!]!;
    }
    this.cell(text.length, anchor + beyond);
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
    if (this.end === 0) return;
    this.ascii("ET\n");
    canvas.append(Buffer.from(this.bytes.subarray(0, this.end)));
    for (const style of ["figures", "ages"] as const)
      noteUse(canvas.fontUse, fontFor(this.book.template.styles[style]), ALPHABET);
    this.end = 0;
    this.current = this.figures;
  }

  private cell(length: number, rightEdge: number): void {
    const { bytes, digits } = this;
    const { widths } = this.current;
    let width = 0;
    for (let index = 0; index < length; index++) width += widths[digits[index]!]!;
    let at = writeFigure(bytes, this.end, this.pen + width - rightEdge, 0);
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
    this.ascii(`]TJ${alphabet.select}[`);
  }

  private ascii(text: string): void {
    for (let index = 0; index < text.length; index++) this.bytes[this.end++] = text.charCodeAt(index);
  }

  private alphabet(style: "figures" | "ages"): Alphabet {
    const { styles, figureSize } = this.book.template;
    const font = fontFor(styles[style]);
    const widths = remembered(widthTables, font, () => {
      const table = new Int32Array(128);
      for (const char of ALPHABET) table[char.charCodeAt(0)] = font.glyph(char).width;
      return table;
    });
    return { select: `/${font.key} ${figureSize} Tf`, widths };
  }
}
