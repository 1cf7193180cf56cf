import { cached, distinct, groupBy, range, stepsBetween } from "../../../collections.js";
import { InputError, quote } from "../../../errors.js";
import { LIMITS } from "../../../limits.js";
import { checkSize, heldRow, type Row } from "../../text/rows.js";
import { slug } from "../../text/slug.js";
import type { Found, Labels, RawSelect, RawTable, Search } from "../raw-table.js";
import { isLikelyAge, readAgeLabel, readUsualAge } from "./age-labels.js";
import { findBlocks } from "./blocks.js";
import { type ColumnGroup, groupColumns, namedColumns, nameOf } from "./by-heads.js";
import { type AgePanel, type Frame, findFrames, rowsOf, type Series } from "./frames.js";
import { isPeriod } from "./heads.js";
import { functionLabel, type Plan, type PlannedTable, planTables } from "./plan.js";
import { sexNamed, sexWithin, withoutSex } from "./sexes.js";

/** The series that differ only in their column, or in the function that their rows name. */
interface Family {
  readonly series: readonly Series[];
  readonly plan: Plan;
}

interface Placed {
  readonly family: Family;
  readonly planned: PlannedTable;
  readonly hidden: boolean;
  byHeads?: RawTable["byHeads"];
}

/** Up to this many blocks are each judged afresh. More must be a long file, broken by its rows of totals. */
const MOST_BLOCKS_JUDGED = 50;

/** Every table in a sheet of cells, found by structure. `rowWord` is "line" or "sheet …, row". */
export function findTables(rows: readonly Row[], search: Search, rowWord: string, sheet = ""): Found {
  const turned = withAgesDown(rows);
  const word = turned ? "column" : rowWord;
  const blocks = findBlocks(turned ?? rows, word);
  const frames = findFrames(blocks).filter(({ panel }) => panel.figures.size > 0);
  const families = findFamilies(frames, blocks.length > MOST_BLOCKS_JUDGED, (series) =>
    planTables(series, search, sheet, word),
  );
  const offered = search.column === undefined ? families.flatMap(asPlanned) : byColumn(families, search.column);
  const placed = withHiddenSingles(
    offered,
    families,
    frames,
    search,
    blocks.some(({ isReworded }) => isReworded),
  );
  const names = groupNames(placed, blocks.length > 1);
  const tables = placed.map((one) => rawTable(one, names.get(one.planned), blocks.length > 1, sheet, word));
  if (search.column !== undefined && offered.length === 0 && frames.length > 0) {
    const known = distinct(frames.slice(0, 50).flatMap(({ panel }) => [...panel.figures.keys()].map(nameOf)));
    return {
      tables,
      refusal: new InputError(
        `no column is ${quote(search.column)}. The columns are: ${known.slice(0, 60).join(", ")}.`,
      ),
    };
  }
  return { tables, refusal: families.find(({ plan }) => plan.refusal)?.plan.refusal };
}

function findFamilies(frames: readonly Frame[], sharesPlans: boolean, planOf: (series: Series[]) => Plan): Family[] {
  const seriesOfFamilies = [...groupBy(frames, ({ panel }) => panel).values()].flatMap((ofPanel) => {
    const { functionKeys, figures } = ofPanel[0]!.panel;
    const otherLabels = ({ labels }: Frame) => JSON.stringify(without(labels, functionKeys));
    const related =
      functionKeys.length > 0 ? [...groupBy(ofPanel, otherLabels).values()] : ofPanel.map((frame) => [frame]);
    return related.map((own) => [...figures.keys()].flatMap((column) => own.map((frame) => ({ frame, column }))));
  });
  const layouts = new Map<unknown, number>();
  const layoutOf = (series: readonly Series[]) => {
    const { panel, pieces } = series[0]!.frame;
    const { cells } = pieces[0]!.rows[pieces[0]!.rows.length >> 1]!;
    const place = cached(layouts, sharesPlans ? panel.described : panel, () => layouts.size);
    return `${place} ${series.map((one) => `${one.column.index}${/\d/.test(cells[one.column.index] ?? "")}${functionLabel(one)}`)}`;
  };
  const plans = new Map<readonly Series[], Plan>();
  for (const alike of groupBy(seriesOfFamilies, layoutOf).values()) {
    const length = (series: readonly Series[]) => series[0]!.frame.pieces[0]!.rows.length;
    const plan = planOf(alike.reduce((longest, next) => (length(next) > length(longest) ? next : longest)));
    for (const series of alike) plans.set(series, plan);
  }
  return seriesOfFamilies.map((series) => ({ series, plan: plans.get(series)! }));
}

