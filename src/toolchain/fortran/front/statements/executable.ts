/** Adds an executable statement to a unit's body. IF and DO, which make blocks, are read here. */
import type { Expression, LoopControl, Statement } from '../../program.js';
import { check, checkAs, checkLoop } from '../expressions/check.js';
import { isTypeless, logical } from '../expressions/constants.js';
import { coerce, isNumeric, typeName } from '../expressions/conversions.js';
import { fail } from '../problems.js';
import type { Scope } from '../scope.js';
import { type Classified, classify, placeOf } from '../syntax/classify.js';
import { type Node, parseExpression, parseLoop } from '../syntax/expressions.js';
import { Scanner } from '../syntax/scanner.js';
import type { Body } from './body.js';
import { checkSimple, leave } from './simple.js';

/** Stands for a condition or a loop's control that is in error, so that its block still opens. */
const FAILED = logical(false);

export function addExecutable(body: Body, classified: Classified): void {
  const { statement, kind } = classified;
  const { problems } = body.scope;
  const { span } = statement.cards[0];
  const addLabel = (): void => {
    if (statement.label !== undefined) {
      body.addLabel(statement.label, span);
    }
  };

  if (kind === 'END') {
    body.closeAll(statement);
    addLabel();
    body.add(leave(body, span));
    return;
  }
  if (kind !== 'END IF') {
    addLabel();
  }
  problems.attempt(() => add(body, classified));
  if (kind === 'END IF') {
    addLabel();
  }
  if (statement.label !== undefined) {
    body.closeLoopsAt(statement);
  }
}

function add(body: Body, classified: Classified): void {
  const { statement, kind, rest } = classified;
  const scanner = new Scanner(statement, rest);
  let simple: Statement | undefined;
  switch (kind) {
    case 'DO':
      openLoop(body, scanner);
      return;
    case 'ELSE IF':
      body.continueIf(statement, blockCondition(body.scope, scanner));
      return;
    case 'ELSE':
      body.continueIf(statement, undefined);
      scanner.expectEnd();
      return;
    case 'END IF':
      body.closeIf(statement);
      scanner.expectEnd();
      return;
    case 'END DO':
      body.closeLoop(statement);
      scanner.expectEnd();
      return;
    case 'IF':
      if (statement.text.endsWith(')THEN')) {
        body.openIf(statement, blockCondition(body.scope, scanner));
        return;
      }
      simple = checkIf(body, classified);
      break;
    default:
      simple = checkSimple(body, classified);
  }
  if (simple !== undefined) {
    body.add(simple);
  }
}

function parseCondition(scanner: Scanner): Node {
  scanner.expect('(');
  const node = parseExpression(scanner);
  if (scanner.next === '=') {
    fail(scanner.here, 'equality is tested with .EQ. or ==, and not with =');
  }
  scanner.expect(')');
  return node;
}

function checkCondition(scope: Scope, node: Node): Expression {
  return checkAs(scope, node, 'logical', 'a condition');
}

// ( expression ) THEN
function blockCondition(scope: Scope, scanner: Scanner): Expression {
  const condition = scope.problems.attempt(() => {
    const node = parseCondition(scanner);
    scanner.expect('THEN');
    scanner.expectEnd();
    return checkCondition(scope, node);
  });
  return condition ?? FAILED;
}

// IF ( expression ) statement | IF ( expression ) label, label, label
function checkIf(body: Body, classified: Classified): Statement {
  const { statement, rest, start } = classified;
  const { span } = statement.cards[0];
  const scanner = new Scanner(statement, rest);
  const node = parseCondition(scanner);
  if (scanner.isAtDigit) {
    return arithmeticIf(body, scanner, node);
  }
  if (start > 0) {
    fail(placeOf(classified), 'a logical IF cannot hold another, or a block IF');
  }
  if (scanner.isAtEnd) {
    scanner.expected('THEN or a statement');
  }
  const condition = checkCondition(body.scope, node);
  const inner = classify(statement, scanner.position);
  const action = inner.kind === 'IF' ? checkIf(body, inner) : checkSimple(body, inner);
  return { kind: 'if', condition, then: action ? [action] : [], otherwise: [], span };
}

function arithmeticIf(body: Body, scanner: Scanner, node: Node): Statement {
  const start = scanner.position;
  const labels = scanner.list(() => body.target(scanner.label()));
  scanner.expectEnd();
  if (labels.length !== 3) {
    fail(scanner.since(start), 'an arithmetic IF needs three labels');
  }
  const given = check(body.scope, node);
  if (!isNumeric(given.type) || given.type === 'complex') {
    fail(node, `an arithmetic IF needs a number with a sign, but this is ${typeName(given.type)}`);
  }
  const value = isTypeless(given) ? coerce(given, 'integer', node) : given;
  const [negative, zero, positive] = labels;
  const { span } = scanner.statement.cards[0];
  return { kind: 'arithmeticIf', value, negative, zero, positive, span };
}

// DO [label] [,] [name = loop | WHILE ( expression )]
function openLoop(body: Body, scanner: Scanner): void {
  const { scope, labels } = body;
  const { statement } = scanner;
  const use = scanner.isAtDigit ? scanner.label() : undefined;
  if (use !== undefined) {
    labels.noteLoop(use.label);
    if (labels.statementOf(use).statement.order <= statement.order) {
      fail(use, `the statement labelled ${use.label} must come after its DO`);
    }
  }
  scanner.accept(',');
  const how = scope.problems.attempt((): LoopControl | Expression => {
    if (scanner.isAtEnd) {
      return logical(true);
    }
    if (scanner.sees('WHILE(')) {
      scanner.expect('WHILE');
      const node = parseCondition(scanner);
      scanner.expectEnd();
      return checkCondition(scope, node);
    }
    const variable = scanner.name();
    scanner.expect('=');
    const syntax = parseLoop(scanner, variable);
    scanner.expectEnd();
    return checkLoop(scope, syntax);
  });
  body.openLoop(statement, use?.label, how ?? FAILED);
}
