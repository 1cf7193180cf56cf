import { InputError } from "../../errors.js";

/** True for xlsx, ods and the old xls. Apart from the workbook reader, so that telling a format loads no library. */
export function isWorkbook(bytes: Buffer): boolean {
  const signature = bytes.toString("hex", 0, 4);
  if (signature === "25504446") throw new InputError("this is a PDF. Use the publisher's CSV, text or xlsx file.");
  return signature === "504b0304" || signature === "d0cf11e0";
}

export function workbookFormat(bytes: Buffer): "xls" | "ods" | "xlsx" {
  if (bytes[0] === 0xd0) return "xls";
  return bytes.subarray(0, 200).includes("opendocument") ? "ods" : "xlsx";
}
