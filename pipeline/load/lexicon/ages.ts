import { LIMITS } from "../../limits.js";
import { slug } from "../text/slug.js";
import { normalised } from "./heads.js";
import { DECIMAL_MARKS, DITTO, RAISED_POINTS } from "./marks.js";

export interface AgeLabel {
  readonly age: number;
  /** The other end of a label such as "5-9". */
  readonly until?: number;
  /** True for "110+" and "100 and over". */
  readonly open?: boolean;
  /** The words or code around the number, where they are not the usual ones: "#세", "Y#". */
  readonly wording?: string;
}

const AGE_WORD = "age|ages|aged|alter|altersjahre?|âge|edad|età|eta|idade|leeftijd|ålder|alder";
const AGE_HEAD = new RegExp(
  `^(x|x ?\\+ ?[tk]|\\(x\\)|\\[x\\]|((exact|attained|issue|iss\\.|entry|select|vollendetes|single year of|years of)[ _])?(${AGE_WORD})(?!\\p{L}).{0,22})$`,
  "iu",
);
const RARER_AGE_WORD =
  "edades|idades|ikä|wiek|věk|vek|életkor|kor|v[aâ]rst[aă]|starost|dob|yaş|aldur|vanus|amžius|vecums|возраст|вік|ηλικία|tuổi|umur|usia";
/** These languages set no spaces between words. */
const UNSPACED_AGE_WORD = "年齢|年龄|年齡|연령|나이|각세";
const AGE_WORD_ALONE = new RegExp(`^(${AGE_WORD}|${RARER_AGE_WORD}|${UNSPACED_AGE_WORD})$`, "iu");
const OTHER_AGE_HEAD = new RegExp(
  `^age|(?<!\\p{L})(${AGE_WORD}|${RARER_AGE_WORD})(?!\\p{L})|alters|leeftijd|${UNSPACED_AGE_WORD}`,
  "iu",
);
/** Words that a file in an East Asian or Cyrillic code page is likely to hold, and that no other would by chance. */
export const CODE_PAGE_WORDS = /年齢|年龄|年齡|死亡率|生命表|연령|사망|생명표|возраст|мужчины|женщины|ηλικία/i;

const YEARS = "years?|yrs?|jahre?n?|ans?|años?|anni|jaar";
const AND_OVER = "\\+|(?:and|or|&) (?:over|older|above|more|up)|und (?:älter|mehr)|et plus|ou plus|y más";
const USUAL_LABEL = new RegExp(
  `^(?:age )?(\\d{1,9})(?:[.,]0*|[${RAISED_POINTS}]0+)?(?: ?(?:-|–|—|to|bis) ?(\\d{1,3}))? ?(?:${YEARS})? ?(${AND_OVER})? ?(?:${YEARS})?[ .…*]*$`,
  "iu",
);
const MARK_AFTER_AGE = new RegExp(String.raw`(?<=\d)(?:(?: +${DITTO})+|:)$`);
const OPEN_ENDED =
  /[+>≥]|^\D*#\D* ?[-–~]$|(?<![aâ])ge#|plus|(?<!\p{L})(over|older|above|more|mais|m[aá]s|più|oltre|meer|ouder|mehr|älter|över|mer|więcej|více|старше|более)(?!\p{L})|以上|이상/iu;
const UNDER =
  /<|lt#|(?<!\p{L})(under|unter|less|below|moins|menos|menor(es)?|meno|jonger|minder|alle|poniżej|до|менее)(?!\p{L})|未満|以下|미만/iu;
