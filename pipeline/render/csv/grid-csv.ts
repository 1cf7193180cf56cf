import type { Basis } from "../../compute/basis.js";
import { gridIndex } from "../../compute/cells.js";
import { isCurve, type Rate, rateLabel } from "../../compute/interest.js";
import { LIFE_NAMES } from "../../compute/life-table.js";
import { placesFor } from "../../compute/rounding.js";
import type { GridSection } from "../../volume.js";
import { MOST_FIGURE_BYTES, viewOf, writeFigure, writeWhole } from "../figure-bytes.js";
import { textCsv } from "./text-csv.js";

const CHUNK_BYTES = 1 << 20;
/** Room for a rate's label and three ages. */
const MOST_KEY_BYTES = 256;
/** Shared, since one writer is flushed before the next starts, and fresh memory is slow to touch. */
const CHUNK = Buffer.allocUnsafe(CHUNK_BYTES + 256 * (MOST_FIGURE_BYTES + MOST_KEY_BYTES));
const COMMA = 44;
const NEWLINE = 10;

export function gridCsvFields(lives: number): string[] {
  return ["rate", ...LIFE_NAMES.slice(0, lives), "value"];
}

/** With its comma. A curve's label is the user's text. */
function rateCell(rate: Rate | undefined): Buffer {
  return Buffer.from(isCurve(rate) ? textCsv([[rate.label, ""]]).trimEnd() : `${rateLabel(rate)},`);
}

/** Writes the rows of grids as bytes. Each chunk given to `emit` is valid only until `emit` returns. */
export class GridCsvWriter {
  private readonly bytes = CHUNK;
  private readonly view = viewOf(CHUNK);
  private end = 0;

  constructor(
    private readonly section: Pick<GridSection, "ages" | "interchangeable">,
    private readonly places: number,
    private readonly emit: (chunk: Buffer) => void,
    private readonly significant?: number,
  ) {}

  header(): void {
    this.end += this.bytes.write(textCsv([gridCsvFields(this.section.ages.length)]), this.end);
  }

  grid(values: Float64Array, tables: Basis["tables"], rate: Rate | undefined): void {
    const label = rateCell(rate);
    const { ages, interchangeable } = this.section;
    const eachSetOnce = interchangeable && ages.length === 3;
    const descend = (leading: readonly number[]) => {
      const all = ages[leading.length]!;
      const next = eachSetOnce && leading.length > 0 ? all.slice(all.indexOf(leading.at(-1)!)) : all;
      if (leading.length < ages.length - 1) {
        for (const age of next) descend([...leading, age]);
        return;
      }
      this.run(label, leading, next, values, gridIndex(tables, [...leading, 0]));
      if (this.end >= CHUNK_BYTES) this.flush();
    };
    descend([]);
  }

  /** Lives of equal age, from the diagonal that starts at the youngest. */
  diagonal(values: Float64Array, rate: Rate | undefined): void {
    const [ages = [], ...others] = this.section.ages;
    const label = rateCell(rate);
    for (const age of ages)
      this.run(
        label,
        others.map(() => age),
        [age],
        values,
        -ages[0]!,
      );
    if (this.end >= CHUNK_BYTES) this.flush();
  }

  flush(): void {
    if (this.end > 0) this.emit(this.bytes.subarray(0, this.end));
    this.end = 0;
  }

  /** The rows that differ only in the last life's age. */
  private run(
    label: Buffer,
    leading: readonly number[],
    ages: readonly number[],
    values: Float64Array,
    indexOfAgeZero: number,
  ): void {
    const { view, places, significant } = this;
    const first = this.end;
    this.bytes.set(label, first);
    let at = first + label.length;
    for (const age of leading) {
      at = writeWhole(view, at, age);
      view.setUint8(at++, COMMA);
    }
    const shared = at - first;
    for (let row = 0; row < ages.length; row++) {
      // What the rows share is copied from the first.
      if (row > 0) {
        for (let index = 0; index < shared; index += 4)
          view.setInt32(at + index, view.getInt32(first + index, true), true);
        at += shared;
      }
      const age = ages[row]!;
      at = writeWhole(view, at, age);
      view.setUint8(at, COMMA);
      const value = values[indexOfAgeZero + age]!;
      at = writeFigure(view, at + 1, value, significant ? placesFor(value, places, significant) : places);
      view.setUint8(at++, NEWLINE);
    }
    if (ages.length > 0) this.end = at;
  }
}
