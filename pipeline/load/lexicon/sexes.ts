import { distinct } from "../../collections.js";
import { normalised } from "./heads.js";

export type Sex = "male" | "female" | "both";

const WORDS: Record<Sex, string> = {
  female:
    "females?|wom[ae]n|fmle|fem|weiblich(?:e[mnrs]?)?|weibl|girls|ladies|dames|damen|femení|babae|wanawake|perempuan|wanita|hembras?|kvinnlig[at]?|kvinne|naisten|sieviešu|moterų|žien|ženy|žensk[iaoé]|żeńsk(?:a|ie?)|женск(?:ое|ая|ого|о|и)|женщин|жен|жінок|жіноч[аі]й?|жене|γυναικών|kadınlar|หญิง|إناث|زنان|נקבות|נשים|महिला|frau(?:en)?|femmes?|f[ée]minin(?:[eoa]s?|s)?|mujer(?:es)?|femenin[oa]s?|mulher(?:es)?|femmin[ae]|femminil[ei]|donn[ae]|vrouw(?:en|elijke?)?|kvinn(?:or|er|a)|kvinder?|naiset|konur|kobiet[ay]?|žen[ye]?|ženske|nők?|femei|sievietes|moterys|naised|женщины|женский|жінки|жени|γυναίκες|θήλεις|kadın|kadin|여자|여성|nữ",
  male: "males?|m[ae]n|mle|masc|m(?:.|ae)nnlich(?:e[mnrs]?)?|männl|boys|gents|gentlemen|heren|herren|masculí|burra|lalaki|wanaume|laki(?:[- ]laki)?|lelaki|pria|manlig[at]?|miesten|vīriešu|vyrų|mužů|mužov|mušk[io]|mužsk[éý]|męsk(?:a|ie?)|мужск(?:ое|ая|ого)|мужчин|муж|мушк[ио]|чоловіків|чоловіч[аі]й?|мушкарци|ανδρών|erkekler|ชาย|ذكور|مردان|זכרים|גברים|पुरुष|m(?:.|ae)nnern?|mann|hommes?|masculin(?:[eoa]s?|s)?|hombres?|var[oó]n(?:es)?|home[mn]s?|maschio?|maschil[ei]|uom(?:o|ini)|mann(?:en|elijke?)|män|menn|mænd|miehet|karlar|m[ęe][żz]czy[źz]ni|mężczyzn|muži|muškarci|moški|férfi(?:ak)?|b[aă]rba[tțţ]i|vīrieši|vyrai|mehed|мужчины|мужской|чоловіки|мъже|άνδρες|άρρενες|erkek|남자|남성",
  both: "both(?:[ _]sexes)?|btsx|unisex|deux sexes|amb[oa]s(?: sexos)?|ambosessi|beide geslachten|оба пола",
};
// Too short or too common to be trusted among other words.
const ALONE: Record<Sex, string> = {
  female: "f|w|여|dones|gra|muj",
  male: "m|남|homes|nam|mas|masc|hom|mal",
  both: "t|total[et]?|totaal|all|persons|insgesamt|ensemble|yhteensä|ogółem|celkem|전체|계|総数|合计|合計",
};
const SEXES = Object.keys(WORDS) as Sex[];
const WITHIN = SEXES.map((sex) => new RegExp(`(?<!\\p{L})(?:${WORDS[sex]})(?!\\p{L})`, "iu"));
const WHOLE = SEXES.map((sex) => new RegExp(`^(?:${WORDS[sex]}|${ALONE[sex]})$`, "iu"));
/** "mas" is also Spanish for "more", so it counts only as the last part of a coded head. */
const SHORTENED_MALE = /(?<=[\p{L}\d)][_.-])(?:mas|hom|mal)$/iu;
const ANY_WORD = new RegExp(
  `${[...WITHIN, SHORTENED_MALE].map(({ source }) => source).join("|")}|[男女][性子]?`,
  "giu",
);

const spaced = (text: string) =>
  text
    .slice(0, 200)
    .normalize("NFKC")
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ")
    .trim();

/** The one sex that a text names in words. Chinese and Japanese set no spaces round them. */
export function sexWithin(text: string): Sex | undefined {
  const words = spaced(text);
  if (SHORTENED_MALE.test(words) && !WITHIN[0]!.test(words)) return "male";
  const named = SEXES.filter(
    (sex, index) => WITHIN[index]!.test(words) || words.includes({ female: "女", male: "男", both: "男女" }[sex]),
  );
  return named.length === 1 ? named[0] : words.includes("男女") ? "both" : undefined;
}

/** The sex that the whole of a text names. A letter is taken as English or German would have it. */
export function sexNamed(text: string): Sex | undefined {
  return SEXES.find((_, index) => WHOLE[index]!.test(spaced(text))) ?? sexWithin(text);
}

export function withoutSex(text: string): string {
  return spaced(text).replace(ANY_WORD, " ");
}

export const isSexHead = (name: string) =>
  /^(sex|sexes|gender|geschlecht|sexe|sexo|sesso|geslacht|k[öøo]n|kjønn|sukupuoli|płeć|pohlaví|nem|пол|cinsiyet|jenis-kelamin|spol|sugu|lytis|dzimums|стать|φύλο|性別|性别|性|성별)(-(code|id|name|label))?$/.test(
    name,
  );

/** The men's code, then the women's. */
const PAIRS = ["mf", "mw", "hf", "hm", "hd", "ud", "mk", "mn", "fn", "mž", "mz", "ek", "мж", "lp"];

