import { groupBy } from "../collections.js";
import { LIMITS } from "../limits.js";
import { withPlainDigits } from "../words.js";

export interface PrintedNumber {
  /** NaN when the text is not a number. */
  readonly value: number;
  readonly places: number;
}

const FEWEST_TO_SHOW_A_HABIT = 5;
const FEWEST_ODD_POINTS = 3;
const PLAIN = /^\d+\.\d+$/;
const ODD_POINT = /^(\d{1,3}(?:,\d{3}){1,9}|\d{0,30}) ??([-–*'’ ]) ?(\d{1,30})$/;
const UNREADABLE = { value: Number.NaN, places: -1 };

/**
 * Reads the figures of one series. They are read together because the series' usual places tell a lost point from
 * a whole number, and a lost last zero from a coarser figure.
 */
export function readPrintedNumbers(
  texts: readonly string[],
  computed: readonly number[],
  fallbackPlaces: number,
): PrintedNumber[] {
  const points = habitualPoints(texts);
  const numbers = texts.map((text, index) => readNumber(text, computed[index]!, points));
  const byPlaces = groupBy(
    numbers.filter(({ places }) => places >= 0),
    ({ places }) => places,
  );
  const [usual = fallbackPlaces, commonest = []] =
    [...byPlaces].sort((a, b) => b[1].length - a[1].length || b[0] - a[0])[0] ?? [];
  // A spreadsheet drops every last zero, so none survives among figures that mostly have one length.
  const zerosWereDropped =
    commonest.length >= FEWEST_TO_SHOW_A_HABIT &&
    commonest.length >= 0.6 * texts.length &&
    !texts.some((text) => /\D\d*0$/.test(text));
  return numbers.map((number, index) => {
    // A cell loses a leading space or apostrophe as it is read, and with it the point of a figure below 1.
    if (number.places === 0 && texts[index]!.length === usual && computed[index]! < 1 && /['’ ]/.test(points))
      return plainNumber(`.${number.value.toFixed(0).padStart(usual, "0")}`);
    const lostItsPoint = number.places === 0 && usual > 0 && number.value > 5 * (Math.abs(computed[index]!) + 1);
    if (number === UNREADABLE || lostItsPoint) return { value: Number.NaN, places: usual };
    return zerosWereDropped && number.places < usual ? { value: number.value, places: usual } : number;
  });
}

/** The odd marks that the series has for its point. One that turns up once or twice is damage, and not a habit. */
function habitualPoints(texts: readonly string[]): string {
  const marks = texts.flatMap((text) => (PLAIN.test(text) ? [] : (ODD_POINT.exec(withPlainDigits(text))?.[2] ?? [])));
  return [...groupBy(marks, (mark) => mark)]
    .filter(([, { length }]) => length >= FEWEST_ODD_POINTS || length * 2 >= texts.length)
    .map(([mark]) => mark)
    .join("");
}

function readNumber(text: string, computed: number, points: string): PrintedNumber {
  if (text.length > 60) return UNREADABLE;
  if (PLAIN.test(text)) return plainNumber(text);
  const signed = withPlainDigits(text)
    .replace(/^[£$]\s*/, "")
    .replace(/^[−–]/, "-")
    .replace(/^\+/, "")
    .replace(/\s*[·∙•⋅˙]\s*/, ".");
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
  const [, decimals = "", exponent = "0"] = /^-?(?=\.?\d)\d*(?:\.(\d*))?(?:e([-+]\d\d?))?$/i.exec(text) ?? [
    undefined,
    undefined,
    "none",
  ];
  return exponent === "none"
    ? UNREADABLE
    : { value: Number(text), places: Math.max(0, Math.min(LIMITS.places, decimals.length - Number(exponent))) };
}
