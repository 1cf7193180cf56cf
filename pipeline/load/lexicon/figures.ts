import { POWERS_OF_TEN } from "../../compute/rounding.js";
import { type ColumnKind, isCountKind } from "./heads.js";
import { DECIMAL_MARKS, withPointLowered } from "./marks.js";

export interface Figures {
  /** Undefined for a blank cell, NaN for one that is not a number. */
  readonly values: readonly (number | undefined)[];
  /** One unit in the last place at which any figure has a digit other than 0. */
  readonly unit: number;
  /** The most significant digits that any figure has. A column may be held to so many, and not to a number of places. */
  readonly digits?: number;
}

/** One unit in the last place that a column holds of a figure of this size. */
export function unitAt({ unit, digits }: Figures, value: number): number {
  const span = POWERS_OF_TEN[digits ?? -1] ?? Infinity;
  let own = unit;
  while (own > 0 && own * span <= Math.abs(value) * (1 + 1e-12)) own *= 10;
  return own;
}

/** Whole numbers are often printed with empty decimals, which are no sign of precision. */
function placesUsed(decimals: string): number {
  let places = decimals.length;
  while (decimals[places - 1] === "0") places--;
  return places;
}

function significantDigits(text: string): number {
  const [first, point] = [text.search(/[1-9]/), text.indexOf(".")];
  return first < 0 ? 0 : text.length - first - Number(point > first);
}

const BLANK = /^([-–—.…/:]*|n\/?a|#n\/a|null|nan|none|not (applicable|available)|suppressed|unreliable)$/i;
// Nearly every column is of such figures, in which no point could separate thousands.
const PLAIN = /^(\d{0,15}|0\.\d{1,30}|\d{1,15}\.(\d{1,2}|\d{4,30}))$/;
const GROUPED = { ",": /^[1-9]\d{0,2}(,\d{2,3})*,\d{3}$/, ".": /^[1-9]\d{0,2}(\.\d{3})+$/ };

const FIGURE = new RegExp(String.raw`^[-+−]?[${DECIMAL_MARKS}]?\d[\d\s${DECIMAL_MARKS}'’eE+%‰-]*$`);
/** Accountants' negatives. A whole number in brackets is a column's number or a footnote's. */
const IN_BRACKETS = /^\((\d*[.,]\d+ ?%?)\)$/;
const DECIMAL = new RegExp(String.raw`^\d*[${DECIMAL_MARKS}]\d+$`);

/** True for a cell that looks like a number, in any notation. It may still fail to parse. */
export const isFigure = (cell: string | undefined) =>
  cell !== undefined && (FIGURE.test(cell) || IN_BRACKETS.test(cell));

/** True for digits with one decimal mark among them. */
export const hasDecimals = (cell: string) => DECIMAL.test(cell);

/** True for an empty cell, or one of dashes or dots. */
export const isDashOrEmpty = (cell: string) => /^[-–—.…]*$/.test(cell);

/** True for an empty cell, or any of the marks that publishers and programs put for a missing value. */
export const isMissingValue = (cell: string) => BLANK.test(cell);

/** True for "1.2%" or "12‰", which needs no `per` from its head. */
export const hasUnitSign = (cell: string) => /[%‰]\)?$/.test(cell);

/** Reads a whole column at once, because only its neighbours can tell whether "1,234" is a thousand or one. */
export function readFigures(cells: readonly string[], kind: ColumnKind | "ex" | undefined): Figures {
  if (cells.every((cell) => PLAIN.test(cell))) {
    const places = cells.reduce(
      (most, cell) => Math.max(most, placesUsed(cell.slice(cell.indexOf(".") + 1 || cell.length))),
      0,
    );
    const digits = cells.reduce((most, cell) => Math.max(most, significantDigits(cell)), 1);
    return { values: cells.map((cell) => (cell ? Number(cell) : undefined)), unit: Number(`1e-${places}`), digits };
  }
  const texts = cells.map((cell) =>
    withPointLowered(cell)
      .replace(/(?<=\d)[\s'’](?=\d{3}(?!\d))/g, "")
      .replace("−", "-")
      .replace(IN_BRACKETS, "-$1"),
  );
  const mark = decimalMark(texts, kind);
  let [unit, digits] = [1, 1];
  const values = texts.map((text) => {
    if (isMissingValue(text)) return undefined;
    const [, sign, whole = "", decimals = "", exponent = "0", suffix] = PATTERNS[mark].exec(text.slice(0, 400)) ?? [];
    if (whole + decimals === "") return Number.NaN;
    const power = Number(exponent) - (suffix ? (suffix === "%" ? 2 : 3) : 0);
    unit = Math.min(unit, Number(`1e${power - placesUsed(decimals)}`));
    const plain = `${whole.replace(/\D/g, "")}.${decimals}`;
    digits = Math.max(digits, significantDigits(plain));
    const value = Number(`${sign}0${plain}e${power}`);
    return Number.isFinite(value) ? value : Number.NaN;
  });
  return { values, unit, digits };
}

const figurePattern = (point: string, separator: string) =>
  new RegExp(
    `^([-+]?)([1-9]\\d{0,2}(?:${separator}\\d{2,3})*${separator}\\d{3}|\\d*)(?:${point}(\\d*))?(?:e([-+]?\\d{1,3}))? ?([%‰])?$`,
    "i",
  );
const PATTERNS = { ".": figurePattern("\\.", ","), ",": figurePattern(",", "\\.") };

function decimalMark(texts: readonly string[], kind: ColumnKind | "ex" | undefined): "." | "," {
  const votesFor = (mark: "." | ",") =>
    texts.filter((text) => text.match(/[.,](?=[^.,]*\d[^.,]*$)/)?.[0] === mark && !GROUPED[mark].test(text)).length;
  const [points, commas] = [votesFor("."), votesFor(",")];
  if (points + commas > 0) return commas > points ? "," : ".";
  // Every mark could separate thousands. Only counts of people run to thousands.
  const hasComma = texts.some((text) => text.includes(","));
  if (kind !== undefined && !isCountKind(kind)) return hasComma ? "," : ".";
  if (hasComma) return ".";
  const hasSmallCounts =
    texts.slice(1).some((text) => /^[1-9]\d{0,2}$/.test(text)) && GROUPED["."].test(texts[0] ?? "");
  return hasSmallCounts || (kind === "dx" && texts.some((text) => /^\d+$/.test(text))) ? "," : ".";
}
