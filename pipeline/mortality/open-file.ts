import { basename } from "node:path";
import { cached, distinct, groupBy } from "../collections.js";
import { checkWholeNumber } from "../compute/checks.js";
import type { Decision, Explain } from "../decisions.js";
import { InputError, printable } from "../errors.js";
import { LIMITS } from "../limits.js";
import { READERS } from "../load/formats/index.js";
import { CODE_PAGE_WORDS } from "../load/lexicon/ages.js";
import { namesLaterYears } from "../load/lexicon/heads.js";
import { sexNamed } from "../load/lexicon/sexes.js";
import type { FileSearch, MortalityFile, RawTable } from "../load/life-table/raw-table.js";
import { decodeText, firstGarbledLine, isInCodePage } from "../load/text/decode.js";
import { readBytes } from "../load/text/files.js";
import { slug, withoutExtension } from "../load/text/slug.js";
import { counted, grouped, withPlainDigits } from "../words.js";
import { headsOf, passedOverNotice, TableChooser } from "./choose-table.js";
import type { SelectorAnswer } from "./questions.js";
import type { Selectors } from "./selectors.js";

export interface OpenedFile {
  readonly fileName: string;
  readonly format: string;
  readonly chooser: TableChooser;
  isGarbled(text: string): boolean;
}

/** Each file is searched once, however many of its tables are tried. */
export type OpenedFiles = Map<string, Promise<OpenedFile>>;

/** What the selectors pick from a file: one table, or the same table in each of its years. */
export interface PickedTable {
  readonly table: RawTable;
  /** By the first year of each one's period, rising. `table` is the last. */
  readonly byYear?: ReadonlyMap<number, RawTable>;
  /** As in a sentence: "the table ons (sheet 2017-2019)". */
  readonly title: string;
  readonly source: string;
  readonly warnings: readonly string[];
}

const HEADING_LEFT_OUT = "The heading is in an unknown code page, and is left out. To keep it, save the file as UTF-8.";

/** A workbook may have hundreds of sheets, and a sheet hundreds of columns. */
const MOST_DECISIONS_OF_A_FILE = 200;

export function openFile(
  path: string,
  content: FileSearch["content"],
  selectors: Selectors,
  { files, explain }: { readonly files: OpenedFiles; readonly explain?: Explain },
): Promise<OpenedFile> {
  const firstAge = selectors.has("first-age") ? selectors.number("first-age") : undefined;
  checkWholeNumber("first-age", firstAge, 0, LIMITS.oldestAge);
  const search = {
    firstAge,
    content,
    fileName: printable(basename(path)),
    column: selectors.get("column"),
    isKindGiven: selectors.has("kind") || selectors.has("per"),
  };
  const explainedSheet = explain && selectors.choices().find(([name]) => name === "sheet")?.[1];
  const key = JSON.stringify([path, search, content === "improvement" && selectors.get("per"), explainedSheet]);
  return cached(files, key, async () => {
    let count = 0;
    const limited: Explain | undefined =
      explain && ((decision) => ++count <= MOST_DECISIONS_OF_A_FILE && explain(decision));
    try {
      return await searchFile(path, { ...search, explain: limited, explainedSheet });
    } finally {
      if (count > MOST_DECISIONS_OF_A_FILE) explain!(decisionsLeftOut(count));
    }
  });
}

const decisionsLeftOut = (count: number): Decision => ({
  place: "the rest of the file",
  tried: "every decision is shown",
  measured: `${grouped(count - MOST_DECISIONS_OF_A_FILE)} more were made; in a workbook, sheet= shows those of one sheet`,
  threshold: `at most ${MOST_DECISIONS_OF_A_FILE} for a file`,
  passed: false,
});

async function searchFile(path: string, search: FileSearch): Promise<OpenedFile> {
  const file = new LazyFile(path);
  if (file.bytes.length === 0) throw new InputError("the file is empty.", "no-table-found");
  const reader = READERS.find((candidate) => candidate.recognises(file))!;
  const format = reader.recognises(file)!;
  search.explain?.({
    place: "the whole file",
    tried: `its format is ${format}`,
    measured: file.encoding ? `it is text in ${file.encoding}` : "it opens with that format's signature",
    threshold: "the first format that its content fits",
    passed: true,
  });
  file.releaseBytes();
  return {
    fileName: search.fileName,
    format,
    chooser: new TableChooser(await reader.read(file, search), search.isKindGiven),
    isGarbled: (words) => file.encoding === "a code page" && firstGarbledLine(words) !== undefined,
  };
}

class LazyFile implements MortalityFile {
  /** Set once the text is decoded. */
  encoding?: "Unicode" | "a code page";
  private held?: Uint8Array;
  private decoded?: string;

  constructor(private readonly path: string) {}

  get bytes(): Uint8Array {
    this.held ??= readBytes(this.path, LIMITS.mortalityFileBytes);
    return this.held;
  }

