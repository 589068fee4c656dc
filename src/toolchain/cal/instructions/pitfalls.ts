/** Warnings for instructions that are legal, but seldom mean what their writer had in mind. */
import type { Problems } from '../problems.js';
import { COMMENT_COLUMN, type Statement } from '../reading/statement.js';
import type { Match } from './match.js';

/** What a zero designator supplies in place of register 0. */
const CONSTANTS: Readonly<Record<string, string | undefined>> = {
  Ah: '0',
  Aj: '0',
  Ak: '1',
  Sj: '0',
  Sk: 'the sign bit, 2^63',
};

const REGISTER = /[FHRI]?[ABSTV][0-7]{1,2}\b/.source;
/** More of an expression: `+ A3`, `- 1`, or a register with nothing after it. */
const CONTINUATION = new RegExp(
  `^\\s+([-+*/&!\\\\<>,]\\s*(${REGISTER}|\\d+\\b)|${REGISTER})\\s*(;|$)`,
  'i',
);

/** Whether the comment reads like more of the operand. */
export function seemsToGoOn({ operand, rest }: Statement): boolean {
  return rest.end > operand.end && CONTINUATION.test(rest.value.slice(operand.value.length));
}

/** Returns whether its text is of a kind that may get one. */
export function warnOfPitfalls(problems: Problems, statement: Statement, match: Match): boolean {
  let isSuspect = false;
  for (const { part, expression } of match.bindings) {
    const { at } = expression;
    if (part.kind !== 'register' || (at.upper !== 'A0' && at.upper !== 'S0')) {
      continue;
    }
    const constant = CONSTANTS[`${part.file}${part.designator}`];
    isSuspect ||= constant !== undefined;
    // A macro that takes an index register is given A0 to mean none.
    const isNoIndex = part.designator === 'h' && at.line.call !== undefined;
    if (constant !== undefined && !isNoIndex) {
      const message = `${at.upper} is not read here: in this place it stands for ${constant}`;
      problems.warn(at, message, 'Use one of the registers 1 to 7.');
    }
  }

  const goesOn = seemsToGoOn(statement);
  if (goesOn) {
    warnOfComment(problems, statement);
  }
  return isSuspect || goesOn;
}

function warnOfComment(problems: Problems, { operand, rest }: Statement): void {
  const comment = rest.slice(operand.value.length);
  const [, continuation = ''] = CONTINUATION.exec(comment.value) ?? [];
  const start = comment.value.search(/\S/);
  if (comment.line.columnOf(comment.start + start) < COMMENT_COLUMN) {
    problems.warn(
      comment.slice(start, start + continuation.length),
      'this is taken as a comment, because a blank ends the operand',
    );
  }
}
