/** The floating-point add unit, without a branch: for one word, and for two at a time. */
import {
  COEFFICIENT_BITS,
  COEFFICIENT_MASK,
  EXPONENT_MASK,
  LEAST_EXPONENT,
  NORMAL_BIT,
  OVERFLOW_EXPONENT,
} from '../../arithmetic/float-format.js';
import { SIGN_BIT, WORD_BITS } from '../../arithmetic/word.js';
import { f64x2, i16x8, i32, i64, i64x2, v128 } from '../wasm/operators.js';
import {
  after,
  type I32,
  type I64,
  type ResultType,
  select,
  type V128,
  type WasmFunction,
} from '../wasm/tree.js';
import {
  coefficientOf,
  exponentOf,
  packFloat,
  RANGE_TROUBLE,
  signOf,
  timesSignOf,
  ZERO,
} from './words.js';

const SPARE_BITS = WORD_BITS - COEFFICIENT_BITS;

export function addWords(fn: WasmFunction<ResultType>, a: I64, b: I64): I64 {
  const larger = fn.local('i64', 'larger');
  const sum = fn.local('i64', 'sum');
  const magnitude = fn.local('i64', 'magnitude');
  const zeros = fn.local('i64', 'zeros');
  const exponent = fn.local('i64', 'exponent');

  const aligned = (word: I64): I64 => {
    const distance = i64.sub(larger, exponentOf(word));
    const shifted = select(i64.ltU(distance, 64), i64.shrU(coefficientOf(word), distance), ZERO);
    return timesSignOf(shifted, word);
  };
  const coefficient = i64.shrU(i64.shl(magnitude, zeros), SPARE_BITS);
  const vanishes = i32.or(i64.eqz(magnitude), i64.ltS(exponent, LEAST_EXPONENT));
  const result = select(vanishes, ZERO, packFloat(signOf(sum), exponent, coefficient));

  return after(
    [
      larger.set(select(i64.ltU(exponentOf(a), exponentOf(b)), exponentOf(b), exponentOf(a))),
      sum.set(i64.add(aligned(a), aligned(b))),
      magnitude.set(timesSignOf(sum, sum)),
      zeros.set(i64.clz(magnitude)),
      exponent.set(i64.sub(i64.add(larger, SPARE_BITS), zeros)),
    ],
    select(i64.geU(larger, OVERFLOW_EXPONENT), RANGE_TROUBLE, result),
  );
}

/** A number in the place of a word's exponent, which is the top 16-bit lane of its half. */
function asExponent(value: number): bigint {
  return BigInt(value) << BigInt(COEFFICIENT_BITS);
}

// IEEE doubles have an 11-bit exponent, biased by 1023, above a 52-bit fraction.
const DOUBLE_BIAS = 1023;
const DOUBLE_FRACTION_BITS = 52;
const DOUBLE_ONE = 0x3ff0_0000_0000_0000n;
const DOUBLE_TWO_TO_52 = 0x4330_0000_0000_0000n;
/** How much further left a double's exponent lies than a Cray number's. */
const EXPONENT_OFFSET = DOUBLE_FRACTION_BITS - COEFFICIENT_BITS;

export interface PairAdder {
  add: (a: V128, b: V128) => V128;
  /** Whether any addition so far had a range error. */
  trouble: I32;
}

/**
 * SIMD has no shift by a different count in each lane and no count of leading zeros, but the
 * host's floating point does both. A coefficient is exact as a double: multiplying by 2^-d and
 * truncating aligns it, and the sum comes out normalized, with the shift count in its exponent.
 */
export function pairAdder(fn: WasmFunction<ResultType>): PairAdder {
  const larger = fn.local('v128', 'larger');
  const largest = fn.local('v128', 'largest');
  const sum = fn.local('v128', 'sum');
  const exponent = fn.local('v128', 'exponent');

  const exponents = (pair: V128): V128 => v128.and(pair, asExponent(EXPONENT_MASK));
  const aligned = (pair: V128): V128 => {
    const bits = v128.or(v128.and(pair, COEFFICIENT_MASK), DOUBLE_TWO_TO_52);
    const coefficient = f64x2.sub(bits, DOUBLE_TWO_TO_52);
    const distance = i16x8.minU(i16x8.subSatU(larger, exponents(pair)), asExponent(WORD_BITS));
    const scale = i64x2.sub(DOUBLE_ONE, i64x2.shl(distance, EXPONENT_OFFSET));
    return f64x2.trunc(f64x2.mul(coefficient, v128.or(scale, v128.and(pair, SIGN_BIT))));
  };

  const sumExponent = v128.and(i64x2.shrU(sum, EXPONENT_OFFSET), asExponent(0x7ff));
  const growth = i64x2.sub(sumExponent, asExponent(DOUBLE_BIAS + COEFFICIENT_BITS - 1));
  // The double's leading one is hidden, so its fraction starts one place lower than ours.
  const fraction = v128.and(i64x2.shrU(sum, EXPONENT_OFFSET + 1), NORMAL_BIT - 1n);
  const word = v128.or(v128.or(v128.and(sum, SIGN_BIT), exponent), v128.or(fraction, NORMAL_BIT));
  const survives = v128.and(f64x2.ne(sum, 0n), i64x2.gtS(exponent, asExponent(LEAST_EXPONENT - 1)));

  return {
    add: (a, b) =>
      after(
        [
          larger.set(i16x8.maxU(exponents(a), exponents(b))),
          largest.set(i16x8.maxU(largest, larger)),
          sum.set(f64x2.add(aligned(a), aligned(b))),
          exponent.set(i64x2.add(larger, growth)),
        ],
        v128.and(word, survives),
      ),
    trouble: v128.anyTrue(i16x8.subSatU(largest, asExponent(OVERFLOW_EXPONENT - 1))),
  };
}