  text(): string {
    if (this.decoded !== undefined) return this.decoded;
    this.decoded = withPlainDigits(decodeText(this.bytes, CODE_PAGE_WORDS));
    this.encoding = isInCodePage(this.bytes) ? "a code page" : "Unicode";
    return this.decoded;
  }

  /** A large text is not held twice. The few readers that want its bytes as well have them read again. */
  releaseBytes(): void {
    if (this.decoded !== undefined) this.held = undefined;
  }
}

/** With `takesYears`, tables that differ only in their year are taken together. */
export function pickTable(file: OpenedFile, selectors: Selectors, takesYears: boolean, explain?: Explain): PickedTable {
  const { chooser, fileName, format } = file;
  const left = chooser.narrow(selectors);
  const years = takesYears ? inYears(left) : undefined;
  const rivals = years && [...years.values()].find(({ length }) => length > 1);
  if (rivals) throw chooser.question(`there are ${rivals.length} tables to choose from.`, rivals, selectors);
  const byYear = years && new Map([...years].map(([year, [only]]) => [year, only!]));
  const { table, warnings } = chooser.choose(byYear ? [[...byYear.values()].at(-1)!] : left, selectors);
  explain?.({
    place: "the whole file",
    tried: byYear
      ? "the tables of all the years are taken"
      : `the table to take is part ${table.labels.part ?? "1"}: ${headsOf(table) || "no heads"}`,
    measured: `the selectors leave ${counted(left.length, "table")}${table.titleYear ? `; the year ${table.titleYear} is from a title or a sheet’s name` : ""}`,
    threshold: byYear ? "one for each year" : "one table, or only one that its heads name as mortality",
    passed: true,
  });
  const dated = new Set(byYear?.values());
  const undated = byYear ? left.filter((own) => !dated.has(own)) : [];
  const notices = [
    ...warnings,
    ...(undated.length > 0 ? [passedOverNotice(undated, "year")] : []),
    ...(table.leftOut?.() ?? []),
  ];
  const chosen = selectors.choices().map(([key, typed]) => {
    const names = [table.labels[key], table.aliases?.[key]].filter((name) => name !== undefined);
    const label = names.find((name) => slug(name) === slug(typed)) ?? names[0] ?? typed;
    // A code that only its column explains would mislead in a caption.
    return `${key} ${key === "sex" && table.sex && sexNamed(label) !== table.sex ? table.sex : printable(label)}`;
  });
  const column = selectors.get("column");
  const inSource = [
    format,
    [...chosen, ...(column === undefined ? [] : [`column ${printable(column)}`])].join(", "),
  ].filter(Boolean);
  const isGarbled = file.isGarbled(table.title ?? "");
  const heading =
    table.title && !isGarbled ? `, headed “${printable(table.title).replace(/\s+/g, " ").slice(0, 160)}”` : "";
  return {
    table,
    byYear,
    title: `the table ${withoutExtension(fileName).slice(0, 80)}${chosen.length > 0 ? ` (${chosen.join(", ").slice(0, 80)})` : ""}`,
    source: `The file ${fileName} (${inSource.join("; ")})${heading}.`,
    warnings: isGarbled ? [...notices, HEADING_LEFT_OUT] : notices,
  };
}

/** The selectors for every table that is left. */
export function answersIn({ chooser }: OpenedFile, selectors: Selectors, takesYears: boolean): SelectorAnswer[] {
  const left = chooser.narrow(selectors);
  const years = takesYears ? inYears(left) : undefined;
  if (!years) return chooser.answers(left, selectors);
  const [ofOneYear = []] = [...years.values()].sort((a, b) => b.length - a.length);
  const span = `${Math.min(...years.keys())} to ${Math.max(...years.keys())}`;
  return chooser.answers(ofOneYear, selectors).map(({ selectors: own, note }, index) => ({
    selectors: own,
    note: note.replace(` / ${ofOneYear[index]!.labels.year}`, ` / ${span}`),
  }));
}

export function firstYearOf({ labels }: RawTable): number | undefined {
  return /^\d{4}\b/.test(labels.year ?? "") ? Number.parseInt(labels.year!, 10) : undefined;
}

function inYears(tables: readonly RawTable[]): Map<number, RawTable[]> | undefined {
  const dated = tables.filter((table) => firstYearOf(table) !== undefined);
  if (distinct(dated.map(firstYearOf)).length < 2) return undefined;
  const sorted = dated.toSorted((a, b) => firstYearOf(a)! - firstYearOf(b)!);
  const years = groupBy(sorted, (table) => firstYearOf(table)!);
  // A last column for all later years stands for the next one, which then repeats.
  const ultimate = tables.filter((table) => !dated.includes(table) && namesLaterYears(table.columns[0]!.head));
  return ultimate.length > 0 ? years.set(lastYearOf(sorted.at(-1)!) + 1, ultimate) : years;
}

/** The end of a period such as "2015-2019" or "2020/22". */
export function lastYearOf({ labels }: RawTable): number {
  const [, first = "", last = ""] = /^(\d{4})\D*(\d{0,4})/.exec(labels.year ?? "") ?? [];
  return Number(first.slice(0, 4 - last.length) + last);
}
