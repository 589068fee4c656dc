/** The operators on numbers. A value is one word, or two if it is double or complex. */
import { floatOfInteger } from '../../../base/arithmetic/exact.js';
import { SIGN_BIT } from '../../../base/arithmetic/word.js';
import { constantOf, type Node, type Nodes, type Test } from '../ir/nodes.js';
import type { Operator, Type } from '../program.js';
import * as integers from './integers.js';
import { complement, merged, negated, negatedIf, signMask } from './integers.js';
import type { Lowering } from './lowering.js';

export type Words = readonly Node[];

/** A larger constant power is left to the library. */
const MOST_MULTIPLIED_POWER = 16n;

/** The first letter of the library's routines for a type. Most of those for reals have none. */
const PREFIXES: Readonly<Partial<Record<Type, string>>> = {
  integer: 'I',
  real: 'R',
  double: 'D',
  complex: 'C',
};
const LIBRARY_NAMES: Readonly<Partial<Record<Operator, string>>> = {
  add: 'ADD',
  subtract: 'SUB',
  multiply: 'MUL',
  divide: 'DIV',
  modulo: 'MOD',
  absolute: 'ABS',
  truncate: 'AINT',
  round: 'ANINT',
};

export function wordsOfType(type: Type): number {
  return type === 'double' || type === 'complex' ? 2 : 1;
}

/** One thing for each word of a type. */
export function perWord<Thing>(type: Type, make: (word: number) => Thing): Thing[] {
  return wordsOfType(type) === 1 ? [make(0)] : [make(0), make(1)];
}

/** A word whose sign bit says whether a < b. */
export function less(l: Lowering, type: Type, a: Words, b: Words): Node {
  if (constantOf(b[0]) === 0n) {
    return a[0];
  }
  const word =
    type === 'integer'
      ? integers.integerLess(l, a[0], b[0])
      : arithmetic(l, 'subtract', type, a, b)[0];
  if (type === 'integer' || type === 'real') {
    l.idioms.set(word, { kind: 'less', type, a: a[0], b: b[0] });
  }
  return word;
}

/** All ones if the value passes the test, and otherwise zero. */
export function maskOf(n: Nodes, test: Test, value: Node): Node {
  const isOfZero = test === 'Z' || test === 'N';
  const mask = signMask(n, isOfZero ? n.operate('or', value, negated(n, value)) : value);
  return test === 'N' || test === 'M' ? mask : complement(n, mask);
}

export function chosen(
  l: Lowering,
  test: Test,
  value: Node,
  ifPassed: Node,
  otherwise: Node,
): Node {
  const result = merged(l.nodes, maskOf(l.nodes, test, value), ifPassed, otherwise);
  if (value.kind !== 'constant') {
    l.idioms.set(result, { kind: 'choose', test, value, ifPassed, otherwise });
  }
  return result;
}

/** Both operands have the type given. */
export function arithmetic(
  l: Lowering,
  operator: Operator,
  type: Type,
  a: Words,
  b: Words = [],
): Words {
  const { nodes: n } = l;
  const choose = (sign: Node, ifSet: Words, otherwise: Words): Words =>
    ifSet.map((word, index) => chosen(l, 'M', sign, word, otherwise[index]));
  if (operator === 'maximum' || operator === 'minimum') {
    return operator === 'maximum'
      ? choose(less(l, type, a, b), b, a)
      : choose(less(l, type, a, b), a, b);
  }
  if (operator === 'difference') {
    const difference = arithmetic(l, 'subtract', type, a, b);
    const mask = signMask(n, type === 'integer' ? less(l, type, a, b) : difference[0]);
    return difference.map((word) => n.operate('andNot', word, mask));
  }

  const inline = { integer: ofIntegers, real: ofReals, double: ofDoubles, complex: ofComplex }[
    type as 'real'
  ];
  const words = inline(l, operator, a, b);
  if (words !== undefined) {
    return words;
  }
  const prefix = type === 'real' && operator !== 'modulo' ? '' : PREFIXES[type];
  const name = LIBRARY_NAMES[operator] ?? operator.toUpperCase();
  return l.library(prefix + name, [...a, ...b], operator === 'absolute' ? 1 : a.length);
}

