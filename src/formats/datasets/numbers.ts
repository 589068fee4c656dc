/** The words of a record as the host's numbers, and back. */
import { formatDecimal, parseFloatWord } from '../../arithmetic/decimal.js';
import {
  nearestDouble,
  nearestFloat,
  valueOfDouble,
  valueOfFloat,
} from '../../arithmetic/exact.js';
import { octalWord, signedWord, toWord, type Word } from '../../arithmetic/word.js';

export const NUMERALS = ['floats', 'integers', 'octal'] as const;
export type Numeral = (typeof NUMERALS)[number];

/** The fewest decimal digits that tell every two coefficients of 48 bits apart. */
const ROUND_TRIP_DIGITS = 16;
const USUAL_DIGITS = 14;

export function spellWord(word: Word, numeral: Numeral): string {
  if (numeral !== 'floats') {
    return numeral === 'octal' ? octalWord(word) : String(signedWord(word));
  }
  const value = valueOfFloat(word);
  const short = formatDecimal(value, USUAL_DIGITS);
  return parseFloatWord(short) === word ? short : formatDecimal(value, ROUND_TRIP_DIGITS);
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

/** Undefined for an infinity or a NaN. */
export function wordOfDouble(bits: bigint): Word | undefined {
  const value = valueOfDouble(bits);
  return value && nearestFloat(value);
}
