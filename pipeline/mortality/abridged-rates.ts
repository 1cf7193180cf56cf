import { quote } from "../errors.js";
import { intervalsOf } from "../load/life-table/judge/identities.js";
import { fitsOldAge, isHumanMortality } from "../load/life-table/judge/life-span.js";
import type { RawRow } from "../load/life-table/raw-table.js";
import { remedy, SelectorQuestion } from "./questions.js";
import type { ReadColumn } from "./read-columns.js";
import type { Selectors } from "./selectors.js";

// The lone rates of an abridged table may be chances of dying in each interval. They may also be for one year, and so
// about a fifth as large: central rates for groups of ages, or q(x) at sample ages. The life span tells which.

/** The refusal of an abridged table that was given no `interpolate`, with the selectors that suit its `lone` rates. */
export function offerToInterpolate(rows: readonly RawRow[], lone: ReadColumn | undefined, selectors: Selectors) {
  const ages = rows.slice(0, 4).map(({ age }) => age);
  const fault = `this table is abridged (ages ${ages.join(", ")} …), not yearly.`;
  const fit = lone && fitOf(lone, rows);
  const plain = selectors.with({ interpolate: "" });
  if (!fit?.isYearly || fit.isByInterval || (fit.mayBeCentral && isByGroups(rows)))
    return remedy(fault, "To fill in the ages between", plain);
  const forGroups = { selectors: plain.with({ kind: "mx" }), note: "each is for the ages up to the next" };
  const forAges = { selectors: selectors.with({ interpolate: "yearly" }), note: "each is for just its own age" };
  const why = `${fault} Its rates give a human life span only as yearly ones.`;
  if (fit.mayBeCentral) return new SelectorQuestion(why, "choice", [forAges, forGroups]);
  return remedy(why, "To read them so", (isByGroups(rows) ? forGroups : forAges).selectors);
}

/** The column as `interpolate` alone reads it. If two readings give a human life span, the user is asked. */
export function asIntervalOrYearly(column: ReadColumn, rows: readonly RawRow[], selectors: Selectors) {
  const { isByInterval, isYearly, mayBeCentral } = fitOf(column, rows);
  if (!isYearly || (isByInterval && !mayBeCentral)) return { column, warnings: [] };
  const atSampleAges = selectors.with({ interpolate: "yearly" });
  if (isByInterval) {
    throw new SelectorQuestion(`nothing says what the rates under ${quote(column.head)} are.`, "choice", [
      { selectors: selectors.with({ kind: "qx" }), note: "the chance of dying in the whole interval" },
      { selectors: selectors.with({ kind: "mx" }), note: "the yearly central death rate" },
      ...(isByGroups(rows) ? [] : [{ selectors: atSampleAges, note: "the chance of dying in one year, at that age" }]),
    ]);
  }
  const why = "Read as chances of dying in each whole interval, these rates give no human life span";
  if (!mayBeCentral) return { column, warnings: [`${why}. If each is for one year, use ${atSampleAges.pasteable()}`] };
  const yearly: ReadColumn = { ...column, kind: "mx" };
  const other = isByGroups(rows) ? "" : " If each is for just the age beside it, use interpolate=yearly.";
  return { column: yearly, warnings: [`${why}, so they are read as yearly central rates, m(x).${other}`] };
}

/** Populations differ least in old age, so the younger ages count only where there are no others. */
function fitOf(column: ReadColumn, rows: readonly RawRow[]) {
  const [isByInterval, isYearly] = (["qx", "mx"] as const).map((kind) => {
    // A last 1 only closes the table, on either reading.
    const intervals = intervalsOf({ ...column, kind }, rows).slice(0, endsInCertainty(column) ? -1 : undefined);
    return fitsOldAge(intervals) ?? isHumanMortality(intervals);
  });
  return { isByInterval, isYearly, mayBeCentral: column.inferredFrom !== undefined && !endsInCertainty(column) };
}

const endsInCertainty = ({ values }: ReadColumn) => values.findLast((value) => value !== undefined) === 1;

/** Groups have labels such as "5-9", or else set infancy apart, with the ages 0, 1 and 5. */
const isByGroups = (rows: readonly RawRow[]) =>
  rows.some(({ until }) => until !== undefined) || (rows[0]!.age === 0 && rows[1]!.age === 1);
