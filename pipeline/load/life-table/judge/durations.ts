import type { Figures } from "../../lexicon/figures.js";
import { normalised } from "../../lexicon/heads.js";
import type { Keying } from "../raw-table.js";
import { THRESHOLDS } from "../thresholds.js";

/** The columns of a select table: one for each duration, and then the ultimate. */
export interface DurationColumns {
  readonly positions: readonly number[];
  readonly ultimate: number;
  readonly kind?: "qx" | "lx";
  readonly keying?: Keying;
  readonly usualKeying?: Keying;
  readonly endsInUltimate: boolean;
}

const IN_WORDS =
  /^(?:durations?|dur\.?|dauer|durées?|duración|durata|(?:policy|select)?years?|[dt])?=?(\d{1,2})(\+|andover|ormore)?$/;
const SELECT_SYMBOL = /^([ql])\[x(-\d+)?\](?:\+(\d+))?$/;
const ULTIMATE_SYMBOL = /^([ql])x(\+\d+)?$/;

/** Finds runs of heads such as "Duration 0, Duration 1, Durations 2+", "q[x], q[x]+1, qx+2" or "1, 2, Ultimate", either way round. */
export function findDurations(heads: readonly string[], ageHeads: string): DurationColumns[] {
  const forwards = runsIn(heads, ageHeads);
  if (forwards.length > 0) return forwards;
  const mirrored = (position: number) => heads.length - 1 - position;
  return runsIn(heads.toReversed(), ageHeads)
    .map((run) => ({ ...run, positions: run.positions.map(mirrored), ultimate: mirrored(run.ultimate) }))
    .reverse();
}

/**
 * True for columns that are numbered as durations are, and in which a rate recurs a year older and a duration earlier.
 * Selection wears off in that way. With no ultimate column, no one of them is a life table.
 */
export function areSelectYears(columns: readonly (Figures & { readonly head: string })[]): boolean {
  const first = Number(columns[0]?.head || Number.NaN);
  if (columns.length < 3 || first > 1 || !columns.every(({ head }, at) => head === String(first + at))) return false;
  const [earlier, last] = columns.slice(-2);
  const rates = last!.values.flatMap((rate, row) => (rate! > 0 && rate! < 1 ? [[rate, row] as const] : []));
  const recurring = rates.filter(([rate, row]) => rate === earlier!.values[row + 1] && rate !== earlier!.values[row]);
  return recurring.length >= THRESHOLDS.fewestFigures;
}

function runsIn(heads: readonly string[], ageHeads: string): DurationColumns[] {
  const compact = heads.map((head) =>
    normalised(head)
      .toLowerCase()
      .replace("ℓ", "l")
      .replace("−", "-")
      .replace(/[\s_(){}]/g, ""),
  );
  const durations = compact.map((head) => {
    const [, inWords, isOpen] = IN_WORDS.exec(head) ?? [];
    const [, letter, , later = "0"] = SELECT_SYMBOL.exec(head) ?? [];
    return letter ? Number(later) : isOpen ? Number.NaN : Number(inWords);
  });
  return [...compact.keys()].flatMap((ultimate) => runEndingAt(ultimate, compact, durations, ageHeads) ?? []);
}

/** The durations from 0 or 1 that lead up to this head, if it is an ultimate one. */
function runEndingAt(
  ultimate: number,
  heads: readonly string[],
  durations: readonly number[],
  ageHeads: string,
): DurationColumns | undefined {
  const head = heads[ultimate]!;
  const [, letter, later] = ULTIMATE_SYMBOL.exec(head) ?? [];
  const isOpenDuration = IN_WORDS.exec(head)?.[2] !== undefined;
  if (!letter && !isOpenDuration && !head.startsWith("ult")) return undefined;
  let first = ultimate - 1;
  while (durations[first - 1] === durations[first]! - 1) first--;
  if (durations[first] !== 0 && durations[first] !== 1) return undefined;
  const symbols = heads.slice(first, ultimate).map((select) => SELECT_SYMBOL.exec(select));
  if (letter && !symbols.every(Boolean)) return undefined;
  // With one select year, both keyings read the select column alike.
  const isEitherKeying = letter !== undefined && !later && symbols.length === 1;
  return {
    positions: symbols.map((_, step) => first + step),
    ultimate,
    kind: symbols[0] ? (`${symbols[0][1]}x` as "qx" | "lx") : undefined,
    keying: isEitherKeying ? "attained" : keyingInHeads(symbols, later !== undefined, ageHeads),
    usualKeying: isOpenDuration ? "attained" : undefined,
    endsInUltimate: !letter || later !== undefined,
  };
}

/** q[x-1]+1 stands at the age attained. q[x]+1, or an ultimate qx+2, stands at the age at selection. */
function keyingInHeads(
  symbols: readonly (RegExpExecArray | null)[],
  isUltimateLater: boolean,
  ageHeads: string,
): Keying | undefined {
  if (symbols.some((symbol) => symbol?.[2]) || /attained|\[x ?- ?t\]/i.test(ageHeads)) return "attained";
  const isLater = isUltimateLater || symbols.some((symbol) => symbol?.[3]);
  return isLater || /iss(ue|\.)|entry|at selection|select age|^\[x\]/i.test(ageHeads) ? "selection" : undefined;
}
