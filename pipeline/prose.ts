/** Running text for a book, free of any typesetting. */
export interface Chapter {
  readonly title: string;
  readonly blocks: readonly ProseBlock[];
}

export type ProseBlock =
  | { readonly heading: string }
  | { readonly paragraph: string }
  | { readonly note: string }
  | { readonly table: ProseTable };

export interface ProseTable {
  readonly title: string;
  /** Each column's share of the width. */
  readonly columns: readonly { readonly head: string; readonly share: number; readonly figures?: boolean }[];
  readonly rows: readonly (readonly string[])[];
}
