import { quote } from "../../../errors.js";
import type { AgeLabel } from "../../lexicon/ages.js";
import {
  isImprovement,
  mentionsMortality,
  mentionsPopulation,
  otherContentIn,
  otherRiskIn,
  rateNamedIn,
} from "../../lexicon/heads.js";
import type { SheetSearch, TableStanding } from "../raw-table.js";
import { THRESHOLDS } from "../thresholds.js";
import { type ColumnTest, columnInWords, fails, passes, testInWords } from "./column-tests.js";
import { areSelectYears, findDurations } from "./durations.js";
import type { ColumnEvidence, GridWords } from "./evidence.js";
import { areObservedDeaths, gatherTables } from "./gather.js";
import { intervalsAs } from "./identities.js";
import { isHumanMortality, measureLifeSpan } from "./life-span.js";
import { isRateKind, lacksUnit, type ReadEvidence } from "./proposals.js";
import { finiteValues, isRadix, kindByShape } from "./shape.js";
import { type JudgedColumn, positionsOf, type TableColumns } from "./table-heads.js";

/** What is found in a grid, and why. */
export interface GridContents {
  readonly tables: readonly TableColumns[];
  readonly tests: readonly ColumnTest[];
  /** Present when there is no table. */
  readonly refusal?: string;
  /** True when there were too many columns to compare each with all. */
  readonly isRationed?: boolean;
}

/** The select tables, then the tables that the figures show and the titles allow. */
export function findLifeTables(
  evidence: readonly ColumnEvidence[],
  ages: readonly AgeLabel[],
  words: GridWords,
  search: SheetSearch,
): GridContents {
  const selectTables = words.otherContent ? [] : findSelectTables(evidence, words);
  const taken = new Set(selectTables.flatMap(positionsOf));
  const gathered = gatherTables(
    evidence.filter(({ position }) => !taken.has(position)),
    ages,
  );
  const vetoes = gathered.tables.map((members) => vetoByWords(members, evidence, ages, words));
  const found = gathered.tables.filter((_, at) => !vetoes[at]);
  const isSelect = areSelectYears(evidence);
  const doubts = found.map(
    (members): TableDoubts =>
      isSelect ? { test: fails(members[0]!.column, "select-year") } : doubtsOn(members, found, ages, words),
  );
  // Columns that differ only by sex or year hold the same function.
  const aboveOne = found.flatMap(([first]) => (passesOne(first!, ages) ? first!.column : []));
  const isCentral = ({ column }: ReadEvidence) =>
    aboveOne.some((own) => own === column || (own.isBare && column.isBare));
  const allowed = found.map((members, at) => {
    const { test, otherRisk } = doubts[at]!;
    return {
      ...toTableColumns(members, words, isCentral(members[0]!)),
      otherRisk,
      standing: standingOf(members, ages),
      isWithheld: test !== undefined,
    };
  });
  const tables = [...selectTables, ...allowed];
  const testsOf = (columns: readonly JudgedColumn[], rule: ColumnTest["rule"]) =>
    columns.map(({ position, kind, per }) => passes(evidence[position]!, rule, { kind: kind!, per }));
  const tests = [
    ...testsOf(
      selectTables.flatMap(({ columns }) => columns),
      "select",
    ),
    ...gathered.tests,
    ...vetoes.filter((veto) => veto !== undefined),
    ...doubts.flatMap(({ test }) => test ?? []),
    ...testsOf(
      allowed.flatMap(({ columns }) => columns.filter(({ inferredFrom }) => inferredFrom === "title")),
      "central-by-title",
    ),
  ];
  const otherRisk = doubts.find((doubt) => doubt.otherRisk)?.otherRisk;
  const refusal = tables.some(({ isWithheld }) => !isWithheld)
    ? undefined
    : otherRisk
      ? `no head names a function of a life table, and the words around the figures say ${quote(otherRisk)}. If they are death rates, add kind=qx.`
      : whyNoLifeTable(evidence, tests, words, search);
  return { tables, tests, refusal, isRationed: gathered.isRationed };
}

function findSelectTables(evidence: readonly ColumnEvidence[], { ageHeads, titles }: GridWords): TableColumns[] {
  const runs = findDurations(
    evidence.map(({ head }) => head),
    `${ageHeads} ${titles.join(" ")}`,
  );
  return runs.flatMap((durations) => {
    const ultimate = evidence[durations.ultimate]!;
    const { head, per, position } = ultimate;
    const kind = durations.kind ?? kindByShape(ultimate, per) ?? (durations.positions.length > 1 ? "qx" : undefined);
    return kind ? [{ durations: { ...durations, kind }, columns: [{ head, kind, per, position }] }] : [];
  });
}

