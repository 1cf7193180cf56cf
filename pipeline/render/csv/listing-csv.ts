import type { Listing, ListingColumn } from "../../compute/listing.js";
import { formatFixed, formatPlain } from "../../compute/rounding.js";
import { textCsv } from "./text-csv.js";

/** Long form, like a grid, when the columns are rates; otherwise as the table is printed. */
export function listingCsvFields({ keyNames, columns }: Listing): string[] {
  const names = columns.flatMap(({ head }) => ("name" in head ? head.name : []));
  return names.length > 0 ? [...keyNames, ...names] : ["rate", ...keyNames, "value"];
}

export function listingCsv(listing: Listing): string {
  const figure = ({ values, places }: ListingColumn, row: number) =>
    listing.unrounded ? Number(values[row]!.toPrecision(15)) : formatFixed(values[row]!, places);
  const byRate = listing.columns.flatMap((column) => {
    const { head } = column;
    return "rate" in head ? listing.keys.map((key, row) => [formatPlain(head.rate), ...key, figure(column, row)]) : [];
  });
  const asPrinted = () =>
    listing.keys.map((key, row) => [...key, ...listing.columns.map((column) => figure(column, row))]);
  // The rows are all numbers, which need no quoting.
  const rows = (byRate.length > 0 ? byRate : asPrinted()).map((row) => `${row.join()}\n`);
  return textCsv([listingCsvFields(listing)]) + rows.join("");
}
