/**
 * A scalar times a vector, the commonest multiply, all in SIMD.
 *
 * The pyramid's sum is less than the true product by under 40, in units of 2^-56. So the host's own
 * multiply gives all of it but the low byte, and that byte settles the rest. With the scalar fixed,
 * the low byte is a sum over the other operand's twelve nibbles, each of which indexes a table of
 * sixteen bytes, and a swizzle looks that up for sixteen elements at once.
 */
import {
  COEFFICIENT_BITS,
  COEFFICIENT_MASK,
  EXPONENT_BIAS,
  EXPONENT_MASK,
  LEAST_EXPONENT,
  OVERFLOW_EXPONENT,
} from '../../../base/arithmetic/float-format.js';
import { type ProductMode, PYRAMID_BITS } from '../../../base/arithmetic/float-multiply.js';
import { WORD_BITS } from '../../../base/arithmetic/word.js';
import { WORD_BYTES } from '../../cpu/storage.js';
import { f64x2, i8x16, i16x8, i32, i64, i64x2, v128 } from '../wasm/operators.js';
import {
  after,
  call,
  type Code,
  type I32,
  type Local,
  rarely,
  repeatWhile,
  ret,
  select,
  type V128,
  type WasmFunction,
} from '../wasm/tree.js';
import { WORKSPACE } from '../workspace.js';
import { table } from './tables.js';
import type { VectorLoop } from './vector-loop.js';
import { asExponent, coefficientOf, exponentOf, isWithin, ZERO } from './words.js';

/** The bits of the whole product that lie below the pyramid. */
const CUT = 2 * COEFFICIENT_BITS - PYRAMID_BITS;
const BATCH = 16;
const NIBBLES = 0x0f0f_0f0f_0f0f_0f0fn;
/** The estimate is in sixteens, so as to fit the 52 bits of a double's fraction. */
const ESTIMATE_SHIFT = 4;

/** The bits of the IEEE double 2^power. */
function powerOfTwo(power: number): bigint {
  return BigInt(1023 + power) << 52n;
}

/** Coefficients as doubles, times 2^power. */
function asDoubles(pair: V128, power: number): V128 {
  const hiddenOne = powerOfTwo(52 + power);
  return f64x2.sub(v128.or(v128.and(pair, COEFFICIENT_MASK), hiddenOne), hiddenOne);
}

/** Sixteen words, two to a value, as six values: the first has byte 0 of each word, and so on. */
function transposed(fn: WasmFunction<'i32'>, pairs: readonly V128[], code: Code[]): V128[] {
  const interleaved = (pieceBytes: number, a: V128, b: V128): V128[] =>
    ([0, 1] as const).map((half) => {
      const local = fn.local('v128', `part${fn.locals.length}`);
      code.push(local.set(i8x16.interleave(pieceBytes, half)(a, b)));
      return local;
    });
  const fourWords = (first: number): V128[] => {
    const [even, odd] = interleaved(1, pairs[first], pairs[first + 1]);
    return interleaved(1, even, odd);
  };
  const eightWords = (first: number): V128[] => {
    const [a, b] = [fourWords(first), fourWords(first + 2)];
    return a.flatMap((_, n) => interleaved(4, a[n], b[n]));
  };
  const [a, b] = [eightWords(0), eightWords(4)];
  return a.slice(0, 3).flatMap((_, n) => interleaved(8, a[n], b[n]));
}

/** Fills `lowBytes`. It may go past the last element, though not past the register. */
function findLowBytes(loop: VectorLoop): Code {
  const { fn, offset } = loop;
  const source = fn.local('i32', 'source');
  const pairs = Array.from({ length: BATCH / 2 }, (_, n) => fn.local('v128', `pair${n}`));
  const batch: Code[] = [
    source.set(loop.at('Vk')),
    pairs.map((pair, n) => pair.set(v128.load(2 * n * WORD_BYTES, source))),
  ];

  // A nibble's table is picked by the eleven bits of the scalar that its rows bring to the cut.
  const lookUp = (nibble: number, values: V128): V128 => {
    const window = i64.shrU(i64.shl(coefficientOf(loop.scalar), 11), CUT + 4 - 4 * nibble);
    const rows = v128.load(WORKSPACE.windowTable, i32.and(i32.wrap(window), 0x7ff0));
    return i8x16.swizzle(rows, v128.and(values, NIBBLES));
  };
  const sums = transposed(fn, pairs, batch).map((bytes, n) =>
    i8x16.add(lookUp(2 * n, bytes), lookUp(2 * n + 1, i16x8.shrU(bytes, 4))),
  );
  const sum = sums.reduce((all, next) => i8x16.add(all, next));
  return [
    repeatWhile(i32.ltU(offset, loop.end), [
      batch,
      v128.store(WORKSPACE.lowBytes, i32.shrU(offset, 3), sum),
      offset.set(i32.add(offset, BATCH * WORD_BYTES)),
    ]),
    offset.set(i32.const(0)),
  ];
}