/**
 * What each value of a column means. A letter depends on the other codes: M is the men beside F, and the women beside H.
 * Figures count only under a head that says "sex", where 1 and 2 are as in ISO 5218, or that explains them.
 * Under a head such as "male", 1 and 0 are yes and no.
 * @example sexesOf(["H", "M"], "sexo").get("M") // "female"
 */
export function sexesOf(values: readonly string[], head: string): Map<string, Sex | undefined> {
  const flagged = /^(is)?\W*$/.test(withoutSex(head).trim()) ? sexWithin(head) : undefined;
  if (flagged && flagged !== "both" && values.every((value) => /^([01]|true|false)$/i.test(value))) {
    const other = flagged === "male" ? "female" : "male";
    return new Map(values.map((value) => [value, /^[1t]/i.test(value) ? flagged : other]));
  }
  const isCode = (value: string) => /^[\p{Script=Latin}\p{Script=Cyrillic}\d]$/u.test(value) && !/^[tb]$/i.test(value);
  const codes = distinct(values.filter(isCode).map((value) => value.toLowerCase()));
  const pairs = [...PAIRS, ...(head === "sexo" ? ["vm"] : head === "geslacht" ? ["mv"] : [])];
  const isNumbered = isSexHead(head) && codes.includes("1") && codes.includes("2");
  const lone = codes.length === 1 && !(head === "sexo" && codes[0] === "m") ? ["mf", "mw", "hf"] : [];
  const pair =
    pairInLegend(head, codes) ??
    (isNumbered
      ? "12"
      : (codes.length === 2 ? pairs : lone).find((known) => codes.every((code) => known.includes(code))));
  const ofCode = (value: string) => (["male", "female"] as const)[pair?.indexOf(value.toLowerCase()) ?? -1];
  return new Map(values.map((value) => [value, isCode(value) ? ofCode(value) : sexNamed(value)]));
}

/** The pair that a head such as "sex-1-male-0-female" or "male-1-female-2" spells out. */
function pairInLegend(head: string, codes: readonly string[]): string | undefined {
  const words = head.split("-");
  if (codes.length !== 2 || !codes.every((code) => words.includes(code))) return undefined;
  const side = codes.includes(words.at(-1)!) ? -1 : 1;
  const [first, second] = codes.map((code) => sexWithin(words[words.indexOf(code) + side] ?? ""));
  if (first === second || first === "both" || second === "both") return undefined;
  return (first === "male" || second === "female" ? codes : codes.toReversed()).join("");
}

/** The sex that a column's head names by itself. A lone Latin letter needs the other heads to explain it. */
export function sexInHead(text: string): Sex | undefined {
  return text.length > 1 || /[男女남여]/.test(text) ? sexNamed(text) : undefined;
}

/** Where in a head a letter may stand for a sex: "qx_f", "H_NF" or "klx", and "DeathProbM". */
const CODE_PLACES = [
  /^([mfw])_\p{L}(?!$)|(?:^|[_ .(-]|^[ql]_?x|\d)(\p{L})\)?$/iu,
  /^(\p{L})(?:[_.-]\p{L}|[qplde]x$)/u,
  /\p{Ll}(\p{Lu})$/u,
];

/** The heads in one row that give a sex by a code, as in "H", "M", "qx_f", "f_alive" or "UP94F". `ageHead` is a slug, and shows the language. */
export function sexesOfCodedHeads(heads: readonly string[], ageHead: string): [string, Sex | undefined][] {
  const headOfSexes = ageHead === "edad" ? "sexo" : ageHead === "leeftijd" ? "geslacht" : "";
  // In "H_F" and "M_NF" only the first letter is a code in every head.
  const [coded = []] = CODE_PLACES.map((place) => {
    const codes = heads.flatMap((head) => {
      const code = place.exec(head)?.findLast(Boolean) ?? "";
      return /^[^xy]$/i.test(code) ? { head, code } : [];
    });
    const sexes = sexesOf(
      codes.map(({ code }) => code),
      headOfSexes,
    );
    return codes.map(({ head, code }): [string, Sex | undefined] => [head, sexes.get(code)]);
  })
    .filter((own) => (["male", "female"] as const).every((sex) => own.some((pair) => pair[1] === sex)))
    .sort((a, b) => b.length - a.length);
  // "Total" at the end of a head is both sexes only where the same head ends in a sex elsewhere.
  const parts = heads.map((head) => /^(.+[ _(])(\p{L}+)\)?$/u.exec(head.slice(0, 200)) ?? []);
  const sexedStems = new Set(parts.flatMap(([, stem, last = ""]) => (sexWithin(last) === "female" ? stem : [])));
  const totals = parts.filter(([, stem, last = ""]) => sexedStems.has(stem) && sexNamed(last) === "both");
  return [...coded, ...totals.map(([head = ""]): [string, Sex] => [head, "both"])];
}

/** The words of the first release. Its `part=` numbers and labels depend on them, so new words go in `WORDS`. */
const RELEASED_WORDS = [
  ["female", "females?|wom[ae]n|weiblich|frauen|femmes?|mujeres", "f|w"],
  ["male", "males?|m[ae]n|m.nnlich|maennlich|m.nner|hommes?|hombres", "m"],
  ["both", "both(?: sexes)?|unisex", "total|all|persons|insgesamt"],
].map(([sex, names, short]) => ({
  sex,
  whole: new RegExp(`^(${names}|${short})$`, "iu"),
  within: new RegExp(`(?<!\\p{L})(${names})(?!\\p{L})|_(${short})$`, "iu"),
}));

export function releasedSexIn(text: string, extent: "whole" | "within"): string | undefined {
  const named = RELEASED_WORDS.filter((patterns) => patterns[extent].test(normalised(text)));
  return named.length === 1 ? named[0]!.sex : undefined;
}
