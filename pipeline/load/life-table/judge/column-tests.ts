import { quote } from "../../../errors.js";
import { grouped } from "../../../words.js";
import { type ColumnKind, symbolOf } from "../../lexicon/heads.js";
import type { RawColumn, SheetSearch } from "../raw-table.js";
import { THRESHOLDS, type ThresholdName } from "../thresholds.js";
import type { ColumnEvidence } from "./evidence.js";

/** One way to read a column. */
export interface ColumnReading extends Pick<RawColumn, "per" | "inferredFrom"> {
  readonly kind: ColumnKind | "ex";
}

/** The outcome of one rule on one column. */
export interface ColumnTest {
  readonly position: number;
  readonly rule: keyof typeof RULES;
  readonly passed: boolean;
  /** What the column was tried as. Absent if the rule holds against any reading. */
  readonly reading?: ColumnReading;
  readonly measured?: number;
  readonly threshold?: ThresholdName;
  /** The position of the column that it was compared with. */
  readonly other?: number;
}

/** What each rule finds, and what it needs. "#" stands for a number, "%" for a share, and "@" for the other column. */
const RULES = {
  head: ["its head says so", "figures that do not contradict the head"],
  "head-excludes": ["its head names something else, such as a margin of error or years lived", "no such head"],
  "head-other": ["its head names another function", "l(x) that starts from a round number"],
  rises: ["it rises on % of its rows", "a rise on at most %"],
  "annuity-values": ["it falls from #, as an annuity does", "a whole number, or one from #"],
  expectations: ["it falls as the expectation of life does", "numbers living, or death rates"],
  "above-one": ["every figure is above 1", "chances from 0 to 1"],
  "better-as": ["it gives a more human life span as another function", "no better reading"],
  negative: ["# of its figures are negative", "at most #"],
  shape: ["it has that shape, and no head says otherwise", "falling counts or rising fractions"],
  "sums-to-radix": ["it adds up to a round number, and gives a human life span", "both of those"],
  "even-steps": ["it moves by equal steps, as an index does", "uneven steps"],
  population: ["it is called a population", "l(x) that starts from a round number"],
  "life-span": ["its death rates are within human bounds at % of the ages from 30", "at least %"],
  "few-ages": ["too few of its ages are from 30 on to show a life span", "at least #"],
  "no-ageing": ["its death rates do not rise with age", "a rise of at least % a year"],
  "early-deaths": ["its death rates from age 10 to 30 are above any known", "a force of at most #"],
  "no-shape": ["it neither falls as l(x) does nor rises as q(x) does", "one of those shapes, or a head"],
  "too-light": ["its death rates are far too low in old age", "rates of at least % of the lowest known"],
  siblings: ["% of the columns for other sexes or years are that", "at least %"],
  "deaths-over-population": ["it is the deaths in @ over the population", "that ratio on % of the rows"],
  "observed-deaths": ["these are deaths as observed", "the deaths of a life table"],
  tie: ["it agrees with @ on % of the informative rows", "agreement on %"],
  "best-reading": ["so read, it explains # of the other columns", "no reading that explains more"],
  repeats: ["it repeats a function of the table in @", "a function that the table lacks"],
  "same-heads": ["the heads put it with @, though their figures disagree", "a head that leaves no doubt"],
  "survival-ratios": ["it is L(x+n)/L(x) of @", "fewer than % of the adult rows nearer to that than to p(x)"],
  derived: ["it follows from @, as the years lived and commutation columns do", "figures of its own"],
  "only-expectation": ["it is the only e(x), beside the only table", "one of each"],
  select: ["its head ends a run of durations", "heads for the select years, then for the ultimate"],
  "select-year": ["it is one duration of a select table that has no ultimate column", "rates by the age attained"],
  "central-by-title": ["the head, title, sheet or file names that rate", "a lone column of rates"],
  "other-content": ["the words around it say that this is not mortality", "a head that names its function"],
  outweighed: ["nothing names or bears out its function or its unit, beside the table in @", "a head that does"],
  "by-duration": ["its rows are by duration", "rows by age, or a head that names its function"],
  improvement: ["it holds small rates that are not mortality", "figures within #"],
  "not-improvement": ["its figures, head or title are of something else", "figures within #, and no sign of mortality"],
} as const;

type Details = Pick<ColumnTest, "measured" | "threshold" | "other">;

const outcome =
  (passed: boolean) =>
  ({ position }: ColumnEvidence, rule: ColumnTest["rule"], reading?: ColumnReading, details?: Details): ColumnTest => ({
    position,
    rule,
    passed,
    reading,
    ...details,
  });
export const passes = outcome(true);
export const fails = outcome(false);

/** A column's number in the sheet, with its head. */
export const columnInWords = ({ index, head }: ColumnEvidence, { columnWord }: SheetSearch) =>
  `${columnWord} ${index + 1}${head && ` (${quote(head)})`}`;

export function testInWords(test: ColumnTest, evidence: readonly ColumnEvidence[], search: SheetSearch) {
  const { rule, reading, measured = 0, threshold, other = 0 } = test;
  const filled = (text: string, number: number) =>
    text.replace(/[#%@]/g, (mark) => {
      if (mark === "@") return columnInWords(evidence[other]!, search);
      return mark === "%" ? inPerCent(number) : String(number);
    });
  const [found, needed] = RULES[rule];
  const per = (reading?.per ?? 1) === 1 ? "" : ` per ${grouped(reading!.per!)}`;
  const content = search.content === "improvement" ? "a scale of improvement" : "mortality";
  return {
    reading: reading ? `${symbolOf(reading.kind)}${per}` : content,
    found: filled(found, measured),
    needed: threshold ? filled(needed, THRESHOLDS[threshold]) : needed,
  };
}

export const inPerCent = (share: number) => `${Math.floor(100 * share + 1e-9)}%`;
