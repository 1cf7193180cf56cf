// The working of a section 7520 valuation, from the factors as they are printed, in the manner of the regulations.

import { InputError } from "../errors.js";
import { counted, grouped, listed } from "../words.js";
import type { CertainValue } from "./certain.js";
import { checkRate } from "./interest.js";
import {
  adjustedPayoutRate,
  equivalentRate,
  frequencyAdjustment,
  IRS_CERTAIN_VALUES,
  monthsToFirstPayout,
  payoutAdjustment,
} from "./irs-certain.js";
import { type LifeTable, lastAge } from "./life-table.js";
import type { Measure } from "./measure.js";
import { MEASURES } from "./measures/index.js";
import { formatDecimalMoney } from "./money.js";
import { formatFixed, formatPlain, placesFor } from "./rounding.js";
import { describeTerms, statedTerms, type Terms } from "./terms.js";
import { value } from "./valuation.js";

export interface WorksheetRequest extends Terms {
  /** Not for a term certain. One table serves both lives. */
  readonly table?: LifeTable & { readonly title?: string; readonly estateTax?: boolean };
  /** A fractional age is taken at the nearest birthday. */
  readonly ages?: readonly number[];
  /** The section 7520 rate, in per cent. For a unitrust without `payout`, the adjusted payout rate. */
  readonly rate: number;
  /** The yearly payments of an annuity, or else the value of the property. */
  readonly amount: number;
  /** A unitrust's stated payout, in per cent. */
  readonly payout?: number;
  /** Whole months from a unitrust's yearly valuation to its first payout. By default, one period. */
  readonly months?: number;
}

export interface WorksheetLine {
  readonly label: string;
  /** The table that a factor stands in, or the arithmetic that gives it. */
  readonly source?: string;
  readonly figure: string;
}

export interface Worksheet {
  readonly title: string;
  readonly regulation: string;
  readonly inputs: readonly WorksheetLine[];
  /** The last is the present value. */
  readonly steps: readonly WorksheetLine[];
  readonly notes: readonly string[];
  /** To the cent. */
  readonly value: number;
}

interface Interest {
  readonly title: string;
  /** The regulation for a life or a term, and for the shorter of both. */
  readonly regulations: readonly [plain: string, shorterOf: string];
  /** Writes the steps, and returns the present value with its arithmetic. */
  work(sheet: Working): Product;
}

type Product = readonly [arithmetic: string, value: number];

const SHORTER_OF = "25.2512-5(d)(2)(v)";
const ofProperty = (factor: (sheet: Working) => Printed) => (sheet: Working) => product(sheet.amount, factor(sheet));

/** By the family of a measure. */
const INTERESTS: Readonly<Record<string, Interest>> = {
  "irs-annuity": { title: "An annuity", regulations: ["20.2031-7(d)(2)(iv)", `${SHORTER_OF}(A)`], work: annuity },
  "irs-life-estate": {
    title: "An income interest",
    regulations: ["20.2031-7(d)(2)(iii)", `${SHORTER_OF}(A)`],
    work: ofProperty(incomeFactor),
  },
  "irs-income": {
    title: "An income interest",
    regulations: ["20.2031-7(d)(2)(iii)", ""],
    work: ofProperty(incomeFactor),
  },
  "irs-remainder": {
    title: "A remainder",
    regulations: ["20.2031-7(d)(2)(ii)", `${SHORTER_OF}(A)`],
    work: ofProperty(remainderFactor),
  },
  "irs-depreciable-remainder": {
    title: "A remainder in depreciable property",
    regulations: ["1.170A-12", "1.170A-12"],
    work: ofProperty(depreciableFactor),
  },
  "irs-unitrust-remainder": {
    title: "The remainder of a unitrust",
    regulations: ["1.664-4(e)", `${SHORTER_OF}(B)`],
    work: ofProperty((sheet) => unitrustFactor(sheet, "remainder")),
  },
  "irs-unitrust-interest": {
    title: "The payouts of a unitrust",
    regulations: ["1.664-4(e)", `${SHORTER_OF}(B)`],
    work: ofProperty((sheet) => unitrustFactor(sheet, "interest")),
  },
};

