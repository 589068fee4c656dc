/** FORMAT statements, which are kept as text, and the ways in which a READ or WRITE names a format. */
import type { Expression, Label, Reference } from '../../program.js';
import { checkValueOrArray } from '../expressions/check.js';
import { isTypeless, string } from '../expressions/constants.js';
import { isWholeArray, retype } from '../expressions/conversions.js';
import { fail } from '../problems.js';
import { LITERAL, type Literal } from '../reading/source-statement.js';
import { type Classified, placeOf } from '../syntax/classify.js';
import { parseExpression } from '../syntax/expressions.js';
import { afterParentheses, Scanner } from '../syntax/scanner.js';
import type { Body } from './body.js';

/** A variable that holds the label of one of these formats. */
export interface AssignedFormat {
  kind: 'assigned';
  variable: Reference;
  formats: readonly { label: Label; text: Expression }[];
}

export function checkFormatStatement(classified: Classified): void {
  const { statement, rest } = classified;
  const scanner = new Scanner(statement, rest);
  scanner.expect('(');
  scanner.position = afterParentheses(statement.text, rest);
  if (scanner.position < 0) {
    fail(placeOf(classified), 'the parentheses of this FORMAT do not balance');
  }
  if (!scanner.isAtEnd) {
    fail(scanner.here, 'this comes after the parenthesis that closes the FORMAT');
  }
  if (statement.label === undefined) {
    fail(placeOf(classified), 'a FORMAT statement needs a label');
  }
}

// format = * | label | expression
export function parseFormat(body: Body, scanner: Scanner): Expression | AssignedFormat {
  const { labels, scope } = body;
  if (scanner.accept('*')) {
    return string('*');
  }
  if (scanner.isAtDigit) {
    const use = scanner.label();
    const labelled = labels.statementOf(use);
    if (labelled.kind !== 'FORMAT' && labelled.kind !== 'unknown') {
      fail(use, `the statement labelled ${use.label} is not a FORMAT`);
    }
    return textOf(labelled);
  }
  const node = parseExpression(scanner);
  const value = checkValueOrArray(scope, node);
  if (isTypeless(value)) {
    return retype(value, 'character', node);
  }
  if (value.type === 'character' || isWholeArray(value)) {
    return value;
  }
  if (value.kind !== 'reference' || value.type !== 'integer' || value.subscripts.length > 0) {
    fail(node, 'a format must be a label, a *, a CHARACTER expression or an array');
  }
  const { name } = value.variable;
  const formats = labels.assignedTo(name).flatMap((label) => {
    const labelled = labels.statementOf({ ...node, label });
    return labelled.kind === 'FORMAT' ? { label, text: textOf(labelled) } : [];
  });
  if (formats.length === 0) {
    fail(node, `no ASSIGN statement gives ${name} the label of a FORMAT`);
  }
  return { kind: 'assigned', variable: value, formats };
}

function textOf({ statement, rest }: Classified): Expression {
  const text = statement.text.slice(rest).replaceAll(LITERAL, (mark, index: number) => {
    const literal = statement.literals?.get(rest + index);
    return literal ? spelling(literal) : mark;
  });
  return string(text);
}

function spelling({ form, text }: Literal): string {
  return form === 'string' ? `'${text.replaceAll("'", "''")}'` : `${text.length}${form}${text}`;
}
