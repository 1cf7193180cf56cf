import { cached, distinct, range } from "../collections.js";
import type { ImprovementScale } from "../compute/projection.js";
import { formatPlain } from "../compute/rounding.js";
import { InputError, quote } from "../errors.js";
import { hasUnitSign, readFigures } from "../load/lexicon/figures.js";
import { mentionsTrend } from "../load/lexicon/heads.js";
import type { Sex } from "../load/lexicon/sexes.js";
import { blankEnds, inAgeOrder, spareRowsNotices } from "../load/life-table/age-order.js";
import { firstFew } from "../load/life-table/first-few.js";
import type { RawTable } from "../load/life-table/raw-table.js";
import { columnsLeftOut } from "../load/life-table/tables/left-out.js";
import { pathFrom } from "../load/text/files.js";
import { bundledTables } from "./bundled.js";
import { LAWS } from "./laws.js";
import { remedy } from "./questions.js";
import { OPTION_NAMES, type Selectors } from "./selectors.js";
import { type Loader, loadNested } from "./sources.js";

export interface LoadedScale {
  readonly rateAt: ImprovementScale;
  /** As it follows "improved by". */
  readonly name: string;
  /** What a death rate is multiplied by each year, in words. */
  readonly formula: string;
  readonly source?: string;
  /** What is done beyond its ages and years, as a sentence. */
  readonly edges?: string;
  readonly warnings: readonly string[];
}

/** No death rate has changed by so much a year, over many years. */
const GREATEST_RATE = 0.25;
/** Of those on the cells of a scale, which may have a hundred columns. */
const MOST_NOTICES = 3;
const DASH = /^[-–—]+$/;

/** The tables of a basis often share one scale. Its file is opened anew for another `per`. */
const ratesRead = new WeakMap<RawTable, ReturnType<typeof readRates>>();

/** `improve` gives the share by which a death rate falls each year, and `trend` the force at which it falls. */
const FORMULAS = {
  improve: { formula: "1 − s, where s is the improvement", toShare: (rate: number) => rate },
  trend: { formula: "exp(−F), where F is the trend", toShare: (force: number) => -Math.expm1(-force) },
};

export interface Improvement {
  readonly key: keyof typeof FORMULAS;
  /** A scale's file, or a rate in per cent. */
  readonly scale: Selectors | number;
}

export function improvementIn(selectors: Selectors, folder: string): Improvement | undefined {
  const [key, second] = (["improve", "trend"] as const).filter((name) => selectors.has(name));
  if (second) throw new InputError("improve and trend each say how the death rates fall. Give only one.");
  if (!key) return undefined;
  const isRate = /^[-+]?(\d+\.?\d*|\.\d+) ?%?$/.test(selectors.get(key)!);
  return { key, scale: isRate ? selectors.perCent(key)! : selectors.table(key, folder)! };
}

export async function loadImprovement(
  { key, scale }: Improvement,
  sex: Sex | undefined,
  loader: Loader,
): Promise<LoadedScale> {
  const loaded =
    typeof scale === "number"
      ? constantScale(scale, key)
      : await loadNested(scale, loader, (own) => loadScale(scale, key, sex, own));
  const { formula, toShare } = FORMULAS[key];
  return { ...loaded, formula, rateAt: (age, year) => toShare(loaded.rateAt(age, year)) };
}

function constantScale(perCent: number, key: Improvement["key"]): Omit<LoadedScale, "formula"> {
  if (Math.abs(perCent) > 100 * GREATEST_RATE)
    throw new InputError(`${key} is a yearly rate in per cent, from -25 to 25, not ${perCent}.`);
  const name = `${formatPlain(perCent)} per cent a year`;
  const isFraction = perCent !== 0 && Math.abs(perCent) < 0.05;
  const meant = formatPlain(Number((100 * perCent).toPrecision(12)));
  return {
    rateAt: () => perCent / 100,
    name,
    warnings: isFraction ? [`Improvement is ${name}. For ${meant} per cent, give ${meant}.`] : [],
  };
}

