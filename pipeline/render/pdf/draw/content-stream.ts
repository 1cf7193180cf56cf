import { OVERRUN, viewOf, writeAscii, writeInteger, writeShort } from "../../figure-bytes.js";
import type { Font } from "../type/fonts.js";

const SPACE = 32;
const MINUS = 45;
const LESS = 60;
const GREATER = 62;
const HEX_PAIRS = new Uint16Array(256).map((_, byte) => Buffer.from(byte.toString(16).padStart(2, "0")).readUInt16BE());
const MOST_NUMBER_BYTES = 16 + OVERRUN;

/** The operators of a page as bytes. One stream serves page after page, so that drawing leaves little garbage. */
export class ContentStream {
  private bytes = Buffer.allocUnsafe(2 ** 16);
  view = viewOf(this.bytes);
  end = 0;

  /** Makes room for `count` more bytes, which may replace `view`. */
  reserve(count: number): void {
    if (this.end + count <= this.bytes.length) return;
    this.bytes = Buffer.concat([this.bytes], 2 * (this.end + count));
    this.view = viewOf(this.bytes);
  }

  ascii(text: string): this {
    this.reserve(text.length);
    this.end = writeAscii(this.view, this.end, text);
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
    const hundredths = Math.round(value * 100) | 0;
    const units = Math.abs(hundredths);
    if (units >= 1_000_000) return this.ascii(`${hundredths / 100} `);
    this.reserve(MOST_NUMBER_BYTES);
    if (hundredths < 0) this.view.setUint8(this.end++, MINUS);
    // Trailing zeros are dropped, and then the point.
    const end = writeShort(this.view, this.end, units, 2) - (units % 100 === 0 ? 3 : units % 10 === 0 ? 1 : 0);
    this.view.setUint8(end, SPACE);
    this.end = end + 1;
    return this;
  }

  /** Shows text in a font whose codes are Unicode. */
  kernedText(text: string, font: Font): void {
    this.ascii("[<").reserve(text.length * MOST_NUMBER_BYTES);
    const { view } = this;
    let at = this.end;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      view.setUint32(at, (HEX_PAIRS[code >> 8]! << 16) | HEX_PAIRS[code & 255]!);
      at += 4;
      const kern = font.kernAfter(text, index);
      if (kern === 0) continue;
      view.setUint8(at, GREATER);
      at = writeInteger(view, at + 1, -kern | 0);
      view.setUint8(at++, LESS);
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
