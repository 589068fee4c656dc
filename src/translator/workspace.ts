/** The translator's part of a machine's storage, which lies past main memory. */
import { LAST_CHANNEL } from '../cpu/input-output.js';
import { LAYOUT, layOut, MOST_MEMORY_WORDS, VECTOR_ELEMENTS, WORD_BYTES } from '../cpu/storage.js';
import { PARCELS_PER_WORD } from '../isa/address.js';

export const MEMO_INDEX_BITS = 17;
export const MEMO_ENTRY_BYTES = 16;

/** What translated code keeps in locals, and passes from region to region through memory. */
export const COUNTERS = [
  /** CPs left before translated code must return. */
  'remaining',
  /** The number by which the timing memo knows the state of the issue logic. */
  'timingState',
  /** The bank of the latest scalar reference. */
  'lastBank',
  'instructions',
  'flops',
] as const;

export type Counter = (typeof COUNTERS)[number];

export const WORKSPACE = layOut(LAYOUT.end, {
  counters: COUNTERS.length * 4,
  /** What RTC will hold when no CPs remain. */
  finalRealTime: WORD_BYTES,
  /** The running program's `contextKey`. */
  contextKey: WORD_BYTES,
  /** What 033 reads: the first interrupting channel, then by channel its CA and its error flag. */
  firstInterrupting: 4,
  channelAddresses: 4 * (LAST_CHANNEL + 1),
  channelErrors: 4 * (LAST_CHANNEL + 1),
  /** A recursive instruction's operand, followed by its results. */
  recursion: 2 * VECTOR_ELEMENTS * WORD_BYTES,
  /** The tables of kernels/tables.ts. */
  pyramidTable: 1 << 16,
  windowTable: 1 << 15,
  reciprocalSeeds: 128,
  reciprocalRows: 9 << 11,
  /** The low byte of each product's pyramid. */
  lowBytes: VECTOR_ELEMENTS + WORD_BYTES,
  memo: MEMO_ENTRY_BYTES << MEMO_INDEX_BITS,
  /** What remains of the traps' countdown. */
  countdown: WORD_BYTES,
  /** For each entry of the memo, 64 bits that count its uses. */
  memoUses: (MEMO_ENTRY_BYTES / 2) << MEMO_INDEX_BITS,
  /** For each absolute parcel address, the translated run that starts there, or zero. */
  entries: MOST_MEMORY_WORDS * PARCELS_PER_WORD * 4,
});

/** An entry holds a region's slot in the table, above the index of a run in that region. */
export const ENTRY_INDEX_BITS = 8;
export const ENTRY_INDEX_MASK = (1 << ENTRY_INDEX_BITS) - 1;