const subjects = () =>
  [...MEASURES, ...IRS_CERTAIN_VALUES].filter(({ family = "" }) => Object.hasOwn(INTERESTS, family));

export const hasWorksheet = (measureName: string) => subjects().some(({ name }) => name === measureName);

export function checkHasWorksheet(measureName: string): Measure | CertainValue {
  const subject = subjects().find(({ name }) => name === measureName.toLowerCase());
  if (subject) return subject;
  throw new InputError(`${measureName} has no worksheet. These have: ${listed(subjects().map(({ name }) => name))}.`);
}

/**
 * Values an interest as the estate and gift tax regulations do, and shows each step.
 * @example worksheet("irs-annuity-single", { table, ages: [75], rate: 3.2, frequency: 12, amount: 15000 }).value // 143139.26
 */
export function worksheet(measureName: string, request: WorksheetRequest): Worksheet {
  const subject = checkHasWorksheet(measureName);
  const sheet = new Working(subject, request);
  const interest = INTERESTS[subject.family!]!;
  const [arithmetic, exact] = interest.work(sheet);
  const present = sheet.money("Present value", arithmetic, exact);
  return {
    title: interest.title,
    regulation: `26 CFR ${interest.regulations[sheet.isShorterOf ? 1 : 0]}`,
    inputs: inputsOf(sheet),
    steps: sheet.steps,
    notes: [...sheet.notes, "Unofficial: each factor is recomputed, and rounded as the IRS prints it."],
    value: present.value,
  };
}

/** A figure as it is printed, which is what the next step works from. */
interface Printed {
  readonly text: string;
  readonly value: number;
}

const dollars = (amount: number): Printed => ({
  text: `$${formatDecimalMoney(amount)}`,
  value: Number(formatFixed(amount, 2)),
});

const product = (...factors: Printed[]): Product => [
  factors.map(({ text }) => text).join(" × "),
  factors.reduce((total, factor) => total * factor.value, 1),
];

const TABLE_STEP = 0.2;
const isTabulated = (rate: number) => rate >= TABLE_STEP && rate <= 20 && Number(formatFixed(rate * 5, 0)) / 5 === rate;
const perCent = (rate: number) => `${formatPlain(rate)} per cent`;

class Working {
  readonly steps: WorksheetLine[] = [];
  readonly notes = new Set<string>();
  readonly ages: readonly number[];
  readonly amount: Printed;
  /** For a term of years or until a prior death. */
  readonly isShorterOf: boolean;

  constructor(
    readonly subject: Measure | CertainValue,
    readonly request: WorksheetRequest,
  ) {
    const { ages = [], amount, rate, table, term, payout, months } = request;
    checkRate(rate);
    if (!(rate > 0)) throw new InputError("a worksheet needs one rate, above 0.");
    if (!(amount >= 0 && amount < 1e13)) throw new InputError("a worksheet needs an amount, from 0 to ten trillion.");
    if (payout !== undefined && !subject.rateName) throw new InputError(`payout does not apply to ${subject.name}.`);
    if (months !== undefined && payout === undefined)
      throw new InputError("months needs payout, the trust's own rate.");
    this.ages = ages.map((age) => Math.floor(age + 0.5));
    this.amount = dollars(amount);
    this.isShorterOf = ages.length > 0 && term !== undefined;
    // With a stated payout, the frequency and timing are those of Table F, and not of the measure.
    const terms = statedTerms({ ...request, ...(payout !== undefined && { frequency: undefined, timing: undefined }) });
    if ("lifeCounts" in subject) {
      if (!table) throw new InputError(`${subject.name} needs a table and ages.`);
      if (ages.length > 2) throw new InputError("a worksheet is for one life or two.");
      value(subject.name, { ...terms, table, ages: this.ages, rate });
      if (!table.estateTax) this.notes.add("This mortality is not one that section 7520 prescribes.");
    } else {
      const stray =
        ages.length > 0 ? "ages" : Object.keys(terms).find((name) => !subject.accepts.some((own) => own === name));
      if (stray) throw new InputError(`${stray} does not apply to ${subject.name}.`);
    }
  }