function without(labels: Labels, keys: readonly { name: string }[]): Labels {
  return Object.fromEntries(Object.entries(labels).filter(([name]) => !keys.some((key) => key.name === name)));
}

const asPlanned = (family: Family): Placed[] =>
  family.plan.tables.map((planned) => ({ family, planned, hidden: false }));

/** The columns that `column=` names outright, or failing that the tables and columns that have its words over them. */
function byColumn(families: readonly Family[], asked: string): Placed[] {
  const singles = (family: Family, isWanted: (series: Series, position: number) => boolean) =>
    family.series.flatMap((series, position) =>
      isWanted(series, position) ? { family, planned: family.plan.single(position), hidden: false } : [],
    );
  const outright = families.flatMap((family) => {
    const named = namedColumns(family.series[0]!.frame.panel.withDigits, asked);
    const isOffered = (position: number) =>
      family.plan.tables.some(({ columns }) =>
        columns.some((column) => column.position === position && column.kind !== "ex"),
      );
    const found = singles(family, ({ column }) => named.includes(column));
    // In a long layout the one column holds every function.
    const isLong = family.series[0]!.frame.panel.functionKeys.length > 0 && family.plan.tables.length > 0;
    return found.map((one) => ({ ...one, hidden: isLong && !isOffered(one.planned.columns[0]!.position) }));
  });
  if (outright.length > 0) return outright;
  const hasWords = ({ heads }: PlannedTable) => `-${slug(heads.join(" "))}-`.includes(`-${slug(asked)}-`);
  const isKind = ({ columns }: PlannedTable) => columns[0]!.kind === slug(asked).replace("-", "");
  return families.flatMap((family) => {
    const ofKind = singles(family, (_, position) => isKind(family.plan.single(position)));
    const whole = asPlanned(family).filter(({ planned }) => hasWords(planned));
    return ofKind.length > 0
      ? ofKind
      : whole.length > 0
        ? whole
        : singles(family, (_, position) => hasWords(family.plan.single(position)));
  });
}

/**
 * Marks the tables that the heads alone would give, in the order that numbers the parts. Adds what
 * is not offered but can be named: any of those that is no life table, and each function of a long layout.
 */
