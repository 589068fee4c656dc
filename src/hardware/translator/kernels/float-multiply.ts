/**
 * The floating-point multiply unit, with its pyramid taken eight rows at a time.
 *
 * The rows for one byte of b are that byte times the bytes of a that lie wholly above the cut,
 * plus what is left of the byte of a that the cut runs through, which comes from a table.
 */
import {
  EXPONENT_BIAS,
  LEAST_EXPONENT,
  OVERFLOW_EXPONENT,
} from '../../../base/arithmetic/float-format.js';
import { type ProductMode, PYRAMID_BITS } from '../../../base/arithmetic/float-multiply.js';
import { i32, i64 } from '../wasm/operators.js';
import {
  after,
  type Code,
  type I32,
  type I64,
  type ResultType,
  rarely,
  select,
  type WasmFunction,
  when,
} from '../wasm/tree.js';
import { cutRows, table } from './tables.js';
import {
  asExponent,
  chop,
  coefficientOf,
  exponentOf,
  isTrouble,
  packFloat,
  RANGE_TROUBLE,
  signOf,
  total,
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

function byteOf(word: I64, n: number): I64 {
  return i64.and(i64.shrU(word, 8 * n), 0xff);
}

/** `b` is given as its six coefficient bytes, lowest first. */
function pyramid(a: I64, b: readonly I64[]): I64 {
  const above = (bytes: number): I64 => i64.shrU(coefficientOf(a), 8 * bytes);
  const rows = b.slice(0, 5).map((byte, n) => {
    const cut = i64.and(n === 4 ? i64.shl(a, 8) : above(3 - n), 0xff00);
    return i64.add(i64.mul(above(5 - n), byte), cutRows(cut, byte));
  });
  return total([i64.mul(above(0), b[5]), ...rows]);
}

function areModerate(a: I64, b: I64): I32 {
  const excess = (word: I64): I64 => i64.sub(word, asExponent(MODERATE.least));
  return i64.eqz(i64.and(i64.or(excess(a), excess(b)), asExponent(0o100000 - MODERATE.count)));
}

export function multiplyWords(
  fn: WasmFunction<ResultType>,
  [a, b]: [I64, I64],
  mode: ProductMode,
  { addressOfB, onTrouble = [] }: Shortcuts,
): I64 {
  fn.data.push(table('pyramidTable'));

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
      rarely(i32.eqz(areModerate(a, b)), [
        product.set(select(overflows, RANGE_TROUBLE, general)),
        when(isTrouble(product), onTrouble),
      ]),
    ],
    product,
  );
}