function ofIntegers(l: Lowering, operator: Operator, [a]: Words, [b]: Words): Words | undefined {
  const { nodes: n } = l;
  switch (operator) {
    case 'add':
    case 'subtract':
      return [n.operate(operator, a, b)];
    case 'multiply':
      return [integers.integerProduct(l, a, b)];
    case 'divide':
    case 'modulo':
      return [integers.integerDivision(l, a, b)[operator === 'divide' ? 0 : 1]];
    case 'negate':
      return [negated(n, a)];
    case 'absolute':
      return [negatedIf(n, signMask(n, a), a)];
    case 'sign':
      return [negatedIf(n, signMask(n, n.operate('xor', a, b)), a)];
    default:
      return [a];
  }
}

/** The sign bit if a number is not zero, since then the top bit of its coefficient is set. */
function signUnlessZero(n: Nodes, x: Node): Node {
  return n.operate('and', n.operate('shiftLeft', x, 16), SIGN_BIT);
}

/** What touches only the sign, in the first word. It never makes a negative zero. */
function ofDoubles(
  { nodes: n }: Lowering,
  operator: Operator,
  [a, ...rest]: Words,
  [b]: Words,
): Words | undefined {
  switch (operator) {
    case 'negate':
      return [n.operate('xor', a, signUnlessZero(n, a)), ...rest];
    case 'absolute':
      return [n.operate('andNot', a, SIGN_BIT), ...rest];
    case 'sign':
      return [merged(n, signUnlessZero(n, a), b, a), ...rest];
    default:
      return undefined;
  }
}

function ofReals(l: Lowering, operator: Operator, [a]: Words, [b]: Words): Words | undefined {
  const { nodes: n } = l;
  switch (operator) {
    case 'add':
      return [n.operate('floatAdd', a, b)];
    case 'subtract':
      return [n.operate('floatSubtract', a, b)];
    case 'negate':
      return [n.operate('floatSubtract', n.constant(0), a)];
    case 'multiply':
      return [n.operate('multiplyRounded', a, b)];
    case 'divide': {
      // Kahan's order: the reciprocal is corrected first, which makes that of a power of two exact.
      // Of the four ways to round the two products, this one gives the most exact quotients.
      const rough = n.operate('reciprocal', b);
      const reciprocal = n.operate('multiplyRounded', rough, n.operate('iterate', b, rough));
      return [n.operate('multiplyTruncated', a, reciprocal)];
    }
    default:
      return ofDoubles(l, operator, [a], [b]);
  }
}

function ofComplex(l: Lowering, operator: Operator, a: Words, b: Words): Words | undefined {
  const real = (each: Operator, x: Node, y?: Node): Node =>
    arithmetic(l, each, 'real', [x], y ? [y] : [])[0];
  switch (operator) {
    case 'add':
    case 'subtract':
    case 'negate':
      return a.map((part, index) => real(operator, part, b.at(index)));
    case 'conjugate':
      return [a[0], real('negate', a[1])];
    case 'multiply':
      return [
        real('subtract', real('multiply', a[0], b[0]), real('multiply', a[1], b[1])),
        real('add', real('multiply', a[0], b[1]), real('multiply', a[1], b[0])),
      ];
    default:
      return undefined;
  }
}

export function power(
  l: Lowering,
  type: Type,
  base: Words,
  exponentType: Type,
  exponent: Words,
): Words {
  const count = exponentType === 'integer' ? constantOf(exponent[0]) : undefined;
  if (count === undefined || count < 1n || count > MOST_MULTIPLIED_POWER) {
    return l.library(
      `${PREFIXES[type]}POW${PREFIXES[exponentType]}`,
      [...base, ...exponent],
      base.length,
    );
  }
  let result = base;
  for (const digit of count.toString(2).slice(1)) {
    result = arithmetic(l, 'multiply', type, result, result);
    result = digit === '1' ? arithmetic(l, 'multiply', type, result, base) : result;
  }
  return result;
}

export function converted(l: Lowering, from: Type, to: Type, words: Words): Words {
  const { nodes: n } = l;
  const [first] = words;
  if (from === to) {
    return words;
  }
  if (to === 'integer') {
    return from === 'double' ? l.library('DFIX', words, 1) : [integers.fixed(l, first)];
  }
  if (from === 'integer' && to === 'double') {
    return l.library('DFLOAT', words, 2);
  }
  const integer = constantOf(first);
  const real =
    from !== 'integer'
      ? first
      : integer === undefined
        ? integers.floated(l, first)
        : n.constant(floatOfInteger(integer));
  return to === 'real' ? [real] : [real, n.constant(0)];
}
