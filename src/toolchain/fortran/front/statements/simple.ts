/** The executable statements that open and close no block: those that a logical IF may hold. */
import type { Span } from '../../../../base/source/diagnostics.js';
import type { CallSite, Expression, Label, Reference, Statement } from '../../program.js';
import { checkArgument, checkProcedure } from '../expressions/calls.js';
import { check, checkAs } from '../expressions/check.js';
import { integer, string } from '../expressions/constants.js';
import { coerce, isWholeArray, typeName } from '../expressions/conversions.js';
import { checkScalarVariable, checkTarget } from '../expressions/names.js';
import { fail, failAsFortran90 } from '../problems.js';
import { spanOf } from '../reading/source-statement.js';
import type { Scope } from '../scope.js';
import { type Classified, placeOf, refuse } from '../syntax/classify.js';
import { nodeOfName, parseExpression, parsePrimary } from '../syntax/expressions.js';
import { type Name, Scanner } from '../syntax/scanner.js';
import type { Body } from './body.js';
import { checkIo, halt } from './io.js';

/** Gives nothing for CONTINUE. */
export function checkSimple(body: Body, classified: Classified): Statement | undefined {
  const scanner = new Scanner(classified.statement, classified.rest);
  const statement = parse(body, classified, scanner, classified.statement.cards[0].span);
  scanner.expectEnd();
  return statement;
}

/** What END does, and RETURN. */
export function leave({ unitKind }: Body, span: Span): Statement {
  return unitKind === 'program'
    ? halt('STOP', [], span)
    : { kind: 'return', alternate: undefined, span };
}

function parse(
  body: Body,
  classified: Classified,
  scanner: Scanner,
  span: Span,
): Statement | undefined {
  const { kind, keyword } = classified;
  switch (kind) {
    case 'assignment':
      return assignment(body.scope, scanner, span);
    case 'CONTINUE':
      return undefined;
    case 'GO TO':
      return goTo(body, scanner, span);
    case 'ASSIGN':
      return assign(body, scanner, span);
    case 'CALL':
      return call(body, scanner, span);
    case 'RETURN':
      return scanner.isAtEnd ? leave(body, span) : alternateReturn(body, scanner, span);
    case 'STOP':
    case 'PAUSE':
      return halt(kind, scanner.isAtEnd ? [] : [message(body.scope, scanner)], span);
    case 'EXIT':
    case 'CYCLE': {
      const loop = body.innermostLoop ?? fail(placeOf(classified), `${kind} is not in a DO loop`);
      if (!scanner.isAtEnd) {
        failAsFortran90(scanner.here, 'a name on a block');
      }
      return {
        kind: 'goto',
        label: body.labels.use(kind === 'EXIT' ? loop.exit : loop.next),
        span,
      };
    }
    case 'READ':
    case 'WRITE':
    case 'PRINT':
    case 'OPEN':
    case 'CLOSE':
    case 'INQUIRE':
    case 'REWIND':
    case 'BACKSPACE':
    case 'END FILE':
      return checkIo(body, kind, scanner, span);
    case 'unknown':
      return refuse(classified);
    default:
      return fail(placeOf(classified), `a logical IF cannot hold ${keyword}`);
  }
}

function assignment(scope: Scope, scanner: Scanner, span: Span): Statement {
  const left = parsePrimary(scanner);
  scanner.expect('=');
  if (scanner.next === '>') {
    failAsFortran90(scanner.here, 'pointer assignment');
  }
  const right = parseExpression(scanner);
  scanner.expectEnd();
  const target = checkTarget(scope, left);
  if (isWholeArray(target)) {
    failAsFortran90(left, 'assignment to a whole array');
  }
  return { kind: 'assign', target, value: coerce(check(scope, right), target.type, right), span };
}

