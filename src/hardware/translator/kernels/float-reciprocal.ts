/** The reciprocal unit, with the rows of its multipliers taken several at a time from tables. */
import { NORMAL_BIT, OVERFLOW_EXPONENT } from '../../../base/arithmetic/float-format.js';
import {
  ABSENT_ROW,
  LEAST_DIVISOR_EXPONENT,
  RECIPROCAL_EXPONENT_SUM,
  SECOND_STEP_GROUPS,
} from '../../../base/arithmetic/float-reciprocal.js';
import { i32, i64 } from '../wasm/operators.js';
import { after, type I64, type ResultType, select, type WasmFunction } from '../wasm/tree.js';
import { WORKSPACE } from '../workspace.js';
import { cutRows, table } from './tables.js';
import {
  chop,
  coefficientOf,
  exponentOf,
  isWithin,
  packFloat,
  RANGE_TROUBLE,
  signOf,
  total,
} from './words.js';

/** The sixteen rows are a pyramid like the multiplier's. */
function firstSum(square: I64, divisor: I64): I64 {
  const [low, high] = [i64.and(square, 0xff), i64.shrU(square, 8)];
  return total([
    i64.mul(i64.shrU(divisor, 15), low),
    cutRows(i64.and(i64.shl(divisor, 1), 0xff00), low),
    i64.mul(i64.shrU(divisor, 7), high),
    cutRows(i64.and(i64.shl(divisor, 9), 0xff00), high),
  ]);
}

/** Four rows at a time. No row lacks more than four bits, so above those they are a plain product. */
function secondSum(square: I64, divisor: I64): I64 {
  const products: I64[] = [];
  const groups = SECOND_STEP_GROUPS.map(({ rows, missingBits }) => {
    const ends = [...new Set(rows.map(([row]) => row >> 2))].map((four) => {
      const bits = i64.and(i64.shrU(square, 4 * four), four === 0 ? 0xf - (1 << ABSENT_ROW) : 0xf);
      const window = i64.shrU(i64.shl(divisor, 7), 32 - 4 * four);
      const index = i32.wrap(i64.or(i64.and(window, 0x7f0), bits));
      products.push(i64.mul(i64.shrU(window, 11), bits));
      return i64.load8(WORKSPACE.reciprocalRows + (four << 11), index);
    });
    return chop(total(ends), missingBits);
  });
  return i64.add(i64.shl(total(products), 4), total(groups));
}

/** The steps and their constants are those of arithmetic/float-reciprocal.ts. */
export function reciprocalOfWord(fn: WasmFunction<ResultType>, a: I64): I64 {
  fn.data.push(table('reciprocalSeeds'), table('pyramidTable'), table('reciprocalRows'));

  const x = fn.local('i64', 'x');
  const square = fn.local('i64', 'square');
  const divisor = fn.local('i64', 'divisor');

  const rounded = i64.shrU(i64.add(secondSum(square, divisor), 8), 6);
  const difference = i64.sub(i64.sub(i64.shl(x, 31), i64.shl(rounded, 14)), 1);
  const coefficient = i64.or(chop(i64.and(difference, NORMAL_BIT - 1n), 15), NORMAL_BIT);
  const exponent = i64.sub(RECIPROCAL_EXPONENT_SUM, exponentOf(a));
  const inRange = isWithin(exponentOf(a), LEAST_DIVISOR_EXPONENT, OVERFLOW_EXPONENT);

  return after(
    [
      x.set(i64.load8(WORKSPACE.reciprocalSeeds, i32.and(i32.wrap(i64.shrU(a, 40)), 0x7f))),
      square.set(i64.mul(x, x)),
      divisor.set(i64.shrU(coefficientOf(a), 24)),
      x.set(
        i64.and(
          i64.shrS(i64.sub(i64.mul(x, 2 ** 17 + 1), firstSum(square, divisor)), 6),
          2 ** 18 - 1,
        ),
      ),
      square.set(i64.mul(x, x)),
      divisor.set(i64.shrU(i64.or(coefficientOf(a), NORMAL_BIT), 11)),
    ],
    select(inRange, packFloat(signOf(a), exponent, coefficient), RANGE_TROUBLE),
  );
}
