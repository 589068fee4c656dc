/** Expressions of every type but character, as words; and logical ones as branches. */
import { constantOf, type Node, type Test } from '../ir/nodes.js';
import { OPPOSITE } from '../ir/steps.js';
import type { Expression, Operator } from '../program.js';
import {
  arithmetic,
  chosen,
  converted,
  less,
  maskOf,
  perWord,
  power,
  type Words,
  wordsOfType,
} from './arithmetic.js';
import { callProcedure } from './calls.js';
import { assignCharacters, characters, firstCode, lengthOf } from './characters.js';
import { complement, shifted } from './integers.js';
import type { Lowering } from './lowering.js';
import { read, wholeOf, write } from './references.js';

type Operation = Extract<Expression, { kind: 'operation' }>;

/** Each comparison as "not equal" or "less", perhaps with its operands swapped or its answer turned round. */
const COMPARISONS: Readonly<Partial<Record<Operator, { test: Test; swaps?: boolean }>>> = {
  equal: { test: 'Z' },
  notEqual: { test: 'N' },
  less: { test: 'M' },
  greaterOrEqual: { test: 'P' },
  greater: { test: 'M', swaps: true },
  lessOrEqual: { test: 'P', swaps: true },
};

export function integer(l: Lowering, expression: Expression): Node {
  return words(l, expression)[0];
}

export function words(l: Lowering, expression: Expression): Words {
  switch (expression.kind) {
    case 'constant':
      return perWord(expression.type, (n) => l.nodes.constant(expression.words.at(n) ?? 0n));
    case 'reference':
      return read(l, expression);
    case 'call':
      return callProcedure(l, expression.procedure, expression.args, wordsOfType(expression.type));
    case 'let':
      bind(l, expression);
      // The same statement function may be used again before this value is.
      return words(l, expression.result).map((word) => l.pinned(word));
    case 'operation':
      return operation(l, expression);
    case 'string':
      throw new Error('A string has no value as a number');
  }
}

export function bind(l: Lowering, { bindings }: Extract<Expression, { kind: 'let' }>): void {
  const assignments = bindings.map(({ variable, value }) => {
    if (variable.type === 'character') {
      const { address, length } = characters(l, value, bindings.length > 1);
      const text = { address: l.pinned(address), length: l.pinned(length) };
      return () => assignCharacters(l, wholeOf(l, variable), text);
    }
    const pinned = words(l, value).map((word) => l.pinned(word));
    return () => write(l, wholeOf(l, variable), pinned);
  });
  assignments.forEach((assign) => assign());
}

function operation(l: Lowering, expression: Operation): Words {
  const { nodes: n } = l;
  const { operator, operands, type } = expression;
  if (operator in COMPARISONS) {
    const { test, value } = comparison(l, expression);
    return [maskOf(n, test, value)];
  }
  if (operator === 'choose') {
    const { test, value } = testOf(l, operands[2]);
    return [chosen(l, test, value, integer(l, operands[0]), integer(l, operands[1]))];
  }
  if (operands[0].type === 'character') {
    return [ofCharacters(l, expression)];
  }

  // Not by `map`, which would take twice the stack for a tall expression.
  const a = words(l, operands[0]);
  const b = operands.length > 1 ? words(l, operands[1]) : [];
  switch (operator) {
    case 'copy':
      return perWord(type, (word) => a.at(word) ?? n.constant(0));
    case 'convert':
      return converted(l, operands[0].type, type, a);
    case 'complex':
      return [a[0], b[0]];
    case 'imaginary':
      return [a[1]];
    case 'doubleProduct':
      return l.library('DPROD', [a[0], b[0]], 2);
    case 'power':
      return power(l, type, a, operands[1].type, b);
    case 'and':
    case 'or':
    case 'xor':
      return [n.operate(operator, a[0], b[0])];
    case 'not':
      return [complement(n, a[0])];
    case 'shiftLeft':
    case 'shiftRight':
      return [shifted(n, operator, a[0], b[0])];
    case 'populationCount':
    case 'leadingZeros':
      return [n.operate('widen', n.operate(operator, a[0]))];
    default:
      return arithmetic(l, operator, operands[0].type, a, b);
  }
}

function ofCharacters(l: Lowering, { operator, operands }: Operation): Node {
  if (operator === 'length') {
    return lengthOf(l, operands[0]);
  }
  const texts = operands.map((operand) => characters(l, operand));
  if (operator === 'characterCode') {
    return firstCode(l, texts[0]);
  }
  return l.library(
    'CHINDEX',
    texts.flatMap(({ address, length }) => [address, length]),
    1,
    false,
  )[0];
}

/** The comparison is true if the value passes the test. */
function comparison(l: Lowering, { operator, operands }: Operation): { test: Test; value: Node } {
  const { nodes: n } = l;
  const { test = 'Z', swaps = false } = COMPARISONS[operator] ?? {};
  const [left, right] = swaps ? operands.toReversed() : operands;

  if (left.type === 'character') {
    const texts = [left, right].map((operand) => characters(l, operand));
    const areSingle = texts.every(({ length }) => constantOf(length) === 1n);
    const value = areSingle
      ? n.operate('subtract', firstCode(l, texts[0]), firstCode(l, texts[1]))
      : l.library(
          'CHCOMP',
          texts.flatMap(({ address, length }) => [address, length]),
          1,
          false,
        )[0];
    return { test, value };
  }
  const [a, b] = [words(l, left), words(l, right)];
  if (test === 'M' || test === 'P') {
    return { test, value: less(l, left.type, a, b) };
  }
  // Numbers are always normalized, so equal ones have the same bits.
  return {
    test,
    value: a
      .map((word, index) => n.operate('xor', word, b[index]))
      .reduce((x, y) => n.operate('or', x, y)),
  };
}

/** Likewise, for any logical expression. */
function testOf(l: Lowering, condition: Expression): { test: Test; value: Node } {
  const isComparison = condition.kind === 'operation' && condition.operator in COMPARISONS;
  return isComparison ? comparison(l, condition) : { test: 'M', value: integer(l, condition) };
}

/** Jumps if the condition has the given truth. It is worked out only as far as need be. */
export function jumpIf(l: Lowering, condition: Expression, truth: boolean, label: string): void {
  const { operator, operands } =
    condition.kind === 'operation' ? condition : { operator: undefined, operands: [] };
  if (operator === 'not') {
    jumpIf(l, operands[0], !truth, label);
  } else if (operator === (truth ? 'or' : 'and')) {
    operands.forEach((operand) => jumpIf(l, operand, truth, label));
  } else if (operator === 'and' || operator === 'or') {
    const past = l.labels.next('L');
    jumpIf(l, operands[0], !truth, past);
    jumpIf(l, operands[1], truth, label);
    l.place(past);
  } else {
    const { test, value } = testOf(l, condition);
    l.branch(truth ? test : OPPOSITE[test], value, label);
  }
}
