import { groupBy } from "../collections.js";
import { POWERS_OF_TEN } from "../compute/rounding.js";
import { MISREAD_POINTS, POINTS } from "../load/lexicon/marks.js";
import type { PrintedFigure, Series } from "../original.js";
import { isMoney, readPence } from "../printed-forms.js";
import { findTabulated } from "../tabulated.js";
import { withPlainDigits } from "../words.js";
import { unitOfPlace } from "./collation.js";
import { countOf, quantile, shareOf } from "./statistics.js";

export interface PrintedNumber {
  /** NaN when the text is not a number, or has lost its point or its last digits. */
  readonly value: number;
  readonly places: number;
  readonly isCutShort?: boolean;
}

const FEWEST_TO_SHOW_A_FORMAT = 5;
const FEWEST_ODD_POINTS = 3;
/** This many figures running with fewer digits are the book's choice, and not damage. */
const SHORTEST_DELIBERATE_RUN = 3;
/** Digits beyond these are below what a recomputation can vouch for. */
const MOST_DIGITS = 12;
const MOST_PLACES_READ = 21;

const ODD_POINT = new RegExp(String.raw`^(\d{1,3}(?:,\d{3}){1,9}|\d{0,30}) ??([ ${MISREAD_POINTS}]) ?(\d{1,30})$`);
const SPACED_POINT = new RegExp(String.raw`\s*[${POINTS}]\s*`);
const UNREADABLE = { value: Number.NaN, places: Number.NaN };

/** As `readPrintedNumbers`, in the series' own printed form. */
export function readSeriesNumbers(
  series: Series,
  figures: readonly PrintedFigure[],
  computed: readonly number[],
): PrintedNumber[] {
  const texts = figures.map(({ printed }) => printed);
  if (isMoney(series)) return texts.map((text) => ({ value: readPence(text), places: 0 }));
  const { places, unit } = findTabulated(series.measure);
  const mayHaveCommas = (unit === "annuity" || unit === "years") && series.per === 1;
  return readPrintedNumbers(mayHaveCommas ? withCommasRestored(texts, computed) : texts, computed, places);
}

/** A spreadsheet takes the comma of 16,922 for thousands, and saves 16922. */
function withCommasRestored(texts: readonly string[], computed: readonly number[]): readonly string[] {
  const lostComma = (text: string, index: number) =>
    text.length > 3 && Number.isInteger(Number(text)) && Math.abs(Number(text) / 1000 / computed[index]! - 1) < 0.01;
  if (texts.some((text) => text.includes(".")) || texts.filter(lostComma).length * 2 <= texts.length) return texts;
  return texts.map((text) => text.replace(/^(\d+)(\d{3})$/, "$1.$2"));
}

/**
 * Reads the figures of one series. They are read together because the series' format tells an odd point from a smudge,
 * a lost point from a whole number, and a lost digit from a coarser figure.
 */
export function readPrintedNumbers(
  texts: readonly string[],
  computed: readonly number[],
  fallbackPlaces: number,
): PrintedNumber[] {
  const plain = texts.map(plainDecimal);
  const points = recurringOddPoints(
    texts.filter((_, index) => !plain[index]),
    texts.length,
  );
  const asPrinted = plain.map((number, index) => number ?? readNumber(texts[index]!, computed[index]!, points));
  const numbers = withWholeParts(asPrinted, computed);
  const isUniform = numbers.every(({ places }) => places > 0 && places === numbers[0]!.places);
  return withoutPadding(
    isUniform ? numbers : inFormatOfSeries(numbers, texts, computed, points, fallbackPlaces),
    computed,
  );
}

/** Some books print the whole number only where it changes. The decimals are then all that can be judged. */
function withWholeParts(numbers: PrintedNumber[], computed: readonly number[]): PrintedNumber[] {
  const isBare = ({ value, places }: PrintedNumber, index: number) => value < 1 && places > 1 && computed[index]! >= 1;
  const bare = numbers.filter(isBare).length;
  if (bare < Math.max(FEWEST_TO_SHOW_A_FORMAT, numbers.length / 4)) return numbers;
  const restored = numbers.map((number, index) =>
    isBare(number, index) ? { ...number, value: number.value + Math.round(computed[index]! - number.value) } : number,
  );
  const right = restored.filter(
    ({ value, places }, index) =>
      isBare(numbers[index]!, index) && Math.abs(value - computed[index]!) < 3 * unitOfPlace(places),
  );
  return right.length * 2 > bare ? restored : numbers;
}

