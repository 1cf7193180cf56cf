const MEBIBYTE = 2 ** 20;

/** Each is far above real use, and is checked before the memory is spent. docs/commands.md lists them. */
export const LIMITS = {
  mortalityFileBytes: 32 * MEBIBYTE,
  originalFileBytes: 128 * MEBIBYTE,
  volumeFileBytes: MEBIBYTE,
  unpackedWorkbookBytes: 128 * MEBIBYTE,
  rows: 3_000_000,
  columns: 2_000,
  cells: 20_000_000,
  xmlDepth: 32,
  oldestAge: 200,
  rates: 2_000,
  highestRate: 1_000,
  years: 1_000,
  frequency: 365,
  places: 12,
  titleLength: 600,
  descriptionLength: 4_000,
  volumeFigures: 100_000_000,
  jobs: 256,
} as const;

export function mebibytes(bytes: number): string {
  return `${Math.round(bytes / MEBIBYTE)} MiB`;
}
