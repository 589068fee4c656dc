/**
 * The reciprocal approximation unit (070, 174), as Cray's diagnostic model of it has it: an 8-bit
 * seed, then two Newton steps x = 2x - x^2 * a through truncated multipliers. Of the result's 33
 * bits, 30 are right.
 */
import {
  chop,
  type FloatResult,
  inRange,
  NORMAL_BIT,
  outOfRange,
  OVERFLOW_EXPONENT,
  pack,
  unpack,
} from './float-format.js';
import type { Word } from './word.js';

/** The reciprocal of a number with a smaller exponent would overflow. */
export const LEAST_DIVISOR_EXPONENT = 0o20002;
/** The exponents of a number and of its reciprocal add up to this. */
export const RECIPROCAL_EXPONENT_SUM = 0o100001;

/** Rows of the second multiplier that are added together before the sum loses its low bits. */
export interface RowGroup {
  /** Each row's number (a bit of x^2), and how many low bits the row lacks. */
  rows: readonly (readonly [row: number, missingBits: number])[];
  missingBits: number;
}

function rowGroup(firstRow: number, rowLosses: number[], missingBits: number): RowGroup {
  return { rows: rowLosses.map((loss, n) => [firstRow + n, loss] as const), missingBits };
}

export const ABSENT_ROW = 2;

export const SECOND_STEP_GROUPS: readonly RowGroup[] = [
  rowGroup(0, [2, 2, 2, 2, 2, 2, 2, 2], 3),
  rowGroup(8, [1, 0, 0, 0], 2),
  rowGroup(12, [2, 2, 3, 4], 0),
  rowGroup(16, [2, 3, 2, 2, 2, 2, 2, 2], 3),
  rowGroup(24, [1, 0, 0, 0], 2),
  rowGroup(28, [2, 2, 3, 4], 0),
  rowGroup(32, [2, 2, 2, 2], 3),
].map((group) => ({ ...group, rows: group.rows.filter(([row]) => row !== ABSENT_ROW) }));

/** The look-up table, indexed by the seven bits below the coefficient's top bit. */
export function seed(index: number): number {
  return Math.round(65536 / (257 + 2 * index));
}

function firstStep(x0: bigint, coefficient: bigint): bigint {
  const square = x0 * x0;
  const divisor = coefficient >> 24n;
  let sum = 0n;
  for (let row = 0n; row < 16n; row++) {
    if ((square >> row) & 1n) {
      sum += divisor >> (15n - row);
    }
  }
  return BigInt.asUintN(18, (x0 * (2n ** 17n + 1n) - sum) >> 6n);
}

function secondStep(x1: bigint, coefficient: bigint): bigint {
  const square = x1 * x1;
  const divisor = (coefficient | NORMAL_BIT) >> 11n;
  let sum = 0n;
  for (const group of SECOND_STEP_GROUPS) {
    let groupSum = 0n;
    for (const [row, missingBits] of group.rows) {
      if ((square >> BigInt(row)) & 1n) {
        groupSum += chop(divisor << BigInt(row - 32), missingBits);
      }
    }
    sum += chop(groupSum, group.missingBits);
  }
  const rounded = (sum + 8n) >> 6n;
  return chop(BigInt.asUintN(47, (x1 << 31n) - (rounded << 14n) - 1n), 15);
}

/** The three approximations, of 8, 18 and 48 bits. The last lacks its top bit, which is one. */
export function reciprocalSteps(coefficient: bigint): readonly [bigint, bigint, bigint] {
  const x0 = BigInt(seed(Number((coefficient >> 40n) & 0x7fn)));
  const x1 = firstStep(x0, coefficient);
  return [x0, x1, secondStep(x1, coefficient)];
}

export function reciprocal(a: Word): FloatResult {
  const { negative, exponent, coefficient } = unpack(a);
  const [, , fraction] = reciprocalSteps(coefficient);

  if (exponent < LEAST_DIVISOR_EXPONENT || exponent >= OVERFLOW_EXPONENT) {
    return outOfRange(negative, fraction);
  }
  return inRange(pack(negative, RECIPROCAL_EXPONENT_SUM - exponent, NORMAL_BIT | fraction));
}
