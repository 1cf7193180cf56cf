import { countOf, distinct, median } from "../../../collections.js";
import type { AgeLabel } from "../../lexicon/ages.js";
import type { Figures } from "../../lexicon/figures.js";
import { mentionsPopulation } from "../../lexicon/heads.js";
import { SEARCH_LIMITS, THRESHOLDS } from "../thresholds.js";
import { RATE_UNITS, testColumnAlone } from "./column-alone.js";
import { type ColumnTest, fails, passes } from "./column-tests.js";
import { derivedFunctionOf } from "./derived-functions.js";
import type { ColumnEvidence } from "./evidence.js";
import { areSurvivalRatios, dividedBy, figuresAs, intervalsAs, SINGLE_PRECISION } from "./identities.js";
import { isHumanMortality, isTooLight } from "./life-span.js";
import {
  isTied,
  mayShareTable,
  mayShareYear,
  type Proposal,
  type ReadEvidence,
  type Readings,
  scoredProposals,
  shareHeads,
} from "./proposals.js";
import { finiteValues, greatestValue, shareRising, startsFromRadix } from "./shape.js";

// Sorts columns into life tables by the identities between their figures.

interface GrowingTable extends Proposal {
  readonly members: ReadEvidence[];
}

/** Columns that cannot be mortality are left out. Tables, and the columns of each, are in the order of the sheet. */
export function gatherTables(columns: readonly ColumnEvidence[], ages: readonly AgeLabel[]) {
  const alone = columns.flatMap((column) => testColumnAlone(column, ages));
  const withSiblings = [...alone, ...testBySiblings(readingsAfter(alone, columns), ages)];
  const ofCounts = testCentralRates(readingsAfter(withSiblings, columns), ages);
  const tests = [...withSiblings, ...ofCounts];
  const isExcluded = ({ claim, position }: ColumnEvidence) =>
    claim.kind === "never" || ofCounts.some((test) => !test.passed && test.position === position);
  const free = new Set(columns.filter((column) => !isExcluded(column)));
  const proposals = scoredProposals(readingsAfter(tests, [...free]), ages);
  const tables: GrowingTable[] = [];
  for (const proposal of proposals) {
    const { first } = proposal;
    if (!free.delete(first.column)) continue;
    const hosts = tables.filter((table) => mayJoin(table, first.column));
    const { test, host } = testBesideTables(first, hosts, columns, ages);
    if (test) tests.push(test);
    if (host) host.members.push(first);
    if (test) continue;
    tables.push({ ...proposal, members: [first] });
    tests.push(...takeTiedColumns(tables.at(-1)!, free));
  }
  const leftOver = columns.filter((column) => free.has(column) || column.claim.kind === "never");
  tests.push(...leftOver.flatMap((column) => testAsDerived(column, tables) ?? nearestTie(column, tables) ?? []));
  // An expectation of life that fits nothing is still a check, if it can belong to only one table.
  const [expectation, ...others] = [...free].filter(
    (column) => column.claim.kind === "ex" && greatestValue(column) > 1,
  );
  if (expectation && others.length === 0 && tables.length === 1 && !hasKind(tables[0]!, "ex")) {
    tables[0]!.members.push({ kind: "ex", column: expectation });
    tests.push(passes(expectation, "only-expectation", { kind: "ex" }));
  }
  const byPosition = (a: ReadEvidence, b: ReadEvidence) => a.column.position - b.column.position;
  const sorted = tables.map(({ members }) => members.toSorted(byPosition)).sort((a, b) => byPosition(a[0]!, b[0]!));
  return { tables: sorted, tests, isRationed: proposals.some(({ isRationed }) => isRationed) };
}

/** Moves into the table one free column for each function that it explains. */
function takeTiedColumns(table: GrowingTable, free: Set<ColumnEvidence>): ColumnTest[] {
  const tests: ColumnTest[] = [];
  for (const { measured, ...member } of table.comparisons.filter(isTied)) {
    if (hasKind(table, member.kind) || !mayJoin(table, member.column) || !free.delete(member.column)) continue;
    table.members.push(member);
    const { column, kind, per } = member;
    tests.push(passes(column, "tie", { kind, per }, { measured, threshold: "tieShare", other: firstOf(table) }));
  }
  const { column, kind, per } = table.first;
  const explained = passes(column, "best-reading", { kind, per }, { measured: tests.length });
  return tests.length > 0 ? [explained, ...tests] : [];
}