/** A file of yearly rates of improvement. If it has both sexes and `typed` names neither, that of the table is taken. */
async function loadScale(
  typed: Selectors,
  key: Improvement["key"],
  sex: Sex | undefined,
  loader: Loader,
): Promise<Omit<LoadedScale, "formula">> {
  const base = typed.base.toLowerCase();
  if (bundledTables().has(base) || LAWS.has(base))
    throw new InputError("this is a table of mortality, not a scale of improvement.");
  const stray = OPTION_NAMES.find((name) => typed.has(name) && !["column", "per", "first-age"].includes(name));
  if (stray)
    throw new InputError(`the selector ${stray} does not apply to a scale. Give it to the table that is improved.`);
  const { lastYearOf, openFile, pickTable } = await import("./open-file.js");
  const file = await openFile(pathFrom(loader.folder, typed.base), "improvement", typed, loader);
  const sexes = file.chooser.narrow(typed).map((table) => table.sex);
  const follows = sex !== undefined && sexes.includes(sex) && sexes.some((other) => other !== sex);
  const selectors = follows ? typed.with({ sex }) : typed;
  const {
    table,
    byYear = new Map([[0, table]]),
    title,
    source,
    warnings,
  } = pickTable(file, selectors, true, loader.explain);
  const years = [...byYear.keys()];
  const gap = years.findIndex((year, index) => index > 0 && year > lastYearOf(byYear.get(years[index - 1]!)!) + 1);
  if (gap > 0)
    throw new InputError(`the scale has no rates for the years between ${years[gap - 1]} and ${years[gap]}.`);
  const columns = new Map(
    [...byYear].map(([year, own]) => [year, cached(ratesRead, own, () => readRates(own, selectors))]),
  );
  checkSameAges(columns, byYear);
  const [firstYear, lastYear] = [years[0]!, years.at(-1)!];
  const ofYears = range(firstYear, lastYear).map((year) => columns.get(years.findLast((given) => given <= year)!)!);
  const { firstAge, rates } = ofYears.at(-1)!;
  const span = `ages ${firstAge} to ${firstAge + rates.length - 1}${years.length > 1 ? ` and the years ${firstYear} to ${lastYear}` : ""}`;
  const isOtherSex = sex && table.sex && sex !== table.sex && sex !== "both" && table.sex !== "both";
  return {
    rateAt(age, year) {
      const column = ofYears[clamp(year - firstYear, ofYears.length)]!;
      return column.rates[clamp(age - column.firstAge, column.rates.length)]!;
    },
    name: table.name && table.name.length <= 80 ? `“${table.name}”` : title.replace("the table", "the rates in"),
    source,
    edges: `The scale has ${span}, and its edge rates repeat beyond them.`,
    warnings: [
      ...warnings,
      ...columnsLeftOut(table.beside?.() ?? [], "a scale"),
      ...distinct([...columns.values()].flatMap((column) => column.warnings)).slice(0, MOST_NOTICES),
      ...formulaNotice(key, [file.fileName, table.title ?? "", ...table.heads]),
      ...(isOtherSex ? [`The table is ${sex}, but its scale of improvement is ${table.sex}.`] : []),
    ],
  };
}

const clamp = (index: number, length: number) => Math.max(0, Math.min(length - 1, index));

function formulaNotice(key: Improvement["key"], words: readonly string[]): string[] {
  const [isTrend, isShare] = [words.some(mentionsTrend), words.some((text) => /improv|scale/i.test(text))];
  if (key === "improve" && isTrend)
    return [
      "The scale is headed as a trend. improve multiplies a death rate by 1 − s each year; if the figures are forces, as the DAV’s and AVÖ’s are, use trend= instead.",
    ];
  return key === "trend" && isShare && !isTrend
    ? [
        "The scale is headed as improvement. trend multiplies a death rate by exp(−F) each year; for 1 − s, use improve= instead.",
      ]
    : [];
}

/** A year that stops early would have its last rate repeated over ages for which the other years have their own. */
function checkSameAges(
  columns: ReadonlyMap<number, ReturnType<typeof readRates>>,
  tables: ReadonlyMap<number, RawTable>,
) {
  const all = [...columns.values()];
  const first = Math.min(...all.map(({ firstAge }) => firstAge));
  const last = Math.max(...all.map(({ firstAge, rates }) => firstAge + rates.length - 1));
  for (const [year, { firstAge, rates }] of columns) {
    const age = firstAge > first ? firstAge - 1 : firstAge + rates.length;
    if (age > last) continue;
    const place = tables
      .get(year)!
      .rows()
      .find((row) => row.age === age)?.place;
    throw new InputError(
      `${place ? `${place}: ` : ""}the rate of improvement at age ${age} is missing for ${year}. Fill it in, with 0 if there is none.`,
    );
  }
}

/** The rate at every age from the first. A band of ages, such as 20-24, shares one. */
function readRates(table: RawTable, selectors: Selectors): { firstAge: number; rates: number[]; warnings: string[] } {
  const printed = table.rows();
  // Spreadsheets' accounting format shows 0 as a dash.
  const dashes = printed.filter(({ cells }) => DASH.test(cells[0]!));
  const rows = inAgeOrder(printed.map((row) => (dashes.includes(row) ? { ...row, cells: ["0"] } : row)));
  const cells = rows.map((row) => row.cells[0]!);
  const { values } = readFigures(cells, "qx");
  const per = cells.some(hasUnitSign) ? 1 : (selectors.number("per") ?? table.columns[0]!.per ?? 1);
  if (rows.length === 0) throw new InputError("the scale has no figures.");
  const rates: number[] = [];
  for (const [index, { age, until = age, place }] of rows.entries()) {
    const rate = values[index]! / per;
    if (!Number.isFinite(rate))
      throw new InputError(
        `${place}: the rate of improvement at age ${age} is ${cells[index] ? `${quote(cells[index])}, which is not a number` : "missing"}.`,
      );
    if (Math.abs(rate) > GREATEST_RATE) {
      const fault = `${place}: ${cells[index]} at age ${age} is too large for a yearly rate of improvement.`;
      throw remedy(fault, "If the rates are in per cent", selectors.with({ per: "100" }));
    }
    const next = rows[index + 1];
    if (next && next.age > until + 1)
      throw new InputError(`${next.place}: age ${until + 1} is missing from the scale, after ${place}.`);
    for (let own = age; own < (next?.age ?? age + 1); own++) rates.push(rate);
  }
  const ofDashes = `In the scale, a dash is read as 0 at ${firstFew(dashes.map(({ age, place }) => `age ${age} (${place})`))}.`;
  return {
    firstAge: rows[0]!.age,
    rates,
    warnings: [...(dashes.length > 0 ? [ofDashes] : []), ...blankEnds(printed, rows), ...spareRowsNotices(printed)],
  };
}
