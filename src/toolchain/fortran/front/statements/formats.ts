/** FORMAT statements, which are kept as text, and the ways in which a READ or WRITE names a format. */
import { BadFormat, formatFault, parseFormat } from '../../../../base/fortran-io/format.js';
import type { Expression, Label, Reference } from '../../program.js';
import { checkValueOrArray } from '../expressions/check.js';
import { isTypeless, string } from '../expressions/constants.js';
import { isWholeArray, retype } from '../expressions/conversions.js';
import { fail, type Problems } from '../problems.js';
import type { Literal, TextRange } from '../reading/source-statement.js';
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

/** A bad format is only a warning, since a program may never use it, or may catch the error. */
const CONSEQUENCE = 'A READ or a WRITE that uses this format will fail.';

export function checkFormatStatement(classified: Classified, problems: Problems): void {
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

  const pieces = piecesOf(classified);
  const fault = faultOf(pieces.join(''));
  if (fault !== undefined) {
    const start = rest + indexOfPiece(pieces, fault.at);
    problems.warn(
      { statement, start, end: start + 1 },
      `bad format: ${fault.message}`,
      CONSEQUENCE,
    );
  }
}

/** A format in quotes, or one that a PARAMETER names. Any other is known only when it is used. */
function checkedIfConstant(format: Expression, at: TextRange, problems: Problems): Expression {
  if (format.kind === 'string' && format.text.trim() !== '*') {
    const fault = faultOf(format.text);
    if (fault !== undefined) {
      problems.warn(
        at,
        `bad format: ${formatFault(format.text, fault.at, fault.message)}`,
        CONSEQUENCE,
      );
    }
  }
  return format;
}

function faultOf(text: string): BadFormat | undefined {
  try {
    parseFormat(text);
    return undefined;
  } catch (error) {
    if (error instanceof BadFormat) {
      return error;
    }
    throw error;
  }
}

// format = * | label | expression
export function parseFormatIdentifier(body: Body, scanner: Scanner): Expression | AssignedFormat {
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
    return checkedIfConstant(retype(value, 'character', node), node, scope.problems);
  }
  if (value.type === 'character' || isWholeArray(value)) {
    return checkedIfConstant(value, node, scope.problems);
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

function textOf(classified: Classified): Expression {
  return string(piecesOf(classified).join(''));
}

/** For each character of the statement after its keyword: that character, or the literal that it stands for. */
function piecesOf({ statement, rest }: Classified): string[] {
  return statement.text
    .slice(rest)
    .split('')
    .map((character, index) => {
      const literal = statement.literals?.get(rest + index);
      return literal ? spelling(literal) : character;
    });
}

/** Which piece holds the character that has this index when all are joined. */
function indexOfPiece(pieces: readonly string[], index: number): number {
  let length = 0;
  const found = pieces.findIndex((piece) => (length += piece.length) > index);
  return found < 0 ? pieces.length - 1 : found;
}

function spelling({ form, text }: Literal): string {
  return form === 'string' ? `'${text.replaceAll("'", "''")}'` : `${text.length}${form}${text}`;
}