  /** Adds a step, rounded as it would be printed. */
  step(label: string, source: string, exact: number, places: number): Printed {
    const fixed = formatFixed(exact, places);
    const text = fixed.replace(/\d+/, (digits) => grouped(digits));
    this.steps.push({ label, source, figure: text });
    return { text, value: Number(fixed) };
  }

  money(label: string, source: string, exact: number): Printed {
    const amount = dollars(exact);
    this.steps.push({ label, source, figure: amount.text });
    return amount;
  }

  /** Names the table that prints a factor, unless it does not print this rate. */
  inTable(letter: string, rate: number): string {
    if (isTabulated(rate)) return `Table ${letter} at ${perCent(rate)}`;
    this.notes.add("The IRS does not print this rate. Its formulas are used, as 26 CFR 20.2031-7(d)(1) allows.");
    return `The formula of Table ${letter} at ${perCent(rate)}`;
  }

  /** A factor of `family` on the lives or the term, from the first, second or third of the tables named. */
  factor(label: string, family: string, letters: readonly string[], rate = this.request.rate): Printed {
    const { table, term } = this.request;
    const source = this.isShorterOf
      ? `Special factor at ${perCent(rate)}, by formula`
      : this.inTable(letters[this.ages.length]!, rate);
    if (!("lifeCounts" in this.subject)) {
      const certain = IRS_CERTAIN_VALUES.find((one) => one.family === family)!;
      return this.step(label, source, certain.evaluate({ rate, term }), certain.places);
    }
    const { status } = this.subject;
    const measure = MEASURES.find((one) => one.family === family && one.status === status)!;
    return this.step(
      label,
      source,
      value(measure.name, { table: table!, ages: this.ages, rate, term }),
      measure.places,
    );
  }

  /** A commutation factor at the life's age, or at the end of the term. */
  column(name: string, letter: string, rate: number, atEnd = false): Printed {
    const { table, term } = this.request;
    const measure = MEASURES.find((one) => one.name === name)!;
    const age = this.ages[0]! + (atEnd ? term! : 0);
    const label = `${measure.label} at age ${age}`;
    if (age > lastAge(table!)) return this.step(label, "Past the end of the table", 0, 0);
    const exact = value(name, { table: table!, ages: [age], rate });
    return this.step(label, this.inTable(letter, rate), exact, placesFor(exact, measure.places, measure.significant));
  }

  /** The fall in a column over the term, divided by D. */
  overTerm(prefix: string, column: string, letter: string, rate = this.request.rate) {
    const [now, later] = [false, true].map((atEnd) => this.column(`${prefix}-${column}`, letter, rate, atEnd));
    const d = this.column(`${prefix}-d`, letter, rate);
    return { d, text: `(${now!.text} − ${later!.text}) / ${d.text}`, value: (now!.value - later!.value) / d.value };
  }

  complement(label: string, { text, value: part }: Printed): Printed {
    return this.step(label, `1 − ${text}`, 1 - part, text.length - text.indexOf(".") - 1);
  }

  get usesColumns(): boolean {
    return this.isShorterOf && this.ages.length === 1;
  }
}

