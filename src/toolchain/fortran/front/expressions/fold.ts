/**
 * Works out operations on constants. Integers are folded wherever they are. Floating point is left to
 * the machine, whose rounding is its own, except in a quotient and where FORTRAN needs a constant.
 */
import { magnitude, negated, sum, times } from '../../../../base/arithmetic/exact.js';
import {
  leadingZeros,
  populationCount,
  toWord,
  WORD_BITS,
} from '../../../../base/arithmetic/word.js';
import type { Expression, Operator, Type } from '../../program.js';
import {
  type ComplexValue,
  type Constant,
  exactValue,
  integer,
  integerValue,
  logical,
  nearest,
  string,
  ZERO,
} from './constants.js';
import { power, product, reciprocal } from './powers.js';

export const LONGEST_STRING = 65_536;

type ByOperator<Rule> = Partial<Record<Operator, Rule>>;

const absolute = (a: bigint): bigint => (a < 0n ? -a : a);
const isShiftCount = (count: bigint): boolean => count >= 0n && count < WORD_BITS;

const INTEGER_RULES: ByOperator<(a: bigint, b: bigint) => bigint | undefined> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => (b === 0n ? undefined : a / b),
  modulo: (a, b) => (b === 0n ? undefined : a % b),
  power: integerPower,
  sign: (a, b) => (b < 0n ? -absolute(a) : absolute(a)),
  difference: (a, b) => (a > b ? a - b : 0n),
  maximum: (a, b) => (a > b ? a : b),
  minimum: (a, b) => (a < b ? a : b),
  negate: (a) => -a,
  absolute,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  not: (a) => ~a,
  shiftLeft: (a, b) => (isShiftCount(b) ? a << b : 0n),
  shiftRight: (a, b) => (isShiftCount(b) ? toWord(a) >> b : 0n),
  populationCount: (a) => BigInt(populationCount(toWord(a))),
  leadingZeros: (a) => BigInt(leadingZeros(toWord(a))),
};

const EXACT_RULES: ByOperator<(a: ComplexValue, b: ComplexValue) => ComplexValue | undefined> = {
  add: (a, b) => [sum(a[0], b[0]), sum(a[1], b[1])],
  subtract: (a, b) => [sum(a[0], negated(b[0])), sum(a[1], negated(b[1]))],
  multiply: product,
  divide: (a, b) => {
    const inverted = reciprocal(b);
    return inverted && product(a, inverted);
  },
  doubleProduct: (a, b) => [times(a[0], b[0]), ZERO],
  power: (a, b) => (b[1][0] === 0n ? power(a, b[0]) : undefined),
  sqrt: (a) => power(a, [1n, 2n]),
  maximum: (a, b) => (order(a, b) > 0 ? a : b),
  minimum: (a, b) => (order(a, b) < 0 ? a : b),
  absolute: (a) => (a[1][0] === 0n ? [magnitude(a[0]), ZERO] : undefined),
  negate: (a) => [negated(a[0]), negated(a[1])],
  convert: (a) => a,
  complex: (a, b) => [a[0], b[0]],
  imaginary: (a) => [a[1], ZERO],
  conjugate: (a) => [a[0], negated(a[1])],
};

export const RELATIONS: ByOperator<(order: number) => boolean> = {
  equal: (sign) => sign === 0,
  notEqual: (sign) => sign !== 0,
  less: (sign) => sign < 0,
  lessOrEqual: (sign) => sign <= 0,
  greater: (sign) => sign > 0,
  greaterOrEqual: (sign) => sign >= 0,
};

/** What may be worked out within a quotient, if that needs no rounding. */
const FOLDED_IN_QUOTIENT: readonly Operator[] = [
  'add',
  'subtract',
  'multiply',
  'power',
  'negate',
  'convert',
];

/** The operation, or its value if that is an integer, a quotient, or only a change of sign or type. */
export function operation(operator: Operator, type: Type, ...operands: Expression[]): Expression {
  if (operator === 'divide' && type !== 'integer') {
    return quotient(type, operands);
  }
  const first = operands[0];
  const isExact =
    operator === 'convert' ||
    operator === 'negate' ||
    operator === 'copy' ||
    (type === 'integer' && (first.type === 'integer' || first.type === 'character'));
  const folded = isExact ? fold(operator, type, operands) : undefined;
  return folded ?? { kind: 'operation', type, operator, operands };
}

