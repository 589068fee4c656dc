/** What can be a name, and which names belong to registers. */
import { distance } from 'fastest-levenshtein';
import { describeCharacter } from '../../../base/source/text.js';
import { CalError } from '../problems.js';
import type { Text } from './line.js';

/** An underscore gets this far only while editing is off. */
export const NAME = /[A-Za-z$%@_][A-Za-z0-9$%@_]*/;
const WHOLE_NAME = new RegExp(`^${NAME.source}$`);
export const LONGEST_NAME = 8;
/** The names that the assembler makes up: %%000001 for LOCAL, and %%3%0001 for the label 3:. */
export const GENERATED_NAME = /^%%\d(\d{5}|%\w{4})$/;

const REGISTER = /^([ASV][0-7]|[BT][0-7]{1,2}|[PQZ]S[0-7]|[PQ]V[0-7]|SB|VL|VM|RT|CA|CL|CE|CI|XA)$/;
const X_MP_REGISTER = /^(MC|SM|SM[0-7]{1,2}|S[BTR][0-7]|S[MBT]\..*)$/;
/** `A.x` and its kin take the register's number from a symbol. */
const REGISTER_BY_SYMBOL = /^([ABSTV]|[PQZ]S|[PQ]V)\./;
const ANY_REGISTER = new RegExp(
  `${REGISTER.source}|${X_MP_REGISTER.source}|${REGISTER_BY_SYMBOL.source}`,
);

export function isName(text: string): boolean {
  return WHOLE_NAME.test(text);
}

/** The text must be in upper case. */
export function isRegister(text: string): boolean {
  return ANY_REGISTER.test(text);
}

/** The text must be in upper case. */
export function isSymbolName(text: string): boolean {
  return text.length <= LONGEST_NAME && isName(text) && !isRegister(text);
}

/** The name in upper case, if it is a proper one. `what` says what it is to name. */
export function requireName(text: Text, what: string): string {
  const name = text.upper;
  if (name === '') {
    throw new CalError(text, `the ${what} needs a name here`);
  }
  if (!isName(name)) {
    const advice = name.endsWith(':')
      ? 'A label has no colon in CAL, except with --syntax flexible.'
      : 'A name is a letter, $, % or @, followed by those or digits.';
    throw new CalError(text, `${text.value} is not a name`, advice);
  }
  if (name.length > LONGEST_NAME) {
    throw new CalError(text, `the name ${name} is longer than ${LONGEST_NAME} characters`);
  }
  return name;
}

export function requireSymbolName(text: Text): string {
  if (isRegister(text.upper)) {
    const advice = text.start === 0 ? 'Column 1 is for labels: indent an instruction.' : undefined;
    throw new CalError(text, `${text.upper} is a register, and cannot be a symbol`, advice);
  }
  return requireName(text, 'symbol');
}

/** CAL is written in ASCII. Anything else is most likely pasted from a typeset page. */
export function requireAscii(text: Text): void {
  const stray = /[^\t -~]/u.exec(text.value);
  if (stray !== null) {
    const at = text.slice(stray.index, stray.index + stray[0].length);
    throw new CalError(at, `${describeCharacter(stray[0])} is not allowed outside a comment`);
  }
}

/** Advice that offers the known names nearest to a misspelt one, if any is near. */
export function didYouMean(name: string, known: Iterable<string>): string | undefined {
  const letters = (text: string): string => [...text].sort().join('');
  const slips = (other: string): number => {
    const edits = distance(name, other);
    // Two letters typed in the wrong order are one slip.
    return edits === 2 && letters(name) === letters(other) ? 1 : edits;
  };
  const mostSlips = Math.min(2, Math.floor(name.length / 3));
  const near = [...new Set(known)].filter((other) => slips(other) <= mostSlips);
  const nearest = near.filter((other) => slips(other) === Math.min(...near.map(slips)));
  return nearest.length > 0 ? `Did you mean ${nearest.slice(0, 4).join(' or ')}?` : undefined;
}
