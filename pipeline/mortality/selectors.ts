import { InputError, nearestName, quote } from "../errors.js";
import { LIMITS } from "../limits.js";
import { RESERVED_NAMES } from "../load/life-table/raw-table.js";
import { isFile, pathFrom } from "../load/text/files.js";
import { slug } from "../load/text/slug.js";

/** A table as on the command line, or as an object whose `file` or `table` names it and whose other keys are selectors. */
export type TableName = string | NestedTable;

export interface NestedTable {
  readonly [selector: string]: string | number | boolean | NestedTable | undefined;
}

export const OPTION_NAMES = [
  ...RESERVED_NAMES,
  ...[
    "correct",
    "select",
    "select-age",
    "first-age",
    "improve",
    "trend",
    "base-year",
    "valued-in",
    "born",
    "static-year",
    "years-of",
  ],
  ...["then", "from-age", "blend", "weight", "round", "radix"],
];
/** The selectors whose value is another table. */
export const TABLE_KEYS = ["then", "blend", "improve", "trend", "decrement"];

interface SelectorPair {
  readonly key: string;
  readonly value: string | Selectors;
  /** True when a file has a column of this name, which it then chooses by. */
  readonly chooses?: boolean;
}

/** A table's name with what follows `#`: `key=value` pairs and bare flags. */
export class Selectors {
  constructor(
    readonly base: string,
    private readonly pairs: readonly SelectorPair[] = [],
    private readonly outer?: { readonly selectors: Selectors; readonly key: string },
  ) {
    const keys = new Set<string>();
    const repeated = pairs.find(({ key }) => keys.size === keys.add(key).size);
    if (repeated) throw new InputError(`the selector ${quote(repeated.key)} is given twice.`);
  }

  /** The option's value as text. */
  get(key: string): string | undefined {
    return this.pairs.find((pair) => pair.key === key && !pair.chooses)?.value.toString();
  }

  has(key: string): boolean {
    return this.get(key) !== undefined;
  }

  /** The pairs that choose a table, or give a law's parameters. */
  choices(): [key: string, value: string][] {
    return this.pairs
      .filter(({ key, chooses }) => chooses || !OPTION_NAMES.includes(key))
      .map(({ key, value }) => [key, String(value)]);
  }

  /** A number, which may be written as a percentage. */
  number(key: string): number | undefined {
    return this.parsed(key, "e-2");
  }

  /** A number that is in per cent, with or without the sign. */
  perCent(key: string): number | undefined {
    return this.parsed(key, "");
  }

  private parsed(key: string, forSign: string): number | undefined {
    const text = this.get(key) ?? this.choices().find((choice) => choice[0] === key)?.[1];
    if (text === undefined) return undefined;
    const value = /\d/.test(text) ? Number(text.replace(/ ?%$/, forSign)) : Number.NaN;
    if (!Number.isFinite(value)) throw new InputError(`the selector ${key} needs a number, not ${quote(text)}.`);
    return value;
  }

  /** A selector that stands bare, as `close`, or with one of `words`, or with an age if `takesAge`. */
  flag(key: string, words: readonly string[], takesAge = false): { word?: string; age?: number } | undefined {
    const text = this.get(key)?.toLowerCase();
    if (text === undefined || text === "no" || text === "false") return undefined;
    if (["", "yes", "true", "1"].includes(text)) return {};
    if (words.includes(text)) return { word: text };
    if (takesAge && /^\d+$/.test(text)) return { age: Number(text) };
    const forms = [key, ...words.map((word) => `${key}=${word}`), ...(takesAge ? [`${key}=AGE`] : [])];
    throw new InputError(`the selector ${key} cannot be ${quote(text)}. Write ${forms.join(" or ")}.`);
  }

  /** A selector that must be one of `words`. */
  word<Word extends string>(key: string, words: readonly Word[]): Word | undefined {
    const text = this.get(key);
    const word = words.find((known) => known === text?.toLowerCase());
    if (text === undefined || word) return word;
    const forms = words.map((known) => `${key}=${known}`);
    throw new InputError(`the selector ${key} cannot be ${quote(text)}. Write ${forms.join(" or ")}.`);
  }

  /** The table that a selector names, with its own selectors. */
  table(key: string, folder: string): Selectors | undefined {
    const value = this.pairs.find((pair) => pair.key === key && !pair.chooses)?.value;
    if (value === undefined) return undefined;
    if (value === "") throw new InputError(`the selector ${key} needs a table, as in ${key}=FILE.`);
    checkDepth(this.depth() + 1);
    const { base, pairs } = typeof value === "string" ? splitTableName(value, folder) : value;
    return new Selectors(base, pairs, { selectors: this, key });
  }

  private depth(): number {
    return this.outer ? this.outer.selectors.depth() + 1 : 0;
  }

  /** With these selectors set, or taken away if undefined. A bare flag has the value "". */
  with(changes: Readonly<Record<string, string | Selectors | undefined>>): Selectors {
    const kept = this.pairs.filter(({ key }) => !Object.hasOwn(changes, key));
    const added = Object.entries(changes).flatMap(([key, value]) => (value === undefined ? [] : [{ key, value }]));
    return new Selectors(this.base, [...kept, ...added], this.outer);
  }

