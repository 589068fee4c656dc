/** Small functions that the compiler adds to a program, named after the unit that needs them. */
import type { Span } from '../../../../base/source/diagnostics.js';
import type { Expression, Statement, Type, Variable } from '../../program.js';
import { integer, string } from '../expressions/constants.js';
import { referenceTo } from '../expressions/conversions.js';
import { operation } from '../expressions/fold.js';
import { fail } from '../problems.js';
import { spanOf } from '../reading/source-statement.js';
import { newVariable, Scope } from '../scope.js';
import type { Name } from '../syntax/scanner.js';
import type { Intrinsic, Site } from './intrinsic.js';
import { PASSABLE } from './standard.js';

const ENTRY_LABEL = -1;

/** An intrinsic function has no address of its own to pass. Gives the name of one that has. */
export function wrapIntrinsic(
  scope: Scope,
  { accepts, least, build }: Intrinsic,
  at: Name,
): string {
  if (!Object.hasOwn(PASSABLE, at.name)) {
    fail(at, `the intrinsic function ${at.name} cannot be passed as an argument`);
  }
  const span = spanOf(at);
  const inner = new Scope(scope.file, `${scope.unitName}$${at.name}`);
  const type = typeof accepts === 'string' ? scope.double : accepts[0];
  const parameters = Array.from({ length: least }, (_, index) => dummy(`A${index + 1}`, type));
  const args = parameters.map((parameter) => referenceTo(parameter, span));
  const value = build(args, { scope: inner, at });
  const result = inner.madeUp('RESULT', { type: value.type, length: undefined });
  const target = referenceTo(result, span);
  addFunction(inner, parameters, result, [{ kind: 'assign', target, value, span }], span);
  return inner.unitName;
}

/** LEN_TRIM needs a loop, which no expression has. */
export function trimmedLength(args: Expression[], { scope, at }: Site): Expression {
  const span = spanOf(at);
  const inner = new Scope(scope.file, `${scope.unitName}$LEN_TRIM`);
  const text = referenceTo(dummy('A1', 'character'), span);
  const result = inner.madeUp('RESULT', { type: 'integer', length: undefined });
  const position = referenceTo(result, span);
  const character = { ...text, substring: { first: position, last: position } };
  const first = operation('length', 'integer', text);
  const search: Statement = {
    kind: 'do',
    control: { variable: result, first, last: integer(1), step: integer(-1) },
    body: [
      {
        kind: 'if',
        condition: operation('notEqual', 'logical', character, string(' ')),
        then: [{ kind: 'return', alternate: undefined, span }],
        otherwise: [],
        span,
      },
    ],
    span,
  };
  addFunction(inner, [text.variable], result, [search], span);
  return { kind: 'call', type: 'integer', procedure: inner.unitName, args };
}

function dummy(name: string, type: Type): Variable {
  return newVariable(name, { type, length: undefined }, false);
}

function addFunction(
  { file, unitName: name, variables }: Scope,
  parameters: Variable[],
  result: Variable,
  statements: Statement[],
  span: Span,
): void {
  if (!file.helpers.has(name)) {
    file.helpers.set(name, {
      kind: 'function',
      name,
      entries: [{ name, parameters, result, label: ENTRY_LABEL, span }],
      variables: [...parameters, ...variables],
      externals: [],
      calls: [],
      intrinsics: [],
      constants: [],
      body: [
        { kind: 'label', label: ENTRY_LABEL, span },
        ...statements,
        { kind: 'return', alternate: undefined, span },
      ],
      span,
    });
  }
}