/** A table known only by its shape is given up if the words around it say that it is something else. */
function vetoByWords(
  members: readonly ReadEvidence[],
  evidence: readonly ColumnEvidence[],
  ages: readonly AgeLabel[],
  words: GridWords,
): ColumnTest | undefined {
  const { column, ...reading } = members[0]!;
  const isShownByAge = () => reading.inferredFrom !== "shape" && isHumanMortality(intervalsAs(column, reading, ages));
  if (words.isByDuration && members.every(({ inferredFrom }) => inferredFrom) && !isShownByAge())
    return fails(column, "by-duration", reading);
  if (members.some(({ inferredFrom }) => inferredFrom !== "shape")) return undefined;
  if (words.otherContent) {
    // A title may speak of improvement over a table that allows for it, and one column's head says nothing of the rest.
    const titled = otherContentIn(words.above.filter((text) => !evidence.some(({ head }) => head === text)).join(" "));
    const hasHumanRates = members.some((member) => isHumanMortality(intervalsAs(member.column, { kind: "qx" }, ages)));
    if ((titled && !isImprovement(titled)) || !hasHumanRates) return fails(column, "other-content", reading);
  }
  const isPopulation =
    members.length === 1 &&
    reading.kind === "lx" &&
    !isRadix(column.values[0] ?? 0) &&
    words.surroundings.some(mentionsPopulation) &&
    !mentionsMortality([...words.above, ...words.surroundings].join());
  return isPopulation ? fails(column, "population", reading) : undefined;
}

function standingOf(members: readonly ReadEvidence[], ages: readonly AgeLabel[]): TableStanding | undefined {
  const spans = members.map(({ column, ...reading }) => intervalsAs(column, reading, ages));
  if (spans.some(isHumanMortality)) return "human";
  const isShort = spans.every(
    (own) => own.length < THRESHOLDS.fewestFigures && measureLifeSpan(own).fault === "few-ages",
  );
  return isShort && members.every(({ inferredFrom }) => inferredFrom) ? "scrap" : undefined;
}

interface TableDoubts {
  /** The test by which the table is not offered. */
  readonly test?: ColumnTest;
  /** The risk other than death that the words around it name. */
  readonly otherRisk?: string;
}

function doubtsOn(
  members: readonly ReadEvidence[],
  all: readonly (readonly ReadEvidence[])[],
  ages: readonly AgeLabel[],
  { surroundings, keyHeads }: GridWords,
): TableDoubts {
  const first = members[0]!;
  const { column, ...reading } = first;
  // A model of a disease also has a life table, and only death rates rise so high.
  const intervals = intervalsAs(column, reading, ages);
  const reachesOldAge =
    isHumanMortality(intervals) &&
    intervals.some(({ age, rate }) => age >= 80 && rate >= THRESHOLDS.oldAgeRate && rate < 1);
  // Deaths over population may be those of one cause.
  const isGuess = reading.inferredFrom === "shape" || (reading.inferredFrom === "counts" && !column.claim.kind);
  // A file's name is too weak to cast doubt on a head.
  const around = isGuess ? surroundings : surroundings.slice(0, -1);
  const otherRisk = members.length > 1 ? undefined : otherRiskIn([column.head, ...keyHeads, ...around]);
  const isLikelier = otherRisk && (!reachesOldAge || otherRiskIn([column.head]));
  if (isGuess && isLikelier) return { otherRisk, test: fails(column, "other-content", reading) };
  if (otherRisk && (isGuess || isLikelier)) return { otherRisk };
  const better = all.find((other) => outweighs(other, members));
  return { test: better && fails(column, "outweighed", reading, { other: better[0]!.column.position }) };
}

/** Beside a table that its own columns bear out, a lone guess is more likely the workings or the use of that table. */
function outweighs(table: readonly ReadEvidence[], [lone, second]: readonly ReadEvidence[]): boolean {
  const { column, inferredFrom } = lone!;
  const isSamePopulation = (["sex", "year"] as const).every(
    (key) => !column[key] || table.some((member) => member.column[key] === column[key]),
  );
  if (second || !inferredFrom || column.isBare || !isSamePopulation || table.some(lacksUnit)) return false;
  const isHeaded = table.some((member) => member.inferredFrom !== "shape");
  return isHeaded && (lacksUnit(lone!) || (inferredFrom === "shape" && table.length > 1));
}

