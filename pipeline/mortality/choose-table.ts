import { cached, distinct } from "../collections.js";
import { InputError, printable, quote } from "../errors.js";
import { sexNamed, withoutSex } from "../load/lexicon/sexes.js";
import { firstFew } from "../load/life-table/first-few.js";
import { type FoundTables, type RawTable, RESERVED_NAMES } from "../load/life-table/raw-table.js";
import { releasedChoice, withPartNumbers } from "../load/life-table/tables/released-names.js";
import { slug } from "../load/text/slug.js";
import { counted, joined, listed } from "../words.js";
import { type SelectorAnswer, SelectorQuestion } from "./questions.js";
import { type Selectors, unknownSelector } from "./selectors.js";

/** A selector is offered only where those before it here do not tell the tables apart. */
const KEY_ORDER = ["sheet", "year", "sex", "#name", "#number", "group", "heads", "line", "part"];
const MOST_IN_A_MENU = 300;

/** The tables of one file, and the selectors that tell them apart. */
export class TableChooser {
  private readonly all: readonly RawTable[];
  private readonly offered: readonly RawTable[];
  /** Scraps of figures beside better tables, which are not offered. */
  private readonly scraps: readonly RawTable[];
  private readonly keys: readonly string[];
  private readonly matches = new WeakMap<readonly RawTable[], Map<string, readonly RawTable[]>>();
  private readonly slugs = new Map<string, string>();

  constructor(
    private readonly found: FoundTables,
    private readonly isKindGiven: boolean,
  ) {
    this.all = withTitleYears(withPartNumbers(found.tables));
    const shown = this.all.filter(({ hidden }) => !hidden);
    const hasHuman = shown.some(({ standing }) => standing === "human");
    const isScrap = ({ standing }: RawTable) => hasHuman && standing === "scrap";
    this.scraps = shown.filter(isScrap);
    this.offered = shown.length === 0 && isKindGiven ? this.all : shown.filter((table) => !isScrap(table));
    this.keys = distinct(this.all.flatMap(({ labels, aliases }) => Object.keys({ ...labels, ...aliases })));
  }

  /** True when an option's name and value are also a label here, as in a file with a column "born". */
  isLabel(key: string, value: string): boolean {
    return !RESERVED_NAMES.includes(key) && this.keys.includes(key) && this.matching(this.all, key, value).length > 0;
  }

  /** The tables that the selectors leave. If none, they are refused with selectors that would work. */
  narrow(selectors: Selectors): readonly RawTable[] {
    const choices = selectors.choices();
    this.checkNamedSheet(choices);
    if (this.offered.length === 0) {
      const nothing = "no life table was found. It needs a column of ages, and one of l(x), q(x), p(x), d(x) or m(x).";
      const { refusal, shortfall, mayLackAges } = this.found;
      if (refusal && !mayLackAges) throw refusal;
      const advice = !selectors.has("first-age") && "If the rows are for one age after another, add first-age=N.";
      const fault = refusal?.message ?? joined([nothing, shortfall, advice], " ");
      const note = "To count the rows from age 0";
      const answers = selectors.has("first-age") ? [] : [{ note, selectors: selectors.with({ "first-age": "0" }) }];
      throw new SelectorQuestion(fault, "remedy", answers, undefined, "no-table-found");
    }
    let tables = this.offered;
    for (const [index, [key, wanted]] of choices.entries()) {
      const matching = this.matching(tables, key, wanted);
      if (matching.length > 0) {
        tables = matching;
        continue;
      }
      const hidden = this.matchingAll(this.all, choices);
      if (hidden.length > 0) return hidden;
      if (!this.keys.includes(key) && !["sex", "year", "sheet"].includes(key)) throw unknownSelector(key, this.keys);
      const isStated = tables.some(({ labels }) => key in labels);
      const among =
        index > 0 ? ` with ${listed(choices.slice(0, index).map((choice) => printable(choice.join(" "))))}` : "";
      const fault = isStated ? `no table${among} has ${key} ${quote(wanted)}.` : `no table${among} states its ${key}.`;
      const unmet = Object.fromEntries(choices.slice(index).map(([name]) => [name, undefined]));
      throw this.question(fault, tables, selectors.with(unmet));
    }
    return tables;
  }

