/** Figures repeat only over short distances, so a small window packs them as well as zlib's default, or better. */
export const QUICK_DEFLATE = { level: 1, windowBits: 13 } as const;
