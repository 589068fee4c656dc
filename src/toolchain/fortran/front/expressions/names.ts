/** What a name in an expression stands for: a constant, a variable or a part of one, or a call. */
import { counted } from '../../../../base/source/wording.js';
import type { Expression, Reference } from '../../program.js';
import { fail, failAsFortran90 } from '../problems.js';
import { spanOf, type TextRange } from '../reading/source-statement.js';
import type { Declaration, Scope } from '../scope.js';
import { type Node, type NodeOf, nodeOfName } from '../syntax/expressions.js';
import type { Name } from '../syntax/scanner.js';
import { checkFunctionCall } from './calls.js';
import { check, checkAs } from './check.js';
import { coerce, isWholeArray, typeName } from './conversions.js';

export function checkName(scope: Scope, node: NodeOf<'name'>): Expression {
  const declaration = scope.lookUp(node);
  if (declaration.value !== undefined) {
    if (node.lists.length === 0) {
      return { ...declaration.value };
    }
    if (isRange(node.lists[0])) {
      failAsFortran90(node, 'a substring of a PARAMETER');
    }
  }
  const isCall =
    node.lists.length === 1 && declaration.dimensions === undefined && !isRange(node.lists[0]);
  return isCall
    ? checkFunctionCall(scope, declaration, node)
    : checkReference(scope, declaration, node);
}

/** A variable, an array, an element or a substring that is about to be given a value. */
export function checkTarget(scope: Scope, node: Node): Reference {
  if (node.kind !== 'name') {
    fail(node, 'this is given a value, so it must be a variable');
  }
  const declaration = scope.lookUp(node);
  if (declaration.role === 'constant') {
    fail(node, `${node.name} is a PARAMETER, so it cannot be given a value`);
  }
  const reference = checkReference(scope, declaration, node);
  if (scope.loopVariables.has(reference.variable)) {
    fail(
      node,
      `${node.name} is the variable of a DO loop, so it cannot be changed inside the loop`,
    );
  }
  return reference;
}

export function checkScalarVariable(scope: Scope, name: Name): Reference {
  const reference = checkTarget(scope, nodeOfName(name));
  if (isWholeArray(reference)) {
    fail(name, `${name.name} is an array, but a simple variable is needed here`);
  }
  return reference;
}

export function isRange(list: readonly Node[]): list is [NodeOf<'range'>] {
  return list.length === 1 && list[0].kind === 'range';
}

export function checkReference(
  scope: Scope,
  declaration: Declaration,
  node: NodeOf<'name'>,
): Reference {
  const { name, lists } = node;
  const rank = declaration.dimensions?.length ?? 0;
  if (rank === 0 && lists.length > 0 && !isRange(lists[0])) {
    fail(node, `${name} is not an array`);
  }
  const variable = scope.variableOf(declaration, node);
  const subscripts =
    rank > 0 && lists.length > 0 ? lists[0].map((item) => checkSubscript(scope, item)) : [];
  if (lists.length > 0 && subscripts.length !== rank) {
    failOnSubscripts(node, name, rank, subscripts.length);
  }
  const { type } = variable;
  const span = spanOf(node);
  const used = rank > 0 ? 1 : 0;
  if (lists.length <= used) {
    return { kind: 'reference', type, variable, subscripts, span };
  }

  const range = lists[used];
  if (!isRange(range) || lists.length > used + 1) {
    fail(node, `only a substring, like (1:2), can follow this part of ${name}`);
  }
  if (type !== 'character') {
    fail(node, `${name} is ${typeName(type)}, so it has no substrings`);
  }
  const [first, last] = [range[0].first, range[0].last].map(
    (end) => end && checkAs(scope, end, 'integer', 'the position of a substring'),
  );
  return { kind: 'reference', type, variable, subscripts, substring: { first, last }, span };
}

export function failOnSubscripts(at: TextRange, name: string, rank: number, count: number): never {
  const given = counted(count, 'subscript');
  return fail(at, `${name} has ${counted(rank, 'dimension')}, but is given ${given}`);
}

function checkSubscript(scope: Scope, node: Node): Expression {
  const value = check(scope, node);
  if (value.type === 'real' || value.type === 'double') {
    scope.problems.warn(node, `this subscript is ${typeName(value.type)}, and is truncated`);
  } else if (value.type !== 'integer') {
    fail(node, `a subscript must be INTEGER, but this is ${typeName(value.type)}`);
  }
  return coerce(value, 'integer', node);
}
