import { countOf } from "../../../collections.js";
import { LIMITS } from "../../../limits.js";
import type { AgeLabel } from "../../lexicon/ages.js";
import { isCountKind, rateNamedIn } from "../../lexicon/heads.js";
import { SEARCH_LIMITS, THRESHOLDS } from "../thresholds.js";
import { RATE_UNITS } from "./column-alone.js";
import type { ColumnReading } from "./column-tests.js";
import type { ColumnEvidence } from "./evidence.js";
import {
  compareRows,
  type FunctionOfAge,
  figuresAs,
  impliedRates,
  intervalsAs,
  type ReferenceRates,
  shareAgreeing,
} from "./identities.js";
import { isHumanMortality } from "./life-span.js";
import { greatestValue, startsFromRadix } from "./shape.js";

// Works out each possible reading of each column, and scores it by the other columns that it explains.

export type ReadEvidence = ColumnReading & { readonly column: ColumnEvidence };

/** What each column seems to be by itself, if anything. */
export type Readings = ReadonlyMap<ColumnEvidence, ColumnReading | undefined>;

/** A life table worked out from one reading of one column. */
export interface Proposal {
  readonly first: ReadEvidence;
  readonly reference: ReferenceRates;
  /** Each other column under the reading that agrees best, with the share of its rows that do. The best come first. */
  readonly comparisons: readonly (ReadEvidence & { readonly measured: number })[];
  /** True when there were too many columns to compare it with all. */
  readonly isRationed: boolean;
}

export const isTied = ({ measured }: { measured: number }) => measured >= THRESHOLDS.tieShare;
export const isRateKind = (kind: string) => ["qx", "px", "mx", "mux"].includes(kind);

const differ = (a?: string, b?: string) => a !== undefined && b !== undefined && a !== b;
export const mayShareYear = (a: ColumnEvidence, b: ColumnEvidence) => !differ(a.year, b.year);
export const mayShareTable = (a: ColumnEvidence, b: ColumnEvidence) => !differ(a.sex, b.sex) && mayShareYear(a, b);
export const shareHeads = (a: ColumnEvidence, b: ColumnEvidence) =>
  a.headGroup !== undefined && a.headGroup === b.headGroup;

/** The best come first: those that explain the most functions, and of those, the ones that assume the least. */
export function scoredProposals(readings: Readings, ages: readonly AgeLabel[]): Proposal[] {
  const columns = [...readings.keys()];
  const possible = new Map(columns.map((column) => [column, possibleReadings(column, readings.get(column))]));
  return [...readings]
    .flatMap(([column, own]) => {
      if (!own) return [];
      const peers = columns.filter((other) => other !== column && mayShareTable(column, other));
      const nearest = nearestTo(column, peers);
      const propose = (first: ReadEvidence, others: readonly ColumnEvidence[]): Proposal => ({
        ...workOut(
          first,
          others.map((other) => possible.get(other)!),
          ages,
        ),
        isRationed: nearest.length < peers.length,
      });
      // Rates tie to rates in any unit, so only another kind of function can overrule a column's own reading.
      const witnesses = nearest.filter((other) => !isRateKind(readings.get(other)?.kind ?? ""));
      const rivals = possible
        .get(column)!
        .filter(
          ({ kind, per = 1 }) =>
            isRateKind(own.kind) && isRateKind(kind) && (kind !== own.kind || per !== (own.per ?? 1)),
        )
        .filter((rival) => own.inferredFrom !== "shape" || isHumanMortality(intervalsAs(column, rival, ages)))
        .filter((rival) =>
          propose(rival, witnesses).comparisons.some((other) => isTied(other) && !isRateKind(other.kind)),
        );
      return [{ ...own, column }, ...rivals].map((first) => propose(first, nearest));
    })
    .map((proposal) => ({ proposal, explained: functionsExplained(proposal), assumed: assumptionsOf(proposal.first) }))
    .sort((a, b) => b.explained - a.explained || a.assumed - b.assumed)
    .map(({ proposal }) => proposal);
}

function nearestTo({ position }: ColumnEvidence, peers: readonly ColumnEvidence[]): readonly ColumnEvidence[] {
  const most = SEARCH_LIMITS.columnsCompared;
  const before = countOf(peers, (peer) => peer.position < position);
  const start = Math.max(0, Math.min(before - most / 2, peers.length - most));
  return peers.slice(start, start + most);
}

