import { range, sum } from "../../collections.js";
import { annuityCertain } from "../certain.js";
import { checkPeriodTable, hasAge } from "../checks.js";
import type { LifeTable } from "../life-table.js";
import { byAge, type Listing, type ListingColumn, namedColumn, printedColumn } from "../listing.js";
import * as pioneers from "../pioneers.js";
import { power } from "../power.js";
import { value } from "../valuation.js";

const fives = (first: number, last: number) => range(0, (last - first) / 5).map((step) => first + 5 * step);

/** A method beside the exact value, with its error. */
function compared<Row>(
  rows: readonly Row[],
  label: string,
  method: (row: Row) => number,
  exact: (row: Row) => number,
): ListingColumn[] {
  const byMethod = rows.map(method);
  const exactly = rows.map(exact);
  const errors = byMethod.map((figure, row) => figure - exactly[row]!);
  return [
    namedColumn("method", label, 4, byMethod),
    namedColumn("exact", "Exact value", 4, exactly),
    namedColumn("error", "Error", 4, errors),
  ];
}

const singleOn = (table: LifeTable, rate: number) => (age: number) =>
  value("annuity-single", { table, rate, ages: [age] });
const jointOn = (table: LifeTable, rate: number) => (ages: readonly number[]) =>
  value("annuity-joint", { table, rate, ages });

