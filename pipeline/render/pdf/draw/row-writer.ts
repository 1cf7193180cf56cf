import { placesFor } from "../../../compute/rounding.js";
import { MOST_FIGURE_BYTES, writeFigure, writeUnits } from "../../figure-bytes.js";
import type { OpenBook } from "../book.js";
import { type Font, fontFor } from "../type/fonts.js";
import { type Canvas, noteUse } from "./canvas.js";
import type { ContentStream } from "./content-stream.js";
import type { RunFigures } from "./table-figures.js";

const ALPHABET = "0123456789.-&, −";
const [OPEN, CLOSE, HYPHEN, POINT, ZERO] = [40, 41, 45, 46, 48];
/** The two bytes of U+2212. The second stands for it among the digits. */
const [MINUS_PAGE, MINUS] = [0x22, 0x12];
/** A gap, brackets, and two bytes for each character. */
const MOST_CELL_BYTES = 16 + 2 * MOST_FIGURE_BYTES;

interface Alphabet {
  readonly font: Font;
  /** By character code, in thousandths of the size. */
  readonly widths: Int32Array;
}

/** Where the cells of a panel stand, in the writer's units. */
export interface Stops {
  /** Where the last age but one ends, or the only one. */
  readonly anchor: number;
  readonly stubPlaces: number;
  readonly rightEdges: Int32Array;
  /** In a column with significant figures, where the whole numbers end. */
  readonly points: Int32Array;
  readonly places: Int32Array;
  /** 0 for a column with fixed places. */
  readonly significant: Int32Array;
}

/**
 * The streaming writer of table rows. A row, across all its panels, is one text operator whose cells are placed by
 * gaps, so that it copies out as a line. Digits go straight into bytes; no string or object is made for a figure.
 */
export class RowWriter {
  private readonly digits = Buffer.allocUnsafe(MOST_FIGURE_BYTES);
  private readonly figures: Alphabet;
  private readonly ages: Alphabet;
  private current: Alphabet;
  private size = 0;
  private baseline = 0;
  /** From the left of the text, in thousandths of the size. Whole numbers, so nothing drifts along a row. */
  private pen = 0;

  constructor(
    private readonly book: OpenBook,
    private readonly stream: ContentStream,
  ) {
    this.figures = this.alphabet("figures");
    const ages = this.alphabet("ages");
    this.ages = ages.font === this.figures.font ? this.figures : ages;
    this.current = this.figures;
  }

  /** A distance in points, in the units that this block's cells are placed by. */
  units(distance: number): number {
    return Math.round((distance * 1000) / this.size) | 0;
  }

  /** Opens the first row of a block. */
  begin(canvas: Canvas, size: number, baseline: number): void {
    this.size = size;
    for (const { font } of [this.figures, this.ages]) noteUse(canvas.fontUse, font, ALPHABET);
    this.stream.ascii("BT");
    this.select().ascii(" ");
    canvas.at(0, baseline).ascii("Td[");
    this.baseline = baseline;
    this.pen = 0;
  }

  nextRow(baseline: number): void {
    // Steps are written to a hundredth, and what that drops must not add up down the page.
    const step = Math.round((baseline - this.baseline) * 100) / 100;
    this.stream.ascii("]TJ\n0 ").number(-step).ascii("Td[");
    this.baseline += step;
    this.pen = 0;
  }

  /** One panel's share of a row: the ages, and then the figures. Returns the number of figures. */
  cells({ arrays, starts, step, keyAt, countAt }: RunFigures, firstAge: number, stops: Stops): number {
    const { rightEdges, places, significant } = stops;
    const count = countAt(firstAge);
    this.stub(keyAt(firstAge), stops);
    this.use(this.figures);
    for (let column = 0; column < count; column++) {
      const value = arrays[column]![starts[column]! + firstAge * step]!;
      if (significant[column] === 0) this.cell(this.figure(value, places[column]!), rightEdges[column]!);
      else this.cellByItsPoint(value, column, stops);
    }
    return count;
  }

  end(): void {
    this.stream.ascii("]TJ\nET\n");
  }

  /** Writes a figure among the digits, and returns its length. */
  private figure(value: number, places: number): number {
    const length = writeFigure(this.digits, 0, value, places);
    if (this.digits[0] === HYPHEN) this.digits[0] = MINUS;
    return length;
  }

  private cellByItsPoint(value: number, column: number, { points, rightEdges, places, significant }: Stops): void {
    const shown = placesFor(value, places[column]!, significant[column]);
    const { widths } = this.figures;
    const fraction = shown === 0 ? 0 : widths[POINT]! + shown * widths[ZERO]!;
    this.cell(this.figure(value, shown), Math.min(rightEdges[column]!, points[column]! + fraction));
  }

  private stub(ages: readonly number[], { anchor, stubPlaces }: Stops): void {
    this.use(this.ages);
    const { last, other } = this.book.template.ageSeparators;
    let length = this.figure(ages[0]!, stubPlaces);
    let anchored = length;
    for (let life = 1; life < ages.length; life++) {
      anchored = length;
      const separator = life === ages.length - 1 ? last : other;
      for (let index = 0; index < separator.length; index++) this.digits[length++] = separator.charCodeAt(index);
      length = writeUnits(this.digits, length, ages[life]!, 0);
    }
    this.cell(length, anchor + this.widthOf(anchored, length));
  }

  private widthOf(from: number, to: number): number {
    const { widths } = this.current;
    let width = 0;
    for (let index = from; index < to; index++) width += widths[this.digits[index]!]!;
    return width;
  }

  private cell(length: number, rightEdge: number): void {
    const { stream, digits } = this;
    stream.reserve(MOST_CELL_BYTES);
    const { bytes } = stream;
    let at = writeUnits(bytes, stream.end, this.pen + this.widthOf(0, length) - rightEdge, 0);
    bytes[at++] = OPEN;
    for (let index = 0; index < length; index++) {
      bytes[at++] = 0;
      bytes[at++] = digits[index]!;
    }
    if (digits[0] === MINUS) bytes[at - 2 * length] = MINUS_PAGE;
    bytes[at++] = CLOSE;
    stream.end = at;
    this.pen = rightEdge;
  }

  private use(alphabet: Alphabet): void {
    if (alphabet === this.current) return;
    this.current = alphabet;
    this.stream.ascii("]TJ");
    this.select().ascii("[");
  }

  private select(): ContentStream {
    return this.stream.ascii("/").ascii(this.current.font.key).ascii(" ").number(this.size).ascii("Tf");
  }

  private alphabet(style: "figures" | "ages"): Alphabet {
    const font = fontFor(this.book.template.styles[style]);
    const widths = new Int32Array(128);
    for (const char of ALPHABET) widths[char.charCodeAt(0) & 0xff] = font.width(char.charCodeAt(0));
    return { font, widths };
  }
}
