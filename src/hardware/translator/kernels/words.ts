/** Expressions on words that several kernels and instructions need. Operands may be read twice. */
import {
  COEFFICIENT_BITS,
  COEFFICIENT_MASK,
  EXPONENT_MASK,
  OVERFLOW_EXPONENT,
} from '../../../base/arithmetic/float-format.js';
import { SIGN_BIT } from '../../../base/arithmetic/word.js';
import { i32, i64, type Operand } from '../wasm/operators.js';
import { type I32, type I64, select } from '../wasm/tree.js';

/**
 * What a floating-point kernel gives in place of a result with a range error. The plain unit then
 * works out the real result, so the kernels need not.
 */
export const RANGE_TROUBLE = i64.const(BigInt(OVERFLOW_EXPONENT) << BigInt(COEFFICIENT_BITS));

export const ZERO = i64.const(0);

export function isTrouble(word: I64): I32 {
  return i64.geU(exponentOf(word), OVERFLOW_EXPONENT);
}

export function signOf(word: I64): I64 {
  return i64.and(word, SIGN_BIT);
}

export function exponentOf(word: I64): I64 {
  return i64.and(i64.shrU(word, COEFFICIENT_BITS), EXPONENT_MASK);
}

export function coefficientOf(word: I64): I64 {
  return i64.and(word, COEFFICIENT_MASK);
}

export function packFloat(sign: I64, exponent: Operand<'i64'>, coefficient: I64): I64 {
  return i64.or(i64.or(sign, i64.shl(exponent, COEFFICIENT_BITS)), coefficient);
}

export function not(word: I64): I64 {
  return i64.xor(word, -1);
}

export function chop(value: I64, bits: number): I64 {
  return bits === 0 ? value : i64.and(value, -1n << BigInt(bits));
}

/** Whether least <= value < limit, in one comparison. */
export function isWithin(value: I64, least: number, limit: number): I32 {
  return i64.ltU(i64.sub(value, least), limit - least);
}

/** The value, negated if `signed` is negative. */
export function timesSignOf(value: I64, signed: I64): I64 {
  const ones = i64.shrS(signed, 63);
  return i64.sub(i64.xor(value, ones), ones);
}

export function signedAddress(address: I32): I32 {
  return i32.shrS(i32.shl(address, 8), 8);
}

export function bytesOfWords(words: I32): I32 {
  return i32.shl(words, 3);
}

/**
 * The upper half of `high`:`low` shifted left. WebAssembly takes a count modulo 64, so the bits
 * that cross between the halves move in two steps.
 */
export function doubleShiftLeft(high: I64, low: I64, count: I64): I64 {
  const crossing = i64.shrU(i64.shrU(low, 1), not(count));
  return byCount(count, i64.or(i64.shl(high, count), crossing), i64.shl(low, count));
}

/** The lower half of `high`:`low` shifted right. */
export function doubleShiftRight(high: I64, low: I64, count: I64): I64 {
  const crossing = i64.shl(i64.shl(high, 1), not(count));
  return byCount(count, i64.or(i64.shrU(low, count), crossing), i64.shrU(high, count));
}

function byCount(count: I64, below64: I64, below128: I64): I64 {
  return select(i64.ltU(count, 64), below64, select(i64.ltU(count, 128), below128, ZERO));
}

/** Adds in a tree, so that the host can do several additions at once. */
export function total(terms: readonly I64[]): I64 {
  const half = terms.length >> 1;
  return half === 0 ? terms[0] : i64.add(total(terms.slice(0, half)), total(terms.slice(half)));
}

/** A number in the place of a word's exponent, which is the top 16-bit lane of its half of a pair. */
export function asExponent(value: number): bigint {
  return BigInt(value) << BigInt(COEFFICIENT_BITS);
}
