import { counted, listed } from "../words.js";
import type { Terms } from "./basis.js";
import { formatPlain } from "./rounding.js";

const FREQUENCIES: Record<number, string> = { 2: "half-yearly", 4: "quarterly", 12: "monthly" };

/** Such as "deferred 10 years, for a term of 5 years, payable monthly in advance". Empty for the usual terms. */
export function describeTerms({ term, defer, frequency = 1, timing }: Terms): string {
  const payable = [
    frequency > 1 && (FREQUENCIES[frequency] ?? `${frequency} times a year`),
    timing === "advance" && "in advance",
  ];
  const manner = payable.filter(Boolean).join(" ");
  const parts = [
    defer && `deferred ${counted(defer, "year")}`,
    term !== undefined && `for a term of ${counted(term, "year")}`,
    manner && `payable ${manner}`,
  ];
  return parts.filter(Boolean).join(", ");
}

/** "3, 4 and 5", or "0.2 to 20" when there are many. */
export function describeRates(rates: readonly number[], most = 6): string {
  return rates.length <= most
    ? listed(rates.map(formatPlain))
    : `${formatPlain(rates[0]!)} to ${formatPlain(rates.at(-1)!)}`;
}