/** The odd marks that the series has for its point. One that turns up once or twice is damage, and not its format. */
function recurringOddPoints(oddTexts: readonly string[], figures: number): string {
  const marks = oddTexts.flatMap((text) => ODD_POINT.exec(withPlainDigits(text))?.[2] ?? []);
  return [...groupBy(marks, (mark) => mark)]
    .filter(([, { length }]) => length >= FEWEST_ODD_POINTS || length * 2 >= figures)
    .map(([mark]) => mark)
    .join("");
}

/** The digits before the point, or less the zeros after it. */
const magnitudeOf = (value: number) => (value === 0 ? 0 : Math.floor(Math.log10(Math.abs(value)) + 1e-13) + 1);
const digitsOf = ({ value, places }: PrintedNumber) => magnitudeOf(value) + places;

/** A column keeps to a number of places, or of significant figures, or to whichever gives fewer. */
function formatOfSeries(numbers: readonly PrintedNumber[], fallbackPlaces: number) {
  const read = numbers.filter((number) => number !== UNREADABLE);
  const byPlaces = [...groupBy(read, ({ places }) => places)].sort((a, b) => b[1].length - a[1].length || b[0] - a[0]);
  const [usual = fallbackPlaces, commonest = []] = byPlaces[0] ?? [];
  const mostPlaces = commonest.length >= 0.6 * read.length ? usual : Math.max(...byPlaces.map(([places]) => places));
  // A whole number may be padded with zeros, and so shows nothing.
  const mostDigits = quantile(read.filter(({ places }) => places > 0).map(digitsOf), 1);
  const placesFor = (value: number) => Math.max(0, Math.min(mostPlaces, mostDigits - magnitudeOf(value)));
  return { usual, placesFor, conforming: countOf(read, ({ value, places }) => places === placesFor(value)) };
}

function inFormatOfSeries(
  numbers: readonly PrintedNumber[],
  texts: readonly string[],
  computed: readonly number[],
  points: string,
  fallbackPlaces: number,
): PrintedNumber[] {
  const { usual, placesFor, conforming } = formatOfSeries(numbers, fallbackPlaces);
  const followsFormat = (share: number) => conforming >= FEWEST_TO_SHOW_A_FORMAT && conforming >= share * texts.length;
  // A spreadsheet drops every last zero, so none survives among figures that mostly have one length.
  const zerosWereDropped = followsFormat(0.6) && !texts.some((text) => /\D\d*0$/.test(text));
  const isShort = numbers.map(({ value, places }) => places < placesFor(value));
  const isWhole = numbers.map(({ value, places }) => places === 0 && placesFor(value) === 0);
  return numbers.map((number, index) => {
    const { value, places } = number;
    const exact = computed[index]!;
    const unreadable = { value: Number.NaN, places: followsFormat(0.8) && exact > 0 ? placesFor(exact) : usual };
    if (number === UNREADABLE) return unreadable;
    // Trimming a cell removes a leading space or apostrophe, which may be the point of a figure below 1.
    if (places === 0 && texts[index]!.length === usual && exact < 1 && /['’ ]/.test(points))
      return plainNumber(`.${value.toFixed(0).padStart(usual, "0")}`);
    const lostItsPoint = places === 0 && usual > 0 && value > 5 * (Math.abs(exact) + 1);
    if (lostItsPoint && !(followsFormat(0.8) && isInRun(isWhole, index))) return unreadable;
    if (!isShort[index]) return number;
    const padded = { value, places: placesFor(value) };
    if (zerosWereDropped) return padded;
    const isAnomaly = followsFormat(0.8) || (places === 0 && conforming >= 2 && conforming >= 0.6 * texts.length);
    if (!isAnomaly || isInRun(isShort, index)) return number;
    const gap = Math.abs(value - exact);
    if (gap < 1.5 * unitOfPlace(padded.places)) return padded;
    // A figure that lost digits would agree at its own places, so it is marked as cut short.
    return gap < 1.5 * unitOfPlace(places) ? { ...padded, value: Number.NaN, isCutShort: true } : number;
  });
}

function isInRun(flags: readonly boolean[], index: number): boolean {
  const reach = SHORTEST_DELIBERATE_RUN - 1;
  const around = flags.slice(Math.max(0, index - reach), index + reach + 1);
  return around.map(Number).join("").includes("1".repeat(SHORTEST_DELIBERATE_RUN));
}

/** Zeros that only fill a column, as in 7243200 to five figures or 13.3900 to three places, claim no precision. */
function withoutPadding(numbers: PrintedNumber[], computed: readonly number[]): PrintedNumber[] {
  const misses = (number: PrintedNumber, index: number) =>
    Math.abs(number.value - computed[index]!) > unitOfPlace(number.places) / 2;
  const zerosOf = ({ value, places }: PrintedNumber) => /0*$/.exec((value / unitOfPlace(places)).toFixed(0))![0].length;
  if (countOf(numbers.filter(misses), zerosOf) < FEWEST_TO_SHOW_A_FORMAT) return numbers;
  const read = numbers.filter(({ value }) => value > 0);
  for (const lengthOf of [({ places }: PrintedNumber) => places, digitsOf]) {
    const meant = quantile(
      read.map((number) => lengthOf(number) - zerosOf(number)),
      0.9,
    );
    const isLonger = (number: PrintedNumber) => number.value > 0 && lengthOf(number) > meant;
    const isPadded = (number: PrintedNumber) => isLonger(number) && lengthOf(number) - zerosOf(number) <= meant;
    const missing = numbers.filter((number, index) => isPadded(number) && misses(number, index));
    const longer = numbers.filter(isLonger);
    if (missing.length >= Math.max(FEWEST_TO_SHOW_A_FORMAT, longer.length / 2) && shareOf(longer, isPadded) >= 0.9) {
      return numbers.map((number) =>
        isPadded(number)
          ? { ...number, places: Math.max(-MOST_PLACES_READ, number.places - lengthOf(number) + meant) }
          : number,
      );
    }
  }
  return numbers;
}

/** The fast path for nearly every figure: a few digits, with one point among them. */
function plainDecimal(text: string): PrintedNumber | undefined {
  const point = text.indexOf(".");
  if (point < 0 || text.length < 2 || text.length > MOST_DIGITS) return undefined;
  let units = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) units = 10 * units + digit;
    else if (at !== point) return undefined;
  }
  const places = text.length - point - 1;
  return new PlainDecimal(units / POWERS_OF_TEN[places]!, places);
}

