import { InputError } from "../../errors.js";

/** Apart from the workbook reader, so that telling a format does not load that library. */
export function isWorkbook(bytes: Buffer): boolean {
  const signature = bytes.toString("hex", 0, 4);
  if (signature === "d0cf11e0")
    throw new InputError("this is an old .xls or a locked workbook. Save it as .xlsx or CSV.");
  if (signature === "25504446") throw new InputError("this is a PDF. Use the publisher's CSV, text or xlsx file.");
  return signature === "504b0304";
}
