import { stringify } from "csv-stringify/sync";

export type CsvCell = string | number | null | undefined;

const PLAIN_NUMBER = /^-\d+(\.\d+)?(e[-+]?\d+)?$/;

/** Every CSV that holds text. A cell that a spreadsheet would run as a formula gains an apostrophe. */
export function textCsv(rows: readonly (readonly CsvCell[])[]): string {
  return stringify(rows as CsvCell[][], {
    cast: {
      string: (text) => (/^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) && !PLAIN_NUMBER.test(text) ? `'${text}` : text),
    },
  });
}
