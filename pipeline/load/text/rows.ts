import { parse } from "csv-parse/sync";
import { InputError, messageOf } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { grouped } from "../../words.js";
import { splitAligned } from "./aligned.js";

export interface Row {
  /** Counted from 1, as an editor or a spreadsheet shows it. */
  readonly line: number;
  readonly cells: readonly string[];
}

/** The non-blank rows of CSV, TSV or space-aligned text, with their cells trimmed. */
export function splitRows(text: string): Row[] {
  const lines = text.split("\n", LIMITS.rows + 1);
  checkSize(lines.length, 0, 0);
  const delimiter = /^"?sep=(.)"?\s*$/i.exec(lines[0]!)?.[1] ?? findDelimiter(lines);
  checkWidth(lines, delimiter);
  let rows: Row[];
  if (delimiter === undefined) rows = splitAligned(lines);
  else if (text.includes('"')) rows = splitQuoted(text, delimiter);
  else rows = lines.map((line, index) => ({ line: index + 1, cells: line.split(delimiter).map(tidy) }));
  return rows.filter(({ cells }) => cells.some(Boolean) && !/^sep=/i.test(cells[0]!));
}

export function checkSize(rows: number, columns: number, cells: number): void {
  for (const [name, count] of Object.entries({ rows, columns, cells }) as ["rows" | "columns" | "cells", number][]) {
    if (count > LIMITS[name]) throw new InputError(`more ${name} than the limit of ${grouped(LIMITS[name])}.`);
  }
}

export function tidy(cell: string): string {
  const text = cell.trim();
  // Spreadsheets write ="0.50" and '0.50 to keep a figure's zeros.
  if (text[0] === "=") return /^="(.*)"$/.exec(text)?.[1] ?? text;
  return text[0] === "'" && /^'[-\d.]/.test(text) ? text.slice(1) : text;
}

function checkWidth(lines: readonly string[], delimiter: string | undefined): void {
  let cells = 0;
  for (const line of lines) {
    const mightBeTooWide = line.length > LIMITS.columns;
    const columns = mightBeTooWide ? line.split(delimiter ?? /\s+/, LIMITS.columns + 1).length : 0;
    cells += columns;
    if (mightBeTooWide) checkSize(0, columns, cells);
  }
}

/** Undefined means spaces. Only lines with figures vote, since titles and notes hold any punctuation. */
function findDelimiter(lines: readonly string[]): string | undefined {
  const sample = lines
    .slice(0, 500)
    .map((line) =>
      line
        .slice(0, 400)
        .replace(/"[^"]*"/g, (quoted) => (/\d/.test(quoted) ? "0" : ""))
        .trim(),
    )
    .filter((line) => /\d\D+\d/.test(line));
  const ofFigures = sample.filter((line) => line.replace(/\D/g, "").length >= line.replace(/\P{L}/gu, "").length);
  const voters = ofFigures.length * 4 > sample.length ? ofFigures : sample;
  const inMost = (test: (line: string) => boolean) => voters.filter(test).length * 2 > voters.length;
  const marked = ["\t", ";", "|"].find((mark) => inMost((line) => line.includes(mark)));
  if (marked) return marked;
  // In "0  100,000" the comma is within a number.
  if (inMost((line) => line.includes(",") && !/[\d+]\s+[\d.]|\S\s{2,}\S/.test(line.split(",")[0]!))) return ",";
  return voters.length === 0 ? ["\t", ";", ","].find((mark) => lines[0]!.includes(mark)) : undefined;
}

function splitQuoted(text: string, delimiter: string): Row[] {
  try {
    let nextLine = 1;
    const options = { delimiter, record_delimiter: "\n", relax_column_count: true, relax_quotes: true };
    // A space before an opening quote would otherwise make the quote part of the cell.
    return parse(text, { ...options, ltrim: true }).map((cells) => {
      const line = nextLine;
      nextLine += 1 + (cells.join("").match(/\n/g)?.length ?? 0);
      return { line, cells: cells.map(tidy) };
    });
  } catch (error) {
    const unclosed = text.split("\n").findLastIndex((line) => line.split('"').length % 2 === 0);
    throw new InputError(unclosed < 0 ? messageOf(error) : `line ${unclosed + 1}: a quotation mark is never closed.`);
  }
}
