import type { Paper } from "../templates/template.js";
import { sum } from "./collections.js";
import type { Basis } from "./compute/basis.js";
import { orderedRates, type Rate } from "./compute/interest.js";
import type { LifeTable } from "./compute/life-table.js";
import type { Listing } from "./compute/listing.js";
import type { Terms } from "./compute/terms.js";

// What the load stage hands to the others. It is plain data, so that it can be sent to a worker.

export interface Mortality extends LifeTable {
  /** As in a sentence: "the Carlisle Table". */
  readonly title: string;
  readonly source: string;
  /** Which column the numbers came from. */
  readonly column: string;
  /** How the table ends, as a sentence. */
  readonly closing: string;
  /** What was done to the table after reading it, a sentence each. */
  readonly adjustments: readonly string[];
  readonly warnings: readonly string[];
  /** SHA-256 of the table written as `age,lx`. */
  readonly checksum: string;
  /** True for a table that United States law prescribes for estate and gift tax. */
  readonly estateTax?: boolean;
}

export interface Life {
  /** What tells it from the volume's other lives: a label such as "Husband", or else x, y or z. */
  readonly whose?: string;
  readonly mortality: Mortality;
}

interface Named {
  /** What the volume calls the table in place of a number, such as "R(2)". */
  readonly label?: string;
  /** In place of the usual title. */
  readonly title?: string;
}

/** Measures that are tabulated side by side. */
export interface GridSection extends Named {
  readonly kind: "grid";
  readonly columns: readonly GridColumn[];
  /** The lives x, y and z, as positions in the volume's `lives`. */
  readonly lives: readonly number[];
  /** The ages tabulated for each life, rising. */
  readonly ages: readonly (readonly number[])[];
  /** Empty when the measures need no rate. */
  readonly rates: readonly Rate[];
  readonly terms: Terms;
  /** True when the lives can be exchanged without changing any figure. */
  readonly interchangeable: boolean;
  /** True when only lives of one age are tabulated. Each life then has the same list of ages. */
  readonly equalAges?: boolean;
}

export interface GridColumn {
  readonly measure: string;
  readonly csvName: string;
  readonly csvPlaces: number;
  readonly bookPlaces: number;
  /** Where present, a figure gains places until it has this many significant ones. */
  readonly csvSignificant?: number;
  readonly bookSignificant?: number;
  /** True when it has no CSV, being printed again from another table. */
  readonly bookOnly?: boolean;
}

export interface ListingSection extends Named {
  readonly kind: "listing";
  readonly listing: Listing;
}

export type Section = GridSection | ListingSection;

/** How to read an original that does not say everything itself. */
export interface OriginalDefaults extends Terms {
  readonly measure?: string;
  readonly rate?: Rate;
  readonly per?: number;
}

export interface OriginalSource {
  readonly path: string;
  /** Names its report. */
  readonly name: string;
  readonly title: string;
  readonly provenance?: string;
  readonly tables: readonly Mortality[];
  readonly defaults: OriginalDefaults;
}

/** The download page's own groups, in their order. */
export const SHELVES = ["featured", "historical", "present-day"] as const;

export interface Volume {
  readonly name: string;
  readonly title: string;
  readonly subtitle?: string;
  readonly description?: string;
  /** Its group on the download page: one of `SHELVES`, or a heading of the user's own. */
  readonly shelf?: string;
  /** Its place in that group, lowest first. */
  readonly shelfOrder?: number;
  readonly template: string;
  readonly paper: Paper;
  /** The lives x, y and z, and then any that only some sections use. */
  readonly lives: readonly Life[];
  readonly sections: readonly Section[];
  readonly originals: readonly OriginalSource[];
}

export function gridSections(volume: Volume): GridSection[] {
  return volume.sections.filter((section) => section.kind === "grid");
}

export function distinctTables({ lives }: Volume): Mortality[] {
  return [...new Map(lives.map(({ mortality }) => [mortality.checksum, mortality])).values()];
}

/** Every rate of the volume's grids, rising. */
export function gridRates(volume: Volume): Rate[] {
  return orderedRates(gridSections(volume).flatMap(({ rates }) => rates));
}

export function basisOf(volume: Volume, section: GridSection, rate: Rate | undefined): Basis {
  return { ...section.terms, rate: rate ?? 0, tables: section.lives.map((life) => volume.lives[life]!.mortality) };
}

/** A section that needs no rate is still computed once. */
export function ratesOrNone(section: GridSection): readonly (Rate | undefined)[] {
  return section.rates.length > 0 ? section.rates : [undefined];
}

/** The rows of one measure's CSV at one rate: every ordered pair, but each set of three lives on one table once. */
export function rowsPerRate({ ages, interchangeable, equalAges }: GridSection): number {
  const count = ages[0]!.length;
  if (equalAges) return count;
  if (ages.length === 3 && interchangeable) return (count * (count + 1) * (count + 2)) / 6;
  return ages.reduce((rows, list) => rows * list.length, 1);
}

export function gridFigureCount(sections: readonly GridSection[]): number {
  return sum(sections.map((section) => section.columns.length * ratesOrNone(section).length * rowsPerRate(section)));
}
