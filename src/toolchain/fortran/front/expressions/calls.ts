/** Calls of functions and subroutines, and their arguments. Statement functions are written out. */
import { counted } from '../../../../base/source/wording.js';
import type { CallSite, Expression, Procedure } from '../../program.js';
import { checkIntrinsic, intrinsicFor } from '../intrinsics/check.js';
import { wrapIntrinsic } from '../intrinsics/helpers.js';
import { fail } from '../problems.js';
import { spanOf, type TextRange } from '../reading/source-statement.js';
import {
  type Declaration,
  giveRole,
  newDeclaration,
  type Scope,
  type StatementFunction,
} from '../scope.js';
import type { Node, NodeOf } from '../syntax/expressions.js';
import { check, checkValueOrArray } from './check.js';
import { isTypeless } from './constants.js';
import { coerce, referenceTo } from './conversions.js';
import { operation } from './fold.js';

/** Statement functions that each use the one before twice would grow without limit. */
const LARGEST_STATEMENT_FUNCTION = 2000;

export function checkFunctionCall(
  scope: Scope,
  declaration: Declaration,
  node: NodeOf<'name'>,
): Expression {
  const { name, lists } = node;
  if (declaration.definition !== undefined) {
    return expand(scope, declaration, declaration.definition, node);
  }
  const intrinsic = intrinsicFor(scope, declaration);
  if (intrinsic !== undefined) {
    if (declaration.role === undefined) {
      scope.intrinsics.push({ name, span: spanOf(node) });
    }
    declaration.role = 'intrinsic';
    const args = lists[0].map((argument) => check(scope, argument));
    return checkIntrinsic(scope, intrinsic, node, args);
  }
  if (declaration.role === 'variable' && !declaration.isResult) {
    fail(node, `${name} is a variable, and not an array or a function`);
  }
  const procedure = checkProcedure(scope, declaration, node);
  const { type, length } = scope.typeOf(declaration, node);
  const given = lists[0].map((argument) => checkArgument(scope, argument));
  scope.calls.push({ procedure, args: given, result: { type, length }, span: spanOf(node) });
  const args = given.map(({ value }) => value);
  if (type !== 'character') {
    return { kind: 'call', type, procedure, args };
  }
  if (length === undefined) {
    fail(node, `the function ${name} needs a length other than (*) where it is called`);
  }
  return { kind: 'call', type, length, procedure, args };
}

export function checkProcedure(scope: Scope, declaration: Declaration, at: TextRange): Procedure {
  if (declaration.isResult || declaration.role === 'unit') {
    fail(at, `${declaration.name} is called from within itself, and recursion is not supported`);
  }
  giveRole(declaration, 'external', at);
  return declaration.isDummy ? scope.procedureVariableOf(declaration) : declaration.name;
}

export function checkArgument(scope: Scope, node: Node): CallSite['args'][number] {
  const span = spanOf(node);
  const procedure = procedureNamed(scope, node);
  if (procedure !== undefined) {
    return { value: { kind: 'procedure', procedure }, isTypeless: false, span };
  }
  const value = checkValueOrArray(scope, node);
  if (isTypeless(value) && value.kind === 'constant') {
    const { kind, type, words } = value;
    return { value: { kind, type, words }, isTypeless: true, span };
  }
  // (X), +X and REAL(X) are values, which the procedure must not be able to change.
  const isVariable = node.kind === 'name' && scope.lookUp(node).role === 'variable';
  return { value: isVariable ? value : detached(value), isTypeless: isTypeless(value), span };
}

function procedureNamed(scope: Scope, node: Node): Procedure | undefined {
  if (node.kind !== 'name' || node.lists.length > 0) {
    return undefined;
  }
  const declaration = scope.lookUp(node);
  if (declaration.role === 'external') {
    return checkProcedure(scope, declaration, node);
  }
  const intrinsic = declaration.role === 'intrinsic' && intrinsicFor(scope, declaration);
  return intrinsic ? wrapIntrinsic(scope, intrinsic, node) : undefined;
}

export function defineStatementFunction(scope: Scope, head: NodeOf<'name'>, body: Node): void {
  const declaration = scope.lookUp(head);
  const locals = head.lists[0].map((dummy): Declaration => {
    if (dummy.kind !== 'name' || dummy.lists.length > 0) {
      fail(head, `${head.name} is not an array`);
    }
    const outer = scope.declarations.get(dummy.name) ?? newDeclaration(dummy);
    const declared = scope.typeOf(outer, dummy);
    if (declared.type === 'character' && declared.length === undefined) {
      fail(dummy, 'the argument of a statement function cannot have the length (*)');
    }
    const variable = scope.madeUp(dummy.name, declared);
    return { ...newDeclaration(dummy), role: 'variable', declared, variable };
  });
  if (new Set(locals.map(({ name }) => name)).size < locals.length) {
    fail(head, `${head.name} is not an array, and a statement function's arguments must differ`);
  }
  if (declaration.role !== undefined || declaration.isDummy) {
    fail(head, `${head.name} is not an array, and cannot be defined as a statement function`);
  }
  declaration.role = 'statement function';
  const { type, length } = scope.typeOf(declaration, head);
  if (type === 'character' && length === undefined) {
    fail(head, 'a statement function cannot have the length (*)');
  }
  const before = scope.expressionSize;
  const value = scope.shadowing(locals, () => check(scope, body));
  const size = scope.expressionSize - before;
  if (size > LARGEST_STATEMENT_FUNCTION) {
    fail(head, `${head.name} is too large once the statement functions in it are written out`);
  }
  const result = coerce(value, type, body);
  declaration.definition = {
    dummies: locals.map((local) => scope.variableOf(local, head)),
    result: type === 'character' ? result : detached(result),
    size,
  };
}

function detached(value: Expression): Expression {
  return value.kind === 'reference' ? operation('copy', value.type, value) : value;
}

function expand(
  scope: Scope,
  declaration: Declaration,
  { dummies, result, size }: StatementFunction,
  node: NodeOf<'name'>,
): Expression {
  const [args] = node.lists;
  if (args.length !== dummies.length) {
    fail(node, `${node.name} takes ${counted(dummies.length, 'argument')}, not ${args.length}`);
  }
  scope.expressionSize += size;
  const bindings = dummies.map((variable, index) => ({
    variable,
    value: coerce(check(scope, args[index]), variable.type, args[index]),
  }));
  const { type } = result;
  const value: Expression = { kind: 'let', type, bindings, result };
  if (type !== 'character') {
    return value;
  }
  // Each use has a variable of its own, for two may be operands of one operator.
  const variable = scope.madeUp(node.name, scope.typeOf(declaration, node));
  const fitted = referenceTo(variable, spanOf(node));
  return { kind: 'let', type, bindings: [{ variable, value }], result: fitted };
}
