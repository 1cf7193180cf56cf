import { InputError } from "../../../errors.js";
import { isWorkbook } from "../../text/workbook-signature.js";
import { sameLabel } from "../choose-table.js";
import { findTables } from "../layout/find-tables.js";
import type { RawTable, Reader } from "../raw-table.js";

export const workbookReader: Reader = {
  format: "xlsx",
  recognises: ({ bytes }) => isWorkbook(bytes),
  async read({ bytes }, selectors) {
    const { readSheets } = await import("../../text/workbook.js");
    const wanted = selectors.get("sheet");
    const tables: RawTable[] = [];
    const faults: InputError[] = [];
    for (const { name, rows } of await readSheets(bytes)) {
      try {
        const found = findTables(rows, selectors, `sheet "${name}", row`);
        tables.push(...found.map((table) => ({ ...table, labels: { sheet: name, ...table.labels } })));
      } catch (error) {
        // Sheets of notes and contents are expected, so a fault counts only on the sheet asked for, or if all fail.
        if (!(error instanceof InputError) || (wanted && sameLabel(name, wanted))) throw error;
        faults.push(error);
      }
    }
    if (tables.length === 0 && faults[0]) throw faults[0];
    const passedOver = wanted ? [] : faults.filter(({ message }) => message.startsWith("sheet"));
    return tables.map((table) => ({ ...table, warnings: passedOver.map(({ message }) => `Passed over ${message}`) }));
  },
};
