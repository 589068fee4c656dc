/**
 * The floating-point multiply unit, with its pyramid taken eight rows at a time.
 *
 * The rows for one byte of b are that byte times the bytes of a that lie wholly above the cut,
 * plus what is left of the byte of a that the cut runs through, which comes from a table.
 */
import {
  COEFFICIENT_BITS,
  EXPONENT_BIAS,
  LEAST_EXPONENT,
  OVERFLOW_EXPONENT,
} from '../../arithmetic/float-format.js';
import { type ProductMode, PYRAMID_BITS } from '../../arithmetic/float-multiply.js';
import { i32, i64 } from '../wasm/operators.js';
import {
  after,
  type Code,
  type I32,
  type I64,
  type ResultType,
  select,
  type WasmFunction,
  when,
} from '../wasm/tree.js';
import { WORKSPACE } from '../workspace.js';
import {
  chop,
  coefficientOf,
  exponentOf,
  isTrouble,
  packFloat,
  RANGE_TROUBLE,
  signOf,
  ZERO,
} from './words.js';

/** What a vector kernel can offer to save time. The matmul benchmark shows the gain. */
export interface Shortcuts {
  /** Where b is in memory: loading one of its bytes is quicker than shifting it out. */
  addressOfB?: I32;
  /** Runs if the result is RANGE_TROUBLE, so that the caller need not test every product. */
  onTrouble?: Code;
}

/** The middle quarter of the exponents. The product of two such numbers is always in range. */
const MODERATE = { least: 0o30000, count: 0o20000 };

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

function byteOf(word: I64, n: number): I64 {
  return i64.and(i64.shrU(word, 8 * n), 0xff);
}

/** `b` is given as its six coefficient bytes, lowest first. */
function pyramid(a: I64, b: readonly I64[]): I64 {
  let sum = i64.mul(coefficientOf(a), b[5]);
  for (let n = 0; n < 5; n++) {
    const whole = i64.mul(i64.shrU(coefficientOf(a), 8 * (n + 1)), b[4 - n]);
    const index = i32.wrap(i64.add(i64.shl(byteOf(a, n), 8), b[4 - n]));
    sum = i64.add(sum, i64.add(whole, i64.load8(WORKSPACE.pyramidTable, index)));
  }
  return sum;
}

function areModerate(a: I64, b: I64): I32 {
  const inPlace = (exponent: number): bigint => BigInt(exponent) << BigInt(COEFFICIENT_BITS);
  const excess = (word: I64): I64 => i64.sub(word, inPlace(MODERATE.least));
  return i64.eqz(i64.and(i64.or(excess(a), excess(b)), inPlace(0o100000 - MODERATE.count)));
}

export function multiplyWords(
  fn: WasmFunction<ResultType>,
  [a, b]: [I64, I64],
  mode: ProductMode,
  { addressOfB, onTrouble = [] }: Shortcuts,
): I64 {
  table ??= pyramidTable();
  fn.data = { offset: WORKSPACE.pyramidTable, bytes: table };

  const bytes = Array.from({ length: 6 }, (_, n) => fn.local('i64', `b${n}`));
  const output = fn.local('i64', 'output');
  const product = fn.local('i64', 'product');
  const [exponentA, exponentB] = [exponentOf(a), exponentOf(b)];
  const exponent = i64.sub(i64.add(exponentA, exponentB), EXPONENT_BIAS);
  const sign = signOf(i64.xor(a, b));

  const sum = (mode.subtracts ? i64.sub : i64.add)(mode.constant, pyramid(a, bytes));
  const topBit = i64.shrU(output, PYRAMID_BITS - 1);
  const coefficient = chop(i64.shrU(output, i64.add(topBit, 7)), mode.clearedBits);
  const inRange = packFloat(sign, i64.add(exponent, i64.sub(topBit, 1)), coefficient);

  // A zero exponent makes the sum too small, unless the other is large enough to be trouble.
  const overflows = [exponentA, exponentB, exponent]
    .map((value) => i64.geS(value, OVERFLOW_EXPONENT))
    .reduce((any, next) => i32.or(any, next));
  const floating = select(i64.ltS(exponent, LEAST_EXPONENT), ZERO, product);
  const integer = i64.or(sign, chop(i64.shrU(output, 8), mode.clearedBits));
  const general = select(i64.eqz(i64.or(exponentA, exponentB)), integer, floating);

  return after(
    [
      bytes.map((byte, n) => byte.set(addressOfB ? i64.load8(n, addressOfB) : byteOf(b, n))),
      output.set(i64.and(sum, (1n << BigInt(PYRAMID_BITS)) - 1n)),
      product.set(inRange),
      when(i32.eqz(areModerate(a, b)), [
        product.set(select(overflows, RANGE_TROUBLE, general)),
        when(isTrouble(product), onTrouble),
      ]),
    ],
    product,
  );
}
