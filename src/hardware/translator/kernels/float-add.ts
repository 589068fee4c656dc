/** The floating-point add unit, without a branch: for one word, and for two at a time. */
import {
  COEFFICIENT_BITS,
  COEFFICIENT_MASK,
  EXPONENT_MASK,
  LEAST_EXPONENT,
  NORMAL_BIT,
  OVERFLOW_EXPONENT,
} from '../../../base/arithmetic/float-format.js';
import { SIGN_BIT, WORD_BITS } from '../../../base/arithmetic/word.js';
import { f64x2, i16x8, i64, i64x2, v128 } from '../wasm/operators.js';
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
  asExponent,
  coefficientOf,
  exponentOf,
  isTrouble,
  packFloat,
  RANGE_TROUBLE,
  signOf,
  timesSignOf,
  ZERO,
} from './words.js';

const SPARE_BITS = WORD_BITS - COEFFICIENT_BITS;

export function addWords(fn: WasmFunction<ResultType>, a: I64, b: I64): I64 {
  const [large, small, sum, magnitude, zeros, exponent] = [
    'large',
    'small',
    'sum',
    'magnitude',
    'zeros',
    'exponent',
  ].map((name) => fn.local('i64', name));

  const distance = i64.sub(exponentOf(large), exponentOf(small));
  const aligned = select(
    i64.ltU(distance, WORD_BITS),
    i64.shrU(coefficientOf(small), distance),
    ZERO,
  );
  const coefficient = i64.shrU(i64.shl(magnitude, zeros), SPARE_BITS);
  const result = packFloat(signOf(i64.xor(large, sum)), exponent, coefficient);
  const unlessTiny = select(i64.ltS(exponent, LEAST_EXPONENT), ZERO, result);

  return after(
    [
      large.set(select(i64.ltU(i64.shl(a, 1), i64.shl(b, 1)), b, a)),
      small.set(i64.xor(i64.xor(a, b), large)),
      sum.set(i64.add(coefficientOf(large), timesSignOf(aligned, i64.xor(a, b)))),
      magnitude.set(timesSignOf(sum, sum)),
      zeros.set(i64.clz(magnitude)),
      exponent.set(i64.sub(i64.add(exponentOf(large), SPARE_BITS), zeros)),
    ],
    select(isTrouble(large), RANGE_TROUBLE, select(i64.eqz(sum), ZERO, unlessTiny)),
  );
}

// IEEE doubles have an 11-bit exponent, biased by 1023, above a 52-bit fraction.
const DOUBLE_BIAS = 1023;
const DOUBLE_FRACTION_BITS = 52;
/** With this exponent, the last bit of a double is worth 1. */
const DOUBLE_INTEGER = DOUBLE_BIAS + DOUBLE_FRACTION_BITS;
/** How much further left a double's exponent lies than a Cray number's. */
const EXPONENT_OFFSET = DOUBLE_FRACTION_BITS - COEFFICIENT_BITS;

export interface PairAdder {
  add: (a: V128, b: V128) => V128;
  /** Whether any addition so far had a range error. */
  trouble: I32;
}

/**
 * SIMD has no shift by a different count in each lane and no count of leading zeros, but the
 * host's floating point does both. A coefficient becomes the fraction of a double whose exponent
 * is less by the distance to shift it, so truncating aligns it. The sum comes out normalized,
 * with the shift count in its exponent.
 */
export function pairAdder(fn: WasmFunction<ResultType>, operation: 'add' | 'subtract'): PairAdder {
  const [base, highest, double, sum, head] = ['base', 'highest', 'double', 'sum', 'head'].map(
    (name) => fn.local('v128', name),
  );

  const exponents = (pair: V128): V128 => v128.and(pair, asExponent(EXPONENT_MASK));
  const aligned = (pair: V128): V128 => {
    const exponent = i64x2.shl(i16x8.subSatU(exponents(pair), base), EXPONENT_OFFSET);
    const hiddenOne = v128.andNot(double, COEFFICIENT_MASK);
    return after(
      double.set(v128.or(v128.andNot(pair, asExponent(EXPONENT_MASK)), exponent)),
      f64x2.trunc(f64x2.sub(double, hiddenOne)),
    );
  };

  const sumExponent = v128.and(i64x2.shrU(sum, EXPONENT_OFFSET), asExponent(0x7ff));
  const correction = asExponent(EXPONENT_OFFSET + 1) | NORMAL_BIT;
  // The double's leading one is hidden, so its fraction starts one place lower than ours.
  const fraction = v128.and(i64x2.shrU(sum, EXPONENT_OFFSET + 1), NORMAL_BIT - 1n);
  const word = v128.or(v128.or(v128.and(sum, SIGN_BIT), fraction), head);
  const survives = v128.and(f64x2.ne(sum, 0n), i64x2.gtS(head, asExponent(LEAST_EXPONENT)));

  return {
    add: (a, b) =>
      after(
        [
          // Where this saturates, the exponents are so small that the result is zero anyway.
          base.set(
            i16x8.subSatU(i16x8.maxU(exponents(a), exponents(b)), asExponent(DOUBLE_INTEGER)),
          ),
          highest.set(i16x8.maxU(highest, base)),
          sum.set((operation === 'add' ? f64x2.add : f64x2.sub)(aligned(a), aligned(b))),
          head.set(i64x2.add(sumExponent, i64x2.add(base, correction))),
        ],
        v128.and(word, survives),
      ),
    trouble: v128.anyTrue(
      i16x8.subSatU(highest, asExponent(OVERFLOW_EXPONENT - DOUBLE_INTEGER - 1)),
    ),
  };
}
