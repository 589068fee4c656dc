/**
 * From a file's lines to statements in one shape: a label in column 1, and everything on one line.
 *
 * In the old format a label may start in column 2, a comment needs only to start in column 35, and
 * the card ends at column 72. In the flexible one a label ends in a colon, and an operation may
 * start in column 1.
 */
import { visible } from '../../../base/source/diagnostics.js';
import type { Syntax } from '../options.js';
import { Line, lineAlone, type SourceLine } from './line.js';
import { COMMENT_COLUMN, LAST_COLUMN, parseStatement } from './statement.js';

/** Keeps the work of joining them small. */
const MOST_CONTINUATIONS = 200;

/** How many lines, from `first` on, make one statement. */
export function linesInStatement(lines: readonly string[], first: number, syntax: Syntax): number {
  let last = first;
  const limit =
    syntax === 'flexible' ? first : Math.min(first + MOST_CONTINUATIONS, lines.length - 1);
  while (
    last < limit &&
    ((lines[last + 1][0] === ',' && lines[last][0] !== '*') ||
      (syntax === 'new' && appendMark(lines[last], last > first) !== undefined))
  ) {
    last++;
  }
  return last - first + 1;
}

export function readStatement(source: SourceLine): Line {
  const line = new Line(source);
  if (source.syntax === 'flexible') {
    return withoutColon(line);
  }
  return source.syntax === 'old' ? inOldFormat(joined(cutToCards(line))) : joined(line);
}

/** Where the ^ is, if one ends the line and stands in no comment. */
function appendMark(text: string, isContinuation: boolean): number | undefined {
  const marked = text.includes('^') ? /^[^*]?[^^]*\^(?=\s*(;|$))/.exec(text)?.[0] : undefined;
  if (marked === undefined) {
    return undefined;
  }
  const statement = parseStatement(lineAlone(text));
  const isInField = statement && (isContinuation || statement.operand.end >= marked.length);
  const isInComment = !isInField || marked.replace(/'[^']*('|$)/g, '').includes(';');
  return isInComment ? undefined : marked.length - 1;
}

/** A continuation goes on from the end of the operand so far, or else starts the operand. */
function joined(whole: Line): Line {
  let line = whole;
  for (let end = line.text.indexOf('\n'); end >= 0; end = line.text.indexOf('\n')) {
    const before = line.spliced(end, line.text.length, '');
    const { operand } = parseStatement(before) ?? {};
    const mark = line.source.syntax === 'new' ? appendMark(before.text, false) : undefined;
    const next = line.text.slice(end + 1);
    const comma = Number(next.startsWith(','));

    if (mark === undefined && operand?.value.replace(/[ODX]'(?=\w)|'[^']*'/gi, '').includes("'")) {
      // A string takes in the blanks up to the end of its card.
      line = line.spliced(
        end,
        end + 1 + comma,
        ' '.repeat(Math.max(0, LAST_COLUMN - line.columnOf(end - 1))),
      );
    } else {
      const rest = end + 1 + comma + next.slice(comma).search(/[^ \t]|$/);
      const blank = mark === undefined && operand?.isEmpty ? ' ' : '';
      line = line.spliced(mark ?? operand?.end ?? end, rest, blank);
    }
  }
  return line;
}

function cutToCards(whole: Line): Line {
  const excesses = [...whole.text.matchAll(new RegExp(`(?<=^.{${LAST_COLUMN}}).+`, 'gm'))];
  return excesses.reduceRight(
    (line, { 0: excess, index }) => line.spliced(index, index + excess.length, ''),
    whole,
  );
}

function inOldFormat(card: Line): Line {
  const line = /^ [^\s*]/.test(card.text) ? card.spliced(0, 1, '') : card;
  const { result, operand } = parseStatement(line) ?? {};
  // A tab counts for the columns that it covers.
  const isInComment = (index: number): boolean =>
    visible(line.source.text.slice(0, line.originOf(index))).length + 1 >= COMMENT_COLUMN;

  if (result !== undefined && isInComment(result.start)) {
    return line.spliced(result.start, line.text.length, '');
  }
  const isOnFirstCard =
    operand !== undefined &&
    !line.source.text.slice(0, line.originOf(operand.start)).includes('\n');
  if (
    result !== undefined &&
    isOnFirstCard &&
    isInComment(operand.start) &&
    !isInComment(result.end + 1)
  ) {
    return line.spliced(result.end, line.text.length, '');
  }
  return line;
}

/** Lines that start with # are left by the C preprocessor. The name before ENDM needs no colon. */
function withoutColon(line: Line): Line {
  const { text } = line;
  if (/^(\*|\s*#)/.test(text)) {
    return line.spliced(0, text.length, '');
  }
  const colon = /^[\w$%@]+:/.exec(text)?.[0].length;
  if (/^[\w$%@]+\s+ENDM\b/i.test(text)) {
    return line;
  }
  return colon === undefined ? line.spliced(0, 0, ' ') : line.spliced(colon - 1, colon, ' ');
}
