/** From the syntax of an expression to its checked form. */
import { parseDecimal } from '../../../../base/arithmetic/decimal.js';
import { ALL_ONES, SIGN_BIT } from '../../../../base/arithmetic/word.js';
import type { Expression, LoopControl, Type } from '../../program.js';
import { fail, failAsFortran90 } from '../problems.js';
import type { Scope } from '../scope.js';
import type { LoopSyntax, Node, NodeOf } from '../syntax/expressions.js';
import {
  hollerith,
  integer,
  integerValue,
  isTypeless,
  logical,
  nearest,
  string,
  typeless,
  ZERO,
} from './constants.js';
import { coerce, convert, isNumeric, isWholeArray, retype, typeName } from './conversions.js';
import { evaluate, operation } from './fold.js';
import { checkName, checkScalarVariable } from './names.js';
import { checkBinary, checkUnary } from './operators.js';

/** A single value. */
export function check(scope: Scope, node: Node): Expression {
  const value = checkValueOrArray(scope, node);
  if (isWholeArray(value)) {
    const advice = 'Operations on whole arrays are Fortran 90, and are not supported.';
    fail(node, `${value.variable.name} is an array, and needs subscripts here`, advice);
  }
  return value;
}

export function checkValueOrArray(scope: Scope, node: Node): Expression {
  scope.expressionSize++;
  switch (node.kind) {
    case 'name':
      return checkName(scope, node);
    case 'number':
      return checkNumber(scope, node);
    case 'binary': {
      const [left, right] = [check(scope, node.left), check(scope, node.right)];
      warnIfNotConverted(scope, node.left, left, right.type);
      // An exponent stays an integer.
      warnIfNotConverted(
        scope,
        node.right,
        right,
        node.operator === 'power' ? 'integer' : left.type,
      );
      return checkBinary(node, left, right);
    }
    case 'unary':
      return checkUnary(node, check(scope, node.operand));
    case 'logical':
      return logical(node.value);
    case 'literal':
      return node.literal.form === 'string' ? string(node.literal.text) : hollerith(node.literal);
    case 'group':
      return node.items.length === 1 ? check(scope, node.items[0]) : checkComplex(scope, node);
    case 'range':
      return failAsFortran90(node, 'an array section');
    case 'loop':
      return fail(node, 'an implied DO belongs only in an input or output list, or in DATA');
  }
}

/** AND(I, 255) / 256. means one thing on a Cray and another to today's compilers. */
function warnIfNotConverted(scope: Scope, node: Node, value: Expression, other: Type): void {
  if (isTypeless(value) && value.typeless.isOfIntegers && isNumeric(other) && other !== 'integer') {
    const message = `this is a typeless word, so its bits are taken as ${typeName(other)} with no conversion`;
    scope.problems.warn(node, message, 'If the integer is meant, put FLOAT( ) around it.');
  }
}

/** `what` names the expression's purpose, for the message. */
export function checkAs(scope: Scope, node: Node, type: Type, what: string): Expression {
  const value = check(scope, node);
  if (isTypeless(value)) {
    return retype(value, type, node);
  }
  if (value.type !== type) {
    fail(node, `${what} must be ${typeName(type)}, but this is ${typeName(value.type)}`);
  }
  return value;
}

export function checkConstant(scope: Scope, node: Node, what: string): Expression {
  const expression = check(scope, node);
  const value = evaluate(expression);
  if (value !== undefined) {
    return value;
  }
  return hasOnlyConstants(expression)
    ? fail(node, `${what} cannot be worked out: it is undefined, out of range, or uses a function`)
    : fail(node, `${what} must be a constant`);
}

export function checkConstantInteger(scope: Scope, node: Node, what: string): number {
  const value = checkConstant(scope, node, what);
  return Number(
    integerValue(value) ??
      fail(node, `${what} must be INTEGER, but this is ${typeName(value.type)}`),
  );
}

export function checkLoop(scope: Scope, syntax: LoopSyntax): LoopControl {
  const { variable } = checkScalarVariable(scope, syntax.variable);
  const { type } = variable;
  if (type !== 'integer' && type !== 'real' && type !== 'double') {
    fail(syntax.variable, `a DO variable cannot be ${typeName(type)}`);
  }
  const limit = (node: Node): Expression => coerce(check(scope, node), type, node);
  const first = limit(syntax.first);
  const last = limit(syntax.last);
  const step = syntax.step ? limit(syntax.step) : convert(integer(1), type);
  if (syntax.step && step.kind === 'constant' && step.words[0] === 0n) {
    fail(syntax.step, 'the step of a DO loop cannot be zero');
  }
  return { variable, first, last, step };
}

function hasOnlyConstants(expression: Expression): boolean {
  return expression.kind === 'operation'
    ? expression.operands.every(hasOnlyConstants)
    : expression.kind === 'constant' || expression.kind === 'string';
}

function checkNumber(scope: Scope, node: NodeOf<'number'>): Expression {
  const { numbers } = scope.file;
  let value = numbers.get(node.text);
  if (value === undefined) {
    value = numberOf(node.text, scope.double) ?? fail(node, 'this number is out of range');
    numbers.set(node.text, value);
  }
  return { ...value };
}

function numberOf(text: string, double: Type): Expression | undefined {
  if (text.endsWith('B')) {
    const bits = BigInt(`0o${text.slice(0, -1)}`);
    return bits <= ALL_ONES ? typeless(integer(bits)) : undefined;
  }
  if (/^\d+$/.test(text)) {
    return BigInt(text) < SIGN_BIT ? integer(BigInt(text)) : undefined;
  }
  const value = parseDecimal(text);
  return value && nearest(text.includes('D') ? double : 'real', [value, ZERO]);
}

function checkComplex(scope: Scope, node: NodeOf<'group'>): Expression {
  if (node.items.length !== 2) {
    fail(node, 'a list in parentheses is not an expression');
  }
  const parts = node.items.map((item) =>
    coerce(checkConstant(scope, item, 'each part of a complex constant'), 'real', item),
  );
  return evaluate(operation('complex', 'complex', ...parts)) ?? fail(node, 'this is out of range');
}
