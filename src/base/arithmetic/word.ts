/** The CRAY-1's 64-bit word, held as an unsigned `bigint`, and its 24-bit address integer. */

export type Word = bigint;

export const WORD_BITS = 64;
export const ALL_ONES: Word = (1n << 64n) - 1n;
export const SIGN_BIT: Word = 1n << 63n;

/** The bits of an A or B register. */
export const ADDRESS_MASK = 0xff_ffff;
export const ADDRESS_SIGN_BIT = 0x80_0000;

export function toWord(value: bigint): Word {
  return BigInt.asUintN(WORD_BITS, value);
}

export function signedWord(word: Word): bigint {
  return BigInt.asIntN(WORD_BITS, word);
}

/** Reads the low `bits` bits of `value` as a two's complement number. */
export function signExtend(value: number, bits: number): number {
  return (value << (32 - bits)) >> (32 - bits);
}

export function signedAddress(value: number): number {
  return signExtend(value, 24);
}

/** The part of a word that fits an A or B register. */
export function lowAddress(word: Word): number {
  return Number(BigInt.asUintN(24, word));
}

export function onesAtRight(count: number): Word {
  return (1n << BigInt(count)) - 1n;
}

export function onesAtLeft(count: number): Word {
  return ALL_ONES ^ onesAtRight(WORD_BITS - count);
}

export function bitLength(value: bigint): number {
  return value === 0n ? 0 : value.toString(2).length;
}

export function leadingZeros(word: Word): number {
  return WORD_BITS - bitLength(word);
}

export function populationCount(word: Word): number {
  return word.toString(2).replaceAll('0', '').length;
}

/** The upper half of the 128 bits `high`:`low`, shifted left. */
export function doubleShiftLeft(high: Word, low: Word, count: number): Word {
  return count >= 128 ? 0n : toWord((((high << 64n) | low) << BigInt(count)) >> 64n);
}

/** The lower half of the 128 bits `high`:`low`, shifted right. */
export function doubleShiftRight(high: Word, low: Word, count: number): Word {
  return toWord(((high << 64n) | low) >> BigInt(count));
}

/** A run of bits, numbered as the manual does: bit 0 is the sign and bit 63 the lowest. */
export type BitField = readonly [first: number, last: number];

export function readField(word: Word, [first, last]: BitField): number {
  return Number(BigInt.asUintN(last - first + 1, word >> BigInt(63 - last)));
}

/** A word that is zero but for `value` in the field. */
export function placeField(value: number, [first, last]: BitField): Word {
  return BigInt.asUintN(last - first + 1, BigInt(value)) << BigInt(63 - last);
}

export function octal(value: number | bigint, digits = 1): string {
  return value.toString(8).padStart(digits, '0');
}

export function octalWord(word: Word): string {
  return octal(word, 22);
}

export function octalAddress(value: number): string {
  return octal(value, 8);
}

/** The eight characters of a word, leftmost first. */
export function bytesOfWord(word: Word): number[] {
  const halves = [Number(word >> 32n), Number(BigInt.asUintN(32, word))];
  return [0, 1, 2, 3, 4, 5, 6, 7].map((n) => (halves[n >> 2] >>> (24 - 8 * (n & 3))) & 0xff);
}
