import { distinct } from "../../../collections.js";
import { describeRates, type Rate } from "../../../compute/interest.js";
import { LIFE_NAMES } from "../../../compute/life-table.js";
import type { Measure } from "../../../compute/measure.js";
import { describeTerms } from "../../../compute/terms.js";
import type { GridSection } from "../../../volume.js";
import { capitalised, listed } from "../../../words.js";
import { type Book, sentence, unitOf } from "../book.js";
import { lifeName } from "./parts.js";
import type { Arrangement } from "./plan.js";

// The titles and captions of tables.

export function ratesPhrase({ template }: Book, rates: readonly Rate[], most?: number): string {
  return describeRates(rates, template.perCent, most);
}

export function gridTitle({ volume }: Book, section: GridSection, measures: readonly Measure[]): string {
  const lives = section.lives.length;
  const titles = distinct(measures.map((measure) => measure.title(lives)));
  const whose = distinct(section.lives).length === 1 && volume.lives[section.lives[0]!]!.whose;
  const terms = describeTerms(section.terms);
  return `${section.title ?? `${capitalised(joinAlike(titles))}${terms && `, ${terms}`}`}${whose ? `: ${whose}` : ""}`;
}

/** Lists phrases, giving once the words that they all begin or end with. */
export function joinAlike(phrases: readonly string[]): string {
  if (phrases.length === 1) return phrases[0]!;
  const words = phrases.map((phrase) => (phrase.charAt(0).toLowerCase() + phrase.slice(1)).split(" "));
  const shortest = Math.min(...words.map(({ length }) => length));
  const shared = (wordAt: (phrase: string[], index: number) => string | undefined) => {
    let count = 0;
    while (count < shortest - 1 && words.every((phrase) => wordAt(phrase, count) === wordAt(words[0]!, count))) count++;
    return count;
  };
  // One shared word ("the …", "… lives") is chance, not a shared phrase, unless it leads up to "on" or "for".
  const opening =
    words[0]!
      .slice(
        0,
        shared((phrase, index) => phrase[index]),
      )
      .findLastIndex((word) => word === "on" || word === "for") + 1;
  const sharedEnd = shared((phrase, index) => phrase.at(-1 - index));
  const ending = opening === 0 && sharedEnd > 1 ? sharedEnd : 0;
  const middles = words.map((phrase) => phrase.slice(opening, phrase.length - ending).join(" "));
  const joined = middles.some((middle) => middle.includes(","))
    ? `${middles.slice(0, -1).join("; ")}; and ${middles.at(-1)}`
    : listed(middles);
  return [...words[0]!.slice(0, opening), joined, ...words[0]!.slice(words[0]!.length - ending)].join(" ");
}

export function gridCaption(
  book: Book,
  section: GridSection,
  arrangement: Arrangement,
  measures: readonly Measure[],
  rates: readonly Rate[],
) {
  const meanings = measures.map((measure) => measure.meaning(section.lives.length, unitOf(book)));
  const what =
    measures.length > 1 && measures[0]!.unit === "column"
      ? `the columns ${listed(measures.map(({ label }) => label))}`
      : joinAlike(meanings);
  const tables = distinct(section.lives.map((life) => book.volume.lives[life]!.mortality.title));
  const clauses = [
    what,
    describeTerms(section.terms),
    tables.length === 1 && `according to ${tables[0]}`,
    rates.length > 0 && `at ${ratesPhrase(book, rates)}`,
  ];
  return `${sentence(`${book.template.showing} ${clauses.filter(Boolean).join(", ")}`)}${whoseAges(book, section, arrangement, tables.length > 1)}`;
}

function whoseAges({ volume }: Book, section: GridSection, arrangement: Arrangement, tablesDiffer: boolean): string {
  if (section.lives.length === 1) return "";
  if (section.interchangeable)
    return arrangement === "grid" ? " The elder age is at the side, the younger at the top." : "";
  const places = arrangement === "grid" ? ["at the side", "at the top"] : ["first", "second", "third"];
  const lives = section.lives.map((position, life) => {
    const name = lifeName(volume, section, life);
    const table = tablesDiffer ? `, by ${volume.lives[position]!.mortality.title},` : "";
    return `of ${LIFE_NAMES[life]}${name === LIFE_NAMES[life] ? "" : ` (${name})`}${table} ${life === 0 ? "stands " : ""}${places[life]}`;
  });
  return ` The age ${lives.join("; that ")}.`;
}

export function stubHead({ volume, template }: Book, section: GridSection, arrangement: Arrangement): string {
  if (arrangement === "ages") return "Age";
  if (section.interchangeable) return arrangement === "grid" ? "Elder" : "Ages";
  const names = section.lives.map((_, life) => lifeName(volume, section, life));
  if (arrangement === "grid") return `Age of ${names[0]}`;
  return `Ages of ${listed(names, template.ageSeparators.last.includes("&") ? "&" : "and")}`;
}

/** The ages of a row, cut where they are aligned. */
export function stubText({ template }: Book, ages: readonly number[]): [before: string, after: string] {
  if (ages.length === 1) return [String(ages[0]), ""];
  const { last, other } = template.ageSeparators;
  return [ages.length === 2 ? String(ages[0]) : `${ages[0]}${other}${ages[1]}`, `${last}${ages.at(-1)}`];
}