function withHiddenSingles(
  offered: Placed[],
  families: readonly Family[],
  frames: readonly Frame[],
  search: Search,
  isReworded: boolean,
): Placed[] {
  const byFamily = groupBy(offered, ({ family }) => family);
  const extras: Placed[] = [];
  const singleOf = (family: Family, position: number) => {
    const planned = family.plan.single(position);
    const own = cached(byFamily, family, () => []);
    const existing = own.find((one) => one.planned === planned);
    if (existing) return existing;
    own.push({ family, planned, hidden: true });
    extras.push(own.at(-1)!);
    return own.at(-1)!;
  };
  const familyOf = new Map(families.flatMap((family) => family.series.map(({ frame }) => [frame, family] as const)));
  const groupsOf = new Map<AgePanel, ColumnGroup[]>();
  const wanted = (panel: AgePanel) =>
    search.column !== undefined
      ? namedColumns(panel.withDigits, search.column)
      : panel.proposed.length === 0 && panel.figures.size === 1 && search.isKindGiven
        ? [...panel.figures.keys()]
        : panel.proposed;
  const marked = (search.content === "mortality" ? frames : []).flatMap((frame) => {
    const { panel } = frame;
    const family = familyOf.get(frame)!;
    return cached(groupsOf, panel, () => groupColumns(panel.described, wanted(panel))).flatMap(
      ({ labels, columns }) => {
        const positions = columns.map((column) =>
          family.series.findIndex((one) => one.frame === frame && one.column === column),
        );
        if (positions[0]! < 0) return [];
        const bearsOut = ({ planned }: Placed, at: number) =>
          planned.columns.some(
            ({ position, kind }) =>
              position === positions[at] && (columns[at]!.kind ?? kind)?.replace("m", "q") === kind?.replace("m", "q"),
          );
        const isFree = (one: Placed) =>
          !one.byHeads && !one.hidden && (panel.functionKeys.length === 0 || one.planned.columns.length === 1);
        const free = (byFamily.get(family) ?? []).filter(isFree);
        const sound = free.find((one) =>
          columns[0]!.kind ? columns.some((_, at) => bearsOut(one, at)) : columns.every((_, at) => bearsOut(one, at)),
        );
        const table =
          sound ??
          free.find(({ planned }) => planned.columns.some(({ position }) => position === positions[0])) ??
          singleOf(family, positions[0]!);
        table.byHeads = {
          labels: { ...panel.labels, ...labels, ...frame.labels },
          rank: 0,
          isSound: sound !== undefined,
        };
        return { table, order: JSON.stringify([table.byHeads.labels, columns.map(({ kind, per }) => [kind, per])]) };
      },
    );
  });
  for (const family of search.column === undefined ? families : []) {
    if (family.series[0]!.frame.panel.functionKeys.length === 0) continue;
    for (const { columns } of family.plan.tables)
      for (const { position, kind } of columns) if (kind !== "ex") singleOf(family, position);
  }
  // A sheet that its heads alone cannot read takes no numbers from those that they can.
  const isUnread = isReworded || frames.some(({ panel }) => wanted(panel).length === 0);

  const ranked = [...groupBy(marked, ({ order }) => order).values()].flat();
  for (const [rank, { table }] of ranked.entries()) table.byHeads = isUnread ? undefined : { ...table.byHeads!, rank };
  return [...offered, ...extras];
}

/** What tells each table from the others of its sex and year: those of its heads that they do not all share. */
function groupNames(placed: readonly Placed[], oneOfSeveral: boolean): Map<PlannedTable, string> {
  const shown = new Map(placed.filter(({ hidden }) => !hidden).map(({ planned, family }) => [planned, family]));
  if (shown.size < 2) return new Map();
  const stripped = (text: string) =>
    slug(
      withoutSex(text)
        .split(/[\s_()]+/)
        .filter((word) => !isPeriod(word))
        .join(" "),
    );
  const parts = [...shown].map(([planned, { series }]) => {
    const heads = planned.heads.filter((text) => text.length > 1 || !planned.sex);
    return [oneOfSeveral ? series[0]!.frame.panel.block.label : "", ...heads].map(stripped).filter(Boolean);
  });
  const shared = parts[0]!.filter((part) => parts.every((own) => own.includes(part)));
  return new Map(
    [...shown].map(([planned, { series }], index) => {
      const name = distinct(parts[index]!.filter((part) => !shared.includes(part))).join("-");
      return [planned, slug(name.slice(0, 80)) || `column-${series[planned.columns[0]!.position]!.column.index + 1}`];
    }),
  );
}

