/**
 * Single error correction, double error detection: eight check bits for each word.
 *
 * The manual's matrix (figure 5-3) was not recovered. This one has its recalled shape and is a
 * valid code, but a real machine's syndromes may differ.
 */
import { populationCount, type Word, WORD_BITS } from '../../base/arithmetic/word.js';

/** Check bit c is the parity of the data bits in mask c. */
const MASKS = [
  0xffff_ff00_aaaa_aaaan,
  0xffff_00ff_cccc_ccccn,
  0xff00_ffff_f0f0_f0f0n,
  0x00ff_ffff_9696_9696n,
  0xaaaa_aaaa_ffff_ff00n,
  0xcccc_cccc_ffff_00ffn,
  0xf0f0_f0f0_ff00_ffffn,
  0x9696_9696_00ff_ffffn,
];

/** A stored word has its data in 2^0 to 2^63, and check bit c at 2^(64 + c). */
export const STORED_BITS = 72;

export function checkByte(word: Word): number {
  return MASKS.reduce((byte, mask, c) => byte | ((populationCount(word & mask) % 2) << c), 0);
}

export interface Reading {
  word: Word;
  /** Zero if the word reads as sound. */
  syndrome: number;
  correctable: boolean;
}

export function encodeWord(word: Word): bigint {
  return (BigInt(checkByte(word)) << BigInt(WORD_BITS)) | word;
}

export function decodeWord(stored: bigint): Reading {
  const word = BigInt.asUintN(WORD_BITS, stored);
  const syndrome = Number(stored >> BigInt(WORD_BITS)) ^ checkByte(word);
  const wrongBit = Array.from({ length: WORD_BITS }, (_, n) => 1n << BigInt(n)).find(
    (bit) => checkByte(bit) === syndrome,
  );
  const isCheckBit = populationCount(BigInt(syndrome)) === 1;
  return {
    word: word ^ (wrongBit ?? 0n),
    syndrome,
    correctable: isCheckBit || wrongBit !== undefined,
  };
}
