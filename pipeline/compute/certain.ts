import { InputError } from "../errors.js";
import { discountFactor, type Terms } from "./basis.js";
import { checkRate, checkTerms } from "./checks.js";

/** Compound interest and annuities-certain, after Milne, arts. 1–30 and 109–133. */
export interface CertainBasis extends Terms {
  /** Per cent a year; nominal when `conversion` is not 1. */
  readonly rate: number;
  /** How often in a year interest becomes principal: a whole number, or `Infinity` for continually. */
  readonly conversion?: number;
}

/** What 1 grows to by the end of the deferment and the term. */
export function amountCertain(basis: CertainBasis): number {
  if (basis.term === undefined) throw new InputError("a term is needed: the number of years.");
  return Math.exp(forceOfInterest(basis) * (basis.term + (basis.defer ?? 0)));
}

export function presentValueCertain(basis: CertainBasis): number {
  return 1 / amountCertain(basis);
}

/**
 * The present value of 1 a year; a perpetuity when there is no term.
 * As in Milne's art. 122, instalments paid between two conversions earn simple interest until the next.
 */
export function annuityCertain(basis: CertainBasis): number {
  const { rate, term = Infinity, defer = 0, frequency = 1, conversion = 1, timing } = basis;
  const force = forceOfInterest(basis);
  if (term === Infinity && rate <= 0) throw new InputError("a perpetuity needs a rate above 0, or else give a term.");
  if (rate === 0) return term;
  const perpetuityInArrear =
    frequency > conversion && frequency % conversion === 0
      ? 100 / rate + (frequency / conversion - 1) / (2 * frequency)
      : 1 / (frequency * Math.expm1(force / frequency));
  const perpetuity = perpetuityInArrear + (timing === "advance" ? 1 / frequency : 0);
  return perpetuity * -Math.expm1(-force * term) * Math.exp(-force * defer);
}

/** What 1 a year, put out at interest as it is paid, comes to by the end of the term. */
export function annuityCertainAmount(basis: CertainBasis): number {
  return amountCertain(basis) * annuityCertain(basis);
}

/** An annuity-certain discounted as life annuities are: at compound interest within the year too. */
export function effectiveAnnuityCertain(rate: number, { term, defer, frequency = 1, timing }: Terms): number {
  const nominal = frequency * (discountFactor(rate) ** (-1 / frequency) - 1) * 100;
  return annuityCertain({ rate: nominal, conversion: frequency, term, defer, frequency, timing });
}

function forceOfInterest(basis: CertainBasis): number {
  const { rate, conversion = 1 } = basis;
  checkTerms(basis);
  if (conversion === 1) checkRate(rate);
  if (conversion === Infinity) return rate / 100;
  if (!Number.isInteger(conversion) || conversion < 1) {
    throw new InputError(`conversion must be a whole number of times a year, not ${conversion}.`);
  }
  return conversion * Math.log1p(rate / 100 / conversion);
}

export interface CertainValue {
  readonly name: string;
  readonly title: string;
  meaning(unit: string): string;
  readonly isAnnuity: boolean;
  evaluate(basis: CertainBasis): number;
}

/** In the order of Milne's Tables I to IV. */
export const CERTAIN_VALUES: readonly CertainValue[] = [
  {
    name: "present-value-certain",
    title: "Present value of a sum",
    meaning: (unit) => `the present value of ${unit} due at the end of any number of years`,
    isAnnuity: false,
    evaluate: presentValueCertain,
  },
  {
    name: "annuity-certain",
    title: "Present value of an annuity-certain",
    meaning: (unit) => `the present value of ${unit} a year for any number of years`,
    isAnnuity: true,
    evaluate: annuityCertain,
  },
  {
    name: "amount-certain",
    title: "Amount of a sum",
    meaning: (unit) => `the amount of ${unit} at compound interest in any number of years`,
    isAnnuity: false,
    evaluate: amountCertain,
  },
  {
    name: "annuity-certain-amount",
    title: "Amount of an annuity-certain",
    meaning: (unit) => `the amount of ${unit} a year at compound interest in any number of years`,
    isAnnuity: true,
    evaluate: annuityCertainAmount,
  },
];
