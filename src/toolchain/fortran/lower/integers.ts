/** Integer arithmetic and conversion, from the adds, shifts and logic that the machine has. */
import { EXPONENT_BIAS, INTEGER_EXPONENT } from '../../../base/arithmetic/float-format.js';
import { bitLength, SIGN_BIT } from '../../../base/arithmetic/word.js';
import { constantOf, type Node, type Nodes } from '../ir/nodes.js';
import type { Lowering } from './lowering.js';

/** A constant with more ones than this is better multiplied by the library. */
const MOST_SHIFTS = 6;

export function negated(n: Nodes, x: Node): Node {
  return n.operate('subtract', n.constant(0), x);
}

export function complement(n: Nodes, x: Node): Node {
  return n.operate('xor', x, -1);
}

/** All ones if the sign bit is set, and otherwise zero. */
export function signMask(n: Nodes, x: Node): Node {
  return negated(n, n.operate('shiftRight', x, 63));
}

export function merged(n: Nodes, mask: Node, ifOnes: Node, otherwise: Node): Node {
  return n.operate('xor', otherwise, n.operate('and', n.operate('xor', otherwise, ifOnes), mask));
}

/** -x where the mask is all ones, and x where it is zero. */
export function negatedIf(n: Nodes, mask: Node, x: Node): Node {
  return n.operate('subtract', n.operate('xor', x, mask), mask);
}

/** A word whose sign bit says whether a < b, even where a - b overflows. */
export function integerLess({ nodes: n, options }: Lowering, a: Node, b: Node): Node {
  const difference = n.operate('subtract', a, b);
  const x = constantOf(a);
  const y = constantOf(b);
  if (options.integerBits === 46 || y === 0n) {
    return difference;
  }
  if (y !== undefined) {
    return n.operate(y > 0n ? 'or' : 'and', difference, a);
  }
  if (x !== undefined) {
    return x >= 0n
      ? n.operate('andNot', difference, b)
      : n.operate('or', difference, complement(n, b));
  }
  return merged(n, n.operate('xor', a, b), a, difference);
}

/** The places of the ones in a factor's magnitude. */
function shiftsFor(factor: bigint): number[] {
  const digits = [...(factor < 0n ? -factor : factor).toString(2)].reverse();
  return digits.map((_, place) => place).filter((place) => digits[place] === '1');
}

/** Whether a product with this constant is made without the library. */
export function isFewShifts(factor: bigint): boolean {
  return shiftsFor(factor).length <= MOST_SHIFTS;
}

export function integerProduct(l: Lowering, a: Node, b: Node): Node {
  const { nodes: n } = l;
  const [x, factor] = b.kind === 'constant' ? [a, b.value] : [b, constantOf(a)];
  if (factor === undefined || !isFewShifts(factor)) {
    return l.library(l.options.integerBits === 46 ? 'IMUL46' : 'IMUL', [a, b], 1)[0];
  }
  const product = shiftsFor(factor).reduce(
    (sum, place) => n.operate('add', sum, n.operate('shiftLeft', x, place)),
    n.constant(0),
  );
  return factor < 0n ? negated(n, product) : product;
}

/** The quotient, cut toward zero, and the remainder. */
export function integerDivision(l: Lowering, a: Node, b: Node): [Node, Node] {
  const { nodes: n } = l;
  const divisor = constantOf(b);
  if (divisor === undefined || divisor <= 0n || (divisor & (divisor - 1n)) !== 0n) {
    const [quotient, remainder] = l.library(
      l.options.integerBits === 46 ? 'IDIV46' : 'IDIV',
      [a, b],
      2,
    );
    return [quotient, remainder];
  }
  const mask = signMask(n, a);
  const magnitude = negatedIf(n, mask, a);
  return [
    negatedIf(n, mask, n.operate('shiftRight', magnitude, bitLength(divisor) - 1)),
    negatedIf(n, mask, n.operate('and', magnitude, divisor - 1n)),
  ];
}

/**
 * Adding an integer to the word for 0.75 * 2^48 puts it in the coefficient, and a floating subtract
 * of that word leaves the integer, normalized. That holds 46 bits, so a whole word is done in halves.
 */
export function floated({ nodes: n, options }: Lowering, x: Node): Node {
  const part = (bits: Node, scale: number, bias: bigint): Node => {
    const magic = (BigInt(INTEGER_EXPONENT + scale) << 48n) | (3n << 46n);
    return n.operate('floatSubtract', n.operate('add', bits, magic), magic + bias);
  };
  if (options.integerBits === 46) {
    return part(x, 0, 0n);
  }
  const upper = part(n.operate('shiftRight', n.operate('xor', x, SIGN_BIT), 32), 32, 1n << 31n);
  return n.operate('floatAdd', upper, part(n.operate('and', x, 0xffff_ffffn), 0, 0n));
}

/** The coefficient goes to the top of the word, and is shifted down as far as the exponent says. */
export function fixed({ nodes: n, idioms }: Lowering, x: Node): Node {
  const exponent = n.narrow(n.operate('shiftRight', n.operate('andNot', x, SIGN_BIT), 48));
  const count = n.plus(n.address(EXPONENT_BIAS + 64), exponent, -1);
  const magnitude = n.operate('shiftRight', n.operate('shiftLeft', x, 16), count);
  const result = negatedIf(n, signMask(n, x), magnitude);
  idioms.set(result, { kind: 'fix', value: x });
  return result;
}

/** An A register holds only 24 bits of a count, so a larger one is seen to here. */
export function shifted(
  n: Nodes,
  operation: 'shiftLeft' | 'shiftRight',
  x: Node,
  count: Node,
): Node {
  if (count.kind === 'constant') {
    return count.value < 0n || count.value > 63n ? n.constant(0) : n.operate(operation, x, count);
  }
  const excess = signMask(n, negated(n, n.operate('shiftRight', count, 6)));
  return n.operate('andNot', n.operate(operation, x, n.narrow(count)), excess);
}
