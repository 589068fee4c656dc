/**
 * The floating-point multiply unit, with its pyramid taken eight rows at a time.
 *
 * The rows for one byte of b are that byte times the bytes of a that lie wholly above the cut,
 * plus what is left of the byte of a that the cut runs through, which comes from a table.
 */
import { EXPONENT_BIAS, LEAST_EXPONENT, OVERFLOW_EXPONENT } from '../../arithmetic/float-format.js';
import { type ProductMode, PYRAMID_BITS } from '../../arithmetic/float-multiply.js';
import { i32, i64 } from '../wasm/operators.js';
import { after, type I64, type ResultType, select, type WasmFunction, when } from '../wasm/tree.js';
import { WORKSPACE } from '../workspace.js';
import {
  chop,
  coefficientOf,
  exponentOf,
  isWithin,
  packFloat,
  RANGE_TROUBLE,
  signOf,
  ZERO,
} from './words.js';

let table: Uint8Array | undefined;

/** At 256 * x + d: the sum of x / 2^(8 - r), each rounded down, over the one bits r of d. */
function pyramidTable(): Uint8Array {
  const sums = new Uint8Array(1 << 16);
  for (let d = 1; d < 256; d++) {
    const topBit = 31 - Math.clz32(d);
    const rest = d - (1 << topBit);
    for (let x = 0; x < 256; x++) {
      sums[256 * x + d] = sums[256 * x + rest] + (x >> (8 - topBit));
    }
  }
  return sums;
}

function pyramid(a: I64, b: I64): I64 {
  const byte = (word: I64, n: number): I64 => i64.and(i64.shrU(word, 8 * n), 0xff);
  let sum = i64.mul(coefficientOf(a), byte(b, 5));
  for (let n = 0; n < 5; n++) {
    const multiplier = byte(b, 4 - n);
    const whole = i64.mul(i64.shrU(coefficientOf(a), 8 * (n + 1)), multiplier);
    const index = i32.wrap(i64.or(i64.shl(byte(a, n), 8), multiplier));
    sum = i64.add(sum, i64.add(whole, i64.load8(WORKSPACE.pyramidTable, index)));
  }
  return sum;
}

export function multiplyWords(
  fn: WasmFunction<ResultType>,
  a: I64,
  b: I64,
  mode: ProductMode,
): I64 {
  table ??= pyramidTable();
  fn.data = { offset: WORKSPACE.pyramidTable, bytes: table };

  const output = fn.local('i64', 'output');
  const exponent = fn.local('i64', 'exponent');
  const product = fn.local('i64', 'product');
  const [exponentA, exponentB] = [exponentOf(a), exponentOf(b)];
  const sign = signOf(i64.xor(a, b));

  const sum = (mode.subtracts ? i64.sub : i64.add)(mode.constant, pyramid(a, b));
  const topBit = i64.shrU(output, PYRAMID_BITS - 1);
  const coefficient = chop(i64.shrU(output, i64.add(topBit, 7)), mode.clearedBits);
  const ordinary = i32.and(
    i32.and(isWithin(exponentA, 1, OVERFLOW_EXPONENT), isWithin(exponentB, 1, OVERFLOW_EXPONENT)),
    isWithin(exponent, LEAST_EXPONENT, OVERFLOW_EXPONENT),
  );

  const integers = i64.eqz(i64.or(exponentA, exponentB));
  const integerProduct = i64.or(sign, chop(i64.shrU(output, 8), mode.clearedBits));
  const overflows = [exponentA, exponentB, exponent]
    .map((value) => i64.geS(value, OVERFLOW_EXPONENT))
    .reduce((any, next) => i32.or(any, next));
  const unusual = select(integers, integerProduct, select(overflows, RANGE_TROUBLE, ZERO));

  return after(
    [
      output.set(i64.and(sum, (1n << BigInt(PYRAMID_BITS)) - 1n)),
      exponent.set(i64.sub(i64.add(exponentA, exponentB), EXPONENT_BIAS)),
      when(
        ordinary,
        product.set(packFloat(sign, i64.add(exponent, i64.sub(topBit, 1)), coefficient)),
        product.set(unusual),
      ),
    ],
    product,
  );
}
