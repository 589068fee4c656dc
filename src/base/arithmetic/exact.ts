/** Exact values, as fractions, and the rounding that takes them to Cray and IEEE numbers. */
import {
  COEFFICIENT_BITS,
  INTEGER_EXPONENT,
  LEAST_EXPONENT,
  OVERFLOW_EXPONENT,
  pack,
  unpack,
} from './float-format.js';
import { bitLength, SIGN_BIT, type Word } from './word.js';

/** The denominator is positive. */
export type Fraction = readonly [numerator: bigint, denominator: bigint];

const DOUBLE = { fractionBits: 52, leastPower: -1074, infinity: 0x7ffn << 52n };

function raised(base: bigint, power: number): bigint {
  return base === 2n ? 1n << BigInt(power) : base ** BigInt(power);
}

export function scale([numerator, denominator]: Fraction, base: bigint, power: number): Fraction {
  const factor = raised(base, Math.abs(power));
  return power >= 0 ? [numerator * factor, denominator] : [numerator, denominator * factor];
}

export function sum([a, b]: Fraction, [c, d]: Fraction): Fraction {
  return [a * d + c * b, b * d];
}

export function negated([numerator, denominator]: Fraction): Fraction {
  return [-numerator, denominator];
}

export function times([a, b]: Fraction, [c, d]: Fraction): Fraction {
  return [a * c, b * d];
}

/** The reciprocal of a value, which must not be zero. */
export function inverse([numerator, denominator]: Fraction): Fraction {
  return numerator < 0n ? [-denominator, -numerator] : [denominator, numerator];
}

export function magnitude(value: Fraction): Fraction {
  return value[0] < 0n ? negated(value) : value;
}

/** Rounds a value that is not negative to the nearest integer, and a tie to the even one. */
function round([numerator, denominator]: Fraction): bigint {
  const quotient = numerator / denominator;
  const twiceRemainder = 2n * (numerator % denominator);
  if (twiceRemainder === denominator) {
    return quotient + (quotient & 1n);
  }
  return twiceRemainder > denominator ? quotient + 1n : quotient;
}

/**
 * Rounds the magnitude of a value other than zero to digits * base^power, where digits has `length`
 * digits in that base, or fewer if the power would otherwise be below `leastPower`.
 */
export function toDigits(
  value: Fraction,
  base: bigint,
  length: number,
  leastPower = -Infinity,
): { digits: bigint; power: number } {
  const size = magnitude(value);
  const limit = raised(base, length);
  // The value is above 2^bits. So this guess is never too large, and the search goes upward.
  const bits = bitLength(size[0]) - bitLength(size[1]) - 1;
  let power = Math.max(leastPower, Math.floor(bits / Math.log2(Number(base))) + 1 - length);
  for (; ; power++) {
    const digits = round(scale(size, base, -power));
    if (digits < limit) {
      return { digits, power };
    }
  }
}

/** The exact value of any floating-point word, normalized or not, in range or not. */
export function valueOfFloat(word: Word): Fraction {
  const { negative, exponent, coefficient } = unpack(word);
  return scale([negative ? -coefficient : coefficient, 1n], 2n, exponent - INTEGER_EXPONENT);
}

/** The exact value of a double-precision number. Its second word counts only for its coefficient. */
export function valueOfDoubleWords(upper: Word, lower: Word): Fraction {
  const { negative, exponent, coefficient } = unpack(upper);
  const digits = (coefficient << BigInt(COEFFICIENT_BITS)) | unpack(lower).coefficient;
  const power = digits === 0n ? 0 : exponent - INTEGER_EXPONENT - COEFFICIENT_BITS;
  return scale([negative ? -digits : digits, 1n], 2n, power);
}

/** The nearest normalized word, or undefined if that is outside a range of exponents: by default, the machine's. */
export function nearestFloat(
  value: Fraction,
  [least, end] = [LEAST_EXPONENT, OVERFLOW_EXPONENT],
): Word | undefined {
  if (value[0] === 0n) {
    return 0n;
  }
  const { digits, power } = toDigits(value, 2n, COEFFICIENT_BITS);
  const exponent = INTEGER_EXPONENT + power;
  const fits = exponent >= least && exponent < end;
  return fits ? pack(value[0] < 0n, exponent, digits) : undefined;
}

/** Cray's double precision: a second word holds 48 more bits of coefficient. It must be in range. */
export function nearestDoubleWords(value: Fraction): Word[] {
  if (value[0] === 0n) {
    return [0n, 0n];
  }
  const { digits, power } = toDigits(value, 2n, 2 * COEFFICIENT_BITS);
  const upper = pack(
    value[0] < 0n,
    INTEGER_EXPONENT + COEFFICIENT_BITS + power,
    digits >> BigInt(COEFFICIENT_BITS),
  );
  return [upper, BigInt.asUintN(COEFFICIENT_BITS, digits)];
}

export function floatOfInteger(integer: bigint): Word {
  return nearestFloat([integer, 1n]) ?? 0n;
}

/** Has the sign of a - b. */
export function compareFloats(a: Word, b: Word): bigint {
  return sum(valueOfFloat(a), negated(valueOfFloat(b)))[0];
}

/** The exact value of an IEEE double, given as its 64 bits. Undefined for an infinity or a NaN. */
export function valueOfDouble(bits: bigint): Fraction | undefined {
  const unsigned = bits & ~SIGN_BIT;
  if (unsigned >= DOUBLE.infinity) {
    return undefined;
  }
  // A subnormal number has the least normal one's power, and no hidden bit.
  const steps = Math.max(0, Number(unsigned >> BigInt(DOUBLE.fractionBits)) - 1);
  const digits = unsigned - (BigInt(steps) << BigInt(DOUBLE.fractionBits));
  return scale([bits & SIGN_BIT ? -digits : digits, 1n], 2n, DOUBLE.leastPower + steps);
}

/** The bits of the nearest IEEE double, which may be subnormal, zero or an infinity. */
export function nearestDouble(value: Fraction): bigint {
  if (value[0] === 0n) {
    return 0n;
  }
  const { digits, power } = toDigits(value, 2n, DOUBLE.fractionBits + 1, DOUBLE.leastPower);
  const bits = (BigInt(power - DOUBLE.leastPower) << BigInt(DOUBLE.fractionBits)) + digits;
  return (value[0] < 0n ? SIGN_BIT : 0n) | (bits < DOUBLE.infinity ? bits : DOUBLE.infinity);
}
