import { capitalised, counted } from "../../words.js";
import { agesOf, deathRateAt, type LifeTable, livingAt, livingFrom } from "../life-table.js";
import { byAge, type Listing, namedColumn } from "../listing.js";

export function mortalityListings(table: LifeTable, name: string, tableTitle: string): Listing[] {
  return table.byAgeNow ? byAgeNow(table, name, tableTitle) : [periodListing(table, name, tableTitle)];
}

function ofMortality(mortality: LifeTable, tableTitle: string) {
  const title = tableTitle.startsWith("the mortality ") ? capitalised(tableTitle) : `Mortality: ${tableTitle}`;
  return { title, mortality, unrounded: true, printed: { shortTitle: "Mortality" } };
}

function periodListing(table: LifeTable, name: string, tableTitle: string): Listing {
  const ages = agesOf(table);
  const living = ages.map((age) => livingAt(table, age));
  const dying = ages.map((age) => livingAt(table, age) - livingAt(table, age + 1));
  const whole = living.every(Number.isInteger);
  // Six or more figures for the number born, whatever the radix.
  const places = whole ? 0 : Math.max(2, 6 - Math.floor(Math.log10(Math.max(1, living[0]!))));
  return {
    ...ofMortality(table, tableTitle),
    name,
    meaning: `the number living at each age, and the number of them dying within the year, by ${tableTitle}`,
    ...byAge(ages),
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

const YEARS_SHOWN = { select: [0, 1, 2, 5], generational: [0, 10, 20, 30] };

/** The book shows some years of each life's future. A second CSV has them all, from which any figure can be made. */
function byAgeNow(table: LifeTable, name: string, tableTitle: string): Listing[] {
  const ages = agesOf(table);
  const deathRate = (age: number, years: number) => {
    const living = livingFrom(table, age);
    return 1 - (living[years + 1] ?? 0) / (living[years] ?? 1);
  };
  const keys = ages.flatMap((age) => Array.from(livingFrom(table, age), (_, years) => [age, years] as const));
  const shared = ofMortality(table, tableTitle);
  return [
    {
      ...shared,
      name,
      meaning: `the death rates that a life of each age will meet, now and in later years, by ${tableTitle}`,
      ...byAge(ages),
      keyHead: "Age now",
      columns: YEARS_SHOWN[table.byAgeNow!.kind].map((years) =>
        namedColumn(
          years === 0 ? "qx" : `qx-after-${years}`,
          years === 0 ? "This year" : `After ${counted(years, "year")}`,
          6,
          ages.map((age) => deathRate(age, years)),
        ),
      ),
    },
    {
      ...shared,
      name: `${name}-by-age-now`,
      meaning: `the death rate that a life of each age will meet after each number of years, by ${tableTitle}`,
      csvOnly: true,
      keyNames: ["age", "years"],
      keyHead: "Age, years",
      keys,
      columns: [
        namedColumn(
          "qx",
          "Death rate",
          6,
          keys.map(([age, years]) => deathRate(age, years)),
        ),
      ],
    },
  ];
}
