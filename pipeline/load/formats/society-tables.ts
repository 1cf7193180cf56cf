import { distinct, groupBy } from "../../collections.js";
import { InputError, nearestName, quote } from "../../errors.js";
import { isPeriod, mentionsCohorts } from "../lexicon/heads.js";
import { sexWithin } from "../lexicon/sexes.js";
import type { FileSearch, FoundTables, RawRow, RawSelect, RawTable } from "../life-table/raw-table.js";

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
  cells: { keys: string[]; text: string; place: string }[];
}

export const emptyPart = (): SocietyPart => ({ description: "", scalingFactor: "0", axes: [], cells: [] });

const MORTALITY_CONTENT = /^$|mortality|life table|cso|cet|group life/i;

export function societyTables(file: SocietyFile, search: FileSearch): FoundTables {
  if (search.firstAge !== undefined)
    throw new InputError("first-age is for figures with no ages, and this file gives them.");
  checkContent(file, search);
  const byAge = file.parts.filter((part) => ageAxis(part) >= 0);
  const selects = search.content === "mortality" ? byAge.filter((part) => isSelect(part, byAge)) : [];
  if (byAge.length === selects.length) {
    const axes = distinct(file.parts.flatMap((part) => part.axes)).join(" and ") || "nothing";
    throw new InputError(
      selects.length > 0
        ? "this select table has no ultimate rates."
        : `this table is by ${axes}, not by age, so it is not a life table.`,
      "no-table-found",
    );
  }
  // A select part that is not plainly by durations keeps its place among the numbered parts, though it is not offered.
  const parts = joinAgeRanges(
    byAge.filter((part) => !(selects.includes(part) && namesDuration(part) && otherKeys(part).length > 1)),
    selects,
  );
  const isHidden = (part: SocietyPart) => selects.includes(part);
  const ultimates = parts.filter((part) => !isHidden(part));
  const tables = parts.flatMap((part, index) => {
    const title = ultimates.length > 1 ? withoutAgeRange(part.description) : file.name;
    const sex = sexWithin(part.description) ?? sexWithin(file.name);
    const countsLives = /life table/i.test(file.contentType) && Number(part.cells[0]?.text) >= 1;
    const ownSelects =
      ultimates.length === 1
        ? selects
        : selects.filter((_, at) => selects.length === ultimates.length && ultimates[at] === part);
    return slices(part).map(({ labels, rows }): RawTable => {
      const partLabels = { part: String(index + 1), ...labels };
      return {
        labels: { ...partLabels, ...(sex && { sex }) },
        sex,
        title,
        name: title,
        heads: [title, ...Object.values(labels)],
        columns: [
          {
            head: "",
            kind: countsLives ? "lx" : "qx",
            scalingFactor: Number(part.scalingFactor) === 0 ? undefined : part.scalingFactor,
          },
        ],
        rows: () => rows,
        ...(ownSelects.length > 0 && !isHidden(part) && { select: () => rawSelect(ownSelects) }),
        isCohort: [...part.axes, file.name].some(mentionsCohorts),
        hidden: isHidden(part),
        released: { labels: partLabels, rank: 0, isConfirmed: true },
      };
    });
  });
  return { tables };
}

function checkContent({ name, contentType }: SocietyFile, { content, isKindGiven }: FileSearch): void {
  const isScale =
    /projection|improvement/i.test(contentType) ||
    /improvement (scale|rates?|factors?)|projection scale/i.test(contentType || name);
  const isMortality = MORTALITY_CONTENT.test(contentType) && !isScale && !/factor/i.test(contentType);
  const gloss = isScale ? " (mortality improvement)" : /termination/i.test(contentType) ? " (lapse)" : "";
  const what = `${quote(name)} is a table of ${quote(contentType)}${gloss}`;
  if (content === "improvement") {
    if (!isScale) throw new InputError(`${what}, not a scale of improvement.`, "no-table-found");
    return;
  }
  if (!isMortality) throw new InputError(`${what}, not of mortality.`, "no-table-found");
  if (/\bfactors?\b/i.test(name) && !isKindGiven)
    throw new InputError(
      `${quote(name)} is a table of factors that adjust other rates, not of mortality.`,
      "no-table-found",
    );
}

const ageAxis = (part: SocietyPart) => part.axes.findIndex((axis) => /age/i.test(axis));
const otherKeys = (part: SocietyPart) => distinct(part.cells.map(({ keys }) => keys[1 - ageAxis(part)]));
const withoutAgeRange = (description: string) => description.replace(/[\s.]*(Basis|Minimum).*$/s, "");
const namesDuration = (part: SocietyPart) => part.axes.some((axis) => /duration/i.test(axis));

/** By durations, however the axis is spelt. One select year has no durations to show it, so its description must. */
function isSelect(part: SocietyPart, all: readonly SocietyPart[]): boolean {
  const keys = otherKeys(part);
  const isUltimate = ({ description }: SocietyPart) => /ultimate age/i.test(description);
  if (keys.length === 1) return /select age/i.test(part.description) && !isUltimate(part) && all.some(isUltimate);
  const isNamed = namesDuration(part) || part.axes.some((axis) => nearestName(axis, ["duration"]));
  return isNamed || (/select/i.test(part.description) && keys.every((key) => Number(key) <= 100));
}

/** Several select parts share out the ages at selection. */
function rawSelect(parts: readonly SocietyPart[]): RawSelect {
  const cells = parts.flatMap((part) => {
    const axis = ageAxis(part);
    const first = otherKeys(part).reduce((least, key) => Math.min(least, Number(key)), 1);
    return part.cells.map(({ keys, text, place }) => ({
      age: wholeKey(keys[axis] ?? keys[0], place, "an age"),
      duration: keys.length > 1 ? wholeKey(keys[1 - axis], place, "a duration") - first : 0,
      text,
      place,
    }));
  });
  return { kind: "qx", cells, usualKeying: "selection", endsInUltimate: false };
}

function wholeKey(key: string | undefined, place: string, what: string): number {
  if (!/^\d+$/.test(key ?? "")) throw new InputError(`${place}: ${quote(key ?? "")} is not ${what}.`);
  return Number(key);
}

/** An abridged table is filed as one part for each width of interval. */
function joinAgeRanges(parts: readonly SocietyPart[], apart: readonly SocietyPart[]): SocietyPart[] {
  return [
    ...groupBy(parts, (part) => (apart.includes(part) ? part : withoutAgeRange(part.description))).values(),
  ].flatMap((alike) => {
    if (alike.length === 1) return alike;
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
    rows: cells.map(({ keys, text, place }) => ({
      age: wholeKey(keys.length > 1 ? keys[axis] : keys[0], place, "an age"),
      place,
      cells: [text],
    })),
  }));
}