/** True for rates that climb past 1 at the oldest ages. A loaded q(x) does too, but then stays level at its loading. */
function passesOne(reading: ReadEvidence, ages: readonly AgeLabel[]): boolean {
  const { values } = reading.column;
  const row = values.findIndex((value) => value! > (reading.per ?? 1));
  const [before, last] = finiteValues(reading.column).slice(-2);
  const climbs = row > 0 && ages[row]!.age > THRESHOLDS.closingAge && values[row - 1]! > THRESHOLDS.oldAgeRate;
  return reading.kind === "qx" && climbs && before !== last && !lacksUnit(reading);
}

function toTableColumns(
  members: readonly ReadEvidence[],
  { surroundings }: GridWords,
  isCentral: boolean,
): TableColumns {
  const isHeaded = ({ column, kind }: ReadEvidence) =>
    kind !== "ex" && kind !== "dx" && !column.isNamedByRows && column.headGroup !== undefined;
  const isAlone = members.filter(({ kind }) => kind !== "ex").length === 1;
  // Unheaded rates may tie to one another by chance, and e(x) alone may not tell q(x) from m(x).
  const isConfirmed =
    !isAlone && members.some(({ kind, inferredFrom }) => !isRateKind(kind) || inferredFrom !== "shape");
  const columns = members.map((member): JudgedColumn => {
    const { column, kind, per } = member;
    const onlyChecks = members.some(isHeaded) && !isHeaded(member);
    const common = { head: column.head, position: column.position, per, refutedPer: column.refutedPer, onlyChecks };
    // No shape can tell lone m(x) or μ(x) from q(x), so the nearest words that name a rate decide.
    const named =
      isAlone && kind === "qx" && member.inferredFrom
        ? [column.head, ...surroundings].map(rateNamedIn).find(Boolean)
        : undefined;
    if (named === "mx" || named === "mux") return { ...common, kind: named, inferredFrom: "title" };
    if (isCentral && isAlone && kind === "qx" && member.inferredFrom && !named && !column.values.includes(1))
      return { ...common, kind: "mx", inferredFrom: "size" };
    return { ...common, kind, inferredFrom: named || isConfirmed ? undefined : member.inferredFrom };
  });
  return { columns };
}

function whyNoLifeTable(
  evidence: readonly ColumnEvidence[],
  tests: readonly ColumnTest[],
  words: GridWords,
  search: SheetSearch,
): string {
  const { otherContent, ageHeads } = words;
  if (otherContent)
    return `this is a table of ${isImprovement(otherContent) ? "improvement" : otherContent}, not of mortality.`;
  if (areSelectYears(evidence))
    return 'these are select rates by duration, with no ultimate rates. Add those in a last column, headed "Ultimate".';
  if (words.isByDuration) return `this table is by ${quote(ageHeads)}, not by age, so it is not a life table.`;
  if (evidence.some((column) => column.claim.kind === "dx" && areObservedDeaths(column, evidence)))
    return "these are counts of deaths and population, not a life table. Add a column mx of their ratio.";
  if (
    evidence.every(({ position }) => tests.some((test) => test.position === position && test.rule === "expectations"))
  )
    return "these figures are expectations of life, from which no table is read. It needs l(x), q(x), p(x), d(x) or m(x).";
  const heads = evidence.slice(0, 20).map(({ head }) => quote(head));
  const fault = evidence.every(({ isBare }) => isBare)
    ? "no head says what the figures are, and their shape does not tell."
    : `no column is headed l(x), q(x), p(x), d(x) or m(x), or has the shape of one. The columns are: ${heads.join(", ")}.`;
  const cure = "If one is mortality, name it with the selector column, and say what it holds with kind.";
  return `${fault} ${cure}${nearestMiss(evidence, tests, search)}`;
}

/** Nearest is a column that had a head or a shape to refute, and then the one with the most human death rates. */
function nearestMiss(evidence: readonly ColumnEvidence[], tests: readonly ColumnTest[], search: SheetSearch): string {
  const nearness = ({ rule, reading, measured = 0 }: ColumnTest) =>
    !reading ? -1 : ["life-span", "few-ages", "no-ageing", "early-deaths", "no-shape"].includes(rule) ? measured : 1;
  const [nearest] = tests.filter(({ passed }) => !passed).sort((a, b) => nearness(b) - nearness(a));
  if (!nearest) return "";
  const { reading, found, needed } = testInWords(nearest, evidence, search);
  return ` The nearest is ${columnInWords(evidence[nearest.position]!, search)}, tried as ${reading}: ${found} (needed: ${needed}).`;
}
