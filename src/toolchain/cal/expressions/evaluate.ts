/** Works out an expression's number, address attribute and relocation. Arithmetic is 64-bit. */
import { onesAtRight, toWord, WORD_BITS } from '../../../base/arithmetic/word.js';
import { CalError, type Problems } from '../problems.js';
import type { Expression, Prefix } from './parser.js';
import {
  absolute,
  type Attribute,
  converted,
  PER_WORD,
  isAbsolute,
  scaled,
  sum,
  type Value,
} from './value.js';

type Operation = Extract<Expression, { kind: 'operation' }>;
export type SymbolExpression = Extract<Expression, { kind: 'symbol' }>;

export interface Scope {
  /** Throws if the symbol has no value. */
  valueOf: (symbol: SymbolExpression) => Value;
  problems: Problems;
}

export function evaluate(expression: Expression, scope: Scope): Value {
  switch (expression.kind) {
    case 'constant':
      return expression.value;
    case 'symbol':
      return scope.valueOf(expression);
    case 'prefix':
      return applyPrefix(expression.prefix, expression.operand, scope);
    case 'operation':
      return applyOperator(expression, scope);
  }
}

export function requireAbsolute(value: Value, { at }: Expression): bigint {
  if (!isAbsolute(value)) {
    throw new CalError(
      at,
      `${at.value} is an address, which is not known until the program is linked`,
    );
  }
  return value.number;
}

function applyPrefix(prefix: Prefix, operand: Expression, scope: Scope): Value {
  const value = evaluate(operand, scope);
  switch (prefix) {
    case '+':
      return value;
    case '-':
      return scaled(value, -1n);
    case '#':
      return absolute(~requireAbsolute(value, operand), value.attribute);
    case '<':
      return absolute(onesAtRight(bitCount(value, operand)));
    case '>':
      return absolute(~onesAtRight(WORD_BITS - bitCount(value, operand)));
    case 'I.':
      return absolute(converted(value, 'byte').number & 7n, 'byte');
    case 'O.':
      return converted(value, 'byte');
    case 'P.':
    case 'W.': {
      const unit = prefix === 'P.' ? 'parcel' : 'word';
      const perUnit = Math.ceil(PER_WORD[value.attribute] / PER_WORD[unit]);
      if (value.number % BigInt(perUnit) !== 0n) {
        scope.problems.warn(operand.at, `${operand.at.value} is not at the start of a ${unit}`);
      }
      return converted(value, unit);
    }
  }
}

function bitCount(value: Value, expression: Expression): number {
  const count = requireAbsolute(value, expression);
  if (count < 0 || count > WORD_BITS) {
    throw new CalError(
      expression.at,
      `a count of bits must be from 0 to ${WORD_BITS}, not ${count}`,
    );
  }
  return Number(count);
}

function refuseFloating(operand: Expression): void {
  if (operand.kind === 'constant' && operand.floating) {
    throw new CalError(operand.at, 'the assembler does no floating-point arithmetic');
  }
}

function applyOperator(operation: Operation, scope: Scope): Value {
  const { left, right, operator, at } = operation;
  refuseFloating(left);
  refuseFloating(right);
  const a = evaluate(left, scope);
  const b = evaluate(right, scope);
  const attribute = combineAttributes(a.attribute, b.attribute, operation, scope);

  switch (operator) {
    case '+':
      return sum(a, b, attribute);
    case '-':
      return sum(a, scaled(b, -1n), attribute);
    case '*': {
      const product = isAbsolute(a) ? scaled(b, a.number) : scaled(a, requireAbsolute(b, right));
      return { ...product, attribute };
    }
    case '/':
      if (requireAbsolute(b, right) === 0n) {
        throw new CalError(at, 'division by zero');
      }
      return absolute(requireAbsolute(a, left) / b.number, attribute);
    case '<':
      return absolute(requireAbsolute(a, left) << BigInt(bitCount(b, right)));
    case '>':
      return absolute(toWord(requireAbsolute(a, left)) >> BigInt(bitCount(b, right)));
    case '&':
      return absolute(requireAbsolute(a, left) & requireAbsolute(b, right), attribute);
    case '!':
      return absolute(requireAbsolute(a, left) | requireAbsolute(b, right), attribute);
    case '\\':
      return absolute(requireAbsolute(a, left) ^ requireAbsolute(b, right), attribute);
  }
}

function combineAttributes(
  a: Attribute,
  b: Attribute,
  operation: Operation,
  scope: Scope,
): Attribute {
  if (a === 'value' || b === 'value') {
    return a === 'value' ? b : a;
  }
  if (a !== b) {
    const advice = 'W.x and P.x convert between them.';
    scope.problems.warn(operation.at, `this mixes a ${a} address with a ${b} address`, advice);
  }
  return a !== b || operation.operator === '/' ? 'value' : a;
}
