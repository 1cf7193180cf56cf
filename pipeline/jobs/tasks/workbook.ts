import { writeDigested } from "../../publish/files.js";
import { writeZipOfText } from "../../publish/zip.js";
import { workbookParts } from "../../render/xlsx/spreadsheet-xml.js";
import { sheetsOf } from "../../render/xlsx/volume-sheets.js";
import type { Volume } from "../../volume.js";

/** Holds one grid at a time, so memory does not grow with the workbook. Its result is the number of figures. */
export function writeWorkbook(volume: Volume, date: Date | undefined, path: string) {
  const { parts, figures } = workbookParts(sheetsOf(volume));
  return writeDigested(path, (write) => {
    writeZipOfText(parts, date, write);
    return figures();
  });
}