/** Fails a column that follows from one of the nearest tables, as L(x) and N(x) do. */
function testAsDerived(column: ColumnEvidence, tables: readonly GrowingTable[]): ColumnTest | undefined {
  const distance = (table: GrowingTable) => Math.abs(firstOf(table) - column.position);
  const source = tables
    .filter(({ first }) => mayShareYear(first.column, column))
    .toSorted((a, b) => Number(mayJoin(b, column)) - Number(mayJoin(a, column)) || distance(a) - distance(b))
    .slice(0, SEARCH_LIMITS.tablesDerivedFrom)
    .find(({ reference }) => derivedFunctionOf(reference, column));
  return source && fails(column, "derived", undefined, { other: firstOf(source) });
}

/** For a column that is left out, the table that it came nearest to agreeing with. */
function nearestTie(column: ColumnEvidence, tables: readonly GrowingTable[]): ColumnTest | undefined {
  const [best] = tables
    .flatMap((table) => table.comparisons.filter((own) => own.column === column).map((own) => ({ ...own, table })))
    .sort((a, b) => b.measured - a.measured);
  if (!best) return undefined;
  const { kind, per, measured, table } = best;
  if (isTied(best)) return fails(column, "repeats", { kind, per }, { other: firstOf(table) });
  const tried = measured > 0 ? { kind, per } : undefined;
  return fails(column, "tie", tried, { measured, threshold: "tieShare", other: firstOf(table) });
}

/** Each column's reading by the last of its tests. */
function readingsAfter(tests: readonly ColumnTest[], columns: readonly ColumnEvidence[]): Readings {
  const last = new Map(tests.map((test) => [test.position, test.passed ? test.reading : undefined]));
  return new Map(columns.map((column) => [column, last.get(column.position)]));
}

/** Columns that differ only by sex or year are the same function, even if one is too short or rough to show it. */
function testBySiblings(readings: Readings, ages: readonly AgeLabel[]): ColumnTest[] {
  const siblings = [...readings.keys()].filter(
    ({ isBare, sex, year, claim }) => isBare && !claim.kind && (sex || year),
  );
  const known = siblings.flatMap((sibling) => readings.get(sibling) ?? []);
  const measured = known.length / siblings.length;
  if (distinct(known.map(({ kind }) => kind)).length !== 1 || measured < THRESHOLDS.siblingShare) return [];
  return siblings
    .filter((column) => {
      if (readings.get(column) || greatestValue(column) === 0) return false;
      const intervals = intervalsAs(column, known[0]!, ages);
      return !isTooLight(intervals) && intervals.every(({ rate }) => rate <= 1);
    })
    .map((column) => passes(column, "siblings", known[0], { measured, threshold: "siblingShare" }));
}

/** A rate that is the deaths over the population is a central one, and those deaths are no part of a life table. */
function testCentralRates(readings: Readings, ages: readonly AgeLabel[]): ColumnTest[] {
  const populations = [...readings.keys()].filter(({ head }) => mentionsPopulation(head));
  const allDeaths = [...readings.keys()].filter(({ claim }) => claim.kind === "dx");
  return [...readings].flatMap(([column, reading]) => {
    if (column.claim.isFirm || populations.includes(column)) return [];
    for (const deaths of allDeaths.filter((own) => own !== column))
      for (const population of populations) {
        const central = { kind: "mx", per: unitOfRatio(column, deaths, population), inferredFrom: "counts" } as const;
        if (!central.per || !isRatioOf(dividedBy(column, central.per), deaths, population)) continue;
        // The deaths may be from one cause.
        if (reading?.kind !== "qx" && !isHumanMortality(intervalsAs(column, central, ages))) continue;
        return [
          passes(column, "deaths-over-population", central, { other: deaths.position, threshold: "centralRateShare" }),
          fails(deaths, "observed-deaths", { kind: "dx" }),
        ];
      }
    return [];
  });
}

