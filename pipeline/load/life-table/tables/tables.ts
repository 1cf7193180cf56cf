import { cached, distinct } from "../../../collections.js";
import { asWholeYear, isPeriod, yearInTitle } from "../../lexicon/heads.js";
import { type Sex, sexNamed, sexWithin, withoutSex } from "../../lexicon/sexes.js";
import { slug } from "../../text/slug.js";
import type { HeadedRows } from "../blocks/blocks.js";
import { type AgeSeries, rowsOfSeries, withoutKeys } from "../grids/grids.js";
import type { KeyColumn } from "../grids/stacks.js";
import type { DurationColumns } from "../judge/durations.js";
import type { JudgedTable } from "../judge/table-heads.js";
import type { Labels, RawSelect, RawTable, SheetSearch } from "../raw-table.js";
import { columnsBeside, leftOutOf } from "./left-out.js";
import { firstHeads, type OfferedTable } from "./offers.js";

// Stage 4: from judged tables to raw tables, with the labels that selectors choose by.

export function toRawTables(
  offers: readonly OfferedTable[],
  hasSeveralBlocks: boolean,
  search: SheetSearch,
): RawTable[] {
  const groups = groupNames(offers, hasSeveralBlocks);
  return offers.map((offer) => {
    const { grid, judgement, table, hidden, released } = offer;
    const { durations, columns } = table;
    const seriesAt = (position: number) => grid.series[position]!;
    const own = columns.map(({ position }) => seriesAt(position));
    return {
      ...labelsOf(offer, own, groups.get(table), search.sheet),
      title: grid.panel.block.titles[0],
      heads: allHeads(offer, own, hasSeveralBlocks),
      columns,
      rows: () => rowsOfSeries(own, search.rowWord),
      select: durations && (() => selectCells(durations, durations.positions.map(seriesAt), search.rowWord)),
      leftOut: () => leftOutOf(offer, own, search),
      beside: () => columnsBeside(offer, search),
      titleYear: yearInTitles(grid.panel.block, hasSeveralBlocks, search.sheet),
      isCohort: judgement.isByBirth,
      hidden,
      isDoubtful: table.isDoubtful && search.content === "mortality",
      isWithheld: table.isWithheld,
      standing: table.standing,
      otherRisk: table.otherRisk,
      released,
    };
  });
}

/** What tells each table from the others of its sex and year: those of its heads that they do not all share. */
function groupNames(offers: readonly OfferedTable[], hasSeveralBlocks: boolean): Map<JudgedTable, string> {
  const shown = [
    ...new Map(
      offers.filter(({ hidden, table }) => !hidden || table.isWithheld).map((offer) => [offer.table, offer]),
    ).values(),
  ];
  if (shown.length < 2) return new Map();
  const parts = shown.map((offer) => {
    const heads = firstHeads(offer).filter((text) => text.length > 1 || !offer.table.sex);
    return [hasSeveralBlocks ? offer.grid.panel.block.label : "", ...heads].map(withoutSexOrYear).filter(Boolean);
  });
  const shared = parts[0]!.filter((part) => parts.every((own) => own.includes(part)));
  return new Map(
    shown.map(({ table, grid }, index) => {
      const name = distinct(parts[index]!.filter((part) => !shared.includes(part))).join("-");
      return [table, slug(name.slice(0, 80)) || `column-${grid.series[table.columns[0]!.position]!.column.index + 1}`];
    }),
  );
}

function withoutSexOrYear(text: string): string {
  const words = withoutSex(text).split(/[\s_()]+/);
  return slug(words.filter((word) => !isPeriod(word)).join(" "));
}

function labelsOf(offer: OfferedTable, own: readonly AgeSeries[], group: string | undefined, sheet: string) {
  const { keys, functionKeys } = offer.grid.panel;
  const { stack } = own[0]!;
  const ofPopulation = withoutKeys(stack.labels, functionKeys);
  const ofRows = own.every((one) => one.stack === stack) ? stack.labels : ofPopulation;
  const [sexKey, yearKey] = [keyFor("sex", keys), keyFor("year", keys)];
  const sex = sexOfTable(offer, stack.labels, sexKey, sheet);
  const year = yearOfTable(offer, stack.labels, yearKey);
  const byRole = Object.entries(ofPopulation).map(([name, value]) => [
    name === sexKey?.name ? "sex" : name === yearKey?.name && value === year ? "year" : name,
    value,
  ]);
  const labels = {
    ...(year && !yearKey && { year }),
    ...Object.fromEntries(byRole),
    ...(year && { year }),
    ...(sex && !sexKey && { sex }),
    ...(group && { ["group" in ofRows ? "heads" : "group"]: group }),
  };
  const byOwnHead = sexKey && { [slug(sexKey.column.head)]: stack.labels[sexKey.name]! };
  // The head of its first column stays a name for a table, whichever of its neighbours are offered.
  const firstHead = withoutSexOrYear(own[0]!.column.head);
  return {
    labels,
    aliases: { ...(firstHead && { group: firstHead }), ...byOwnHead, ...offer.released?.labels, ...ofRows },
    sex,
  };
}

