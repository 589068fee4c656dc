/** Numbers and character constants. */
import { decimalValue } from '../../../base/arithmetic/decimal.js';
import {
  nearestDoubleWords,
  nearestFloat,
  scale as scaled,
} from '../../../base/arithmetic/exact.js';
import { EXPONENT_MASK } from '../../../base/arithmetic/float-format.js';
import { ALL_ONES, bitLength, type Word, WORD_BITS } from '../../../base/arithmetic/word.js';
import { describeCharacter } from '../../../base/source/text.js';
import { CalError } from '../problems.js';
import type { Text } from '../reading/line.js';
import type { Scanner } from '../reading/scanner.js';
import { codeOf } from './character-sets.js';

export type Radix = 8 | 10 | 16;

export interface NumberConstant {
  word: bigint;
  floating: boolean;
  /** A word can hold it, but the floating-point units would refuse it. C's HUGE_VAL is such a one. */
  isOutOfRange?: boolean;
  /** With a D exponent: the two words that it takes in DATA or a literal. */
  double?: readonly Word[];
}

const RADIX_OF_PREFIX: Readonly<Record<string, Radix>> = { O: 8, D: 10, X: 16 };
const BIGINT_PREFIXES = { 8: '0o', 10: '', 16: '0x' };

const FLOATING =
  /(?:D')?(?=\d+[.E]|\d+D[+-]?\d|\.\d)(\d*)\.?(\d*)(?:([ED])([+-]?\d+))?(?:S([+-]?\d{1,4}))?/y;
const INTEGER = /(?:(X)'([0-9A-F]+)|(?:([OD])')?(\d+))(?:S([+-]?\d+))?/y;

/** 12, O'17, D'15, X'F, 1S3 (scaled by 2^3), 1.5E2, 1.5D2. A floating constant is always decimal. */
export function scanNumber(scanner: Scanner, defaultRadix: Radix): NumberConstant | undefined {
  const start = scanner.position;
  const floating = scanner.match(FLOATING);
  if (floating !== undefined) {
    const [, whole, fraction, letter, exponent = '0', scale = '0'] = floating;
    const decimal = decimalValue(BigInt(whole + fraction), Number(exponent) - fraction.length);
    const value = decimal && scaled(decimal, 2n, Number(scale));
    const word = value && nearestFloat(value, [0, EXPONENT_MASK + 1]);
    if (value === undefined || word === undefined) {
      throw new CalError(scanner.since(start), 'this number is outside the floating-point range');
    }
    return {
      word,
      floating: true,
      isOutOfRange: nearestFloat(value) === undefined,
      double: letter === 'D' ? nearestDoubleWords(value) : undefined,
    };
  }

  const integer = scanner.match(INTEGER);
  if (integer === undefined) {
    return undefined;
  }
  const radix = RADIX_OF_PREFIX[integer[1] ?? integer[3]] ?? defaultRadix;
  const digits = integer[2] ?? integer[4];
  const scale = Number(integer[5] ?? 0);
  return { word: integerValue(scanner.since(start), digits, radix, scale), floating: false };
}

function integerValue(at: Text, digits: string, radix: Radix, scale: number): bigint {
  if (radix === 8 && /[89]/.test(digits)) {
    throw new CalError(at, `${digits} is not an octal number`);
  }
  const value = BigInt(BIGINT_PREFIXES[radix] + digits);
  if (scale === 0 && value <= ALL_ONES) {
    return value;
  }
  if (bitLength(value) + scale > WORD_BITS) {
    throw new CalError(at, `this number does not fit in ${WORD_BITS} bits`);
  }
  return value << BigInt(Math.max(scale, -bitLength(value)));
}

export interface Characters {
  at: Text;
  text: string;
  /** The letter of its character set. */
  prefix: string;
  /** The length in characters that the constant asks for, if it asks. */
  count: number | undefined;
  /** H: left, with blanks. L: left, with zeros. R: right, with zeros. Z: as L, and ends in zero. */
  suffix: string;
}

export const STRING_START = /^[ACE]?'/;
const STRING = /[ACE]?'(?:[^']|'')*'/y;
/** A * is a count only where it cannot be a multiplication. */
const COUNT_AND_SUFFIX = /(\d+|\*(?=[HLRZ]?(?:$|[,)])))?([HLRZ])?/y;
const LONGEST_STRING = 1 << 16;

/** [A or C or E]'text'[count][suffix] */
export function scanCharacters(scanner: Scanner, countRadix: Radix): Characters | undefined {
  const start = scanner.position;
  if (!STRING_START.test(scanner.ahead)) {
    return undefined;
  }
  if (scanner.match(STRING) === undefined) {
    throw new CalError(scanner.text.slice(start), 'this string has no closing quote');
  }
  const quoted = scanner.since(start).value;
  const prefix = quoted[0].toUpperCase();
  const text = quoted.slice(quoted.indexOf("'") + 1, -1).replaceAll("''", "'");

  const [, written, suffix = 'H'] = scanner.match(COUNT_AND_SUFFIX) ?? [];
  const at = scanner.since(start);
  if (written === undefined || written === '*') {
    const exact = text.length + Number(suffix === 'Z');
    return { at, text, prefix, suffix, count: written === '*' ? exact : undefined };
  }
  const count = integerValue(at, written, countRadix, 0);
  if (count > LONGEST_STRING) {
    throw new CalError(at, `a string can have at most ${LONGEST_STRING} characters`);
  }
  return { at, text, prefix, suffix, count: Number(count) };
}

/** The bytes of a constant in DATA or a literal: whole words, unless it gives its own count. */
export function bytesOfString(characters: Characters): number[] {
  const needed = characters.text.length + Number(characters.suffix === 'Z');
  return justify(characters, characters.count ?? 8 * Math.ceil(needed / 8));
}

/** A constant in an expression, where it fills a field of the given width or its own count. */
export function valueOfString(characters: Characters, width: number): bigint {
  const room = Math.floor(width / 8);
  const bytes = justify(characters, Math.min(characters.count ?? room, room));
  const value = bytes.reduce((word, byte) => (word << 8n) | BigInt(byte), 0n);
  return characters.suffix === 'R' ? value : value << BigInt(width - 8 * bytes.length);
}

function justify({ at, text, prefix, suffix }: Characters, length: number): number[] {
  const spare = length - text.length;
  if (spare < Number(suffix === 'Z')) {
    throw new CalError(at, `this string does not fit in ${length} characters`);
  }
  const code = (character: string): number => {
    const found = codeOf(character, prefix);
    if (found === undefined) {
      throw new CalError(at, `the character set ${prefix} has no ${describeCharacter(character)}`);
    }
    return found;
  };
  const codes = Array.from(text, code);
  const fill = new Array<number>(spare).fill(suffix === 'H' ? code(' ') : 0);
  return suffix === 'R' ? [...fill, ...codes] : [...codes, ...fill];
}
