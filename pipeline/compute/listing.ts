/** A table of figures that is not a grid of a measure. */
export interface Listing {
  /** Names its CSV. */
  readonly name: string;
  readonly title: string;
  /** What it shows, to follow "showing". "UNIT" stands for "£1" or "1". */
  readonly meaning: string;
  /** A paragraph for the preface. */
  readonly note?: string;
  /** What its rates are, where they are not rates of interest. */
  readonly rateName?: string;
  /** True when it is too long to be worth printing. */
  readonly csvOnly?: boolean;
  /** The CSV names of the whole numbers that identify a row, and their head in a book. */
  readonly keyNames: readonly string[];
  readonly keyHead: string;
  readonly keys: readonly (readonly number[])[];
  readonly columns: readonly ListingColumn[];
  /** True when its CSV is data to compute from, and so must not be rounded. */
  readonly unrounded?: boolean;
}

export interface ListingColumn {
  /** A name and a head, or a rate when the columns are one quantity at several rates. */
  readonly head: { readonly name: string; readonly label: string } | { readonly rate: number };
  readonly places: number;
  readonly values: readonly number[];
}

export function namedColumn(name: string, label: string, places: number, values: readonly number[]): ListingColumn {
  return { head: { name, label }, places, values };
}

export function byAge(ages: readonly number[]): Pick<Listing, "keyNames" | "keyHead" | "keys"> {
  return { keyNames: ["age"], keyHead: "Age", keys: ages.map((age) => [age]) };
}
