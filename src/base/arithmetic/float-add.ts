/** The floating-point add unit (062, 063, 170-173). It has no guard bit and does not round. */
import {
  COEFFICIENT_BITS,
  type FloatFields,
  type FloatResult,
  inRange,
  LEAST_EXPONENT,
  outOfRange,
  OVERFLOW_EXPONENT,
  pack,
  unpack,
} from './float-format.js';
import { bitLength, SIGN_BIT, type Word } from './word.js';

/** What the adder works out on the way, which `cray1 float` shows. */
export interface SumSteps {
  /** The larger exponent, and both signed coefficients at it. */
  larger: number;
  aligned: readonly [bigint, bigint];
  sum: bigint;
  /** Normalizes the sum. After a carry it is -1: one place to the right, which drops a bit. */
  shift: number;
}

export function sumSteps(a: Word, b: Word): SumSteps {
  const x = unpack(a);
  const y = unpack(b);
  const larger = Math.max(x.exponent, y.exponent);
  const aligned = [align(x, larger), align(y, larger)] as const;
  const sum = aligned[0] + aligned[1];
  return { larger, aligned, sum, shift: COEFFICIENT_BITS - bitLength(sum < 0n ? -sum : sum) };
}

export function add(a: Word, b: Word): FloatResult {
  const { larger, sum, shift } = sumSteps(a, b);
  const negative = sum < 0n;
  const magnitude = negative ? -sum : sum;
  const coefficient = magnitude << BigInt(shift);
  const exponent = larger - shift;

  // Only the incoming exponents are tested, so a carry into 0o60000 is no error yet (inferred).
  if (larger >= OVERFLOW_EXPONENT) {
    return outOfRange(negative, coefficient);
  }
  if (magnitude === 0n || exponent < LEAST_EXPONENT) {
    return inRange(0n);
  }
  return inRange(pack(negative, exponent, coefficient));
}

export function subtract(a: Word, b: Word): FloatResult {
  return add(a, b ^ SIGN_BIT);
}

/** The signed coefficient at a larger exponent. Bits shifted out of the magnitude are lost. */
function align({ negative, exponent, coefficient }: FloatFields, larger: number): bigint {
  const magnitude = coefficient >> BigInt(larger - exponent);
  return negative ? -magnitude : magnitude;
}
