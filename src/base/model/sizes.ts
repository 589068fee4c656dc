/** The sizes that every CRAY-1 has. */

export const VECTOR_ELEMENTS = 64;
export const MOST_MEMORY_WORDS = 1 << 20;

/** An instruction buffer holds one aligned block, and BA and LA count blocks. */
export const BLOCK_WORDS = 16;
export const BLOCK_PARCELS = 64;
export const BUFFER_COUNT = 4;
