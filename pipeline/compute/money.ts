import { grouped } from "../words.js";
import { formatFixed } from "./rounding.js";

/** Pounds, shillings and pence, to the nearest penny. */
export function formatPoundsShillingsPence(pounds: number): string {
  const pence = BigInt(formatFixed(Math.abs(pounds) * 240, 0));
  const sign = pounds < 0 && pence > 0n ? "-" : "";
  return `${sign}£${grouped(pence / 240n)} ${(pence % 240n) / 12n}s. ${pence % 12n}d.`;
}

export function formatDecimalMoney(amount: number): string {
  return formatFixed(amount, 2).replace(/\d+/, (digits) => grouped(digits));
}
