import type { Basis } from "../../compute/basis.js";
import { gridIndex } from "../../compute/cells.js";
import { type Rate, rateLabel } from "../../compute/interest.js";
import { LIFE_NAMES } from "../../compute/life-table.js";
import { placesFor } from "../../compute/rounding.js";
import type { GridSection } from "../../volume.js";
import { MOST_FIGURE_BYTES, writeFigure } from "../figure-bytes.js";
import { textCsv } from "./text-csv.js";

const CHUNK_BYTES = 1 << 20;
/** Room for a rate's label and three ages. */
const MOST_KEY_BYTES = 256;
/** Shared, since one writer is flushed before the next starts, and fresh memory is slow to touch. */
const CHUNK = Buffer.allocUnsafe(CHUNK_BYTES + 256 * (MOST_FIGURE_BYTES + MOST_KEY_BYTES));
const [COMMA, NEWLINE, ZERO] = [44, 10, 48];

export function gridCsvFields(lives: number): string[] {
  return ["rate", ...LIFE_NAMES.slice(0, lives), "value"];
}

/** With its comma. A curve's label is the user's text. */
const rateCell = (rate: Rate | undefined) => textCsv([[rateLabel(rate), ""]]).trimEnd();
const prefixOf = (label: string, ages: readonly number[]) => Buffer.from(label + [...ages, ""].join());

/** Writes the rows of grids as bytes. Each chunk given to `emit` is valid only until `emit` returns. */
export class GridCsvWriter {
  private readonly bytes = CHUNK;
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
      const prefix = prefixOf(label, leading);
      this.run(prefix, next, values, gridIndex(tables, [...leading, 0]));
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
        prefixOf(
          label,
          others.map(() => age),
        ),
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
  private run(prefix: Buffer, ages: readonly number[], values: Float64Array, indexOfAgeZero: number): void {
    const { bytes, places, significant } = this;
    let at = this.end;
    for (const age of ages) {
      for (let index = 0; index < prefix.length; index++) bytes[at++] = prefix[index]!;
      if (age >= 100) bytes[at++] = ZERO + ((age / 100) | 0);
      if (age >= 10) bytes[at++] = ZERO + (((age / 10) | 0) % 10);
      bytes[at++] = ZERO + (age % 10);
      bytes[at++] = COMMA;
      const value = values[indexOfAgeZero + age]!;
      at = writeFigure(bytes, at, value, significant ? placesFor(value, places, significant) : places);
      bytes[at++] = NEWLINE;
    }
    this.end = at;
  }
}
