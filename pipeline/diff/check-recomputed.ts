// Verdicts on figures that no step reaches, such as a last survivor, or a grid at every fifth age. They are recomputed on
// the life table that the book's other columns give.

import type { RecoveredTable } from "../original.js";
import { isLifeTableColumn } from "../tabulated.js";
import { CHECK_THRESHOLDS as T } from "./check-thresholds.js";
import type { CrossCheck } from "./cross-check.js";
import { type CheckedColumn, type FigureCheck, isOneDigitOff } from "./figure-check.js";
import { canBeValued, recompute } from "./recompute.js";
import { recoveredTable } from "./recovered-table.js";
import type { AgedReading } from "./step-witnesses.js";

/** Past the book's last age, the yearly growth of death rates is somewhere between these. */
const GROWTHS_OF_TAIL = [1.05, 1.14];

interface Recomputed {
  readonly figure: AgedReading;
  readonly expected: number;
  /** In units of the figure's last place: how far it is off, and how far the unknown oldest ages may move it. */
  readonly gap: number;
  readonly doubt: number;
}

/** `table` is the one that `recoveredTable` makes of these columns. */
export function checkRecomputed(
  columns: readonly CheckedColumn[],
  check: CrossCheck,
  table: RecoveredTable,
): Map<AgedReading, FigureCheck> {
  const open = columns
    .map(({ series, figures }) => ({ series, figures: figures.filter((figure) => !check.isLinked(figure)) }))
    .filter(({ series, figures }) => figures.length > 0 && !isLifeTableColumn(series.measure));
  if (check.years > 1 || open.length === 0) return new Map();
  const withOtherTails = GROWTHS_OF_TAIL.flatMap((growth) => recoveredTable("", columns, check, growth) ?? []);
  const recoveredAges = new Set(table.recoveredAges);
  const all = open.flatMap(({ series, figures }) => {
    if (!canBeValued(series, Array(series.lives).fill(table))) return [];
    const [best, ...others] = [table, ...withOtherTails].map((one) => recompute(series, [one]).at);
    return figures.flatMap((figure): Recomputed[] => {
      const { ages, value, unit } = figure;
      const expected = best!(ages);
      const doubt = Math.max(...others.map((other) => Math.abs(other(ages) - expected))) / unit;
      const gap = Math.abs(value - expected) / unit;
      return ages.every((age) => recoveredAges.has(age)) && gap + doubt >= 0 ? [{ figure, expected, gap, doubt }] : [];
    });
  });
  const confirmedAges = agesConfirmed(columns, check, all);
  return new Map(
    all.flatMap((one) => {
      const verdict = verdictOn(one, confirmedAges);
      return verdict ? [[one.figure, verdict] as const] : [];
    }),
  );
}

const isConfirmed = ({ gap, doubt }: Recomputed) => gap <= T.unitsConfirmed && doubt <= T.unitsOfRecomputation;

/** A misprint in the one column that gave the table would put every figure of that age out. */
function agesConfirmed(columns: readonly CheckedColumn[], check: CrossCheck, all: readonly Recomputed[]): Set<number> {
  const byStep = columns.flatMap(({ figures }) => figures.filter((one) => check.checkOf(one).verdict === "agrees"));
  return new Set([...byStep, ...all.filter(isConfirmed).map(({ figure }) => figure)].flatMap(({ ages }) => ages));
}

function verdictOn(one: Recomputed, confirmedAges: ReadonlySet<number>): FigureCheck | undefined {
  const { figure, expected, gap, doubt } = one;
  if (isConfirmed(one)) return { verdict: "agrees", expected, evidence: "" };
  if (gap <= T.unitsOfRecomputation + 2 * doubt) {
    const evidence = "It follows from the book’s other columns, within the rounding of their figures.";
    return doubt <= T.unitsOfRecomputation ? { verdict: "rounding", expected, evidence } : undefined;
  }
  // Any small error is one of the last digit, so only a larger one shows a misprint.
  const isPlain = gap >= T.unitsOfRecomputedMisprint && doubt <= 1 && isOneDigitOff(figure, expected);
  if (isPlain && figure.ages.every((age) => confirmedAges.has(age))) {
    const evidence = "On the mortality that the book’s other columns give, one digit is wrong.";
    return { verdict: "misprint", expected, evidence };
  }
  const evidence = "It does not follow from the mortality that the book’s other columns give, and nothing shows why.";
  return { verdict: "unexplained", expected, evidence };
}
