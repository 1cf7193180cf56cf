import { CONVENTIONS } from "../compute/measure.js";
import { findMeasure } from "../compute/measures/index.js";
import { conventionsOf } from "../compute/terms.js";
import { distinctTables, gridSections, type Volume } from "../volume.js";
import { capitalised } from "../words.js";

/** All that a reader needs to reproduce a figure, as paragraphs. */
export function basisInWords(volume: Volume): { mortality: string[]; conventions: string[] } {
  const sections = gridSections(volume);
  const named = sections.flatMap(({ columns }) =>
    columns.flatMap(({ measure }) => findMeasure(measure).conventions ?? []),
  );
  return {
    mortality: distinctTables(volume).map(({ title, source, closing, adjustments }) =>
      [`${capitalised(title)}.`, `Source: ${source}`, closing, ...adjustments].join(" "),
    ),
    conventions: [
      ...Object.entries(CONVENTIONS).flatMap(([name, sentence]) => (named.some((one) => one === name) ? sentence : [])),
      ...conventionsOf(sections.map(({ terms }) => terms)),
    ],
  };
}
