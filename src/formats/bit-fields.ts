/** Fields of up to 64 bits that may start at any bit of a run of words, and cross between two. */
import { onesAtRight, toWord, type Word, WORD_BITS } from '../arithmetic/word.js';

export interface Words {
  get: (index: number) => Word | undefined;
  set: (index: number, word: Word) => void;
}

interface Place {
  index: number;
  /** How far the field lies from the right end of word `index` joined to the next. */
  shift: bigint;
  pair: bigint;
}

function locate(words: Pick<Words, 'get'>, bit: number, width: number): Place {
  const index = Math.floor(bit / WORD_BITS);
  return {
    index,
    shift: BigInt(2 * WORD_BITS - (bit % WORD_BITS) - width),
    pair: ((words.get(index) ?? 0n) << 64n) | (words.get(index + 1) ?? 0n),
  };
}

export function readBits(words: Pick<Words, 'get'>, bit: number, width: number): bigint {
  const { pair, shift } = locate(words, bit, width);
  return (pair >> shift) & onesAtRight(width);
}

/** Stores the low `width` bits of the value, and leaves the bits around the field alone. */
export function writeBits(words: Words, bit: number, width: number, value: bigint): void {
  if (width === 0) {
    return;
  }
  const spare = WORD_BITS - (bit % WORD_BITS) - width;
  if (spare >= 0) {
    // Most fields lie within a word, and small numbers are much the quicker.
    const index = Math.floor(bit / WORD_BITS);
    const word = words.get(index) ?? 0n;
    words.set(
      index,
      word ^ (BigInt.asUintN(width, (word >> BigInt(spare)) ^ value) << BigInt(spare)),
    );
    return;
  }
  const { index, pair, shift } = locate(words, bit, width);
  const mask = onesAtRight(width) << shift;
  const changed = (pair & ~mask) | ((value << shift) & mask);
  words.set(index, changed >> 64n);
  words.set(index + 1, toWord(changed));
}