/** A class, since V8 may allocate an object literal in old space, where it is collected late. */
class PlainDecimal implements PrintedNumber {
  constructor(
    readonly value: number,
    readonly places: number,
  ) {}
}

function readNumber(text: string, computed: number, points: string): PrintedNumber {
  if (text.length > 60) return UNREADABLE;
  const signed = withPlainDigits(text)
    .replace(/^[£$]\s*/, "")
    .replace(/^[−–]/, "-")
    .replace(/^\+/, "")
    .replace(SPACED_POINT, ".");
  const [, whole = "", mark, decimals] = ODD_POINT.exec(signed) ?? [];
  // "1,234" and "44 33" may each hold a point or a thousands mark. The size of the true value tells which.
  const readings = [
    /^-?\d{1,3}([,' \u00a0\u202f]\d{3})+(\.\d*)?$/.test(signed) ? signed.replace(/[^-\d.]/g, "") : signed,
    signed.replace(/[.' \u00a0\u202f](?=\d{3}(?:[.' \u00a0\u202f]\d{3})*,)/g, "").replace(/[, ]/, "."),
    mark && points.includes(mark) ? `${whole.replace(/\D/g, "")}.${decimals}` : "",
  ]
    .map(plainNumber)
    .filter((reading) => reading !== UNREADABLE);
  return readings.sort((a, b) => Math.abs(a.value - computed) - Math.abs(b.value - computed))[0] ?? UNREADABLE;
}

function plainNumber(text: string): PrintedNumber {
  const parts = /^-?(?=\.?\d)\d*(?:\.(\d*))?(?:e([-+]\d\d?))?$/i.exec(text);
  return parts ? withPlaces(Number(text), (parts[1]?.length ?? 0) - Number(parts[2] ?? 0)) : UNREADABLE;
}

function withPlaces(value: number, places: number): PrintedNumber {
  const most =
    places > MOST_DIGITS ? Math.min(MOST_PLACES_READ, MOST_DIGITS - Math.min(0, magnitudeOf(value))) : places;
  return { value, places: Math.max(-MOST_PLACES_READ, Math.min(most, places)) };
}
