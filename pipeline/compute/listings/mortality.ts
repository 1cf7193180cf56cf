import { agesOf, deathRateAt, type LifeTable, livingAt } from "../life-table.js";
import { byAge, type Listing, namedColumn } from "../listing.js";

export function mortalityListing(table: LifeTable, name: string, tableTitle: string): Listing {
  const ages = agesOf(table);
  const living = ages.map((age) => livingAt(table, age));
  const dying = ages.map((age) => livingAt(table, age) - livingAt(table, age + 1));
  const whole = living.every(Number.isInteger);
  // Six or more figures for the number born, whatever the radix.
  const places = whole ? 0 : Math.max(2, 6 - Math.floor(Math.log10(Math.max(1, living[0]!))));
  return {
    name,
    title: `Mortality: ${tableTitle}`,
    meaning: `the number living at each age, and the number of them dying within the year, by ${tableTitle}`,
    ...byAge(ages),
    unrounded: true,
    columns: [
      namedColumn("lx", "Number living", places, living),
      namedColumn("dx", "Dying in the year", places, dying),
      // Rounded numbers living hide the oldest ages' mortality, which the rate still shows.
      ...(whole
        ? []
        : [
            namedColumn(
              "qx",
              "Death rate",
              6,
              ages.map((age) => deathRateAt(table, age)),
            ),
          ]),
    ],
  };
}
