import type { PageIndex } from "../../render/page-index.js";
import type { GridSection, Volume } from "../../volume.js";

export const LOOKUP_FILE = "lookup.js";

/** What the look-up form needs of one volume. */
export interface LookupData {
  readonly name: string;
  readonly title: string;
  readonly lives: readonly { readonly whose?: string; readonly firstAge: number; readonly living: readonly number[] }[];
  /** Null for a section that is not a grid, so that positions match the index. */
  readonly sections: readonly (GridSection | null)[];
  readonly index: PageIndex;
  readonly frontPages: number;
}

declare global {
  var annuityVolumes: LookupData[] | undefined;
}

/** A script and not JSON, because a page opened from a disk may load scripts but may not fetch. */
export function lookupScript({ name, title, lives, sections }: Volume, index: PageIndex, frontPages: number): string {
  const data: LookupData = {
    name,
    title,
    lives: lives.map(({ whose, mortality }) => ({
      whose,
      firstAge: mortality.firstAge,
      living: [...mortality.living],
    })),
    sections: sections.map((section) => (section.kind === "grid" ? section : null)),
    index,
    frontPages,
  };
  return `(globalThis.annuityVolumes ??= []).push(${JSON.stringify(data).replaceAll("<", "\\u003c")});\n`;
}