  /** The one table among those left. Of several, one is taken only if the first release took it, and with a notice. */
  choose(tables: readonly RawTable[], selectors: Selectors): { table: RawTable; warnings: string[] } {
    const isSheetNamed = selectors.choices().some(([key]) => key === "sheet");
    const empty = isSheetNamed ? [] : [...(this.found.emptySheets?.values() ?? [])];
    const warnings = empty.flatMap(({ refusal, isDamaged }) => (isDamaged ? `Passed over ${refusal!.message}` : []));
    const table = tables.length === 1 ? tables[0] : releasedChoice(this.all, selectors.choices());
    // Of several tables for one sex, none has a better claim by its shape.
    const isArbitrary =
      tables.length > 1 &&
      table?.columns[0]?.inferredFrom === "shape" &&
      selectors.choices().some(([key]) => key === "sex");
    if (!table || !tables.includes(table) || isArbitrary)
      throw this.question(`there are ${tables.length} tables to choose from.`, tables, selectors);
    const others = tables.filter((other) => other !== table);
    if (others.length > 0) {
      warnings.push(
        `The table under ${nameOf(table)} is taken. The file has ${counted(others.length, "other")}, under ${firstFew(others.map(nameOf))}: inspect --list gives the selectors for each.`,
      );
    }
    const scraps = this.matchingAll(this.scraps, selectors.choices());
    if (scraps.length > 0 && !scraps.includes(table))
      warnings.push(
        `The figures under ${firstFew(distinct(scraps.map(nameOf)))} are left out, having too few ages to show a life span.`,
      );
    if (table.isDoubtful && !selectors.has("kind"))
      warnings.push(`The figures under ${quote(headsOf(table))} are taken as asked, but do not look like mortality.`);
    if (table.otherRisk && !selectors.has("kind"))
      warnings.push(
        `The words around the figures under ${nameOf(table)} say ${quote(table.otherRisk)}, so they may not be death rates. kind= confirms that they are.`,
      );
    return { table, warnings: [...warnings, ...sexNotice(table, selectors), ...this.passedOver(selectors)] };
  }

  /** A notice of the tables that `sex` or `year` set aside only because they state none that is known. */
  private passedOver(selectors: Selectors): string[] {
    const choices = selectors.choices();
    return choices.flatMap(([key]) => {
      if (key !== "sex" && key !== "year") return [];
      const others = choices.filter((choice) => choice[0] !== key);
      const unstated = this.matchingAll(this.offered, others).filter(
        ({ labels, aliases, sex }) => !(labels[key] ?? aliases?.[key]) && !(key === "sex" && sex),
      );
      return unstated.length > 0 ? passedOverNotice(unstated, key) : [];
    });
  }

  question(fault: string, tables: readonly RawTable[], selectors: Selectors): SelectorQuestion {
    const answers = this.answers(tables, selectors);
    const menus = () =>
      distinct(tables.flatMap(offeredKeys)).flatMap((key) => {
        const values = distinct(tables.flatMap((table) => this.offeredValue(table, key) || []));
        const isNeeded =
          values.length > 1 &&
          (key !== "part" || answers.slice(0, 50).some((answer) => String(answer.selectors).includes("part=")));
        return isNeeded ? `  ${key}: ${values.slice(0, MOST_IN_A_MENU).join(", ")}` : [];
      });
    return new SelectorQuestion(fault, "choice", answers, menus);
  }

  /** For each table, the fewest selectors that leave it alone. They are worked out only when asked for. */
  answers(tables: readonly RawTable[], selectors: Selectors): SelectorAnswer[] {
    const narrowed = new Map<string, readonly RawTable[]>();
    const selectorsFor = (table: RawTable) => {
      let [rivals, path] = [tables, ""];
      const added: Record<string, string> = {};
      for (const key of offeredKeys(table)) {
        const value = this.offeredValue(table, key);
        if (!value || rivals.length === 1) continue;
        path += `,${key}=${value}`;
        const left = cached(narrowed, path, () => this.matching(rivals, key, value));
        if (left.length < rivals.length) added[key] = value;
        rivals = left;
      }
      return selectors.with(added);
    };
    return tables.map((table) => ({
      note: headsOf(table),
      get selectors() {
        return selectorsFor(table);
      },
    }));
  }

  private offeredValue({ labels, sex }: RawTable, key: string): string {
    const label = labels[key] ?? "";
    return key === "sex" && sex && sexNamed(label) !== sex ? sex : this.slug(label);
  }

  private slug(text: string): string {
    return cached(this.slugs, text, () => slug(text));
  }

  private matchingAll(tables: readonly RawTable[], choices: readonly [string, string][]): readonly RawTable[] {
    return choices.reduce((left, choice) => this.matching(left, ...choice), tables);
  }

