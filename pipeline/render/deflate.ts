/** Figures repeat only over short distances, so a small window is quicker than zlib's default and packs as well. */
export const QUICK_DEFLATE = { level: 1, windowBits: 13, memLevel: 6 } as const;
