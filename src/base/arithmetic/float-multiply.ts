/**
 * The floating-point multiply unit (064-067, 160-167) of revision F (HR-0004 pages 3-25 to 3-30).
 *
 * The unit does not form the whole 96-bit product. Its pyramid adds only the bit products of
 * weight 2^-56 or more, and a constant makes up for the average loss.
 */
import {
  chop,
  COEFFICIENT_BITS,
  EXPONENT_BIAS,
  type FloatFields,
  type FloatResult,
  inRange,
  LEAST_EXPONENT,
  outOfRange,
  OVERFLOW_EXPONENT,
  pack,
  unpack,
} from './float-format.js';
import type { Word } from './word.js';

export const PYRAMID_BITS = 56;

/** What an instruction does with the pyramid's sum. Constants are in units of 2^-56. */
export interface ProductMode {
  constant: bigint;
  /** Whether the sum is taken from the constant rather than added to it. */
  subtracts: boolean;
  /** How many low bits of the coefficient are cleared. */
  clearedBits: number;
}

const COMPENSATION = 9n;

export const PRODUCT_MODES = {
  multiply: { constant: COMPENSATION, subtracts: false, clearedBits: 0 },
  // Round bits at 2^-50 and 2^-51.
  multiplyRounded: { constant: COMPENSATION + (3n << 5n), subtracts: false, clearedBits: 0 },
  // Round bits at 2^-31 and 2^-32. Cray's diagnostics keep 29 bits, where the manual says 30.
  multiplyHalf: { constant: COMPENSATION + (3n << 24n), subtracts: false, clearedBits: 19 },
  // 2 - a * b. The constant is known from later machines with the same pyramid.
  iterate: { constant: 198n, subtracts: true, clearedBits: 0 },
} as const satisfies Record<string, ProductMode>;

/** One row for each bit of b: a, shifted to that bit's weight and cut off at 2^-56. */
function pyramid(a: bigint, b: bigint): bigint {
  const cutOff = BigInt(2 * COEFFICIENT_BITS - PYRAMID_BITS);
  let sum = 0n;
  for (let bit = 0n; bit < COEFFICIENT_BITS; bit++) {
    if ((b >> bit) & 1n) {
      sum += (a << bit) >> cutOff;
    }
  }
  return sum;
}

/** What the multiplier works out on the way, which `cray1 float` shows. */
export interface ProductSteps {
  /** Two exponents of zero ask for an integer multiply. */
  integers: boolean;
  /** The pyramid's sum, before and after the mode's constant. */
  sum: bigint;
  output: bigint;
  /** Normalizing shifts by one place at most, and never in an integer multiply. */
  shift: number;
}

export function productSteps(x: FloatFields, y: FloatFields, mode: ProductMode): ProductSteps {
  const integers = x.exponent === 0 && y.exponent === 0;
  const sum = pyramid(x.coefficient, y.coefficient);
  const output = BigInt.asUintN(PYRAMID_BITS, mode.constant + (mode.subtracts ? -sum : sum));
  const topBitSet = output >> BigInt(PYRAMID_BITS - 1) === 1n;
  return { integers, sum, output, shift: integers || topBitSet ? 0 : 1 };
}

export function product(a: Word, b: Word, mode: ProductMode): FloatResult {
  const x = unpack(a);
  const y = unpack(b);
  const negative = x.negative !== y.negative;
  const { integers, output, shift } = productSteps(x, y, mode);
  const top = output >> BigInt(PYRAMID_BITS - COEFFICIENT_BITS - shift);
  const coefficient = chop(top, mode.clearedBits);

  // The range tests look at the exponent before that shift.
  const exponent = x.exponent + y.exponent - EXPONENT_BIAS;
  if (integers) {
    return inRange(pack(negative, 0, coefficient));
  }
  if (x.exponent === 0 || y.exponent === 0) {
    return inRange(0n);
  }
  if (Math.max(x.exponent, y.exponent, exponent) >= OVERFLOW_EXPONENT) {
    return outOfRange(negative, coefficient);
  }
  if (exponent < LEAST_EXPONENT) {
    return inRange(0n);
  }
  return inRange(pack(negative, exponent - shift, coefficient));
}
