/** Exact conversion between decimal numbers and Cray floating point. */
import {
  type Fraction,
  nearestDoubleWords,
  nearestFloat,
  scale,
  toDigits,
  valueOfDoubleWords,
  valueOfFloat,
} from './exact.js';
import { COEFFICIENT_MASK } from './float-format.js';
import { bitLength, SIGN_BIT, type Word } from './word.js';

/** A 48-bit coefficient is good for a little over 14 decimal digits. */
const SIGNIFICANT_DIGITS = 14;
/** The fewest that tell every two such coefficients apart. */
const DISTINCT_DIGITS = 16;
/** The same two for double precision, which has 96 bits. */
const DOUBLE_DIGITS = { significant: 28, distinct: 30 };
/** The machine's range is about 10^-2466 to 10^2466. */
const DECIMAL_RANGE = 2500;

const DECIMAL = /^([-+]?)(?=\.?\d)(\d*)\.?(\d*)(?:[ED]([-+]?\d+))?$/i;

export function isDecimal(text: string): boolean {
  return DECIMAL.test(text);
}

/** digits * 10^power, or undefined if that is so far out of range as to be slow to work out. */
export function decimalValue(digits: bigint, power: number): Fraction | undefined {
  if (digits === 0n) {
    return [0n, 1n];
  }
  const isFar = Math.abs(power + digits.toString().length) > DECIMAL_RANGE;
  return isFar ? undefined : scale([digits, 1n], 10n, power);
}

/** The exact value of text such as `-1.5E3`. Undefined if it is no such number, or is far out of range. */
export function parseDecimal(text: string): Fraction | undefined {
  const [, sign, whole, fraction, power = '0'] = DECIMAL.exec(text) ?? [];
  return sign === undefined
    ? undefined
    : decimalValue(BigInt(sign + whole + fraction), Number(power) - fraction.length);
}

export function parseFloatWord(text: string): Word | undefined {
  const value = parseDecimal(text);
  return value && nearestFloat(value);
}

/** A word as a decimal number of up to 14 digits: `1.5`, `-0.001`, `6.02E+23`. */
export function formatFloat(word: Word): string {
  const value = valueOfFloat(word);
  return value[0] === 0n && word & SIGN_BIT ? '-0.0' : formatDecimal(value, SIGNIFICANT_DIGITS);
}

/** The same, but with more digits if those would be read back as another word. */
export function formatDistinctly(word: Word): string {
  const short = formatFloat(word);
  const value = valueOfFloat(word);
  const isEnough = value[0] === 0n || parseFloatWord(short) === word;
  return isEnough ? short : formatDecimal(value, DISTINCT_DIGITS);
}

/** Likewise, for the two words of a double-precision number. */
export function formatDoubleDistinctly(upper: Word, lower: Word): string {
  const value = valueOfDoubleWords(upper, lower);
  const short = formatDecimal(value, DOUBLE_DIGITS.significant);
  const back = parseDecimal(short);
  const words = back && nearestFloat(back) !== undefined ? nearestDoubleWords(back) : [];
  const isEnough = words[0] === upper && ((words[1] ^ lower) & COEFFICIENT_MASK) === 0n;
  return isEnough ? short : formatDecimal(value, DOUBLE_DIGITS.distinct);
}

/** Rounded to so many digits, with no exponent when the number is of everyday size. */
export function formatDecimal(value: Fraction, length: number): string {
  if (value[0] === 0n) {
    return '0.0';
  }
  const { digits, power } = toDigits(value, 10n, length);
  return (value[0] < 0n ? '-' : '') + placePoint(digits.toString(), power + length - 1);
}

/** Every digit of a value whose denominator is a power of two. */
export function formatExactly(value: Fraction): string {
  // Each halving adds one digit at most.
  return formatDecimal(
    value,
    value[0].toString().length + bitLength(value[1]) + SIGNIFICANT_DIGITS,
  );
}

/** Spells d.ddd * 10^power. */
function placePoint(digits: string, power: number): string {
  const withPoint = (whole: string, fraction: string): string =>
    `${whole}.${fraction.replace(/(?<!0)0+$/, '') || '0'}`;

  if (power < -4 || power >= SIGNIFICANT_DIGITS) {
    return `${withPoint(digits[0], digits.slice(1))}E${power < 0 ? '' : '+'}${power}`;
  }
  if (power < 0) {
    return withPoint('0', '0'.repeat(-power - 1) + digits);
  }
  return withPoint(digits.slice(0, power + 1).padEnd(power + 1, '0'), digits.slice(power + 1));
}
