import { groupBy } from "../../collections.js";
import { printable } from "../../errors.js";
import type { Chapter, ProseBlock } from "../../prose.js";
import { capitalised, counted } from "../../words.js";
import { type Collation, VERDICT_NAMES, VERDICTS } from "../collation.js";
import { agesPhrase, computedText, errata, findingPhrase, seriesPhrase, tally } from "../phrases.js";

const MOST_ERRATA_PRINTED = 60;
const MOST_REMARKS_PRINTED = 10;

const COLUMNS = [
  { head: "Ages", share: 12, figures: true },
  { head: "Printed", share: 14, figures: true },
  { head: "Computed", share: 14, figures: true },
  { head: "Verdict", share: 11 },
  { head: "Evidence", share: 52 },
];

/** The collation and errata of a volume's originals, for the end of its PDF. */
export function collationAppendix(collations: readonly Collation[]): Chapter {
  const method =
    "The figures of older books are here compared with recomputation. The old computers worked backward along each difference of age, so each " +
    "figure is tried both against its exact value and against one step from its printed older neighbour. A unit is one in the last printed place. " +
    "The verdicts are inferences, and the evidence stands beside each.";
  const key = VERDICT_NAMES.map((verdict) => `${capitalised(verdict)}: ${VERDICTS[verdict].replace(":", ",")}.`).join(
    " ",
  );
  return {
    title: "Collation and errata",
    blocks: [{ paragraph: method }, { paragraph: key }, ...collations.flatMap(blocksOn)],
  };
}

function blocksOn(collation: Collation): ProseBlock[] {
  const { source, findings, notes } = collation;
  const faults = errata(collation);
  const remarks = [...findings.map(findingPhrase), ...notes].slice(0, MOST_REMARKS_PRINTED);
  const bySeries = [...groupBy(faults.slice(0, MOST_ERRATA_PRINTED), ({ series }) => series)];
  const tables = bySeries.map(([series, figures]) => ({
    title: seriesPhrase(series),
    columns: COLUMNS,
    rows: figures.map((figure) => [
      agesPhrase(figure.ages),
      printable(figure.printed.slice(0, 14)),
      computedText(figure),
      figure.verdict,
      figure.evidence,
    ]),
  }));
  const unprinted = faults.length - MOST_ERRATA_PRINTED;
  return [
    { heading: source.title },
    { paragraph: [source.provenance, `Of ${tally(collation)}.`].filter(Boolean).join(" ") },
    ...remarks.map((paragraph) => ({ paragraph })),
    ...tables.map((table) => ({ table })),
    ...(unprinted > 0
      ? [{ note: `The CSV of the collation has ${counted(unprinted, "more erratum", "more errata")}.` }]
      : []),
  ];
}