/** Methods that came with no mortality of their own are tried on `table`. */
export function pioneerListings(table: LifeTable, tableTitle: string): Listing[] {
  checkPeriodTable(table, "pioneers");
  const ages = fives(5, 80).filter((age) => hasAge(table, age));
  const decades = ages.filter((age) => age % 10 === 0 && age <= 70);
  const pairs = decades.flatMap((x) => decades.filter((y) => y >= x).map((y) => [x, y] as const));
  const byPair = { keyNames: ["x", "y"], keyHead: "Ages", keys: pairs };
  const deWittAges = [3, ...fives(5, 75)].filter((age) => hasAge(table, age));
  const bernoulliAges = pioneers.BERNOULLI_AGES.slice(0, -1);
  const lifeCounts = range(1, pioneers.DE_WITT_LIFETIMES.length);
  const [single, joint] = [singleOn(table, 5), jointOn(table, 5)];
  const ulpian = compared(ages, "Ulpian", pioneers.ulpianYears, singleOn(table, 0));
  const halley = compared(ages, "Halley", (age) => pioneers.halleyAnnuity(table, age), singleOn(table, 6));
  return [
    {
      name: "ulpian",
      title: "Ulpian’s scale",
      meaning: `the years’ purchase allowed by Ulpian, beside the annuity without interest by ${tableTitle}`,
      note: "Ulpian (died 229) gave the Roman courts a number of years’ purchase for each band of ages. He seems to have allowed no interest, so his scale is set beside the annuity at 0 per cent, which is the curtate expectation of life.",
      ...byAge(ages),
      columns: ulpian,
      // His scale is in whole years.
      printed: { columns: ulpian.map(printedColumn).with(0, { ...printedColumn(ulpian[0]!), places: 0 }) },
    },
    {
      name: "de-witt",
      title: "De Witt’s method, 1671",
      meaning: `de Witt’s value on his own chances of dying, beside the half-yearly annuity by ${tableTitle}, at 4 per cent`,
      note: "De Witt weighted the annuity-certain for each number of half-years by the chance of living just so long: a chance of 1 up to age 53, then two thirds to 63, a half to 73 and a third to 80. The method is exact for those chances; the error shown is that of the chances.",
      ...byAge(deWittAges),
      columns: compared(
        deWittAges,
        "De Witt",
        (age) => pioneers.deWittAnnuity(age),
        (age) => value("annuity-single", { table, ages: [age], rate: 4, frequency: 2 }),
      ),
    },
    {
      name: "de-witt-eight-lives",
      title: "De Witt’s eight lives",
      meaning:
        "the annuity on the longest of several lives drawn from de Witt’s eight, beside that on independent lives, at 4 per cent",
      note: `For several lives de Witt supposed eight nominees who live ${pioneers.DE_WITT_LIFETIMES.join(", ")} years, and counted the ways of choosing among them. None can be chosen twice, so he overvalues the longest of independent lives, and with all eight reaches an annuity-certain.`,
      keyNames: ["lives"],
      keyHead: "Lives",
      keys: lifeCounts.map((lives) => [lives]),
      columns: compared(
        lifeCounts,
        "De Witt",
        (lives) => pioneers.deWittLastSurvivor(lives),
        longestOfIndependentLives,
      ),
    },
    {
      name: "halley",
      title: "Halley’s method, 1693",
      meaning: `Halley’s sum of discounted chances, beside the backward recursion, by ${tableTitle}, at 6 per cent`,
      note: "Halley discounted each year’s payment, multiplied it by the chance of living to receive it, and added the products. That is the modern definition, so the method has no error, and his column stands alone. His printed values are another matter, for he gave no yearly numbers living past 84.",
      ...byAge(ages),
      columns: halley,
      printed: {
        meaning: `Halley’s sum of discounted chances, which is the exact value, by ${tableTitle}, at 6 per cent`,
        columns: [printedColumn(halley[0]!)],
      },
    },
    {
      name: "bernoulli",
      title: "Nicholas Bernoulli’s method, 1709",
      meaning: "Bernoulli’s mean by decades, beside the annuity in arrear on his own survivors, at 5 per cent",
      note: "Nicholas Bernoulli took 100, 64, 40, 25, 16, 10, 6, 3 and 1 to be living at ages 0, 6, 16 and so on to 76, and averaged the annuities-certain over each decade of death. He pays for the year of death in full, so his value is too great by the assurance of one payment.",
      ...byAge(bernoulliAges),
      columns: compared(
        bernoulliAges,
        "Bernoulli",
        (age) => pioneers.bernoulliAnnuity(age),
        singleOn(pioneers.bernoulliTable(), 5),
      ),
    },
    {
      name: "de-moivre",
      title: "De Moivre’s closed form, 1725",
      meaning: `de Moivre’s value on equal decrements to age 86, beside the annuity by ${tableTitle}, at 5 per cent`,
      note: "De Moivre let the living fall by equal steps to none at 86, which turns the long sum into one short formula. The formula is exact for that supposition; the error shown is that of the supposition.",
      ...byAge(ages),
      columns: compared(ages, "De Moivre", (age) => pioneers.deMoivreAnnuity(age, 5), single),
    },
    {
      name: "de-moivre-joint",
      title: "De Moivre’s rule for joint lives",
      meaning: `de Moivre’s geometric rule, beside the annuity on two joint lives by ${tableTitle}, at 5 per cent`,
      note: "For joint lives de Moivre supposed instead that each life has the same chance of dying in every year, so that the two single annuities suffice. Price later objected to the errors of this rule.",
      ...byPair,
      columns: compared(pairs, "De Moivre", (pair) => pioneers.deMoivreJointRule(pair.map(single), 5), joint),
    },
    {
      name: "simpson",
      title: "Simpson’s rule from equal ages, 1742",
      meaning: `Simpson’s rule, beside the annuity on two joint lives by ${tableTitle}, at 5 per cent`,
      note: "Simpson tabulated joint lives of equal age only. His rule for unequal ages is here read as follows: to the value on two lives of the elder age add half of itself, multiplied by its shortfall from the value on two of the younger age, and divided by that last value.",
      ...byPair,
      columns: compared(pairs, "Simpson", ([x, y]) => pioneers.simpsonJointRule(joint([x, x]), joint([y, y])), joint),
    },
  ].filter((listing) => listing.keys.length > 0);
}

function longestOfIndependentLives(lives: number): number {
  const noneOutlives = (rank: number) => power(rank / pioneers.DE_WITT_LIFETIMES.length, lives);
  return sum(
    pioneers.DE_WITT_LIFETIMES.map(
      (term, rank) => (noneOutlives(rank + 1) - noneOutlives(rank)) * annuityCertain({ rate: 4, term }),
    ),
  );
}
