import { readTerm, TERM_NAMES, TERMS, type TermName, type Terms } from "../compute/terms.js";
import { InputError, quote } from "../errors.js";

// Options that several commands share. Everything is read as text, so that a mistake can be shown as it was typed.

type Given = string | string[];
const last = (given: Given) => String([given].flat().at(-1));

export const text = (describe: string) => ({ type: "string", requiresArg: true, describe, coerce: last }) as const;

/** May be given several times. */
const texts = (describe: string) =>
  ({ type: "string", requiresArg: true, describe, coerce: (given: Given) => [given].flat() }) as const;

/** A list with commas, which may also be given several times. */
export const list = (describe: string) =>
  ({ type: "string", requiresArg: true, describe, coerce: (given: Given) => [given].flat().join() }) as const;

export const flag = (describe: string) => ({ type: "boolean", describe }) as const;

export function numeric(name: string, describe: string) {
  const coerce = (given: Given) => {
    const typed = last(given).trim();
    const number = /\d/.test(typed) ? Number(typed.replace(/^[£$]|%$|,(?=\d{3}\b)/g, "")) : Number.NaN;
    if (!Number.isFinite(number)) throw new InputError(`--${name} needs a number, not ${quote(typed)}.`);
    return number;
  };
  return { type: "string", requiresArg: true, describe, coerce } as const;
}

export const TABLE = texts(
  "A bundled table, a law or a file, with selectors after #. One serves every life; several go to x, y, z",
);

function folderName(given: Given): string {
  // An unset variable in a script would otherwise fill the working folder.
  if (last(given).trim() === "") throw new InputError('--out is empty. Name a folder, or "." for this one.');
  return last(given);
}

export const OUT = { ...text("The output folder"), coerce: folderName, default: "output" } as const;

/** They are checked with the measure that they are for. */
export const TERM_OPTIONS = Object.fromEntries(
  TERM_NAMES.map((name) => [name, { ...text(TERMS[name].summary), coerce: (given: Given) => readTerm(last(given)) }]),
) as unknown as { [Name in TermName]: { coerce(given: Given): Terms[Name] } };

/** The arguments that a table of options gives a command. */
export type Arguments<Options> = {
  [Name in keyof Options]: Options[Name] extends { default: unknown }
    ? string
    : (Options[Name] extends { coerce(given: Given): infer Value } ? Value : boolean) | undefined;
};