function rawTable(
  { family, planned, hidden, byHeads }: Placed,
  group: string | undefined,
  oneOfSeveral: boolean,
  sheet: string,
  rowWord: string,
): RawTable {
  const seriesAt = (position: number) => family.series[position]!;
  const own = planned.columns.map(({ position }) => seriesAt(position));
  const { frame } = own[0]!;
  const { block, keys, functionKeys } = frame.panel;
  const ofRows = own.every((one) => one.frame === frame) ? frame.labels : without(frame.labels, functionKeys);
  const keyFor = (role: string) => {
    const possible = keys.filter((key) => key.role === role || key.name === role);
    return (
      possible.find(({ name }) => name === role) ?? possible.find(({ values }) => values.length > 1) ?? possible[0]
    );
  };
  const [sexKey, yearKey] = [keyFor("sex"), keyFor("year")];
  const sexCode = sexKey && frame.labels[sexKey.name]!;
  const titled = sexWithin(block.label) ?? sexWithin(block.titles.join(" ")) ?? sexWithin(sheet);
  const sex = sexKey ? sexKey.sexes?.get(sexCode!) : (planned.sex ?? titled ?? sexNamed(byHeads?.labels.sex ?? ""));
  const year =
    (yearKey && (yearKey.name === "year" || !planned.year) ? frame.labels[yearKey.name] : undefined) ??
    planned.year ??
    byHeads?.labels.year ??
    frame.panel.labels.year;
  const byRole = Object.entries(without(ofRows, functionKeys)).map(([name, value]) => [
    name === sexKey?.name ? "sex" : name === yearKey?.name && value === year ? "year" : name,
    value,
  ]);
  const { durations } = planned;
  return {
    labels: {
      ...(year && !yearKey && { year }),
      ...Object.fromEntries(byRole),
      ...(year && { year }),
      ...(sex && !sexKey && { sex }),
      ...(group && { ["group" in ofRows ? "heads" : "group"]: group }),
    },
    aliases: { ...byHeads?.labels, ...ofRows },
    sex,
    title: block.titles[0],
    heads: [
      (oneOfSeveral && block.label) || block.titles[0] || "",
      ...keys
        .filter((key) => key.values.length > 1 && !functionKeys.includes(key))
        .map(({ name }) => frame.labels[name]!),
      ...planned.fullHeads,
      ...(planned.columns.length === 1 && /^\d{0,3}$/.test(planned.columns[0]!.head) && frame.panel.figures.size > 1
        ? [`column ${own[0]!.column.index + 1}`]
        : []),
    ],
    columns: planned.columns,
    rows: () => rowsOf(own, rowWord),
    ...(durations && { select: () => rawSelect(durations.positions.map(seriesAt), planned, rowWord) }),
    isCohort: family.plan.isByBirth,
    hidden,
    isDoubtful: planned.isDoubtful,
    byHeads,
  };
}

function rawSelect(series: readonly Series[], { durations }: PlannedTable, rowWord: string): RawSelect {
  const { kind = "qx", keying, usualKeying, endsInUltimate } = durations!;
  const cells = rowsOf(series, rowWord).flatMap(({ age, place, cells }) =>
    cells.map((text, duration) => ({ age, duration, text, place })),
  );
  return { kind, keying, usualKeying, endsInUltimate, cells };
}

const MOST_LEADING_COLUMNS = 5;

/** The sheet turned on its side, if it has ages across the top and years or functions down the side. */
function withAgesDown(rows: readonly Row[]): Row[] | undefined {
  const top = rows.slice(0, 11).map(heldRow);
  for (const [index, { cells }] of top.slice(0, 10).entries()) {
    const first = cells.findIndex((cell, column) => column > 0 && isLikelyAge(readAgeLabel(cell)));
    if (first < 0 || first > MOST_LEADING_COLUMNS) continue;
    const ages = cells
      .slice(first)
      .filter(Boolean)
      .map((cell) => readAgeLabel(cell)?.age ?? Number.NaN);
    const steps = stepsBetween(ages);
    const counts =
      ages.length >= 10 &&
      (steps.every((step) => step === 1) || steps.every((step, at) => step === 5 || (at < 2 && step < 5 && step > 0)));
    // Ages down the side as well would make it a select table.
    const hasAgesDown = top[index + 1]?.cells.slice(0, first).some((cell) => isLikelyAge(readUsualAge(cell)));
    if (!counts || ages[0]! >= LIMITS.oldestAge || hasAgesDown) continue;
    checkSize(0, rows.length - index, 0);
    const body = rows
      .slice(index)
      .map(heldRow)
      .filter((row) => row.cells.filter(Boolean).length > 2);
    return range(0, cells.length - 1).map((column) => ({
      line: column + 1,
      cells: body.map((row, position) =>
        position === 0 && column < first ? (column === first - 1 ? "Age" : "") : (row.cells[column] ?? ""),
      ),
    }));
  }
  return undefined;
}
