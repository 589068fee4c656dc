/** Fields of up to 64 bits that may start at any bit of a run of words, and cross between two. */
import { onesAtRight, toWord, type Word, WORD_BITS } from '../arithmetic/word.js';

export interface Words {
  get: (index: number) => Word | undefined;
  set: (index: number, word: Word) => void;
}

/** Making a `bigint` of a number takes longer than shifting by it. */
const SHIFTS = Array.from({ length: WORD_BITS + 1 }, (_, count) => BigInt(count));

interface FieldPosition {
  index: number;
  /** How far the field lies from the right end of word `index` joined to the next. */
  shift: bigint;
  pair: bigint;
}

function locate(words: Pick<Words, 'get'>, bit: number, width: number): FieldPosition {
  const index = Math.floor(bit / WORD_BITS);
  return {
    index,
    shift: BigInt(2 * WORD_BITS - (bit % WORD_BITS) - width),
    pair: ((words.get(index) ?? 0n) << 64n) | (words.get(index + 1) ?? 0n),
  };
}

/** Most fields are, and one word is much quicker to work on than two. */
function isWithinWord(bit: number, width: number): boolean {
  return (bit % WORD_BITS) + width <= WORD_BITS;
}

function bitsToRight(bit: number, width: number): bigint {
  return SHIFTS[WORD_BITS - (bit % WORD_BITS) - width];
}

export function readBits(words: Pick<Words, 'get'>, bit: number, width: number): bigint {
  if (isWithinWord(bit, width)) {
    const word = words.get(Math.floor(bit / WORD_BITS)) ?? 0n;
    return BigInt.asUintN(width, word >> bitsToRight(bit, width));
  }
  const { pair, shift } = locate(words, bit, width);
  return (pair >> shift) & onesAtRight(width);
}

/** As `writeBits`, but quicker: the field must be all zeros, and the value must fit it, unsigned. */
export function mergeBits(words: Words, bit: number, width: number, value: bigint): void {
  if (width > 0 && isWithinWord(bit, width)) {
    const index = Math.floor(bit / WORD_BITS);
    words.set(index, (words.get(index) ?? 0n) | (value << bitsToRight(bit, width)));
  } else {
    writeBits(words, bit, width, value);
  }
}

/** Stores the low `width` bits of the value, and leaves the bits around the field alone. */
export function writeBits(words: Words, bit: number, width: number, value: bigint): void {
  if (width === 0) {
    return;
  }
  if (width === WORD_BITS && bit % WORD_BITS === 0) {
    words.set(bit / WORD_BITS, toWord(value));
    return;
  }
  if (isWithinWord(bit, width)) {
    const index = Math.floor(bit / WORD_BITS);
    const word = words.get(index) ?? 0n;
    const shift = bitsToRight(bit, width);
    words.set(index, word ^ (BigInt.asUintN(width, (word >> shift) ^ value) << shift));
    return;
  }
  const { index, pair, shift } = locate(words, bit, width);
  const mask = onesAtRight(width) << shift;
  const changed = (pair & ~mask) | ((value << shift) & mask);
  words.set(index, changed >> 64n);
  words.set(index + 1, toWord(changed));
}
