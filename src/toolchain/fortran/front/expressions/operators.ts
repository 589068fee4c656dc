/** Gives operators their types, and converts their operands. */
import type { Expression } from '../../program.js';
import { fail } from '../problems.js';
import type { Node, NodeOf } from '../syntax/expressions.js';
import { isTypeless } from './constants.js';
import { convert, isNumeric, retype, typeName, widerType } from './conversions.js';
import { operation, RELATIONS } from './fold.js';

export function checkUnary(node: NodeOf<'unary'>, value: Expression): Expression {
  const operand = isTypeless(value) ? retype(value, 'integer', node.operand) : value;
  const { type } = operand;
  if (node.operator === 'not') {
    return type === 'logical' || type === 'integer'
      ? operation('not', type, operand)
      : wrongOperand('.NOT.', 'a LOGICAL operand', node.operand, operand);
  }
  if (!isNumeric(type)) {
    wrongOperand('a sign', 'a number', node.operand, operand);
  }
  return node.operator === 'plus' ? operand : operation('negate', type, operand);
}

export function checkBinary(node: NodeOf<'binary'>, a: Expression, b: Expression): Expression {
  const { operator, spelling } = node;
  const isEquality = operator === 'equal' || operator === 'notEqual';
  let left = a;
  let right = b;
  if (isTypeless(a) || isTypeless(b)) {
    // As floating point, two different words of text may have a difference that underflows to zero.
    if (isEquality) {
      [left, right] = [a, b].map((x) => (x.type === 'real' ? operation('copy', 'integer', x) : x));
    }
    left = isTypeless(a) ? retype(a, right.type, node.left) : left;
    const rightType = operator === 'power' ? 'integer' : left.type;
    right = isTypeless(b) ? retype(b, rightType, node.right) : right;
  }
  const demand = (isRight: (operand: Expression) => boolean, what: string): void => {
    if (!isRight(left)) {
      wrongOperand(spelling, what, node.left, left);
    }
    if (!isRight(right)) {
      wrongOperand(spelling, what, node.right, right);
    }
  };

  if (operator === 'and' || operator === 'or' || operator === 'xor' || operator === 'equivalent') {
    // Cray's FORTRAN also applies these to the bits of integers.
    const type = left.type === 'integer' && right.type === 'integer' ? 'integer' : 'logical';
    demand((operand) => operand.type === type, 'LOGICAL operands');
    return operator === 'equivalent'
      ? operation('not', type, operation('xor', type, left, right))
      : operation(operator, type, left, right);
  }
  const isRelation = operator in RELATIONS;
  if (operator === 'concatenate' || (isRelation && left.type === 'character')) {
    demand(({ type }) => type === 'character', 'two CHARACTER operands here');
    return operation(operator, isRelation ? 'logical' : 'character', left, right);
  }
  if (isEquality && left.type === 'logical' && right.type === 'logical') {
    fail(node, `LOGICAL values are compared with .EQV. or .NEQV., and not with ${spelling}`);
  }
  if (!isNumeric(left.type) || !isNumeric(right.type)) {
    demand(({ type }) => isNumeric(type), 'numbers');
  }
  if (operator === 'power' && right.type === 'integer') {
    return operation(operator, left.type, left, right);
  }
  const type = widerType(left.type, right.type);
  if (isRelation && !isEquality && type === 'complex') {
    fail(node, `COMPLEX numbers have no order, so ${spelling} cannot compare them`);
  }
  const result = isRelation ? 'logical' : type;
  return operation(operator, result, convert(left, type), convert(right, type));
}

function wrongOperand(operator: string, needed: string, at: Node, { type }: Expression): never {
  return fail(at, `${operator} needs ${needed}, but this is ${typeName(type)}`);
}
