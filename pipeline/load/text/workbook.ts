import { unzipSync, zipSync } from "fflate";
import readWorkbook from "read-excel-file/node";
import { InputError, messageOf, printable } from "../../errors.js";
import { LIMITS, mebibytes } from "../../limits.js";
import { checkSize, type Row, tidy } from "./rows.js";

export interface Sheet {
  readonly name: string;
  readonly rows: readonly Row[];
}

export async function readSheets(bytes: Buffer): Promise<Sheet[]> {
  try {
    // The library is given only parts that have passed the limits, since an archive can lie about its sizes.
    const sheets = await readWorkbook(Buffer.from(zipSync(checkedParts(bytes), { level: 0 })));
    return sheets.map(({ sheet, data }) => ({
      name: printable(sheet),
      rows: data
        .map((cells, index) => ({ line: index + 1, cells: cells.map(cellText) }))
        .filter(({ cells }) => cells.some(Boolean)),
    }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `the workbook is damaged (${printable(messageOf(error)).slice(0, 100)}). Download or save it again.`,
    );
  }
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return cell.toISOString().slice(0, 10);
  // Fifteen digits is what a spreadsheet shows; the rest is binary noise.
  return typeof cell === "number" ? String(Number(cell.toPrecision(15))) : tidy(String(cell ?? ""));
}

function checkedParts(bytes: Buffer): Record<string, Uint8Array> {
  let unpacked = 0;
  const parts = unzipSync(bytes, {
    filter({ name, originalSize }) {
      unpacked += originalSize;
      if (unpacked > LIMITS.unpackedWorkbookBytes) {
        throw new InputError(
          `the workbook unpacks to more than the limit of ${mebibytes(LIMITS.unpackedWorkbookBytes)}.`,
        );
      }
      return /^xl\/.*\.(xml|rels)$/.test(name);
    },
  });
  if (!("xl/workbook.xml" in parts))
    throw new InputError("this is a zip archive, not an xlsx workbook. Unpack it, or save it as xlsx.");
  let cells = 0;
  for (const part of Object.values(parts)) {
    const xml = Buffer.from(part.buffer, part.byteOffset, part.length).toString("latin1");
    if (xml.includes("<!DOCTYPE")) throw new InputError("the workbook declares XML entities, which are not allowed.");
    const { rows, columns } = extentOf(xml);
    cells += rows * columns;
    checkSize(rows, columns, cells);
  }
  return parts;
}

/** One cell far out would make the library fill in the whole rectangle. */
function extentOf(xml: string): { rows: number; columns: number } {
  let [rows, columns] = [0, 0];
  for (const [, letters = "", row] of xml.matchAll(/\sr=["']([A-Z]*)(\d+)["']/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0),
    );
  }
  return { rows, columns };
}