/** The pyramid's output for a pair, at the left of its lanes. */
function outputOf(
  fn: WasmFunction<'i32'>,
  mode: ProductMode,
  scaled: V128,
  pair: V128,
  lowBytes: V128,
): V128 {
  const estimate = fn.local('v128', `estimate${fn.locals.length}`);
  // With one added, the estimate is above the sum, and by less than 256.
  const rounded = f64x2.add(f64x2.mul(asDoubles(pair, 0), scaled), powerOfTwo(52) + 1n);
  const sum = i64x2.sub(estimate, v128.and(i64x2.sub(estimate, lowBytes), 0xffn));
  const output = (mode.subtracts ? i64x2.sub : i64x2.add)(mode.constant, sum);
  return after(
    estimate.set(i64x2.shl(rounded, ESTIMATE_SHIFT)),
    i64x2.shl(output, WORD_BITS - PYRAMID_BITS),
  );
}

/** `general` takes a scalar that is zero, or an integer, or out of range. */
export function scaleVector(
  loop: VectorLoop,
  mode: ProductMode,
  general: WasmFunction<'i32'>,
): void {
  const { fn, scalar } = loop;
  const [scaled, head, least, highest, output, isTop] = [
    'scaled',
    'head',
    'least',
    'highest',
    'output',
    'isTop',
  ].map((name): Local<'v128'> => fn.local('v128', name));
  fn.data.push(table('windowTable'));

  const growth = i64.sub(exponentOf(scalar), EXPONENT_BIAS);
  const inPlace = (exponent: typeof growth): V128 =>
    i64x2.splat(i64.shl(exponent, COEFFICIENT_BITS));
  const limit = i64.sub(OVERFLOW_EXPONENT - 1, select(i64.ltS(growth, 0), ZERO, growth));
  const trouble: I32 = v128.anyTrue(i16x8.subSatU(highest, inPlace(limit)));

  const multiply = (_: V128, pair: V128): V128 => {
    const exponents = v128.and(pair, asExponent(EXPONENT_MASK));
    const lowBytes = i8x16.spread(v128.load64Splat(WORKSPACE.lowBytes, i32.shrU(loop.offset, 3)));
    const normalized = i64x2.add(output, v128.andNot(output, isTop));
    const coefficient = i64x2.shrU(normalized, WORD_BITS - COEFFICIENT_BITS);
    const kept =
      mode.clearedBits === 0 ? coefficient : v128.and(coefficient, -1n << BigInt(mode.clearedBits));
    // Adding the signs is as good as an exclusive or.
    const heads = i64x2.add(v128.andNot(pair, COEFFICIENT_MASK), head);
    const word = v128.or(i64x2.sub(heads, i64x2.shl(isTop, COEFFICIENT_BITS)), kept);
    return after(
      [
        highest.set(i16x8.maxU(highest, exponents)),
        output.set(outputOf(fn, mode, scaled, pair, lowBytes)),
        isTop.set(i64x2.ltS(output, 0n)),
      ],
      v128.and(word, i64x2.gtS(exponents, least)),
    );
  };

  loop.byPairs(multiply, trouble);
  fn.body = [
    rarely(
      i32.eqz(isWithin(exponentOf(scalar), 1, OVERFLOW_EXPONENT)),
      ret(call(general, ...loop.parameters)),
    ),
    findLowBytes(loop),
    scaled.set(asDoubles(i64x2.splat(scalar), -CUT - ESTIMATE_SHIFT)),
    head.set(
      i64x2.sub(v128.andNot(i64x2.splat(scalar), COEFFICIENT_MASK), asExponent(EXPONENT_BIAS + 1)),
    ),
    least.set(inPlace(i64.sub(LEAST_EXPONENT - 1, growth))),
    fn.body,
  ];
}