/** The machine's quotient can be wrong in its last bit, so one of constants is rounded correctly here. */
function quotient(type: Type, operands: Expression[]): Expression {
  const divisor = exactConstant(operands[1]);
  const dividend = divisor && exactConstant(operands[0]);
  const folded = dividend && divisor && foldWords('divide', type, dividend, divisor);
  return folded ?? { kind: 'operation', type, operator: 'divide', operands };
}

/** The value of a constant, or of arithmetic on constants in which nothing is rounded. */
function exactConstant(expression: Expression): Constant | undefined {
  if (expression.kind !== 'operation') {
    return expression.kind === 'constant' ? expression : undefined;
  }
  const { operator, type, operands } = expression;
  const b = FOLDED_IN_QUOTIENT.includes(operator) && exactConstant(operands[operands.length - 1]);
  const a = b && (operands.length > 1 ? exactConstant(operands[0]) : b);
  if (!a || !b) {
    return undefined;
  }
  const value = EXACT_RULES[operator]?.(exactValue(a), exactValue(b));
  const rounded = value && nearest(type, value);
  return value && rounded && order(value, exactValue(rounded)) === 0 ? rounded : undefined;
}

/** A constant or a string, or undefined if the expression has no constant value. */
export function evaluate(expression: Expression): Expression | undefined {
  if (expression.kind === 'constant' || expression.kind === 'string') {
    return expression;
  }
  if (expression.kind !== 'operation' || expression.operator === 'choose') {
    return undefined;
  }
  const operands = expression.operands.map(evaluate);
  return operands.every((operand) => operand !== undefined)
    ? fold(expression.operator, expression.type, operands)
    : undefined;
}

function fold(operator: Operator, type: Type, operands: Expression[]): Expression | undefined {
  const a = operands[0];
  const b = operands[operands.length - 1];
  if (a.kind === 'constant' && b.kind === 'constant') {
    return foldWords(operator, type, a, b);
  }
  return a.kind === 'string' && b.kind === 'string'
    ? foldText(operator, a.text, b.text)
    : undefined;
}

/** An operator with one operand is given it twice. */
function foldWords(
  operator: Operator,
  type: Type,
  a: Constant,
  b: Constant,
): Expression | undefined {
  if (operator === 'copy') {
    return { kind: 'constant', type, words: a.words };
  }
  if (operator === 'character') {
    return string(String.fromCharCode(Number(a.words[0] & 0xffn)));
  }
  if (a.type === 'logical') {
    const bits = INTEGER_RULES[operator]?.(a.words[0], b.words[0]);
    return bits === undefined ? undefined : logical(toWord(bits) !== 0n);
  }
  const left = integerValue(a);
  const right = integerValue(b);
  if (type === 'integer' && left !== undefined && right !== undefined) {
    const value = INTEGER_RULES[operator]?.(left, right);
    return value === undefined ? undefined : integer(value);
  }
  const x = exactValue(a);
  const y = b === a ? x : exactValue(b);
  const relation = RELATIONS[operator];
  if (relation !== undefined) {
    return logical(relation(order(x, y)));
  }
  const value = EXACT_RULES[operator]?.(x, y);
  return value && nearest(type, value);
}

function foldText(operator: Operator, a: string, b: string): Expression | undefined {
  switch (operator) {
    case 'concatenate':
      return a.length + b.length > LONGEST_STRING ? undefined : string(a + b);
    case 'length':
      return integer(a.length);
    case 'index':
      return integer(a.indexOf(b) + 1);
    case 'characterCode':
      return a === '' ? undefined : integer(a.charCodeAt(0));
    default: {
      const left = a.padEnd(b.length);
      const right = b.padEnd(a.length);
      const relation = RELATIONS[operator];
      return relation && logical(relation(Number(left > right) - Number(left < right)));
    }
  }
}

/** Has the sign of a - b, and is zero only if both parts are equal. */
function order(a: ComplexValue, b: ComplexValue): number {
  const difference = sum(a[0], negated(b[0]))[0] || sum(a[1], negated(b[1]))[0];
  return Number(difference > 0n) - Number(difference < 0n);
}

function integerPower(base: bigint, exponent: bigint): bigint | undefined {
  if (absolute(base) === 1n) {
    return exponent % 2n === 0n ? 1n : base;
  }
  if (exponent < 0n) {
    return base === 0n ? undefined : 0n;
  }
  return exponent <= WORD_BITS ? base ** exponent : undefined;
}
