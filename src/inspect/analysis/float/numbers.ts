/** Numbers as the user writes them, and each told in decimal, as a Cray word and as IEEE. */
import {
  formatDecimal,
  formatExactly,
  formatFloat,
  isDecimal,
  parseDecimal,
} from '../../../base/arithmetic/decimal.js';
import {
  type Fraction,
  inverse,
  nearestDouble,
  nearestFloat,
  negated,
  scale,
  sum,
  times,
  valueOfDouble,
  valueOfFloat,
} from '../../../base/arithmetic/exact.js';
import {
  EXPONENT_BIAS,
  INTEGER_EXPONENT,
  LEAST_EXPONENT,
  NORMAL_BIT,
  OVERFLOW_EXPONENT,
  unpack,
} from '../../../base/arithmetic/float-format.js';
import { ALL_ONES, octal, octalWord, SIGN_BIT, type Word } from '../../../base/arithmetic/word.js';
import { RequestError } from '../../../base/source/request-error.js';
import { lookAlikeNote } from '../../../base/source/text.js';
import { printable } from '../../../base/source/wording.js';

/** A label and its text. */
export type Fact = readonly [string, string];

export interface GivenNumber {
  text: string;
  /** What was asked for, and the word nearest to it. */
  value: Fraction;
  word: Word;
}

const LONGEST_NUMBER = 100;
const RANGE = "a CRAY-1's range, which is from about 4.6E-2467 to 5.5E+2465";

function wordIn(text: string): Word | undefined {
  const octalDigits = /^(?:0o|O')([0-7]+)$|^([01][0-7]{21})$/i.exec(text);
  const hexDigits = /^(?:0x|X')([\dA-F]+)$/i.exec(text);
  if (octalDigits !== null) {
    return BigInt(`0o${octalDigits[1] ?? octalDigits[2]}`);
  }
  return hexDigits === null ? undefined : BigInt(`0x${hexDigits[1]}`);
}

export function parseNumber(given: string): GivenNumber {
  const text = printable(given);
  const word = wordIn(text);
  if (word !== undefined) {
    if (word > ALL_ONES) {
      throw new RequestError(`${text} has more than the 64 bits of a word`);
    }
    return { text, value: valueOfFloat(word), word };
  }

  const bits = /^ieee:(?:0x)?([\dA-F]{16})$/i.exec(text)?.[1];
  if (bits === undefined && !isDecimal(text)) {
    const forms =
      '-1.5E3, a word of 22 octal digits, 0o..., 0x..., or ieee: and 16 hexadecimal digits';
    throw new RequestError(`${text} is not a number such as ${forms}${lookAlikeNote(text)}`);
  }
  const value = bits === undefined ? parseDecimal(text) : valueOfDouble(BigInt(`0x${bits}`));
  const nearest = value && nearestFloat(value);
  if (value === undefined || nearest === undefined) {
    const fault = bits ? 'an infinity or a NaN, and a CRAY-1 has neither' : `outside ${RANGE}`;
    throw new RequestError(`${text} is ${fault}`);
  }
  return { text, value, word: nearest };
}

function hexadecimal(word: Word): string {
  return `0x${word.toString(16).toUpperCase().padStart(16, '0')}`;
}

/** The sign, then the exponent and the coefficient in octal, as the manual prints them. */
export function fieldsOf(word: Word): string {
  const { negative, exponent, coefficient } = unpack(word);
  return `${negative ? '-' : '+'} ${octal(exponent, 5)} ${octal(coefficient, 16)}`;
}

/** How far a word is from the value that it stands for. */
export function errorOf(word: Word, exact: Fraction): string {
  const { exponent, coefficient } = unpack(word);
  const error = sum(valueOfFloat(word), negated(exact));
  if (error[0] === 0n) {
    return 'none';
  }
  const parts = [formatDecimal(error, 3)];
  if (exact[0] !== 0n) {
    parts.push(`relative ${formatDecimal(times(error, inverse(exact)), 3)}`);
  }
  if (coefficient !== 0n) {
    parts.push(
      `${formatDecimal(scale(error, 2n, INTEGER_EXPONENT - exponent), 3)} times the last bit`,
    );
  }
  return parts.join('; ');
}

function oddityOf(word: Word): Fact[] {
  const { exponent, coefficient } = unpack(word);
  if (exponent >= OVERFLOW_EXPONENT) {
    return [['Note', 'the exponent is out of range, so any unit would report an error']];
  }
  if (coefficient !== 0n && exponent < LEAST_EXPONENT) {
    return [['Note', 'the exponent is below the range, so a result like this would be zero']];
  }
  return word !== 0n && coefficient < NORMAL_BIT ? [['Note', 'it is not normalized']] : [];
}

function asDouble(word: Word): string {
  const value = valueOfFloat(word);
  const bits = nearestDouble(value) | (word & SIGN_BIT);
  const double = valueOfDouble(bits);
  if (double === undefined) {
    return `${hexadecimal(bits)}, an infinity: it is too large for a double`;
  }
  const isExact = sum(double, negated(value))[0] === 0n;
  return `${hexadecimal(bits)}, ${isExact ? 'exactly' : `which is ${formatDecimal(double, 17)}: it is too small for a double to hold whole`}`;
}

function shortened(decimal: string): string {
  const [digits, power] = decimal.split(/(?=E)/);
  const left = digits.length - LONGEST_NUMBER;
  return left <= 0
    ? decimal
    : `${digits.slice(0, LONGEST_NUMBER)}...${power ?? ''} (--all-digits gives the other ${left})`;
}

export function conversionsOf({ text, value, word }: GivenNumber, allDigits: boolean): Fact[] {
  const exactly = formatExactly(valueOfFloat(word));
  const error = errorOf(word, value);
  return [
    ['Number', text],
    ['Cray word', `${octalWord(word)} = ${hexadecimal(word)}`],
    ['Fields', `${fieldsOf(word)}, a fraction times 2^${unpack(word).exponent - EXPONENT_BIAS}`],
    ['Decimal', formatFloat(word)],
    ['Exactly', allDigits ? exactly : shortened(exactly)],
    ...(error === 'none' ? [] : [['Rounded by', error] as const]),
    ['IEEE double', asDouble(word)],
    ...oddityOf(word),
  ];
}
