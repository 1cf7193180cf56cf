import { readPackageJson } from "../../package-files.js";

export interface BundledTable {
  readonly title: string;
  readonly source: string;
  /** One or the other: a CSV beside the index, or a law with its parameters. */
  readonly file?: string;
  readonly law?: string;
}

export function bundledTables(): Map<string, BundledTable> {
  return new Map(Object.entries(readPackageJson<Record<string, BundledTable>>("tables", "mortality", "index.json")));
}
