import { type AgeLabel, isAgeHead, namesAges } from "../../lexicon/ages.js";
import { type Figures, hasUnitSign, isFigure, readFigures } from "../../lexicon/figures.js";
import {
  type Claim,
  claimOf,
  claimOfLabel,
  kindInWords,
  mentionsDurations,
  mentionsMortality,
  otherContentIn,
  perIn,
  symbolIn,
  womensSymbolIn,
  yearsOfCodedHeads,
} from "../../lexicon/heads.js";
import { type Sex, sexesOfCodedHeads, sexInHead, sexWithin } from "../../lexicon/sexes.js";
import { slug } from "../../text/slug.js";
import { groupByHeads, type HeadedColumn, isBareColumn, isHeadedAsMortality } from "../grids/column-heads.js";
import type { AgeGrid, AgePanel } from "../grids/grids.js";
import type { RawRow, SheetSearch } from "../raw-table.js";
import { intervalsAs } from "./identities.js";
import { isHumanMortality, isTooLight } from "./life-span.js";
import { greatestValue, startsFromRadix } from "./shape.js";

/** A series' figures, with all that its heads and row labels say. */
export interface ColumnEvidence extends Figures {
  /** Its place among the grid's series. */
  readonly position: number;
  /** Its place in the sheet, from 0. */
  readonly index: number;
  readonly head: string;
  readonly claim: Claim;
  readonly per?: number;
  /** The unit that its heads state, where the figures give a human life span only as fractions. */
  readonly refutedPer?: number;
  /** True when no words stand over it, but for a sex or a year. */
  readonly isBare: boolean;
  readonly sex?: Sex;
  readonly year?: string;
  /** Shared by the columns that the heads put in one table. */
  readonly headGroup?: number;
  /** True in a long layout, where the rows name the function. */
  readonly isNamedByRows: boolean;
}

/** The text around a grid, which may say what the whole of it is. */
export interface GridWords {
  readonly titles: readonly string[];
  /** The titles, and every head. */
  readonly above: readonly string[];
  /** Nearest first: the block's label, the titles, the sheet's name and the file's. */
  readonly surroundings: readonly string[];
  /** The heads of the columns that label its rows, or a column's label where every row has the same. */
  readonly keyHeads: readonly string[];
  readonly ageHeads: string;
  /** True when those name durations, and not ages. */
  readonly isByDuration: boolean;
  /** What `above` says that it is, if not mortality: "lapse", "improvement". */
  readonly otherContent?: string;
}

export function wordsAround({ panel }: AgeGrid, { sheet, fileName }: SheetSearch): GridWords {
  const { titles, heads, label } = panel.block;
  const above = [...titles, ...heads.flatMap(({ cells }) => cells)];
  const ageHeads = ageHeadsOf(panel).join(" ");
  return {
    titles,
    above,
    surroundings: [label, ...titles, sheet, fileName],
    keyHeads: panel.keys.map(({ column, values }) => (values.length > 1 ? column.head : values[0]!)),
    ageHeads,
    isByDuration: mentionsDurations(ageHeads) && !namesAges(ageHeads),
    otherContent: otherContentIn(above.join(" ")),
  };
}

/** The heads over the column that is taken for the ages. */
export const ageHeadsOf = (panel: AgePanel) => ageColumnOf(panel).texts;

const ageColumnOf = ({ columns, ageColumn }: AgePanel) => columns.find(({ index }) => index === ageColumn)!;

