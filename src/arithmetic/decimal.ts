/** Exact conversion between decimal numbers and Cray floating point, in rational arithmetic. */
import {
  COEFFICIENT_BITS,
  INTEGER_EXPONENT,
  LEAST_EXPONENT,
  OVERFLOW_EXPONENT,
  pack,
  unpack,
} from './float-format.js';
import { bitLength, type Word } from './word.js';

/** A 48-bit coefficient is good for a little over 14 decimal digits. */
const SIGNIFICANT_DIGITS = 14;
/** The machine's range is about 10^-2466 to 10^2466. */
const DECIMAL_RANGE = 2500;

type Fraction = readonly [numerator: bigint, denominator: bigint];

function scale([numerator, denominator]: Fraction, base: bigint, power: number): Fraction {
  const factor = base ** BigInt(Math.abs(power));
  return power >= 0 ? [numerator * factor, denominator] : [numerator, denominator * factor];
}

/** Rounds to the nearest integer, and a tie to the even one. */
function round([numerator, denominator]: Fraction): bigint {
  const quotient = numerator / denominator;
  const twiceRemainder = 2n * (numerator % denominator);
  if (twiceRemainder === denominator) {
    return quotient + (quotient & 1n);
  }
  return twiceRemainder > denominator ? quotient + 1n : quotient;
}

/**
 * Writes `value` as digits * base^power, where digits has `length` digits in that base.
 * The search goes upward from `power`, which must not be too large.
 */
function toDigits(
  value: Fraction,
  base: bigint,
  length: number,
  power: number,
): { digits: bigint; power: number } {
  const digits = round(scale(value, base, -power));
  return digits < base ** BigInt(length)
    ? { digits, power }
    : toDigits(value, base, length, power + 1);
}

/** The word nearest to digits * 10^power, or undefined if that is outside the machine's range. */
export function floatFromDecimal(digits: bigint, power: number): Word | undefined {
  if (digits === 0n) {
    return 0n;
  }
  if (Math.abs(power + digits.toString().length) > DECIMAL_RANGE) {
    return undefined;
  }
  const value = scale([digits, 1n], 10n, power);
  const leastPower = bitLength(value[0]) - bitLength(value[1]) - COEFFICIENT_BITS;
  const binary = toDigits(value, 2n, COEFFICIENT_BITS, leastPower);
  const exponent = INTEGER_EXPONENT + binary.power;
  const fits = exponent >= LEAST_EXPONENT && exponent < OVERFLOW_EXPONENT;
  return fits ? pack(false, exponent, binary.digits) : undefined;
}

/** A word as a decimal number of up to 14 digits: `1.5`, `-0.001`, `6.02E+23`. */
export function formatFloat(word: Word): string {
  const { negative, exponent, coefficient } = unpack(word);
  const sign = negative ? '-' : '';
  if (coefficient === 0n) {
    return `${sign}0.0`;
  }
  const binaryPower = exponent - INTEGER_EXPONENT;
  const magnitude = Math.floor((bitLength(coefficient) - 1 + binaryPower) * Math.log10(2));
  const value = scale([coefficient, 1n], 2n, binaryPower);
  const { digits, power } = toDigits(
    value,
    10n,
    SIGNIFICANT_DIGITS,
    magnitude - SIGNIFICANT_DIGITS,
  );
  return sign + placePoint(digits.toString(), power + SIGNIFICANT_DIGITS - 1);
}

/** Spells d.ddd * 10^power, without an exponent when the number is of everyday size. */
function placePoint(digits: string, power: number): string {
  const withPoint = (whole: string, fraction: string): string =>
    `${whole}.${fraction.replace(/0+$/, '') || '0'}`;

  if (power < -4 || power >= SIGNIFICANT_DIGITS) {
    return `${withPoint(digits[0], digits.slice(1))}E${power < 0 ? '' : '+'}${power}`;
  }
  if (power < 0) {
    return withPoint('0', '0'.repeat(-power - 1) + digits);
  }
  return withPoint(digits.slice(0, power + 1), digits.slice(power + 1));
}
