import { LIMITS } from "../../../limits.js";
import type { AgeLabel, ColumnKind } from "../raw-table.js";

// The words and symbols that publishers put over columns and beside rows.

const AGE_WORD = "age|ages|aged|alter|altersjahre?|âge|edad|età|eta|idade|leeftijd|ålder|alder";
const AGE_HEAD = new RegExp(
  `^(x|\\(x\\)|((exact|attained|vollendetes|single year of|years of)[ _])?(${AGE_WORD})(?!\\p{L}).{0,22})$`,
  "iu",
);
const YEARS = "years?|yrs?|jahre?n?|ans?|años?|anni|jaar";
const AND_OVER = "\\+|(?:and|or|&) (?:over|older|above|more|up)|und (?:älter|mehr)|et plus|ou plus|y más";
const AGE_LABEL = new RegExp(
  `^(?:age )?(\\d{1,9})(?:[.,]0*)?(?: ?(?:-|–|—|to|bis) ?(\\d{1,3}))? ?(?:${YEARS})? ?(${AND_OVER})? ?(?:${YEARS})?[ .…*]*$`,
  "iu",
);

const plain = (text: string) => text.slice(0, 200).normalize("NFKC").replace(/\s+/g, " ").trim();

export function isAgeHead(text: string): boolean {
  return text.length < 50 && AGE_HEAD.test(plain(text)) && !/specific|rate|prob/i.test(text);
}

export function readAgeLabel(text: string | undefined): AgeLabel | undefined {
  if (!text || text.length > 40) return undefined;
  if (/^\d{1,9}$/.test(text)) return { age: Number(text) };
  if (/^\d(\.\d+)?e\+?0?\d$/i.test(text) && Number.isInteger(Number(text))) return { age: Number(text) };
  if (/^(birth|at birth|(<|under|unter|less than) ?1( years?| jahr)?)$/i.test(text)) return { age: 0 };
  const [, age, until, open] = AGE_LABEL.exec(plain(text)) ?? [];
  if (age === undefined) return undefined;
  return { age: Number(age), ...(until && { until: Number(until) }), ...(open && { open: true }) };
}

export const isLikelyAge = (label: AgeLabel | undefined): label is AgeLabel =>
  label !== undefined && label.age <= LIMITS.oldestAge;

/** The letter of a life-table function written as `qx`, `q(x)`, `q_x`, `nqx`, `1000qx` or `[q(x)]`, in its own case. */
export function symbolIn(text: string): string | undefined {
  const bare = plain(text).replaceAll("ℓ", "l");
  const [, alone] = /^([qpldmet])$/i.exec(bare) ?? [];
  const [, withX] =
    /(?<![\p{L}])n?_?([qpldmaetnscr]) ?(?:_?x|[({[]x(?:, ?n)?[)}\]]|_\{x\})(?![\p{L}])/iu.exec(bare) ?? [];
  return alone ?? withX;
}

const PHRASES: readonly (readonly [RegExp, ColumnKind | "other"])[] = [
  [
    /expect|erwartung|espérance|esperanza|person.years|years lived|durchlebt|stationary|exposure|exposed|annuity/i,
    "other",
  ],
  [/lapse|improvement|withdraw|persistency|factor|standard error|margin|variance/i, "other"],
  [/central|sterbeziffer|death rates \((period|cohort)/i, "mx"],
  [/(prob|chance).*(surviv|living)|surviv.*(prob|rate)|überlebenswahr/i, "px"],
  [/(prob|chance).*(dying|death|décès)|death.*prob|(death|mortality).?rates?|rates? of (death|mortality)/i, "qx"],
  [/sterbewahr|quotient de mortalité|^mortality$|deaths per/i, "qx"],
  [/surviv|living|alive|\blives\b|überlebende|lebende|supervivientes/i, "lx"],
  [/dying|deaths|\bdie\b|decrement|gestorbene|décès|defunciones/i, "dx"],
];

export function kindInWords(text: string): ColumnKind | "other" | undefined {
  const words = plain(text).replaceAll("_", " ");
  return PHRASES.find(([pattern]) => pattern.test(words))?.[1];
}

/** 1,000 for "per 1,000", "1000 qx" or "‰". */
export function perIn(text: string): number | undefined {
  const words = plain(text).replaceAll("_", " ");
  const [, digits] = /(?<![\d.,])(1(?:0{0,2}[,. ']?000)|1[,. ']?000[,. ']?000|100)(?![\d]|[,.]\d)/.exec(words) ?? [];
  if (digits) return Number(digits.replace(/\D/g, ""));
  const [, power] = /10\^(\d)/.exec(words) ?? [];
  if (power) return 10 ** Number(power);
  if (/‰|per ?mil|promille|per thousand/i.test(words)) return 1000;
  return /%|per ?cent/i.test(words) ? 100 : undefined;
}

const SEXES = [
  ["female", "females?|wom[ae]n|weiblich|frauen|femmes?|mujeres", "f|w"],
  ["male", "males?|m[ae]n|m.nnlich|maennlich|m.nner|hommes?|hombres", "m"],
  ["both", "both(?: sexes)?|unisex", "total|all|persons|insgesamt"],
] as const;

/** The one sex that a text names. Initials and "total" count only as the `whole` of it. */
export function sexIn(text: string, extent: "whole" | "within"): string | undefined {
  const words = plain(text);
  const named = SEXES.filter(([, names, short]) => {
    const pattern = extent === "whole" ? `^(${names}|${short})$` : `(?<!\\p{L})(${names})(?!\\p{L})|_(${short})$`;
    return new RegExp(pattern, "iu").test(words);
  });
  return named.length === 1 ? named[0]![0] : undefined;
}

/** A calendar year or period, such as "2017", "2017-2019" or "2020/22", that is the whole text. */
export function isPeriod(text: string): boolean {
  return /^(1[5-9]|2[01])\d\d( ?[-–/] ?\d{2,4})?$/.test(text);
}

/** What a table is, when its words say that it is not mortality. */
export function otherContentIn(text: string): string | undefined {
  return /\b(lapse|persistency|withdrawal|improvement|projection scale|adjustment factors?|selection factors?|remarriage|fertility|incidence|exposure to risk|population size)/i
    .exec(text.replaceAll("_", " "))?.[0]
    .toLowerCase();
}