/** The unit in which a column may give deaths over population. */
function unitOfRatio(rates: Figures, deaths: Figures, population: Figures): number | undefined {
  const ratios = rates.values.map((rate, row) => (rate! * population.values[row]!) / deaths.values[row]!);
  const ratio = median(ratios.filter((own) => own > 0 && own < Infinity));
  return RATE_UNITS.find((unit) => ratio > unit / 2 && ratio < unit * 2);
}

function isRatioOf({ values, unit }: Figures, deaths: Figures, population: Figures): boolean {
  const agrees = (rate: number | undefined, row: number) =>
    Math.abs(rate! * population.values[row]! - deaths.values[row]!) <=
    unit * population.values[row]! + deaths.unit + SINGLE_PRECISION * deaths.values[row]!;
  return values.filter(agrees).length >= THRESHOLDS.centralRateShare * countOf(values, Number.isFinite);
}

/** Whether the better tables show that a column starts no table of its own. Its heads may yet put it in a `host`. */
function testBesideTables(
  { column, ...own }: ReadEvidence,
  hosts: readonly GrowingTable[],
  all: readonly ColumnEvidence[],
  ages: readonly AgeLabel[],
): { test?: ColumnTest; host?: GrowingTable } {
  const ratiosOf =
    own.kind === "px" && hosts.find(({ reference }) => areSurvivalRatios(reference, figuresAs(column, own)));
  if (ratiosOf)
    return {
      test: fails(column, "survival-ratios", own, { other: firstOf(ratiosOf), threshold: "survivalRatioShare" }),
    };
  const byHeads = hosts.find(({ members }) => members.some((member) => shareHeads(member.column, column)));
  if (own.inferredFrom === "shape" || !byHeads || hasKind(byHeads, own.kind))
    return { test: refuteAsOwnTable({ column, ...own }, hosts, all, ages) };
  // Deaths, rates and lives that do not follow from the table are the observations that it was made from, or its workings.
  const mayBeObserved = own.kind === "dx" || own.kind === "mx" || (own.kind === "lx" && !startsFromRadix(column));
  const joins = !mayBeObserved || column.claim.isFirm || ages.length < THRESHOLDS.fewestFigures;
  const test = (joins ? passes : fails)(column, "same-heads", own, { other: firstOf(byHeads) });
  return { test, host: joins ? byHeads : undefined };
}

function refuteAsOwnTable(
  { column, ...own }: ReadEvidence,
  hosts: readonly GrowingTable[],
  all: readonly ColumnEvidence[],
  ages: readonly AgeLabel[],
): ColumnTest | undefined {
  if (own.kind === "dx") {
    const isObserved = areObservedDeaths(column, all) || hosts.some(({ members }) => members[0]!.kind !== "dx");
    return isObserved ? fails(column, "observed-deaths", own) : undefined;
  }
  const derived = own.kind === "lx" && own.inferredFrom && testAsDerived(column, hosts);
  if (derived) return derived;
  // Beside a life table, figures so light are its margins of error, or a part of its deaths.
  const isLight = hosts.length > 0 && isTooLight(intervalsAs(column, own, ages));
  return isLight ? fails(column, "too-light", own, { threshold: "lightFraction" }) : undefined;
}

/** The deaths of a life table dwindle to nothing, and need no population beside them. */
export function areObservedDeaths(deaths: ColumnEvidence, all: readonly ColumnEvidence[]): boolean {
  if (all.some(({ head }) => mentionsPopulation(head))) return true;
  if (deaths.claim.isFirm || finiteValues(deaths).length < THRESHOLDS.fewestFigures) return false;
  const isExposure = (other: ColumnEvidence) =>
    !other.claim.kind &&
    other.values.every((value, row) => value! >= THRESHOLDS.exposureMultiple * deaths.values[row]!);
  return all.some(isExposure) || shareRising(deaths) > THRESHOLDS.risingDeathsShare;
}

const firstOf = ({ first }: GrowingTable) => first.column.position;
const hasKind = ({ members }: GrowingTable, kind: string) => members.some((member) => member.kind === kind);
const mayJoin = ({ members }: GrowingTable, column: ColumnEvidence) =>
  members.every((member) => mayShareTable(member.column, column));