  /** With each of `defaults`, such as "close=120", that is not given. */
  withDefaults(defaults = ""): Selectors {
    const absent = readPairs(defaults).filter(({ key }) => !this.pairs.some((pair) => pair.key === key));
    return new Selectors(this.base, [...this.pairs, ...absent], this.outer);
  }

  /** With any option that a file also has as a label, such as `born`, turned into a choice among its tables. */
  choosingBy(isLabel: (key: string, value: string) => boolean): Selectors {
    const pairs = this.pairs.map((pair) => ({ ...pair, chooses: isLabel(pair.key, String(pair.value)) }));
    return new Selectors(this.base, pairs, this.outer);
  }

  /** The whole name that the user gave, with this table in its place. */
  outermost(): Selectors {
    return this.outer ? this.outer.selectors.with({ [this.outer.key]: this }).outermost() : this;
  }

  toString(): string {
    const pairs = this.pairs.map(({ key, value }) => {
      const text = String(value);
      if (TABLE_KEYS.includes(key)) return /[#,&]/.test(text) ? `${key}=(${text})` : `${key}=${text}`;
      return text === "" && OPTION_NAMES.includes(key) ? key : `${key}=${/[,&]/.test(text) ? slug(text) : text}`;
    });
    return pairs.length > 0 ? `${this.base}#${pairs.join(",")}` : this.base;
  }

  /** The whole name, quoted for a shell. */
  pasteable(): string {
    return `"${String(this.outermost()).replace(/["$`]/g, "\\$&")}"`;
  }
}

/** The selector `close`, which may be bare, `close=last` or `close=AGE`. */
export const closeSelector = (selectors: Selectors) => selectors.flag("close", ["last"], true);

/** `own` are the selectors that this file or law has, beside the options that all have. */
export function unknownSelector(key: string, own: readonly string[], what = "selector"): InputError {
  const nearest = nearestName(key, [...own, ...OPTION_NAMES]);
  const guess = nearest === undefined ? "" : ` Did you mean "${nearest}"?`;
  return new InputError(
    `unknown ${what} ${quote(key)}.${guess} Choose from: ${[...own, ...OPTION_NAMES].join(", ")}.`,
    "unknown-name",
  );
}

/**
 * Splits `name#selectors`. A file's own name may hold a "#".
 * @example splitTableName("staff.csv#then=(retired.csv#sex=male),from-age=62", ".").get("from-age") // "62"
 */
export function splitTableName(name: TableName, folder: string): Selectors {
  if (typeof name !== "string") return fromNested(name, folder, 0);
  const marks = [name.length, ...Array.from(name.matchAll(/#/g), ({ index }) => index).reverse()];
  const end = marks.find((mark) => isFile(pathFrom(folder, name.slice(0, mark)))) ?? marks.at(-1)!;
  return new Selectors(name.slice(0, end), readPairs(name.slice(end + 1)));
}

function fromNested(nested: NestedTable, folder: string, depth: number): Selectors {
  checkDepth(depth);
  const { file, ...rest } = nested ?? {};
  const { table, ...others } = rest;
  const [name, selectors] = file === undefined ? [table, others] : [file, rest];
  if (typeof name !== "string") throw new InputError('a table with selectors needs "file" or "table" to name it.');
  let result = splitTableName(name, folder);
  for (const [typed, value] of Object.entries(selectors)) {
    const key = slug(typed.replace(/(?<=[a-z])(?=[A-Z])/g, "-"));
    if (value === undefined || value === null) continue;
    if (result.has(key)) throw new InputError(`the selector ${quote(key)} is given twice.`);
    if (typeof value === "object" && !TABLE_KEYS.includes(key))
      throw new InputError(`the selector ${quote(key)} needs one value, not a list or keys.`);
    result = result.with({ [key]: typeof value === "object" ? fromNested(value, folder, depth + 1) : String(value) });
  }
  return result;
}

function checkDepth(depth: number): void {
  if (depth > LIMITS.tableDepth)
    throw new InputError(`tables are named within tables deeper than the limit of ${LIMITS.tableDepth}.`, "over-limit");
}

function readPairs(text: string): SelectorPair[] {
  const pairs: SelectorPair[] = [];
  const pattern = /([^,&=]*)(?:=\s*([^,&]*))?[,&]?/y;
  while (pattern.lastIndex < text.length) {
    const from = pattern.lastIndex;
    const [, typed = "", plain = ""] = pattern.exec(text)!;
    const key = slug(typed);
    const opening = TABLE_KEYS.includes(key) && /^[([]/.test(plain) ? text.indexOf(plain[0]!, from + typed.length) : -1;
    const closing = opening < 0 ? -1 : closingBracket(text, opening);
    // A file's name may itself begin with a bracket.
    const isEnclosed = closing >= 0 && /^\s*([,&]|$)/.test(text.slice(closing + 1));
    if (isEnclosed) pattern.lastIndex = closing + 1;
    if (typed.trim() || plain)
      pairs.push({ key, value: (isEnclosed ? text.slice(opening + 1, closing) : plain).trim() });
  }
  return pairs;
}

function closingBracket(text: string, opening: number): number {
  const [opens, closes] = text[opening] === "(" ? "()" : "[]";
  for (let at = opening, depth = 0; at < text.length; at++) {
    depth += Number(text[at] === opens) - Number(text[at] === closes);
    if (depth === 0) return at;
  }
  throw new InputError(`the bracket in ${quote(text.slice(opening))} is never closed.`);
}
