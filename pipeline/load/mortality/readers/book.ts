import { InputError } from "../../../errors.js";
import type { Row } from "../../text/rows.js";
import { isFigure } from "../figures.js";
import { isLikelyAge, readUsualAge } from "../layout/age-labels.js";
import { findTables } from "../layout/find-tables.js";
import { type Found, hasOffers, type MortalityFile, orRefusal, type Reader, type Search } from "../raw-table.js";

const FEWEST_ROWS = 5;
/** A page's foot, the next page's head, and the heads repeated. */
const MOST_ROWS_BETWEEN = 8;

export const isPdf = (bytes: Buffer) => bytes.toString("latin1", 0, 5) === "%PDF-";

/** Life tables among the prose and other tables of a digitised book, or of a web page. */
export const bookReader: Reader = {
  recognises: (file) =>
    isPdf(file.bytes) ? "PDF" : /^\s*<[?!a-z]/i.test(file.text().slice(0, 1000)) ? "marked-up text" : undefined,
  async read(file, search) {
    const found = await findInBook(file, search);
    if (hasOffers(found) || found.refusal) return found;
    const what = isPdf(file.bytes) ? "a PDF" : "a web page or other markup";
    const refusal = new InputError(
      `this is ${what}, and no life table was found in it. Download the data file itself.`,
    );
    return { ...found, refusal };
  },
};

/** True for text with sentences or Markdown tables in it, which may be a book though it is no data file. */
export function isProse(text: string): boolean {
  return /(\p{L}{1,20},? ){8}|^\|.*\|$|<table/mu.test(text.slice(0, 200_000));
}

export async function findInBook({ bytes }: MortalityFile, search: Search): Promise<Found> {
  const { bookRows, readBook } = await import("../../book/read-book.js");
  const runs = runsOfFigures(bookRows(await readBook(bytes))).map(({ above, rows }) => {
    const { tables, refusal } = orRefusal(() => findTables([...above, ...rows], search, "line"));
    // Its line is the one name that a table in a book is sure to have.
    const line = String(rows[0]!.line);
    const named = tables.map((table) => ({ ...table, labels: { ...table.labels, line }, byHeads: undefined }));
    return { tables: named, refusal };
  });
  const damaged = runs.find(({ refusal }) => refusal?.message.startsWith("line"));
  return { tables: runs.flatMap(({ tables }) => tables), refusal: damaged?.refusal };
}

/** The stretches of rows that begin with an age, each with the heads and caption above it. */
function runsOfFigures(all: readonly Row[]): { above: Row[]; rows: Row[] }[] {
  const runs: { above: Row[]; rows: Row[] }[] = [];
  const ageOf = (row: Row) => readUsualAge(row.cells.find(Boolean));
  let between: Row[] = [];
  for (const row of all) {
    const filled = row.cells.filter(Boolean);
    const [age, before] = [ageOf(row), runs.at(-1)?.rows.findLast(ageOf)];
    const isFigures =
      filled.length >= 2 &&
      filled.filter(isFigure).length * 2 >= filled.length &&
      filled.every(({ length }) => length < 20);
    // A misread age stays in its table, to be reported.
    if (!isFigures || !(isLikelyAge(age) || (before && between.length === 0))) {
      between.push(row);
      continue;
    }
    const step = age && before ? age.age - ageOf(before)!.age : 0;
    const carriesOn =
      before && (between.length === 0 || (between.length <= MOST_ROWS_BETWEEN && step > 0 && step <= 5));
    if (carriesOn) runs.at(-1)!.rows.push(row);
    else runs.push({ above: headsAmong(between), rows: [row] });
    between = [];
  }
  return runs.filter(({ rows }) => rows.length >= FEWEST_ROWS);
}

/** The last rows of several cells, and the line before them as a caption. */
function headsAmong(rows: readonly Row[]): Row[] {
  const isHeads = ({ cells }: Row) => cells.filter(Boolean).length > 1;
  const caption = rows.findLastIndex((row) => !isHeads(row));
  return rows.slice(Math.max(0, caption, rows.length - 5));
}
