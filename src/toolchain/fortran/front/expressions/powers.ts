/** Products and powers of constants, with so many bits kept that one rounding at the end is right. */
import {
  type Fraction,
  inverse,
  negated,
  scale,
  sum,
  times,
} from '../../../../base/arithmetic/exact.js';
import { bitLength } from '../../../../base/arithmetic/word.js';
import { type ComplexValue, ZERO } from './constants.js';

const KEPT_BITS = 256;
/** How many bits of an exponent's fraction are used. */
const EXPONENT_BITS = 128;
/** Twice the machine's range. */
const FARTHEST_POWER = 16_384;
const ONE: ComplexValue = [[1n, 1n], ZERO];

export function product([a, b]: ComplexValue, [c, d]: ComplexValue): ComplexValue {
  return [sum(times(a, c), negated(times(b, d))), sum(times(a, d), times(b, c))];
}

export function reciprocal([a, b]: ComplexValue): ComplexValue | undefined {
  const norm = sum(times(a, a), times(b, b));
  return norm[0] === 0n ? undefined : [times(a, inverse(norm)), times(negated(b), inverse(norm))];
}

/** Undefined if there is no such number, or it is far out of range. */
export function power(base: ComplexValue, [top, bottom]: Fraction): ComplexValue | undefined {
  if (top < 0n) {
    const inverted = reciprocal(base);
    return inverted && power(inverted, [-top, bottom]);
  }
  const whole = wholePower(base, top / bottom);
  if (whole === undefined || top % bottom === 0n) {
    return whole;
  }
  const [real, imaginary] = base;
  if (real[0] < 0n || imaginary[0] !== 0n) {
    return undefined;
  }
  // Each binary digit of the fraction stands for one more square root.
  let [result] = whole;
  let root = real;
  let remainder = top % bottom;
  for (let digit = 0; digit < EXPONENT_BITS && remainder !== 0n; digit++) {
    root = squareRoot(root);
    remainder *= 2n;
    if (remainder >= bottom) {
      remainder -= bottom;
      result = trimmed(times(result, root));
    }
  }
  return [result, ZERO];
}

function wholePower(base: ComplexValue, exponent: bigint): ComplexValue | undefined {
  let result = ONE;
  for (const digit of exponent.toString(2)) {
    const square = product(result, result);
    const [real, imaginary] = digit === '1' ? product(square, base) : square;
    if ([real, imaginary].some((part) => part[0] !== 0n && Math.abs(log2(part)) > FARTHEST_POWER)) {
      return undefined;
    }
    result = [trimmed(real), trimmed(imaginary)];
  }
  return result;
}

/** To within one. */
function log2([top, bottom]: Fraction): number {
  return bitLength(top < 0n ? -top : top) - bitLength(bottom);
}

function trimmed(value: Fraction): Fraction {
  if (value[0] === 0n) {
    return ZERO;
  }
  const shift = KEPT_BITS - log2(value);
  const [top, bottom] = scale(value, 2n, shift);
  return scale([top / bottom, 1n], 2n, -shift);
}

/** By Newton's method, from above. */
function squareRoot(value: Fraction): Fraction {
  if (value[0] === 0n) {
    return ZERO;
  }
  const shift = KEPT_BITS - (log2(value) >> 1);
  const [top, bottom] = scale(value, 4n, shift);
  const square = top / bottom;
  let root = 1n << BigInt(KEPT_BITS + 2);
  while (root * root > square) {
    root = (root + square / root) >> 1n;
  }
  return scale([root, 1n], 2n, -shift);
}
