import { distinct } from "../../../collections.js";
import type { Chapter } from "../../../prose.js";
import type { Book } from "../book.js";
import { fontFor, fontWith, MISSING_MARK } from "../type/fonts.js";

const MOST_NAMED = 30;

/** Names each character of the user's text that the book cannot print. */
export function missingCharacterWarnings({ volume, template }: Book, chapters: readonly Chapter[]): string[] {
  const text = JSON.stringify([volume.title, volume.subtitle, volume.lives.map(({ whose }) => whose), chapters]);
  const missing = distinct(text).filter((char) => !fontWith(char, fontFor(template.styles.text)));
  if (missing.length === 0) return [];
  const named = missing.slice(0, MOST_NAMED).map((char) => {
    const code = `U+${char.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
    return /\p{C}/u.test(char) ? code : `"${char}" (${code})`;
  });
  const more = missing.length > MOST_NAMED ? ` and ${missing.length - MOST_NAMED} more` : "";
  return [`No bundled typeface has ${named.join(", ")}${more}. The PDF prints ${MISSING_MARK} instead.`];
}