/** `rows` has a cell for each of the grid's series. */
export function gatherEvidence({ panel, series }: AgeGrid, rows: readonly RawRow[], sheet: string): ColumnEvidence[] {
  const { block } = panel;
  const sexOfHead = sexReaderFor(panel);
  const groups = groupByHeads(panel.columns, panel.withDigits.filter(isHeadedAsMortality));
  const groupOf = new Map(groups.flatMap(({ columns }, group) => columns.map((column) => [column, group] as const)));
  const hasWomensSymbols = block.heads.some(({ cells }) => cells.some(womensSymbolIn));
  // Beside N(x), D(x) and M(x) are commutation columns, and no deaths or central rates.
  const hasCommutations = panel.columns.some(({ head }) => symbolIn(head) === "N" && /x/.test(head));
  // Beside such rates, no lower-case symbol shows that the capital of `Lx` is meant.
  const hasRatesInWords = panel.columns.some(({ head, kind }) => (kind === "qx" || kind === "mx") && !symbolIn(head));
  const symbolAround = [block.label, sheet].find((text) => text.length < 12 && text.length > 1 && symbolIn(text));
  const codedYears = yearsOfCodedHeads(panel.columns.map(({ head }) => head));
  const sexOf = ({ texts, index }: HeadedColumn): Sex | undefined => {
    if (texts.some(womensSymbolIn)) return "female";
    // Tables side by side may each have a title, which starts over the table's first column.
    const title = block.titleCells.slice(0, index + 1).findLast(Boolean) ?? "";
    const named = texts.map(sexOfHead).findLast(Boolean) ?? sexWithin(title);
    return named ?? (hasWomensSymbols && texts.some(symbolIn) ? "male" : undefined);
  };
  return series.map(({ column, functionLabel }, position) => {
    const { claim: own, isBare } = claimOfHeads(column, sexOfHead);
    const ofHeads = isUnderExcludedHead(column, panel.columns) ? ({ kind: "never" } as const) : own;
    const claims = [ofHeads, claimOfLabel(functionLabel), claimOfLabel((isBare && symbolAround) || "")];
    const isCommutation = hasCommutations && /[DM]/.test(symbolIn(column.head) ?? "");
    const claim: Claim = isCommutation ? { kind: "never" } : (claims.find(({ kind }) => kind) ?? {});
    const cells = rows.map((row) => row.cells[position]!);
    const figures = readFigures(cells, claim.kind === "other" || claim.kind === "never" ? undefined : claim.kind);
    const mayBeYearsLived =
      hasRatesInWords && claim.kind === "lx" && /^L_?\(?x/.test(column.head) && !startsFromRadix(figures);
    const stated = cells.some(hasUnitSign) ? undefined : (unitOf(column, panel.columns) ?? perIn(functionLabel));
    const isRefuted = stated !== undefined && areFractions(figures, stated, rows);
    return {
      ...figures,
      position,
      index: column.index,
      head: `${column.head} ${functionLabel}`.trim(),
      claim: mayBeYearsLived ? { kind: "other", isFirm: true } : claim,
      per: isRefuted ? undefined : stated,
      refutedPer: isRefuted ? stated : undefined,
      isBare: isBare && !functionLabel,
      sex: sexOf(column),
      year: column.labels.year ?? codedYears.get(column.head),
      // The functions of a long layout belong together if they stand in one column.
      headGroup: functionLabel ? -1 - column.index : groupOf.get(column),
      isNamedByRows: panel.functionKeys.length > 0,
    };
  });
}

/** A loading such as "+18 %" is no unit, nor is a number among heads that are other numbers. */
function unitOf({ texts, per, head }: HeadedColumn, all: readonly HeadedColumn[]): number | undefined {
  const isNumbered = (text: string) =>
    text === "100" ||
    (text === head && isFigure(head) && all.some((other) => other.head !== head && isFigure(other.head)));
  const isUnit = (text: string) => !isNumbered(text) && perIn(text.replace(/\d[\d.,]* ?%/g, ""));
  return texts.some(perIn) && !texts.some(isUnit) ? undefined : per;
}

/** A spreadsheet shows a fraction in per cent, and a head may say so, but it stores the fraction. */
function areFractions(figures: Figures, stated: number, ages: readonly AgeLabel[]): boolean {
  const ratesPer = (per: number) => intervalsAs(figures, { kind: "qx", per }, ages);
  return greatestValue(figures) <= 1 && isHumanMortality(ratesPer(1)) && isTooLight(ratesPer(stated));
}

/** "Female" alone takes its function from the head before it, and so is excluded with that head. */
function isUnderExcludedHead(column: HeadedColumn, all: readonly HeadedColumn[]): boolean {
  const hasOwnKind = ({ texts }: HeadedColumn) => texts.some((text) => symbolIn(text) || kindInWords(text));
  if (!column.kind || hasOwnKind(column)) return false;
  const spanning = all.findLast((other) => other.index < column.index && hasOwnKind(other));
  return spanning !== undefined && claimOf(spanning.texts, spanning.kind).kind === "never";
}

/** A letter that stands for a sex, as M does beside H, claims nothing. */
function claimOfHeads(column: HeadedColumn, sexOfHead: (text: string) => Sex | undefined) {
  const texts = column.texts.filter((text) => text.length > 1 || !sexOfHead(text));
  const kind = texts.length < column.texts.length && column.kind === "mx" ? undefined : column.kind;
  const isBare = isBareColumn(column) || column.texts.every((text) => !text.includes(" ") && sexOfHead(text));
  // A second column of ages, such as the code of an age group, is no function of age. But R calls any column "x".
  const isOfAges = !kind && isAgeHead(column.head) && !mentionsMortality(column.head) && column.head !== "x";
  return { claim: isOfAges ? { kind: "never" as const } : claimOf(texts, kind), isBare };
}

/** Gives the sex that a head of this panel names, in words or by a code. */
export function sexReaderFor(panel: AgePanel): (text: string) => Sex | undefined {
  const ageHead = slug(ageColumnOf(panel).head);
  const byCode = new Map(panel.block.heads.flatMap(({ cells }) => sexesOfCodedHeads(cells, ageHead)));
  return (text) => byCode.get(text) ?? sexInHead(text);
}
