/** The reciprocal unit, with its rows written out and masked so that nothing branches. */
import { NORMAL_BIT, OVERFLOW_EXPONENT } from '../../arithmetic/float-format.js';
import {
  LEAST_DIVISOR_EXPONENT,
  RECIPROCAL_EXPONENT_SUM,
  SECOND_STEP_GROUPS,
  seed,
} from '../../arithmetic/float-reciprocal.js';
import { i32, i64 } from '../wasm/operators.js';
import { after, type I64, type ResultType, select, type WasmFunction } from '../wasm/tree.js';
import { WORKSPACE } from '../workspace.js';
import {
  chop,
  coefficientOf,
  exponentOf,
  isWithin,
  packFloat,
  RANGE_TROUBLE,
  signOf,
} from './words.js';

function total(terms: I64[]): I64 {
  return terms.reduce((sum, term) => i64.add(sum, term));
}

/** The steps and their constants are those of arithmetic/float-reciprocal.ts. */
export function reciprocalOfWord(fn: WasmFunction<ResultType>, a: I64): I64 {
  const seeds = Uint8Array.from({ length: 128 }, (_, index) => seed(index));
  fn.data = { offset: WORKSPACE.reciprocalSeeds, bytes: seeds };

  const x = fn.local('i64', 'x');
  const square = fn.local('i64', 'square');
  const divisor = fn.local('i64', 'divisor');

  const row = (bit: number, leftShift: number, missingBits: number): I64 => {
    const shifted = leftShift >= 0 ? i64.shl(divisor, leftShift) : i64.shrU(divisor, -leftShift);
    const ifBitSet = i64.shrS(i64.shl(square, 63 - bit), 63);
    return i64.and(chop(shifted, missingBits), ifBitSet);
  };
  const firstSum = total(Array.from({ length: 16 }, (_, bit) => row(bit, bit - 15, 0)));
  const secondSum = total(
    SECOND_STEP_GROUPS.map((group) =>
      chop(
        total(group.rows.map(([bit, missing]) => row(bit, bit - 32, missing))),
        group.missingBits,
      ),
    ),
  );

  const rounded = i64.shrU(i64.add(secondSum, 8), 6);
  const difference = i64.sub(i64.sub(i64.shl(x, 31), i64.shl(rounded, 14)), 1);
  const coefficient = i64.or(chop(i64.and(difference, NORMAL_BIT - 1n), 15), NORMAL_BIT);
  const exponent = i64.sub(RECIPROCAL_EXPONENT_SUM, exponentOf(a));
  const inRange = isWithin(exponentOf(a), LEAST_DIVISOR_EXPONENT, OVERFLOW_EXPONENT);

  return after(
    [
      x.set(i64.load8(WORKSPACE.reciprocalSeeds, i32.and(i32.wrap(i64.shrU(a, 40)), 0x7f))),
      square.set(i64.mul(x, x)),
      divisor.set(i64.shrU(coefficientOf(a), 24)),
      x.set(i64.and(i64.shrS(i64.sub(i64.mul(x, 2 ** 17 + 1), firstSum), 6), 2 ** 18 - 1)),
      square.set(i64.mul(x, x)),
      divisor.set(i64.shrU(i64.or(coefficientOf(a), NORMAL_BIT), 11)),
    ],
    select(inRange, packFloat(signOf(a), exponent, coefficient), RANGE_TROUBLE),
  );
}