/** An interval without its upper end: "[5,10)", "5 <= age < 10", "5 to under 10", "[85,Inf)". */
const HALF_OPEN =
  /^(?:\[|\p{L}+ )?(\d{1,3})(?:[,;] ?(?=\S+[)[]$)| ?(?:<=|≤) ?\p{L}+ ?< ?| ?(?:to|bis|à|a|-) ?(?:under|unter|less than|moins de|menos de|<) ?)(?:(\d{1,3})|\+?inf|∞)[)[]?(?: \p{L}+)?$/u;
// Notes, and the days, weeks and months into which some tables divide the first year.
const NO_AGE =
  /(?<!\p{L})(tab\p{L}*|notes?|source|page|fig\p{L}*|total|durations?|days?|weeks?|months?|mois|jours?|dias?|días?|mes(es)?|tage?|wochen?|monate?)(?!\p{L})|[週月日]|개월|^[*†(]|#\)/iu;

// A letter among the digits is a misreading, and a sign or a fraction is no whole age.
const DAMAGED_AGE = new RegExp(
  String.raw`^[b-wz|!]?#[b-ik-xz|!]?$|^[-−${DECIMAL_MARKS}]#|#[${DECIMAL_MARKS}⁄%]|^[^\p{L}<>≤≥]*#[^\p{L}+~–-]*$`,
  "u",
);

/** The greatest age on record. */
const OLDEST_LIFE = 122;

export function isAgeHead(text: string): boolean {
  return text.length < 50 && AGE_HEAD.test(normalised(text)) && !/specific|rate|prob/i.test(text);
}

/** True for a head that is nothing but the word for age, in any known language. */
export const isAgeWord = (text: string) => AGE_WORD_ALONE.test(normalised(text));

/** The head over one life's ages in a table of annuities: "y", "Ages", "Age of the wife", "Younger life". */
export const isAgeOfLifeHead = (text: string) =>
  /^([xyz]|ages?(-.{1,20})?|(younger|youngest|middle|elder|eldest|older|oldest)(-age|-life)?)$/.test(
    slug(text.slice(0, 60)),
  );

/** A head that only mentions age, as "AgeGrp" does, or that has it in a less usual language. */
export function mentionsAge(text: string): boolean {
  return (
    text.length < 50 &&
    OTHER_AGE_HEAD.test(normalised(text)) &&
    !/specific|rate|prob|surviv|living|expect|span/i.test(text)
  );
}

export const namesAges = (text: string) => isAgeHead(text) || mentionsAge(text);

/** An age as publishers usually print it: "65", "65-69", "65 years", "110+". */
export function readUsualAge(text: string | undefined): AgeLabel | undefined {
  if (!text || text.length > 40) return undefined;
  if (/^\d{1,9}$/.test(text)) return { age: Number(text) };
  if (/^\d(\.\d+)?e\+?0?\d$/i.test(text) && Number.isInteger(Number(text))) return { age: Number(text) };
  if (/^(birth|at birth|(<|under|unter|less than) ?1( years?| jahr)?)$/i.test(text)) return { age: 0 };
  const [, age, until, open] = USUAL_LABEL.exec(normalised(text)) ?? [];
  if (age === undefined) return undefined;
  return { age: Number(age), ...(until && { until: Number(until) }), ...(open && { open: true }) };
}

/**
 * An age in any wording or code around a number.
 * @example readAgeLabel("Y_GE85") // { age: 85, open: true, wording: "y_ge#" }
 */
export function readAgeLabel(text: string | undefined): AgeLabel | undefined {
  const label = readUsualAge(text) ?? readUsualAge(text?.replace(MARK_AFTER_AGE, "")) ?? readWordedAge(text);
  // Programs end the last group at an age that no one reaches, as in "85-200".
  return label && label.age >= 60 && label.until! > OLDEST_LIFE ? { ...label, until: undefined, open: true } : label;
}

function readWordedAge(text: string | undefined): AgeLabel | undefined {
  if (!text || text.length > 40) return undefined;
  const words = normalised(text)
    .toLowerCase()
    .replace(/^\((\d+ ?- ?\d+)\)/, "$1")
    .replace("&lt;", "<")
    .replace("&gt;", ">")
    .replace(/ (d['’]|de )?(un|one)\b/, " 1");
  const [, from, below] = HALF_OPEN.exec(words) ?? [];
  if (from) return { age: Number(from), wording: "[#)", ...(below ? { until: Number(below) - 1 } : { open: true }) };
  const [, before = "", age, until, after = ""] =
    /^(\D*)(\d{1,3})(?:(?:[^\d.,]{0,8}[-–—~][^\d.,]{0,7}|t|_| \p{L}{1,5} )(\d{1,3}))?(\D*)$/u.exec(words) ?? [];
  const wording = `${before}#${after}`;
  if (age === undefined || (DAMAGED_AGE.test(wording) && !words.includes("_")) || NO_AGE.test(wording))
    return undefined;
  if (until !== undefined)
    return Number(until) >= Number(age) ? { age: Number(age), until: Number(until), wording } : undefined;
  if (UNDER.test(wording) && Number(age) <= 5 && Number(age) > 0) return { age: 0, until: Number(age) - 1, wording };
  return { age: Number(age), wording, ...(OPEN_ENDED.test(wording) && { open: true }) };
}

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/** The group of ages that a spreadsheet has turned into "9-May", "Oct-14" or "2023-05-09", in any order of day and month. */
export function agesTakenForDate(text = ""): string | undefined {
  if (!text.includes("-")) return undefined;
  const [, year = "", month = "", day = ""] = /^\d\d(\d\d)-(\d\d)-(\d\d)$/.exec(text) ?? [];
  // "10-14" is no day and month in most countries, and becomes the first of October 2014.
  const parts = year ? [month, day === "01" && Number(month) >= 10 ? year : day] : text.toLowerCase().split("-");
  if (parts.length !== 2 || !(year || parts.some((part) => MONTHS.includes(part)))) return undefined;
  const [from = 0, to = 0] = parts.map((part) => MONTHS.indexOf(part) + 1 || Number(part)).sort((a, b) => a - b);
  return to > from && to - from < 10 ? `${from}-${to}` : undefined;
}

export const isLikelyAge = (label: AgeLabel | undefined): label is AgeLabel =>
  label !== undefined && label.age <= LIMITS.oldestAge;

/** True for a row that divides the first year of life, which a table by years does without. */
export const isPartOfYear = (text: string) =>
  /^\d/.test(text) && (NO_AGE.test(normalised(text)) || /^\d+-\d+ ?[dw]$/.test(text));