function inputsOf({ subject, request, ages, amount }: Working): WorksheetLine[] {
  const { table, rate, term, payout, frequency, timing } = request;
  const isAnnuity = subject.family === "irs-annuity";
  const lives = ["", "the life", "the longer life"][ages.length];
  const years = term !== undefined && counted(term, "year");
  const isUsefulLife = subject.family === "irs-depreciable-remainder";
  const manner = `${describeTerms({ frequency }).replace("payable ", "") || "yearly"}, at the ${timing === "advance" ? "beginning" : "end"} of each period`;
  const lines = {
    [isAnnuity ? "Payments in a year" : "Value of the property"]: amount.text,
    "Stated payout": payout !== undefined && perCent(payout),
    Paid: (isAnnuity || payout !== undefined) && (request.months === undefined ? manner : manner.split(",")[0]),
    [subject.rateName && payout === undefined ? "Adjusted payout rate" : "Section 7520 rate"]: perCent(rate),
    Mortality: ages.length > 0 && table?.title,
    [ages.length > 1 ? "Ages at the nearest birthday" : "Age at the nearest birthday"]: listed(ages),
    "Useful life": isUsefulLife && years,
    Period: lives && years && !isUsefulLife ? `the shorter of ${years} and ${lives}` : lives || years,
  };
  return Object.entries(lines).flatMap(([label, figure]) => (figure ? { label, figure } : []));
}

const PLAIN_TABLES = ["B", "S", "R(2)"];

function remainderFactor(sheet: Working): Printed {
  if (sheet.usesColumns) return sheet.complement("Remainder factor", incomeFactor(sheet));
  return sheet.factor("Remainder factor", "irs-remainder", PLAIN_TABLES);
}

function incomeFactor(sheet: Working): Printed {
  if (sheet.usesColumns) {
    const { text, value: ratio } = sheet.overTerm("irs-commutation", "n", "H");
    const interest = sheet.request.rate / 100;
    return sheet.step("Income factor", `${fractionText(interest)} × ${text}`, interest * ratio, 5);
  }
  // Table R(2) prints only remainders.
  if (sheet.ages.length === 2) return sheet.complement("Income factor", remainderFactor(sheet));
  return sheet.factor("Income factor", sheet.ages.length === 0 ? "irs-income" : "irs-life-estate", PLAIN_TABLES);
}

const fractionText = (fraction: number) => formatPlain(Number(fraction.toPrecision(12)));

function annuity(sheet: Working): Product {
  const { rate, frequency = 1, timing, term, table } = sheet.request;
  const isDue = timing === "advance";
  const usesTableJ = isDue && sheet.ages.length === 0;
  const columns = sheet.usesColumns ? sheet.overTerm("irs-commutation", "n", "H") : undefined;
  const factors = [
    sheet.amount,
    columns ? sheet.step("Annuity factor", columns.text, columns.value, 4) : yearly(sheet),
  ];
  if (frequency !== 1 || usesTableJ) {
    const adjustment = frequencyAdjustment({ rate, frequency, timing: usesTableJ ? timing : undefined });
    factors.push(sheet.step("Adjustment factor", sheet.inTable(usesTableJ ? "J" : "K", rate), adjustment, 4));
  }
  if (!isDue || usesTableJ) return product(...factors);

  const rest = sheet.money("Value if paid at the end of each period", ...product(...factors));
  const first = sheet.money(
    "First payment",
    `${sheet.amount.text} / ${frequency}`,
    sheet.amount.value / Number(frequency),
  );
  if (term === undefined) return [`${rest.text} + ${first.text}`, rest.value + first.value];
  sheet.notes.add(
    "The regulations work no example of payment in advance for the shorter of a term and a life. Here the payment at the end of the term is dropped as the first is added, so that their number stays the same.",
  );
  const label = "Value of 1 at the end of the term";
  const later = columns && sheet.column("irs-commutation-d", "H", rate, true);
  const survival = later
    ? sheet.step(label, `${later.text} / ${columns.d.text}`, later.value / columns.d.value, 6)
    : sheet.step(
        label,
        "By formula",
        value("endowment-last-survivor", { table: table!, ages: sheet.ages, rate, term }),
        6,
      );
  const last = sheet.money("Payment at the end of the term", ...product(first, survival));
  return [`${rest.text} + ${first.text} − ${last.text}`, rest.value + first.value - last.value];
}

