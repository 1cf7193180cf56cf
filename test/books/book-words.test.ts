import { expect, test } from "vitest";
import { BookWords } from "../../pipeline/books/matching/book-words.js";
import { BOOK_THRESHOLDS } from "../../pipeline/books/thresholds.js";

const ROWS = 400;
const PAGE = "12.345\n".repeat(ROWS);
const PROSE = "Words. ".repeat(BOOK_THRESHOLDS.reachOfActuarialWord);

/** A book with a page of figures after each of these texts. */
function wordsOf(textsAbove) {
  let text = "";
  const blocks = textsAbove.map((above) => {
    const start = text.length + above.length;
    text += above + PAGE;
    return { start, end: text.length, figures: Array(ROWS) };
  });
  return new BookWords(text, blocks, []);
}

test.each(["isActuarial", "isHeadedAsActuarial"])("%s carries over a table's pages, asked in any order", (question) => {
  const book = ["Rainfall\n", `${PROSE}Annuities\n`, "Continued\n", "Continued\n", `${PROSE}Rainfall\n`];
  const expected = [false, true, true, true, false];
  for (const order of [
    [0, 1, 2, 3, 4],
    [4, 3, 2, 1, 0],
    [3, 0, 4, 1, 2],
  ]) {
    const words = wordsOf(book);
    expect(order.map((page) => words[question](page))).toEqual(order.map((page) => expected[page]));
  }
});
