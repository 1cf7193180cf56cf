import type { Explain } from "../../decisions.js";
import { InputError } from "../../errors.js";
import type { AgeLabel } from "../lexicon/ages.js";
import type { ColumnKind } from "../lexicon/heads.js";
import type { Sex } from "../lexicon/sexes.js";

// What every reader returns: text as found, with its place. Checking and arithmetic come later, once.

export type Labels = Readonly<Record<string, string>>;

/** These selectors mean the same in every file, so a column of such a name is selected as `scale-column`. */
export const RESERVED_NAMES = [
  ...["column", "kind", "per", "interpolate", "close", "extend"],
  ...["scale", "age-rating", "extra-risk", "decrement"],
];

export interface RawRow extends AgeLabel {
  /** Such as "line 12". */
  readonly place: string;
  /** One for each column. */
  readonly cells: readonly string[];
  /** The place of each cell, where each function has rows of its own. */
  readonly places?: readonly string[];
}

export interface RawColumn {
  readonly head: string;
  /** Absent when only the figures can tell. The expectation of life is only ever a check. */
  readonly kind?: ColumnKind | "ex";
  /** 1,000 for a rate per thousand. */
  readonly per?: number;
  /** The unit that its heads state, where its figures prove to be fractions. */
  readonly refutedPer?: number;
  /** A factor that the file declares but does not explain, so that the user must give `per`. */
  readonly scalingFactor?: string;
  /** Present when no symbol gave the kind: words such as "death rate", a title, observed counts, rates above 1, or the shape. */
  readonly inferredFrom?: "words" | "title" | "counts" | "size" | "shape";
  /** True for a column that is checked against the others, and never taken in their place. */
  readonly onlyChecks?: boolean;
}

export interface ColumnBeside {
  /** Such as `column 5 ("Lx")`. */
  readonly name: string;
  readonly head: string;
  readonly cells: ReadonlyMap<number, string>;
  /** True when the user's `column` names another. */
  readonly isSetAside: boolean;
  /** False then, and when it is for another year. */
  readonly mayCheck: boolean;
  /** Present when it gives again a function that the table has, as in another unit. */
  readonly repeats?: { readonly kind: ColumnKind | "ex"; readonly per?: number };
}

/** Whether a select rate stands at the age at selection, or at the age attained. */
export type Keying = "selection" | "attained";

export interface RawSelect {
  readonly kind: "qx" | "lx";
  /** Durations count from 0. */
  readonly cells: readonly { age: number; duration: number; text: string; place: string }[];
  /** What the heads say, and else what the format does as a rule. */
  readonly keying?: Keying;
  readonly usualKeying?: Keying;
  /** True when each row runs on into its ultimate rate, which may then belong to a later age than the row's. */
  readonly endsInUltimate: boolean;
}

/** A table may show a human life span. A scrap has too few ages to show one, and no firm head to vouch for it. */
export type TableStanding = "human" | "scrap";

export interface RawTable {
  /** What tells this table from the others in its file, such as `year` and `sex`, in the file's words. */
  readonly labels: Labels;
  /** Other names for its labels, which are accepted but not offered. */
  readonly aliases?: Labels;
  readonly sex?: Sex;
  readonly title?: string;
  /** What the publisher calls it, where the format has a place for that. */
  readonly name?: string;
  /** All that stands over it, top down. */
  readonly heads: readonly string[];
  readonly columns: readonly RawColumn[];
  rows(): readonly RawRow[];
  select?(): RawSelect;
  /** Notices of the rows in or beside it that are not used, and of any search that was cut short. */
  leftOut?(): readonly string[];
  /** The columns of figures beside it that belong to no other table. */
  beside?(): readonly ColumnBeside[];
  /** The year in its title or its sheet's name, where it has no other. That may be the year of publication. */
  readonly titleYear?: string;
  /** True when its `year` is a year of birth. */
  readonly isCohort?: boolean;
  /** True for figures that are never offered, but that selectors can still name. */
  readonly hidden?: boolean;
  /** True for such figures when nothing shows them to be mortality. */
  readonly isDoubtful?: boolean;
  /** True for a hidden table that keeps its `group` and `part`, since the judge found it and then set it aside. */
  readonly isWithheld?: boolean;
  readonly standing?: TableStanding;
  /** What the words around it say that it may be instead of mortality, such as "disability". */
  readonly otherRisk?: string;
  readonly released?: ReleasedName;
}

/** What the first release called a table. See tables/released-names.ts. */
export interface ReleasedName {
  readonly labels: Labels;
  /** Its place in the order of the `part=` numbers. */
  readonly rank: number;
  /** True when the judge reads its columns as that release did. */
  readonly isConfirmed: boolean;
}

export interface FoundTables {
  readonly tables: readonly RawTable[];
  /** Why there is nothing to offer, if so. */
  readonly refusal?: InputError;
  /** True when the refusal is of a damaged row, and names it. */
  readonly isDamaged?: boolean;
  /** True when the refusal is because the words name something else, such as lapse. */
  readonly isOtherContent?: boolean;
  /** True when the column headed as ages may belong to another table on the sheet. */
  readonly mayLackAges?: boolean;
  /** With no refusal and no ages: sentences on what came nearest. */
  readonly shortfall?: string;
  /** The sheets of a workbook that have nothing to offer. */
  readonly emptySheets?: ReadonlyMap<string, FoundTables>;
}

export const hasOffers = ({ tables }: FoundTables) => tables.some(({ hidden }) => !hidden);

/** One part of a file may be damaged while others are sound. */
export function orRefusal(find: () => FoundTables): FoundTables {
  try {
    return find();
  } catch (error) {
    if (error instanceof InputError) return { tables: [], refusal: error, isDamaged: true };
    throw error;
  }
}

/** What a reader is to look for. */
export interface FileSearch {
  readonly content: "mortality" | "improvement";
  readonly fileName: string;
  /** The user's `column`. */
  readonly column?: string;
  /** The user's `first-age`. */
  readonly firstAge?: number;
  /** True when the user says what the figures are, by `kind` or `per`. */
  readonly isKindGiven: boolean;
  readonly explain?: Explain;
  /** The user's `sheet`, if any. The others are then searched but not explained. */
  readonly explainedSheet?: string;
}

/** The same within one sheet, with the words by which messages name its places. */
export interface SheetSearch extends FileSearch {
  readonly sheet: string;
  readonly rowWord: string;
  readonly columnWord: string;
  /** True when the rows were numbered from 1, and have been given ages from 0. */
  readonly isRenumbered?: boolean;
}

export interface MortalityFile {
  readonly bytes: Uint8Array;
  /** Decoded on first use. */
  text(): string;
}

export interface FormatReader {
  /** The format's name, if the file is in it. */
  recognises(file: MortalityFile): string | undefined;
  read(file: MortalityFile, search: FileSearch): FoundTables | Promise<FoundTables>;
}