// GO TO label | GO TO ( label, ... ) [,] expression | GO TO name [[,] ( label, ... )]
function goTo(body: Body, scanner: Scanner, span: Span): Statement {
  if (scanner.isAtDigit) {
    return { kind: 'goto', label: body.target(scanner.label()), span };
  }
  if (scanner.next !== '(') {
    return assignedGoTo(body, scanner, span);
  }
  const labels = scanner.enclosedList(() => body.target(scanner.label()));
  scanner.accept(',');
  const value = checkAs(body.scope, parseExpression(scanner), 'integer', 'the choice of a GO TO');
  const cases = labels.map((label, index) => ({ value: index + 1, label }));
  return { kind: 'select', value, cases, span };
}

function assignedGoTo(body: Body, scanner: Scanner, span: Span): Statement {
  const { labels, scope } = body;
  const name = scanner.name();
  const value = labelVariable(check(scope, nodeOfName(name)), name);
  if (!scanner.isAtEnd) {
    scanner.accept(',');
    const listed = new Map(
      scanner.enclosedList(() => scanner.label()).map((use) => [use.label, use]),
    );
    const cases = [...listed.values()].map((use) => ({
      value: use.label,
      label: body.target(use),
    }));
    return { kind: 'select', value, cases, span };
  }
  const assigned = labels.assignedTargets;
  if (assigned.length === 0) {
    fail(name, `no ASSIGN statement gives ${name.name} a label to go to`);
  }
  // The labels in loops that this statement is outside of cannot be meant.
  const all = assigned.map((label) => ({ value: label, label: body.possibleTarget(label) }));
  const cases: typeof all = [];
  body.pending.push(() => {
    for (const choice of all.filter(({ label }) => labels.canReach(label, name.statement))) {
      labels.use(choice.label);
      cases.push(choice);
    }
  });
  return { kind: 'select', value, cases, span };
}

// ASSIGN label TO name
function assign({ labels, scope }: Body, scanner: Scanner, span: Span): Statement {
  const use = scanner.label();
  labels.statementOf(use);
  scanner.expect('TO');
  const name = scanner.name();
  const target = labelVariable(checkScalarVariable(scope, name), name);
  return { kind: 'assign', target, value: integer(use.label), span };
}

function labelVariable(value: Expression, name: Name): Reference {
  if (value.kind !== 'reference' || value.type !== 'integer') {
    fail(name, `only an INTEGER variable can hold a label, and ${name.name} is not one`);
  }
  return value;
}

// CALL name [( [expression | * label], ... )]
function call(body: Body, scanner: Scanner, span: Span): Statement {
  const { scope } = body;
  const name = scanner.name();
  const procedure = checkProcedure(scope, scope.lookUp(name), name);
  const given: CallSite['args'][number][] = [];
  const returns: Label[] = [];
  if (scanner.next === '(') {
    scanner.enclosedList(() => {
      if (scanner.accept('*') || scanner.accept('&')) {
        returns.push(body.target(scanner.label()));
        return;
      }
      const node = parseExpression(scanner);
      if (scanner.next === '=') {
        failAsFortran90(node, 'an argument with a keyword');
      }
      given.push(checkArgument(scope, node));
    });
  }
  scope.calls.push({ procedure, args: given, result: undefined, span: spanOf(name) });
  return { kind: 'call', procedure, args: given.map(({ value }) => value), returns, span };
}

function alternateReturn({ scope, unitKind }: Body, scanner: Scanner, span: Span): Statement {
  const node = parseExpression(scanner);
  if (unitKind !== 'subroutine') {
    fail(node, 'only a subroutine has alternate returns');
  }
  return {
    kind: 'return',
    alternate: checkAs(scope, node, 'integer', 'an alternate return'),
    span,
  };
}

/** The number or text that follows STOP or PAUSE. */
function message(scope: Scope, scanner: Scanner): Expression {
  const node = parseExpression(scanner);
  if (node.kind === 'literal') {
    return string(node.literal.text);
  }
  const value = check(scope, node);
  if (value.type !== 'integer' && value.type !== 'character') {
    fail(node, `this must be digits or a string, but it is ${typeName(value.type)}`);
  }
  return value;
}
