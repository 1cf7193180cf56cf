import { TEMPLATES } from "../../../templates/index.js";
import { type Lettering, PAPERS, type Template } from "../../../templates/template.js";
import type { Volume } from "../../volume.js";
import { Typesetter } from "./type/typesetter.js";

/** Distances in points, measured down from the top of the page. */
export interface PageFrame {
  readonly width: number;
  readonly height: number;
  readonly textWidth: number;
  readonly headBaseline: number;
  readonly top: number;
  readonly bottom: number;
  readonly footBaseline: number;
  /** The left edge of the text. The wider margin is at the binding. */
  left(isRecto: boolean): number;
}

/** A volume with all that is needed to set it. */
export interface OpenBook {
  readonly volume: Volume;
  readonly template: Template;
  readonly frame: PageFrame;
  readonly type: Typesetter;
  /** The few words before a colon in the subtitle, such as "Unofficial", which every page repeats at its foot. */
  readonly notice?: { readonly text: string; readonly lettering: Lettering };
}

const MARGINS = { inner: 62, outer: 42, head: 50, top: 64, bottom: 52, foot: 38 };

export function openBook(volume: Volume): OpenBook {
  const template = TEMPLATES.get(volume.template)!;
  const [width, height] = PAPERS[volume.paper];
  const frame = {
    width,
    height,
    textWidth: width - MARGINS.inner - MARGINS.outer,
    headBaseline: MARGINS.head,
    top: MARGINS.top,
    bottom: height - MARGINS.bottom,
    footBaseline: height - MARGINS.foot,
    left: (isRecto: boolean) => (isRecto ? MARGINS.inner : MARGINS.outer),
  };
  const book = { volume, template, frame, type: new Typesetter(template) };
  const words = /^([^:]{1,24}): /.exec(volume.subtitle ?? "")?.[1];
  if (!words) return book;
  const text = withFullStop(book, words);
  const lettering = book.type.shrunk(text, { ...template.lettering.runningHead, accented: true }, frame.textWidth / 4);
  return { ...book, notice: { text, lettering } };
}

export function unitOf({ template }: OpenBook): string {
  return template.money === "pounds" ? "£1" : "1";
}

const NUMERALS = { M: 1000, CM: 900, D: 500, CD: 400, C: 100, XC: 90, L: 50, XL: 40, X: 10, IX: 9, V: 5, IV: 4, I: 1 };

export function roman(number: number): string {
  let rest = number;
  let text = "";
  for (const [numeral, worth] of Object.entries(NUMERALS)) {
    text += numeral.repeat(Math.floor(rest / worth));
    rest %= worth;
  }
  return text;
}

/** The number of a table or a plate. */
export function numeral({ template }: OpenBook, number: number): string {
  return template.numerals === "roman" ? roman(number) : String(number);
}

/** Ends a heading as the template does, without doubling a stop. */
export function withFullStop({ template }: OpenBook, text: string): string {
  return /[.!?…]$/.test(text) ? text : text + template.stop;
}

export function sentence(text: string): string {
  return text.endsWith(".") ? text : `${text}.`;
}
