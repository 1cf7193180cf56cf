import { isUtf8 } from "node:buffer";
import { InputError } from "../../errors.js";

// Some Node releases decode "windows-1252" as Latin-1, which differs in just these 32 characters.
const WINDOWS_1252_FROM_128 = "€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";

/** Text in UTF-8, UTF-16 or Windows-1252, with no byte-order mark and with every line end as "\n". */
export function decodeText(bytes: Uint8Array): string {
  const text = decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  if (text.includes("\0")) throw new InputError("this is not a text file. Save it as CSV, text or xlsx.");
  const endOfFileMark = text.indexOf("\x1a", text.length - 3);
  return (endOfFileMark < 0 ? text : text.slice(0, endOfFileMark))
    .replaceAll("\ufeff", "")
    .replace(/\r\r\n|\r\n?/g, "\n");
}

/** The first line, if any, that is in a code page for another alphabet. No Western word has four accents running. */
export function lineInOtherCodePage(bytes: Uint8Array, text: string): number | undefined {
  if (isUtf8(bytes) || utf16Order(bytes)) return undefined;
  return text.split("\n").findIndex((line) => /[À-ÿ]{4}/.test(line)) + 1 || undefined;
}

function decode(bytes: Buffer): string {
  const order = utf16Order(bytes);
  if (order) {
    const whole = Buffer.from(bytes.subarray(0, bytes.length & ~1));
    return (order === "big" ? whole.swap16() : whole).toString("utf16le");
  }
  const asUtf8 = bytes.toString();
  if (isUtf8(bytes)) return asUtf8;
  // Windows-1252 text almost never holds a valid UTF-8 sequence, so a few stray bytes do not outvote them.
  const unusual = asUtf8.match(/\P{ASCII}/gu) ?? [];
  if (unusual.filter((char) => char !== "\ufffd").length * 2 >= unusual.length) return asUtf8;
  return bytes.toString("latin1").replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252_FROM_128[char.charCodeAt(0) - 128]!);
}

function utf16Order(bytes: Uint8Array): "little" | "big" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "little";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "big";
  const sample = bytes.subarray(0, 400);
  const mostlyZero = (parity: number) =>
    sample.filter((byte, index) => index % 2 === parity && byte === 0).length > sample.length / 3;
  if (mostlyZero(1)) return "little";
  return mostlyZero(0) ? "big" : undefined;
}
