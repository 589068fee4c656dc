/**
 * The one WebAssembly memory that holds a machine's registers, buffers and main memory. The
 * interpreter sees it through typed arrays and translated code addresses it directly, so changing
 * engine copies no register and no word.
 */
import { WORD_BYTES } from '../../base/formats/words.js';
import {
  BLOCK_WORDS,
  BUFFER_COUNT,
  MOST_MEMORY_WORDS,
  VECTOR_ELEMENTS,
} from '../../base/model/sizes.js';

export { WORD_BYTES };

const PAGE_BYTES = 1 << 16;
const ALIGNMENT = 64;

/** Places areas of the given byte sizes one after another. `end` is the first free byte. */
export function layOut<Name extends string>(
  start: number,
  sizes: Record<Name, number>,
): Readonly<Record<Name | 'end', number>> {
  const offsets: Record<string, number> = {};
  let end = start;
  for (const [name, size] of Object.entries<number>(sizes)) {
    offsets[name] = end;
    end += Math.ceil(size / ALIGNMENT) * ALIGNMENT;
  }
  return { ...offsets, end } as Record<Name | 'end', number>;
}

/** Byte offsets. They are the same in every machine; the host never commits untouched pages. */
export const LAYOUT = layOut(0, {
  a: 8 * 4,
  b: 64 * 4,
  s: 8 * WORD_BYTES,
  t: 64 * WORD_BYTES,
  v: 8 * VECTOR_ELEMENTS * WORD_BYTES,
  vl: 4,
  vm: WORD_BYTES,
  bufferWords: BUFFER_COUNT * BLOCK_WORDS * WORD_BYTES,
  bufferTags: BUFFER_COUNT * 4,
  bufferCounter: 4,
  // One more than there are blocks, for the tag of a void buffer.
  bufferOfBlock: MOST_MEMORY_WORDS / BLOCK_WORDS + 1,
  watched: MOST_MEMORY_WORDS,
  memory: MOST_MEMORY_WORDS * WORD_BYTES,
});

/** `bytes` may exceed `LAYOUT.end`, to leave the translator room of its own. */
export function createStorage(bytes: number): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  return new WebAssembly.Memory({ initial: pages, maximum: pages });
}

/** Parcel 0 is the top of its word, which a little-endian host stores last. */
export function parcelIndex(parcelAddress: number): number {
  return parcelAddress ^ 3;
}