/** Words such as "death rate" leave it open whether a rate is central. A shape leaves everything open. */
function possibleReadings(column: ColumnEvidence, own: ColumnReading | undefined): ReadEvidence[] {
  const greatest = greatestValue(column);
  const stated = own?.per ?? column.per;
  const units = stated || greatest <= 1 ? [stated] : RATE_UNITS;
  const isOpen = !own || own.inferredFrom === "shape";
  const ofHead = own?.kind === "qx" && own.inferredFrom ? (["qx", "mx"] as const) : own ? [own.kind] : [];
  // Rates that are mortality by themselves may be in proportion to another table's deaths by chance.
  const ofShape = (["qx", "px", "lx", "mx", "mux", "dx", "ex"] as const).filter((kind) =>
    kind === "mux" ? rateNamedIn(column.head) === kind : kind !== "dx" || own?.kind !== "qx" || greatest > 1,
  );
  return (isOpen ? ofShape : ofHead).flatMap((kind): ReadEvidence[] => {
    const inferredFrom = column.claim.kind === kind && !own ? undefined : isOpen ? "shape" : own.inferredFrom;
    const reading = { column, kind, inferredFrom } as const;
    if (kind === "ex") return greatest > 1 && greatest <= LIMITS.oldestAge ? [reading] : [];
    return isCountKind(kind) ? [reading] : units.map((per) => ({ ...reading, per }));
  });
}

function workOut(first: ReadEvidence, others: readonly (readonly ReadEvidence[])[], ages: readonly AgeLabel[]) {
  const { centralRateTolerance } = THRESHOLDS;
  const rates = impliedRates(figuresAs(first.column, first) as FunctionOfAge, ages, centralRateTolerance);
  const reference = { ages, rates, living: first.kind === "lx" ? first.column : undefined };
  const measure = (other: ReadEvidence) => ({
    ...other,
    measured: shareAgreeing(compareRows(reference, figuresAs(other.column, other), centralRateTolerance)),
  });
  const byAgreement = (a: { measured: number }, b: { measured: number }) => b.measured - a.measured;
  const isUnderSameHeads = ({ column }: ReadEvidence) => Number(shareHeads(column, first.column));
  // Until its unit is known, a guessed rate is so far above 1 that any other would pass for its m(x).
  const isUnscaled = first.inferredFrom === "shape" && lacksUnit(first);
  const mayTie = ({ kind }: ReadEvidence) => kind !== first.kind && !(isUnscaled && isRateKind(kind));
  const comparisons = others
    .filter(([reading]) => reading && !isInAnotherUnit(reading.column, first))
    .flatMap((readings) => readings.filter(mayTie).map(measure).sort(byAgreement).slice(0, 1))
    .sort((a, b) => isUnderSameHeads(b) - isUnderSameHeads(a) || byAgreement(a, b));
  return { first, reference, comparisons };
}

/** While few have died, the same rates per 10,000 would pass for m(x), or for the deaths among 10,000. */
function isInAnotherUnit(other: ColumnEvidence, { column, kind }: ReadEvidence): boolean {
  const isTimes = (unit: number) =>
    other.values.every(
      (value, row) => !(Math.abs(value! - unit * column.values[row]!) > other.unit + unit * column.unit),
    );
  return isRateKind(kind) && !other.claim.kind && RATE_UNITS.slice(1).some(isTimes);
}

const functionsExplained = ({ comparisons }: Proposal) =>
  new Set(comparisons.filter(isTied).map(({ kind }) => kind)).size;

/** True for rates that are no fractions, and whose unit nothing gives. A loaded table may end a little above 1. */
export const lacksUnit = ({ column, kind, per = 1 }: ReadEvidence) =>
  isRateKind(kind) && countOf(column.values, (value) => value! > 2 * per) > THRESHOLDS.strayFigures;

/** What must be taken on trust to read a table from this column alone. */
function assumptionsOf(reading: ReadEvidence): number {
  const { column, kind, inferredFrom } = reading;
  const mayBeYearsLived = kind === "lx" && inferredFrom === "shape" && !startsFromRadix(column);
  const needsFormula = kind === "mx" || kind === "mux" || kind === "dx";
  const mayBeObserved = needsFormula && !column.claim.isFirm;
  return countOf(
    [
      inferredFrom,
      inferredFrom === "shape",
      lacksUnit(reading),
      mayBeYearsLived,
      needsFormula,
      mayBeObserved,
      kind === "dx",
    ],
    Boolean,
  );
}
