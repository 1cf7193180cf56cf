import { distinct, groupBy } from "../../../collections.js";
import { InputError, quote } from "../../../errors.js";
import { isPeriod, sexIn } from "../layout/heads.js";
import type { RawRow, RawTable } from "../raw-table.js";
import type { Selectors } from "../selectors.js";

// What the Society of Actuaries' XTbML and its CSV export have in common.

export interface SocietyFile {
  name: string;
  contentType: string;
  parts: SocietyPart[];
}

export interface SocietyPart {
  description: string;
  scalingFactor: string;
  axes: string[];
  /** `keys` has a value for each axis that varies. */
  cells: { keys: string[]; text: string; line: number }[];
}

export const emptyPart = (): SocietyPart => ({ description: "", scalingFactor: "0", axes: [], cells: [] });

const MORTALITY_CONTENT = /^$|mortality|life table|cso|cet|group life/i;

export function societyTables(file: SocietyFile, selectors: Selectors): RawTable[] {
  if (!MORTALITY_CONTENT.test(file.contentType) || /improvement|factor/i.test(file.contentType)) {
    const gloss = /projection/i.test(file.contentType)
      ? " (mortality improvement)"
      : /termination/i.test(file.contentType)
        ? " (lapse)"
        : "";
    throw new InputError(`${quote(file.name)} is a table of ${quote(file.contentType)}${gloss}, not of mortality.`);
  }
  if (/\bfactors?\b/i.test(file.name) && !selectors.get("kind")) {
    throw new InputError(`${quote(file.name)} is a table of factors that adjust other rates, not of mortality.`);
  }
  const usable = file.parts.filter((part) => !isSelect(part) && ageAxis(part) >= 0);
  const select = file.parts.some(isSelect);
  if (usable.length === 0) {
    const axes = distinct(file.parts.flatMap((part) => part.axes)).join(" and ") || "nothing";
    throw new InputError(
      select
        ? "this select table has no ultimate rates."
        : `this table is by ${axes}, not by age, so it is not a life table.`,
    );
  }
  const warnings = select ? ["This is a select table: its ultimate rates are used, and its select rates are not."] : [];
  const parts = joinAgeRanges(usable);
  return parts.flatMap((part, index) => {
    if (Number(part.scalingFactor) !== 0 && !selectors.get("per")) {
      const cure = selectors.pasteable("per=1000");
      throw new InputError(
        `the values have a scaling factor of ${quote(part.scalingFactor)}. Say what they are per, as in ${cure}`,
      );
    }
    const sex = sexIn(part.description, "within");
    const title = parts.length > 1 ? withoutAgeRange(part.description) : file.name;
    const countsLives = /life table/i.test(file.contentType) && Number(part.cells[0]?.text) >= 1;
    const columns = [{ head: "", kind: countsLives ? ("lx" as const) : ("qx" as const) }];
    return slices(part).map(({ labels, rows }) => ({
      labels: { part: String(index + 1), ...(sex && parts.length === 1 && { sex }), ...labels },
      title,
      columns,
      rows,
      warnings,
    }));
  });
}

const ageAxis = (part: SocietyPart) => part.axes.findIndex((axis) => /age/i.test(axis));
const otherKeys = (part: SocietyPart) => distinct(part.cells.map(({ keys }) => keys[1 - ageAxis(part)]));
const withoutAgeRange = (description: string) => description.replace(/[\s.]*(Basis|Minimum).*$/s, "");

function isSelect(part: SocietyPart): boolean {
  return ageAxis(part) >= 0 && part.axes.some((axis) => /duration/i.test(axis)) && otherKeys(part).length > 1;
}

/** An abridged table is filed as one part for each width of interval. */
function joinAgeRanges(parts: readonly SocietyPart[]): SocietyPart[] {
  return [...groupBy(parts, (part) => withoutAgeRange(part.description)).values()].flatMap((alike) => {
    const cells = alike.flatMap((part) => part.cells);
    return distinct(cells.map(({ keys }) => keys.join())).length === cells.length ? [{ ...alike[0]!, cells }] : alike;
  });
}

/** One table, or one for each calendar year of a table by age and year. */
function slices(part: SocietyPart): { labels: Record<string, string>; rows: RawRow[] }[] {
  const axis = ageAxis(part);
  const byOther = groupBy(part.cells, ({ keys }) => (keys.length > 1 ? keys[1 - axis]! : ""));
  return [...byOther].map(([other, cells]) => ({
    labels:
      byOther.size > 1 ? { [isPeriod(other) ? "year" : (part.axes[1 - axis] ?? "group").toLowerCase()]: other } : {},
    rows: cells.map(({ keys, text, line }) => {
      const age = (keys.length > 1 ? keys[axis] : keys[0]) ?? "";
      if (!/^\d+$/.test(age)) throw new InputError(`line ${line}: ${quote(age)} is not an age.`);
      return { age: Number(age), place: `line ${line}`, cells: [text] };
    }),
  }));
}
