/** The translator's part of a machine's storage, which lies past main memory. */
import { PARCELS_PER_WORD } from '../../base/isa/address.js';
import { MOST_MEMORY_WORDS, VECTOR_ELEMENTS } from '../../base/model/sizes.js';
import { LAST_CHANNEL } from '../cpu/input-output.js';
import { LAYOUT, layOut, WORD_BYTES } from '../cpu/storage.js';

export const MEMO_INDEX_BITS = 17;
export const MEMO_ENTRY_BYTES = 32;
export const MEMO_BYTES = MEMO_ENTRY_BYTES << MEMO_INDEX_BITS;
export const MEMO_SLOTS = 1 << 17;

export const WORKSPACE = layOut(LAYOUT.end, {
  /** What translated code keeps in the locals of these names, and passes from region to region. */
  counts: WORD_BYTES,
  timing: WORD_BYTES,
  lastBank: 4,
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
  memo: MEMO_BYTES,
  slots: MEMO_ENTRY_BYTES * MEMO_SLOTS,
  /** What remains of the traps' countdown. */
  countdown: WORD_BYTES,
  /** For each absolute parcel address, the translated run that starts there, or zero. */
  entries: MOST_MEMORY_WORDS * PARCELS_PER_WORD * 4,
});

/** An entry holds a region's slot in the table, above the index of a run in that region. */
export const ENTRY_INDEX_BITS = 8;
export const ENTRY_INDEX_MASK = (1 << ENTRY_INDEX_BITS) - 1;