  /** Listing a file loads each of its tables by selectors, so without the cache the work grows as their square. */
  private matching(tables: readonly RawTable[], key: string, wanted: string): readonly RawTable[] {
    const known = cached(this.matches, tables, () => new Map<string, readonly RawTable[]>());
    return cached(known, `${key}=${wanted}`, () => this.findMatching(tables, key, wanted));
  }

  private findMatching(tables: readonly RawTable[], key: string, wanted: string): readonly RawTable[] {
    const typed = this.slug(wanted);
    const having = (labelsOf: (table: RawTable) => RawTable["aliases"]) =>
      tables.filter((table) => {
        const labels = labelsOf(table);
        return labels !== undefined && Object.hasOwn(labels, key) && this.slug(labels[key]!) === typed;
      });
    const literal = having(({ labels }) => labels);
    // `diff` names a book's life table by a line, whether or not the file has others.
    if (key === "line" && literal.length === 0)
      return tables.filter((table) => table.rows().some(({ place }) => place === `line ${typed}`));
    const words = typed.replaceAll("-", " ");
    // "Male smoker" is a label like any other.
    const sex = key === "sex" && (words === typed || !withoutSex(words).trim()) ? sexNamed(words) : undefined;
    // The file's own code wins, so that M is the women where H is the men.
    if (sex && literal.every((table) => table.sex === sex)) return tables.filter((table) => table.sex === sex);
    if (literal.length > 0 || key === "sex") return literal;
    const byAlias = having(({ aliases }) => aliases);
    const bySex = sexNamed(wanted);
    if (byAlias.length > 0 || !bySex) return byAlias;
    // A column of sexes may also be named by its own head.
    return tables.filter(
      ({ aliases, labels, sex: own }) => aliases?.[key] !== undefined && aliases[key] === labels.sex && own === bySex,
    );
  }

  /** Sheets of notes and contents are expected, so a fault counts only on the sheet asked for. */
  private checkNamedSheet(choices: readonly [string, string][]): void {
    const wanted = choices.find(([key]) => key === "sheet")?.[1];
    if (wanted === undefined) return;
    const [name, empty] = [...(this.found.emptySheets ?? [])].find(([sheet]) => slug(sheet) === slug(wanted)) ?? [];
    const left = name === undefined ? [] : this.matching(this.isKindGiven ? this.all : this.offered, "sheet", name);
    if (name !== undefined && left.length === 0)
      throw (
        empty!.refusal ??
        new InputError(
          joined([`no table was found on the sheet ${quote(name)}.`, empty!.shortfall], " "),
          "no-table-found",
        )
      );
  }
}

/** A year in a title is a label where it tells tables apart. Otherwise it is only accepted as a selector. */
function withTitleYears(tables: readonly RawTable[]): RawTable[] {
  const years = distinct(
    tables.flatMap(({ hidden, labels, titleYear }) => (hidden ? [] : (labels.year ?? titleYear ?? []))),
  );
  return tables.map((table) => {
    const { labels, aliases, titleYear: year } = table;
    if (labels.year || !year) return { ...table, titleYear: undefined };
    return years.length > 1 ? { ...table, labels: { ...labels, year } } : { ...table, aliases: { ...aliases, year } };
  });
}

function offeredKeys({ labels }: RawTable): string[] {
  // A name is better than the number that stands for it.
  const rank = (key: string) =>
    KEY_ORDER.indexOf(KEY_ORDER.includes(key) ? key : /^[\d.]+$/.test(labels[key]!) ? "#number" : "#name");
  return Object.keys(labels).sort((a, b) => rank(a) - rank(b));
}

/** All that stands over a table, in the file's own words. */
export function headsOf({ heads }: RawTable): string {
  const tidied = heads.map((head) => printable(head).replace(/\s+/g, " ").trim().slice(0, 160));
  return distinct(tidied.filter(Boolean)).join(" / ");
}

const nameOf = (table: RawTable) => quote(table.columns[0]!.head || headsOf(table));

export function passedOverNotice(tables: readonly RawTable[], key: string): string {
  const names = firstFew(tables.map(nameOf));
  return `Passed over ${counted(tables.length, "table")} whose ${key} is not stated, under ${names}. inspect --list gives the selectors for each.`;
}

function sexNotice({ labels, sex }: RawTable, selectors: Selectors): string[] {
  const isAsked = selectors.choices().some(([key]) => key === "sex");
  const isPlain = !sex || sexNamed(labels.sex ?? sex) === sex;
  return isAsked && !isPlain
    ? [`Beside the other codes in its column, sex ${quote(labels.sex!)} is read as ${sex}.`]
    : [];
}
