/**
 * Cray floating point: a sign, a 15-bit biased exponent and a 48-bit coefficient with no hidden
 * bit. The value is (-1)^sign * coefficient * 2^-48 * 2^(exponent - 0o40000), so 1.0 has the
 * exponent 0o40001 and the coefficient 2^47.
 */
import type { Word } from './word.js';

export const COEFFICIENT_BITS = 48;
export const COEFFICIENT_MASK = (1n << 48n) - 1n;
/** The top bit of the coefficient, which is set in a normalized number. */
export const NORMAL_BIT = 1n << 47n;

export const EXPONENT_MASK = 0o77777;
export const EXPONENT_BIAS = 0o40000;
/** A result whose exponent falls below this underflows to zero. */
export const LEAST_EXPONENT = 0o20000;
/** The first exponent that is out of range, and the one that a range error delivers. */
export const OVERFLOW_EXPONENT = 0o60000;
/** The exponent at which the coefficient reads as an integer. */
export const INTEGER_EXPONENT = EXPONENT_BIAS + COEFFICIENT_BITS;

export interface FloatFields {
  negative: boolean;
  exponent: number;
  coefficient: bigint;
}

/** A unit always delivers a word, even with a range error. */
export interface FloatResult {
  word: Word;
  rangeError: boolean;
}

export function unpack(word: Word): FloatFields {
  const top = Number(BigInt.asUintN(16, word >> 48n));
  return {
    negative: top > EXPONENT_MASK,
    exponent: top & EXPONENT_MASK,
    coefficient: word & COEFFICIENT_MASK,
  };
}

export function pack(negative: boolean, exponent: number, coefficient: bigint): Word {
  const top = negative ? exponent + EXPONENT_MASK + 1 : exponent;
  return (BigInt(top) << 48n) | coefficient;
}

/** A guess, for showing a word of unknown type: normalized, and between about 10^-77 and 10^77. */
export function looksFloating(word: Word): boolean {
  const { exponent, coefficient } = unpack(word);
  return coefficient >= NORMAL_BIT && Math.abs(exponent - EXPONENT_BIAS) < 256;
}

export function inRange(word: Word): FloatResult {
  return { word, rangeError: false };
}

export function outOfRange(negative: boolean, coefficient: bigint): FloatResult {
  return { word: pack(negative, OVERFLOW_EXPONENT, coefficient), rangeError: true };
}

/** Clears the low `bits` bits. */
export function chop(value: bigint, bits: number): bigint {
  return (value >> BigInt(bits)) << BigInt(bits);
}

/** The constants of instructions 071i3x to 071i7x, by their j designator. */
export const FLOAT_CONSTANTS: Readonly<Record<number, Word>> = {
  3: pack(false, INTEGER_EXPONENT, 3n << 46n),
  4: pack(false, EXPONENT_BIAS, NORMAL_BIT),
  5: pack(false, EXPONENT_BIAS + 1, NORMAL_BIT),
  6: pack(false, EXPONENT_BIAS + 2, NORMAL_BIT),
  7: pack(false, EXPONENT_BIAS + 3, NORMAL_BIT),
};
