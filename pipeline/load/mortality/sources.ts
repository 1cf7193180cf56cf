import { readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { distinct } from "../../collections.js";
import { InputError, printable, unknownName } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { packagePath } from "../../package-files.js";
import { decodeText, lineInOtherCodePage } from "../text/decode.js";
import { isFile, readBytes, withoutExtension } from "../text/files.js";
import { bundledTables } from "./bundled.js";

import { LAWS, tableFromLaw } from "./laws.js";
import { COLUMN_KINDS } from "./raw-table.js";
import { type OpenTable, readLiving } from "./read-living.js";

import { OPTION_NAMES, Selectors } from "./selectors.js";

export interface Source {
  readonly title: string;
  readonly source: string;
  readonly open: OpenTable;
  /** True for a bundled table or a law, whose ending needs no notice. */
  readonly known: boolean;
}

/** Splits `name#selectors`. A file's own name may hold a "#". */
export function splitTableName(name: string, folder: string): Selectors {
  const marks = [name.length, ...Array.from(name.matchAll(/#/g), ({ index }) => index).reverse()];
  const end = marks.find((mark) => isFile(resolve(folder, name.slice(0, mark)))) ?? marks.at(-1)!;
  return new Selectors(name.slice(0, end), name.slice(end + 1));
}

/** A bundled table, a law or a file, in that order. */
export async function openSource(selectors: Selectors, folder: string): Promise<Source> {
  const name = selectors.base.toLowerCase();
  const bundled = bundledTables().get(name);
  const law = LAWS.get(name);
  if (law && (!bundled || selectors.choices().length > 0)) return fromLaw(selectors);
  if (bundled) {
    const source = bundled.file
      ? fromBundledFile(bundled.file, selectors)
      : fromLaw(
          splitTableName(
            `${bundled.law},${selectors
              .choices()
              .map((pair) => pair.join("="))
              .join()}`,
            packagePath(),
          ),
        );
    return { ...source, title: bundled.title, source: bundled.source, known: true };
  }
  const path = resolve(folder, selectors.base);
  if (/^[\w-]*$/.test(name) && !isFile(path)) {
    throw unknownName("table (or file)", selectors.base, distinct([...bundledTables().keys(), ...LAWS.keys()]));
  }
  return fromFile(path, selectors);
}

function fromLaw(selectors: Selectors): Source {
  const { title, source, firstAge, living } = tableFromLaw(LAWS.get(selectors.base.toLowerCase())!, selectors);
  return { title, source, open: { ...PLAIN_TABLE, firstAge, living }, known: true };
}

const PLAIN_TABLE = { gainedAnAge: false, lastRowIsOpen: false, column: "l(x)", adjustments: [], warnings: [] };

/** The bundled files are plain `age,lx` or `age,qx`, so they skip the search for a layout, which `value` would feel. */
function fromBundledFile(file: string, selectors: Selectors): Pick<Source, "open"> {
  const [unknown] = selectors.choices();
  if (unknown) throw unknownName("selector", unknown[0], OPTION_NAMES);
  const [header = "", ...lines] = readFileSync(packagePath("tables", "mortality", file), "utf8")
    .trim()
    .split("\n");
  const columns = header
    .trim()
    .split(",")
    .slice(1)
    .map((head) => ({ head, kind: COLUMN_KINDS.find((kind) => kind === head) }));
  const rows = lines.map((line, index) => {
    const [age = "", ...cells] = line.trim().split(",");
    return { age: Number(age), cells, place: `line ${index + 2}` };
  });
  return { open: readLiving({ labels: {}, columns, rows, warnings: [] }, selectors) };
}

const HEADING_LEFT_OUT = "The heading is in an unknown code page, and is left out. To keep it, save the file as UTF-8.";

async function fromFile(path: string, selectors: Selectors): Promise<Source> {
  const bytes = readBytes(path, LIMITS.mortalityFileBytes);
  if (bytes.length === 0) throw new InputError("the file is empty.");
  let text: string | undefined;
  const file = { bytes, text: () => (text ??= decodeText(bytes)) };
  const [{ READERS }, { chooseTable }] = await Promise.all([import("./readers/index.js"), import("./choose-table.js")]);
  const reader = READERS.find((candidate) => candidate.recognises(file))!;
  const tables = await reader.read(file, selectors);
  if (tables.length === 0) {
    throw new InputError(
      "no life table was found. It needs a column of ages, and one of l(x), q(x), p(x), d(x) or m(x).",
    );
  }
  const table = chooseTable(tables, selectors);
  const fileName = printable(basename(path));
  const chosen = selectors
    .choices()
    .map(([key]) => `${key} ${printable(table.labels[key]!)}`)
    .join(", ");
  const isGarbled = text !== undefined && lineInOtherCodePage(bytes, table.title ?? "") !== undefined;
  const open = readLiving(table, selectors);
  const heading =
    table.title && !isGarbled ? `, headed “${printable(table.title).replace(/\s+/g, " ").slice(0, 160)}”` : "";
  return {
    title: `the table ${withoutExtension(fileName).slice(0, 80)}${chosen && ` (${chosen.slice(0, 80)})`}`,
    source: `The file ${fileName} (${reader.format}${chosen && `; ${chosen}`})${heading}.`,
    open: isGarbled ? { ...open, warnings: [...open.warnings, HEADING_LEFT_OUT] } : open,
    known: false,
  };
}
