import { chunks } from "../../collections.js";
import type { Rate } from "../../compute/interest.js";
import { findMeasure } from "../../compute/measures/index.js";
import { recycle } from "../../compute/row-recursion.js";
import { describeTerms } from "../../compute/terms.js";
import { evaluate } from "../../compute/valuation.js";
import { basisOf, ratesOrNone, rowsPerRate, type Volume } from "../../volume.js";
import { capitalised } from "../../words.js";
import { GridCsvWriter, gridCsvFields } from "./grid-csv.js";
import { listingCsv, listingCsvFields } from "./listing-csv.js";

/** One CSV of a volume. */
export interface CsvFile {
  readonly name: string;
  readonly description: string;
  readonly fields: readonly string[];
  readonly figures: number;
  /** They can be written apart, by any worker, and joined in order. */
  readonly parts: readonly CsvPart[];
}

export interface CsvPart {
  readonly section: number;
  readonly column: number;
  readonly rates: readonly (Rate | undefined)[];
  readonly isFirst: boolean;
}

// Fixed, not derived from the number of workers, so that the zip's bytes do not depend on it.
const ROWS_IN_A_PART = 200_000;

export function csvFilesOf(volume: Volume): CsvFile[] {
  return volume.sections.flatMap((section, index): CsvFile[] => {
    if (section.kind === "listing") {
      const { listing } = section;
      const description = capitalised(listing.meaning.replace("UNIT", "1"));
      const parts = [{ section: index, column: 0, rates: [], isFirst: true }];
      return [
        {
          name: listing.name,
          description,
          fields: listingCsvFields(listing),
          figures: listing.keys.length * listing.columns.length,
          parts,
        },
      ];
    }
    const rates = ratesOrNone(section);
    const rateGroups = chunks(rates, Math.ceil(ROWS_IN_A_PART / rowsPerRate(section)));
    const files = section.columns.map(({ measure, csvName }, column) => ({
      name: csvName,
      description: capitalised(
        [findMeasure(measure).meaning(section.lives.length, "1"), describeTerms(section.terms)]
          .filter(Boolean)
          .join(", "),
      ),
      fields: gridCsvFields(section.lives.length),
      figures: rates.length * rowsPerRate(section),
      parts: rateGroups.map((group, position) => ({ section: index, column, rates: group, isFirst: position === 0 })),
    }));
    return files.filter((_, column) => !section.columns[column]!.bookOnly);
  });
}

/** Holds one grid at a time, so memory does not grow with the number of rates. */
export function emitCsvPart(volume: Volume, part: CsvPart, emit: (chunk: Buffer) => void): void {
  const section = volume.sections[part.section]!;
  if (section.kind === "listing") {
    emit(Buffer.from(listingCsv(section.listing)));
    return;
  }
  const { measure, csvPlaces, csvSignificant } = section.columns[part.column]!;
  const writer = new GridCsvWriter(section, csvPlaces, emit, csvSignificant);
  if (part.isFirst) writer.header();
  for (const rate of part.rates) {
    const basis = basisOf(volume, section, rate);
    const youngest = section.ages.map((ages) => ages[0]!);
    const values = evaluate(measure, basis, section.equalAges ? youngest : "grid");
    if (section.equalAges) writer.diagonal(values, rate);
    else writer.grid(values, basis.tables, rate);
    recycle(values);
  }
  writer.flush();
}
