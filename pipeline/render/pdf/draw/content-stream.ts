import { writeUnits } from "../../figure-bytes.js";
import type { Font } from "../type/fonts.js";

const [SPACE, LESS, GREATER] = [32, 60, 62];
const HEX_DIGITS = Buffer.from("0123456789abcdef");
const MOST_NUMBER_BYTES = 16;

/** The operators of a page as bytes. One stream serves page after page, so that drawing leaves little garbage. */
export class ContentStream {
  bytes = Buffer.allocUnsafe(2 ** 14);
  end = 0;

  /** Makes room for `count` more bytes, which may replace `bytes`. */
  reserve(count: number): void {
    if (this.end + count > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * (this.end + count));
  }

  ascii(text: string): this {
    this.reserve(text.length);
    const { bytes, end } = this;
    for (let index = 0; index < text.length; index++) bytes[end + index] = text.charCodeAt(index);
    this.end += text.length;
    return this;
  }

  raw(operators: Uint8Array): this {
    this.reserve(operators.length);
    this.bytes.set(operators, this.end);
    this.end += operators.length;
    return this;
  }

  /** To a hundredth, and followed by a space. */
  number(value: number): this {
    this.reserve(MOST_NUMBER_BYTES);
    let units = Math.round(value * 100) | 0;
    let places = 2;
    for (; places > 0 && units % 10 === 0; places--) units = (units / 10) | 0;
    this.end = writeUnits(this.bytes, this.end, units, places);
    this.bytes[this.end++] = SPACE;
    return this;
  }

  /** Shows text in a font whose codes are Unicode. */
  kernedText(text: string, font: Font): void {
    this.ascii("[<").reserve(text.length * MOST_NUMBER_BYTES);
    const { bytes } = this;
    let at = this.end;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      for (let shift = 12; shift >= 0; shift -= 4) bytes[at++] = HEX_DIGITS[(code >> shift) & 15]!;
      const kern = font.kernAfter(text, index);
      if (kern === 0) continue;
      bytes[at++] = GREATER;
      at = writeUnits(bytes, at, -kern, 0);
      bytes[at++] = LESS;
    }
    this.end = at;
    this.ascii(">]TJ");
  }

  /** Removes all that was written from `start`, and gives it. It is valid only until the next write. */
  take(start = 0): Buffer {
    const taken = this.bytes.subarray(start, this.end);
    this.end = start;
    return taken;
  }
}
