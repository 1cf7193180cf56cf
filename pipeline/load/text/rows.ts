import { InputError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { grouped } from "../../words.js";
import { DECIMAL_MARKS } from "../lexicon/marks.js";
import { alignedSplitter } from "./aligned.js";

export interface Row {
  /** Counted from 1, as an editor or a spreadsheet shows it. */
  readonly line: number;
  readonly cells: readonly string[];
}

/** Cuts the text from `start` to `end` into cells. It may stop when it has `most`. */
type Split = (start: number, end: number, most?: number) => string[];

const LARGE_TEXT = 1_000_000;
const UNTRIMMED_FIGURE = new RegExp(String.raw`^[\s="'<+-]*[${DECIMAL_MARKS}]?\d[\d\s${DECIMAL_MARKS}e%"+-]*$`, "i");
const QUOTATION_MARK = 34;
/** ASCII that `tidy` would not remove: not a space, an apostrophe or an equals sign. */
const isPlain = (code: number) => code > 39 && code < 127 && code !== 61;

/**
 * The non-blank rows of CSV, TSV or space-aligned text, with their cells trimmed.
 * @example splitRows("age;qx\n\n60;0,01") // line 1: "age", "qx"; line 3: "60", "0,01"
 */
export function splitRows(text: string): Row[] {
  let above: readonly string[] = [];
  return Array.from(rowsInTurn(text), ({ line, cells }) => {
    // Long files repeat most of each row, and one copy of the repeated text will do.
    above = cells.map((cell, index) => (cell === above[index] ? above[index]! : cell));
    return { line, cells: above };
  });
}

/** The same rows, each cut as it is reached, and none kept. They can be gone through more than once. */
export function rowsInTurn(text: string): Iterable<Row> {
  const { places, count, split } = scanRows(text);
  return {
    *[Symbol.iterator]() {
      for (let at = 0; at < count * FIELDS; at += FIELDS) {
        const cells = split(places[at + START]!, places[at + END]!);
        if (cells.some(Boolean)) yield { line: places[at + LINE]!, cells };
      }
    },
  };
}

/** The same rows, but a large text is held once: `cells` cuts the row again each time that it is read. */
export function lazyRows(text: string): Row[] {
  if (text.length < LARGE_TEXT) return splitRows(text);
  const scanned = scanRows(text);
  const rows = new Array<Row>(scanned.count);
  for (let index = 0; index < rows.length; index++) rows[index] = new LazyRow(scanned, index * FIELDS);
  return rows;
}

/** Where each row that is not blank stands in a text. */
interface ScannedRows {
  readonly places: Int32Array;
  readonly count: number;
  readonly split: Split;
}

const [LINE, START, END, FIELDS] = [0, 1, 2, 3];

class LazyRow implements Row {
  constructor(
    private readonly scanned: ScannedRows,
    private readonly at: number,
  ) {}

  get line(): number {
    return this.scanned.places[this.at + LINE]!;
  }

  get cells(): readonly string[] {
    return this.leading();
  }

  leading(count?: number): readonly string[] {
    const { places, split } = this.scanned;
    return split(places[this.at + START]!, places[this.at + END]!, count);
  }
}

/** At least the row's first `count` cells, which is quicker than all. */
export function leadingCells(row: Row, count: number): readonly string[] {
  return row instanceof LazyRow ? row.leading(count) : row.cells;
}

/** A row whose cells are cheap to read often. */
export function heldRow({ line, cells }: Row): Row {
  return { line, cells };
}

function scanRows(text: string): ScannedRows {
  const [declaration = "", declared] = /^"?sep=(.)"?[^\n]*/i.exec(text) ?? [];
  const delimiter = declared ?? findDelimiter(text.slice(0, LARGE_TEXT).split("\n", 500));
  const places = new Int32Array(checkedLineCount(text, delimiter) * FIELDS);
  let count = 0;
  let quote = delimiter === undefined ? -1 : text.indexOf('"', declaration.length);
  for (let start = declaration.length, line = 1; start < text.length; line++) {
    let end = endOfLine(text, start);
    let quotes = 0;
    for (; quote >= 0 && quote < end; quote = text.indexOf('"', quote + 1)) quotes++;
    const firstLine = line;
    if (quotes % 2 === 1) {
      const record = readQuoted(text, start, delimiter!);
      if (record.isUnclosed) throw new InputError(`line ${line}: a quotation mark is never closed.`);
      for (; end < record.end; end = endOfLine(text, end + 1)) line++;
      quote = text.indexOf('"', end);
    }
    if (!isBlank(text, start, end, delimiter)) {
      const at = count++ * FIELDS;
      places[at + LINE] = firstLine;
      places[at + START] = start;
      places[at + END] = end;
    }
    start = end + 1;
  }
  return { places, count, split: splitterFor(text, delimiter) };
}

function endOfLine(text: string, from: number): number {
  const end = text.indexOf("\n", from);
  return end < 0 ? text.length : end;
}

function isBlank(text: string, start: number, end: number, delimiter: string | undefined): boolean {
  for (let at = start; at < end; at++) if (text[at] !== delimiter && text[at] !== " " && text[at] !== '"') return false;
  return true;
}

function splitterFor(text: string, delimiter: string | undefined): Split {
  if (delimiter === undefined) {
    const splitLine = alignedSplitter(text);
    return (start, end, most) => splitLine(text.slice(start, end), most);
  }
  const mark = delimiter.charCodeAt(0);
  const cells: string[] = [];
  // This is the inner loop of every long file, and takes half the time of `split` and `trim`.
  return (start, end, most = Infinity) => {
    let count = 0;
    for (let from = start, at = start; from <= end && count < most; from = ++at) {
      for (; at < end; at++) {
        const code = text.charCodeAt(at);
        if (code === mark) break;
        if (code === QUOTATION_MARK) return readQuoted(text.slice(start, end), 0, delimiter).cells.map(tidy);
      }
      const cell = text.slice(from, at);
      cells[count++] = isPlain(text.charCodeAt(from)) && isPlain(text.charCodeAt(at - 1)) ? cell : tidy(cell);
    }
    return cells.slice(0, count);
  };
}

/** The record that begins at `start`. A quotation mark that does not enclose a whole cell is part of its text. */
function readQuoted(text: string, start: number, delimiter: string) {
  const cells: string[] = [];
  const pastSpaces = (from: number) => {
    let at = from;
    while (text[at] === " " && delimiter !== " ") at++;
    return at;
  };
  const endsCell = (at: number) => at >= text.length || text[at] === delimiter || text[at] === "\n";
  for (let at = start; ; at++) {
    const first = pastSpaces(at);
    let close = first;
    if (text[first] === '"') {
      close = text.indexOf('"', first + 1);
      while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      if (close < 0) return { cells: [...cells, text.slice(first)], end: text.length, isUnclosed: true };
    }
    const isEnclosed = close > first && endsCell(pastSpaces(close + 1));
    at = close;
    while (!endsCell(at)) at++;
    cells.push(isEnclosed ? text.slice(first + 1, close).replaceAll('""', '"') : text.slice(first, at));
    if (text[at] !== delimiter) return { cells, end: at, isUnclosed: false };
  }
}

export function checkSize(rows: number, columns: number, cells: number): void {
  for (const [name, count] of Object.entries({ rows, columns, cells }) as ["rows" | "columns" | "cells", number][]) {
    if (count > LIMITS[name])
      throw new InputError(`more ${name} than the limit of ${grouped(LIMITS[name])}.`, "over-limit");
  }
}

export function tidy(cell: string): string {
  const text = cell.trim();
  // Spreadsheets write ="0.50" and '0.50 to keep a figure's zeros.
  if (text[0] === "=") return /^="(.*)"$/.exec(text)?.[1] ?? text;
  return text[0] === "'" && /^'[-\d.]/.test(text) ? text.slice(1) : text;
}

/** Only a long line can have too many columns, so only those are looked into. */
function checkedLineCount(text: string, delimiter: string | undefined): number {
  let [rows, cells] = [0, 0];
  for (let start = 0; start < text.length && rows <= LIMITS.rows; rows++) {
    const end = endOfLine(text, start);
    if (end - start > LIMITS.columns) {
      const columns = countCells(text, start, end, delimiter);
      cells += columns;
      checkSize(0, columns, cells);
    }
    start = end + 1;
  }
  checkSize(rows, 0, 0);
  return rows;
}

function countCells(text: string, start: number, end: number, delimiter = " "): number {
  const mark = delimiter.charCodeAt(0);
  let cells = 1;
  for (let at = start; at < end; at++) {
    if (delimiter === " " ? text.charCodeAt(at) <= 32 && text.charCodeAt(at + 1) > 32 : text.charCodeAt(at) === mark)
      cells++;
  }
  return cells;
}

/** Undefined means spaces. Only lines with figures vote, since titles and notes hold any punctuation. */
function findDelimiter(lines: readonly string[]): string | undefined {
  // R's write.table quotes its words, and parts the cells by one space.
  if (/^"[^"]*"( "[^"]*")+$/.test(lines[0]!.slice(0, 5000)) && !/\t| {2}/.test(lines[1] ?? "")) return " ";
  const sample = lines
    .map((line) =>
      line
        .slice(0, 400)
        .replace(/"[^"]*"/g, (quoted) => (/\d/.test(quoted) ? "0" : ""))
        .trim(),
    )
    .filter((line) => /\d\D+\d/.test(line));
  const ofFigures = sample.filter((line) => line.replace(/\D/g, "").length >= line.replace(/\P{L}/gu, "").length);
  const voters = ofFigures.length * 4 > sample.length ? ofFigures : sample;
  if (voters.length === 0) return ["\t", ";", ","].find((mark) => lines[0]!.includes(mark));
  const inMost = (test: (line: string) => boolean) => voters.filter(test).length * 2 > voters.length;
  const marks = ["\t", ";", "|"].filter((mark) => inMost((line) => line.includes(mark)));
  // In "0  100,000" the comma is within a number.
  if (inMost((line) => line.includes(",") && !/[\d+]\s+[\d.]|\S\s{2,}\S/.test(line.split(",")[0]!))) marks.push(",");
  // A mark in a note sets no figure apart, as a delimiter does.
  const setsFiguresApart = (mark: string | RegExp) =>
    inMost((line) => line.split(mark).some((cell) => UNTRIMMED_FIGURE.test(cell)));
  const isInHeads = (mark: string) => lines[0]!.includes(mark) && !lines[0]!.includes(",");
  // A bar that the heads lack joins the parts of a key, if the heads have as many commas as the first row.
  const [heads = "", first = ""] = lines;
  const isInKeys = (mark: string) =>
    mark === "|" && marks.includes(",") && !heads.includes(mark) && heads.split(",").length === first.split(",").length;
  // Tabs that only follow commas line the columns up.
  const isPadding = (mark: string) =>
    mark === "\t" && marks.includes(",") && inMost((line) => !/[^,\s] *\t/.test(line));
  const sure = marks.find((mark) => !isInKeys(mark) && !isPadding(mark) && (setsFiguresApart(mark) || isInHeads(mark)));
  return sure ?? (marks[0] !== "," && setsFiguresApart(/ {2,}/) ? undefined : marks[0]);
}
