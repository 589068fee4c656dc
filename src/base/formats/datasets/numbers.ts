/** The words of a record as the host's numbers, and back. */
import { formatDistinctly, parseFloatWord } from '../../arithmetic/decimal.js';
import {
  nearestDouble,
  nearestFloat,
  valueOfDouble,
  valueOfFloat,
} from '../../arithmetic/exact.js';
import {
  EXPONENT_BIAS,
  LEAST_EXPONENT,
  NORMAL_BIT,
  OVERFLOW_EXPONENT,
  unpack,
} from '../../arithmetic/float-format.js';
import { octalWord, SIGN_BIT, signedWord, toWord, type Word } from '../../arithmetic/word.js';

export const NUMERALS = ['floats', 'integers', 'octal'] as const;
export type Numeral = (typeof NUMERALS)[number];

/** Any number within this power of two of 1 fits in an IEEE double. */
const SAFE_DOUBLE_EXPONENT = 1000;

export function spellWord(word: Word, numeral: Numeral): string {
  if (numeral !== 'floats') {
    return numeral === 'octal' ? octalWord(word) : String(signedWord(word));
  }
  return formatDistinctly(word);
}

/** Undefined if the text is no such number, or does not fit in a word. */
export function parseWord(text: string, numeral: Numeral): Word | undefined {
  if (numeral === 'floats') {
    return parseFloatWord(text);
  }
  if (numeral === 'octal') {
    return /^[01]?[0-7]{1,21}$/.test(text) ? BigInt(`0o${text}`) : undefined;
  }
  const value = /^[-+]?\d{1,19}$/.test(text) ? BigInt(text) : undefined;
  return value !== undefined && value === BigInt.asIntN(64, value) ? toWord(value) : undefined;
}

/** The bits of the nearest IEEE double, which is an infinity or zero beyond the double's range. */
export function doubleOfWord(word: Word): bigint {
  return nearestDouble(valueOfFloat(word));
}

/** Whether it is zero, or normalized and in range. Few integers or texts are. */
export function isFloatingWord(word: Word): boolean {
  const { exponent, coefficient } = unpack(word);
  const isInRange = exponent >= LEAST_EXPONENT - 1 && exponent < OVERFLOW_EXPONENT;
  return (word & ~SIGN_BIT) === 0n || (isInRange && coefficient >= NORMAL_BIT);
}

/** Whether a floating-point word is too large for an IEEE double, or too small for one to hold all its bits. */
export function isBeyondDouble(word: Word): boolean {
  const { exponent, coefficient } = unpack(word);
  const isNearEdge = Math.abs(exponent - EXPONENT_BIAS) > SAFE_DOUBLE_EXPONENT;
  return isNearEdge && coefficient !== 0n && wordOfDouble(doubleOfWord(word)) !== word;
}

/** Undefined for an infinity or a NaN. */
export function wordOfDouble(bits: bigint): Word | undefined {
  const value = valueOfDouble(bits);
  return value && nearestFloat(value);
}
