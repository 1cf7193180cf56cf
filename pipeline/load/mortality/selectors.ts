import { InputError, quote } from "../../errors.js";
import { slug } from "../text/slug.js";

const READING = ["column", "kind", "per"];
const SHAPING = ["interpolate", "close", "extend", "scale", "age-rating", "extra-risk", "decrement"];
export const OPTION_NAMES = [...READING, ...SHAPING];

/** What follows `#` in a table's name: `key=value` pairs and bare flags, separated by commas. */
export class Selectors {
  private readonly values = new Map<string, string>();

  constructor(
    readonly base: string,
    private readonly text = "",
  ) {
    for (const pair of text.split(/[,&]/).filter((part) => part.trim())) {
      const [key = "", ...value] = pair.split("=");
      if (this.values.has(slug(key))) throw new InputError(`the selector ${quote(key)} is given twice.`);
      this.values.set(slug(key), value.join("=").trim());
    }
  }

  /** The same, with each of `defaults` that is not given. */
  withDefaults(defaults = ""): Selectors {
    const absent = defaults.split(",").filter((pair) => !this.values.has(slug(pair.split("=")[0]!)));
    return new Selectors(this.base, [this.text, ...absent].join());
  }

  get(key: string): string | undefined {
    return this.values.get(key);
  }

  /** The pairs that choose a table, or give a law's parameters. */
  choices(): [key: string, value: string][] {
    return [...this.values].filter(([key]) => !OPTION_NAMES.includes(key));
  }

  /** A number, which may be written as a percentage. */
  number(key: string): number | undefined {
    const text = this.get(key);
    if (text === undefined) return undefined;
    const value = /\d/.test(text) ? Number(text.replace(/%$/, "e-2")) : Number.NaN;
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

  /** The table's whole name with `added` selectors, quoted for a shell. */
  pasteable(added: string, { keepChoices = true } = {}): string {
    const replaced = added.split(",").map((pair) => pair.split("=")[0]);
    const kept = this.text.split(/[,&]/).filter((pair) => {
      const key = slug(pair.split("=")[0]!);
      return key && !replaced.includes(key) && (keepChoices || OPTION_NAMES.includes(key));
    });
    return `"${`${this.base}#${[...kept, added].join(",")}`.replace(/["$`]/g, "\\$&")}"`;
  }
}