function yearly(sheet: Working): Printed {
  if (sheet.ages.length < 2) return sheet.factor("Annuity factor", "irs-annuity", PLAIN_TABLES);
  const [income, interest] = [incomeFactor(sheet), sheet.request.rate / 100];
  return sheet.step("Annuity factor", `${income.text} / ${fractionText(interest)}`, income.value / interest, 4);
}

function depreciableFactor(sheet: Working): Printed {
  const label = "Depreciable remainder factor";
  sheet.notes.add(
    "The amount is the depreciable part alone. Land, and salvage value, take the ordinary remainder factor.",
  );
  if (!sheet.usesColumns) return sheet.factor(label, "irs-depreciable-remainder", []);
  const { rate, term, table } = sheet.request;
  const exact = value("irs-remainder-single", { table: table!, ages: sheet.ages, rate });
  const remainder = sheet.step("Remainder factor, M/D", sheet.inTable("C", rate), exact, 5);
  const { text, value: worn } = sheet.overTerm("irs-commutation", "r", "C");
  return sheet.step(label, `${remainder.text} − ${text} / ${term}`, Math.max(0, remainder.value - worn / term!), 5);
}

/** Table Z gives the payouts, and the other tables the remainder. Either is 1 less the other. */
function unitrustFactor(sheet: Working, wanted: "remainder" | "interest"): Printed {
  const labels = { remainder: "Remainder factor", interest: "Payout interest factor" };
  const tabulated = sheet.usesColumns ? "interest" : "remainder";
  const factorAt = (rate: number, label: string) => {
    if (!sheet.usesColumns) return sheet.factor(label, "irs-unitrust-remainder", ["D", "U(1)", "U(2)"], rate);
    const { text, value: ratio } = sheet.overTerm("irs-unitrust-commutation", "n", "Z", rate);
    const r = fractionText(rate / 100);
    const j = sheet.step("Equivalent interest rate, j", `${r} / (1 − ${r})`, equivalentRate(rate) / 100, 5);
    return sheet.step(label, `${j.text} × ${text}`, Math.min(1, j.value * ratio), 5);
  };
  const factor = interpolated(sheet, payoutRate(sheet), labels[tabulated], factorAt);
  return wanted === tabulated ? factor : sheet.complement(labels[wanted], factor);
}

function payoutRate(sheet: Working): number {
  const { payout, rate, frequency, timing, months } = sheet.request;
  if (payout === undefined) return rate;
  const basis = { rate, frequency, timing, months };
  const source = `${sheet.inTable("F", rate)}, ${counted(monthsToFirstPayout(basis), "month")} to the first payout`;
  const adjustment = sheet.step("Payout adjustment factor", source, payoutAdjustment(basis), 6);
  const arithmetic = `${formatPlain(payout)} × ${adjustment.text}`;
  return sheet.step("Adjusted payout rate, per cent", arithmetic, adjustedPayoutRate(payout, basis), 3).value;
}

function interpolated(
  sheet: Working,
  rate: number,
  label: string,
  factorAt: (rate: number, label: string) => Printed,
): Printed {
  const steps = Math.floor(rate / TABLE_STEP);
  const [below, above] = [steps / 5, (steps + 1) / 5];
  if (isTabulated(rate) || !isTabulated(below) || !isTabulated(above)) return factorAt(rate, label);
  const [low, high] = [below, above].map((end) => factorAt(end, `${label} at ${perCent(end)}`)) as [Printed, Printed];
  const [greater, less] = low.value > high.value ? [low, high] : [high, low];
  const places = low.text.length - low.text.indexOf(".") - 1;
  const adjustment = sheet.step(
    "Interpolation adjustment",
    `(${formatPlain(rate)} − ${formatPlain(below)}) / ${TABLE_STEP} × (${greater.text} − ${less.text})`,
    ((rate - below) / TABLE_STEP) * (greater.value - less.value),
    places,
  );
  const sign = low === greater ? -1 : 1;
  return sheet.step(
    label,
    `${low.text} ${sign < 0 ? "−" : "+"} ${adjustment.text}`,
    low.value + sign * adjustment.value,
    places,
  );
}
