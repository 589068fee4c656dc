/**
 * A line's fields, which blanks separate:
 *
 *     location  result    operand        comment
 *     LOOP      A1        A1-1           ; count down
 *
 * A location starts in column 1. Whatever follows the operand is a comment, with or without the
 * semicolon, and so is a line with * in column 1.
 */
import { type Line, Text } from './line.js';

export interface Statement {
  location: Text;
  result: Text;
  operand: Text;
  /** The operand and all that follows it, for the pseudo-instructions that choose their quotes. */
  rest: Text;
}

/** Where comments start by custom, and in the old format by rule. */
export const COMMENT_COLUMN = 35;
/** Punched cards kept the columns after this for sequence numbers. */
export const LAST_COLUMN = 72;

/** A quote that opens no string, as in O'17, or else a string, which may lack its closing quote. */
const QUOTED = /(?<![A-Z0-9$%@])[ODX]'(?=[0-9A-F])|'[^']*'?/.source;
const FIELD = new RegExp(`(?:${QUOTED}|[^ \\t\\f;])*`, 'iy');
const BLANKS = /[ \t\f]*/y;
const LIST_TOKEN = new RegExp(`${QUOTED}|[(),]`, 'gi');

/** Undefined for a comment or a blank line. */
export function parseStatement(line: Line): Statement | undefined {
  if (line.text.startsWith('*')) {
    return undefined;
  }
  const location = new Text(line, 0, endOfMatch(line, 0, FIELD));
  const result = fieldAfter(location);
  const operand = fieldAfter(result);
  if (location.isEmpty && result.isEmpty) {
    return undefined;
  }
  const rest = operand.isEmpty ? operand : new Text(line, operand.start, line.text.length);
  return { location, result, operand, rest };
}

function endOfMatch(line: Line, start: number, pattern: RegExp): number {
  pattern.lastIndex = start;
  return pattern.test(line.text) ? pattern.lastIndex : start;
}

function fieldAfter({ line, end }: Text): Text {
  const start = endOfMatch(line, end, BLANKS);
  const stop = endOfMatch(line, start, FIELD);
  const counts = stop > start && line.columnOf(start) <= LAST_COLUMN;
  return counts ? new Text(line, start, stop) : new Text(line, end, end);
}

/** Splits at the commas that are in no string and no parentheses. An empty text has no items. */
export function splitList(list: Text): Text[] {
  if (!/[(),]/.test(list.value)) {
    return list.isEmpty ? [] : [list];
  }
  const items: Text[] = [];
  let start = 0;
  let depth = 0;
  // This is much quicker than matchAll, which copies the pattern.
  for (let match = LIST_TOKEN.exec(list.value); match; match = LIST_TOKEN.exec(list.value)) {
    const { 0: token, index } = match;
    depth += Number(token === '(') - Number(token === ')');
    if (token === ',' && depth === 0) {
      items.push(list.slice(start, index));
      start = index + 1;
    }
  }
  items.push(list.slice(start));
  return items;
}

/** An argument in parentheses loses the outer pair. In `(A+B)*(C+D)` there is no outer pair. */
export function withoutParentheses(argument: Text): Text {
  let depth = 0;
  for (const { 0: token, index } of argument.value.matchAll(LIST_TOKEN)) {
    depth += Number(token === '(') - Number(token === ')');
    if (depth === 0) {
      const enclosesAll = argument.value.startsWith('(') && index === argument.value.length - 1;
      return enclosesAll ? argument.slice(1, index) : argument;
    }
  }
  return argument;
}