const namesSexInWords = ({ values }: KeyColumn) => values.some(sexWithin);

/** Of several keys that give the sex or year, the one so headed, or else one that varies. */
function keyFor(role: "sex" | "year", keys: readonly KeyColumn[]): KeyColumn | undefined {
  const possible = keys.filter((key) => key.role === role || key.name === role);
  const varying = possible.filter(({ values }) => values.length > 1);
  return possible.find(({ name }) => name === role) ?? varying.find(namesSexInWords) ?? varying[0] ?? possible[0];
}

function sexOfTable(
  { grid, judgement, table, released }: OfferedTable,
  ofRows: Labels,
  sexKey: KeyColumn | undefined,
  sheet: string,
) {
  const { keys, block, labels } = grid.panel;
  // Where a code and a word both give the sex, the word says what the code means.
  const key = keys.find((own) => own.role === "sex" && namesSexInWords(own)) ?? sexKey;
  if (key) return key.sexes?.[ofRows[key.name]!];
  // A head that gives one table its sex says nothing of the tables beside it.
  const unlessAnothers = (sex?: Sex) => (judgement.tables.some((other) => other.sex === sex) ? undefined : sex);
  // A last title that is only a sex is the first block's label, and says nothing of a block with another.
  const titles =
    block.label && !withoutSex(block.titles.at(-1) ?? "").trim() ? block.titles.slice(0, -1) : block.titles;
  return (
    table.sex ??
    sexWithin(block.label) ??
    unlessAnothers(block.sex) ??
    sexWithin(titles.join(" ")) ??
    sexWithin(sheet) ??
    unlessAnothers(sexNamed((released?.isConfirmed && !labels.sex && released.labels.sex) || ""))
  );
}

function yearOfTable({ grid, table, released }: OfferedTable, ofRows: Labels, yearKey: KeyColumn | undefined) {
  const byKey =
    yearKey && (yearKey.name === "year" || !table.year)
      ? asWholeYear(ofRows[yearKey.name] ?? "") || undefined
      : undefined;
  return byKey ?? table.year ?? released?.labels.year ?? grid.panel.labels.year;
}

const titleYears = new WeakMap<HeadedRows, string>();

/** A sheet's name comes first, unless the sheet has several blocks, which only their own captions can tell apart. */
function yearInTitles(block: HeadedRows, hasSeveralBlocks: boolean, sheet: string): string | undefined {
  const texts = hasSeveralBlocks ? [...block.captions, sheet] : [sheet, ...block.captions];
  return cached(titleYears, block, () => texts.map(yearInTitle).find(Boolean) ?? "") || undefined;
}

function allHeads({ grid, table }: OfferedTable, own: readonly AgeSeries[], hasSeveralBlocks: boolean): string[] {
  const { block, keys, functionKeys, figureColumns } = grid.panel;
  const varying = keys.filter((key) => key.values.length > 1 && !functionKeys.includes(key));
  const needsNumber = own.length === 1 && /^\d{0,3}$/.test(table.columns[0]!.head) && figureColumns.length > 1;
  return [
    (hasSeveralBlocks && block.label) || block.titles[0] || "",
    ...varying.map(({ name }) => own[0]!.stack.labels[name]!),
    ...[...table.heads, own.map(({ functionLabel }) => functionLabel)].map((row) => distinct(row).join(", ")),
    ...(needsNumber ? [`column ${own[0]!.column.index + 1}`] : []),
  ];
}

function selectCells(durations: DurationColumns, series: readonly AgeSeries[], rowWord: string): RawSelect {
  const { kind = "qx", keying, usualKeying, endsInUltimate } = durations;
  const cells = rowsOfSeries(series, rowWord).flatMap(({ age, place, cells }) =>
    cells.map((text, duration) => ({ age, duration, text, place })),
  );
  return { kind, keying, usualKeying, endsInUltimate, cells };
}
