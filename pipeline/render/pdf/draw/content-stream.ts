import { ByteStream, MOST_NUMBER_BYTES } from "../../byte-stream.js";
import { writeInteger } from "../../figure-bytes.js";
import type { Font } from "../type/fonts.js";

const SPACE = 32;
const LESS = 60;
const GREATER = 62;
const HEX_PAIRS = new Uint16Array(256).map((_, byte) => Buffer.from(byte.toString(16).padStart(2, "0")).readUInt16BE());

/** The operators of a page. */
export class ContentStream extends ByteStream {
  /** To a hundredth, and followed by a space. */
  number(value: number): this {
    return this.decimal(value).byte(SPACE);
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
}
