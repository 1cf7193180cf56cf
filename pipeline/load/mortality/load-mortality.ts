import { sha256 } from "../../checksum.js";
import { cached } from "../../collections.js";
import { rateAges, scaleMortality, withExtraRisk, withSecondDecrement } from "../../compute/adjustments.js";
import { checkWholeNumber } from "../../compute/checks.js";
import { agesOf, type LifeTable, lastAge, livingAt } from "../../compute/life-table.js";
import { formatPlain } from "../../compute/rounding.js";
import { InputError, printable, withPlace } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import type { Mortality } from "../../volume.js";
import { capitalised, counted } from "../../words.js";
import { bundledTables } from "./bundled.js";
import { closeTable } from "./closing.js";
import type { Selectors } from "./selectors.js";
import { openSource, splitTableName } from "./sources.js";

export interface LoadOptions {
  /** Where a relative path starts from; the working folder by default. */
  readonly folder?: string;
  /** Turns the refusal of a table that stops short of old age into a warning. */
  readonly allowShort?: boolean;
}

/** Loads a bundled table, a law or a file, named as on the command line: `ons.xlsx#sheet=2017-2019,sex=male`. */
export async function loadMortality(
  name: string,
  { folder = ".", allowShort = false }: LoadOptions = {},
): Promise<Mortality> {
  try {
    const typed = splitTableName(name, folder);
    const bundled = bundledTables().get(typed.base.toLowerCase());
    const selectors = typed.withDefaults(bundled?.selectors);
    const { title, source, open, known } = await openSource(selectors, folder);
    const closed = closeTable(open, selectors);
    if (closed.refusal && !allowShort) throw new InputError(closed.refusal);
    checkWholeNumber("the last age", lastAge(closed.table), 0, LIMITS.oldestAge);
    const { table, notes } = await adjust(closed.table, selectors, folder);
    const closing = closed.refusal
      ? [capitalised(closed.refusal)]
      : closed.needsNotice && !known
        ? [closed.closing]
        : [];
    return {
      ...table,
      title: notes.length > 0 ? `${title}, adjusted` : title,
      source,
      ...(bundled?.estateTax && notes.length === 0 && { estateTax: true }),
      column: open.column,
      closing: closed.closing,
      adjustments: [...open.adjustments, ...notes],
      warnings: [...open.warnings, ...open.adjustments, ...closing],
      checksum: sha256(
        `age,lx\n${agesOf(table)
          .map((age) => `${age},${livingAt(table, age)}\n`)
          .join("")}`,
      ),
    };
  } catch (error) {
    throw withPlace(printable(name.split("#")[0]!.slice(0, 300)), error);
  }
}

const loadedBundled = new Map<string, Promise<Mortality>>();

/** The same, but a bundled table is read once however many volumes and originals name it. Its users must not alter it. */
export function loadSharedMortality(name: string, folder?: string): Promise<Mortality> {
  const load = () => loadMortality(name, { folder });
  return bundledTables().has(name) ? cached(loadedBundled, name, load) : load();
}

/** Always in this order, however the selectors are typed. */
async function adjust(original: LifeTable, selectors: Selectors, folder: string) {
  let table = original;
  const notes: string[] = [];
  const apply = (adjusted: LifeTable, note: string) => {
    table = adjusted;
    notes.push(note);
  };
  const scale = selectors.number("scale");
  if (scale !== undefined)
    apply(scaleMortality(table, scale), `Every death rate is multiplied by ${formatPlain(scale)}.`);
  const years = selectors.number("age-rating");
  if (years !== undefined) {
    apply(
      rateAges(table, years),
      `Every life is treated as ${counted(Math.abs(years), "year")} ${years < 0 ? "younger" : "older"}.`,
    );
  }
  const risk = selectors.number("extra-risk");
  if (risk !== undefined)
    apply(withExtraRisk(table, risk), `An independent extra risk of ${formatPlain(risk)} a year is added.`);
  const decrement = selectors.get("decrement");
  if (decrement !== undefined) {
    const second = await openSource(splitTableName(decrement, folder), folder).catch((error) => {
      throw withPlace(printable(decrement), error);
    });
    const { firstAge, living } = second.open;
    const chanceAt = (age: number) => {
      const [now, next] = [living[age - firstAge], living[age - firstAge + 1]];
      return now && next !== undefined ? 1 - next / now : 0;
    };
    apply(withSecondDecrement(table, chanceAt), `A second, independent decrement is added, from ${second.title}.`);
  }
  return { table, notes };
}
