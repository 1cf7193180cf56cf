// Apart from the readers, so that telling a format loads no library.

/** True for xlsx, ods and the old xls. */
export const isWorkbook = (bytes: Buffer) => ["504b0304", "d0cf11e0"].includes(bytes.toString("hex", 0, 4));

export const isPdf = (bytes: Buffer) => /^\s*%PDF-/.test(bytes.toString("latin1", 0, 64));

export function workbookFormat(bytes: Buffer): "xls" | "ods" | "xlsx" {
  if (bytes[0] === 0xd0) return "xls";
  return bytes.subarray(0, 200).includes("opendocument") ? "ods" : "xlsx";
}
