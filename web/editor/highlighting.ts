/** Colours for CAL and FORTRAN. Both go by columns, so each line can be read by itself. */
import {
  HighlightStyle,
  StreamLanguage,
  type StringStream,
  syntaxHighlighting,
} from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import { STATEMENT_WORDS } from '../../src/toolchain/fortran/front/syntax/classify.js';
import type { Language } from '../../src/workbench/storage/work.js';

const CAL_REGISTER = /^(?:[FHRIPQZ]?[ASV][0-7]|[BT][0-7]{1,2}|V[LM]|RT|SB)(?![\w$%@])/i;
const CAL_NAME = /^[A-Z$%@][\w$%@]*/i;
const CAL_NUMBER = /^(?:[ODX]'[\dA-F]+|\d+\.?\d*(?:[ED][-+]?\d+)?)/i;
const STRING = /^(?:'[^']*'?|"[^"]*"?)/;

/** Fields are counted from the label's, which is 0. */
function calToken(stream: StringStream, line: { field: number }): string | null {
  line.field = stream.sol() ? 0 : line.field;
  if (stream.eatSpace()) {
    line.field++;
    return null;
  }
  if (line.field > 2 || stream.peek() === ';' || (stream.sol() && stream.peek() === '*')) {
    stream.skipToEnd();
    return 'comment';
  }
  if (line.field === 0) {
    stream.eatWhile(/[^\s;]/);
    return 'labelName';
  }
  if (stream.match(CAL_NUMBER)) {
    return 'number';
  }
  if (stream.match(CAL_REGISTER)) {
    return 'atom';
  }
  if (stream.match(CAL_NAME)) {
    return line.field === 1 && stream.match(/^(?:\s|$)/, false) ? 'keyword' : null;
  }
  if (stream.match(STRING)) {
    return 'string';
  }
  stream.next();
  return null;
}

const LAST_COLUMN = 72;
const FORTRAN_WORDS = [...STATEMENT_WORDS, 'THEN', 'WHILE', 'NONE'].sort(
  (a, b) => b.length - a.length,
);
const FORTRAN_KEYWORD = new RegExp(
  `^(?:${FORTRAN_WORDS.join('|').replaceAll(' ', ' *')})\\b(?! *=)`,
  'i',
);

function fortranToken(stream: StringStream): string | null {
  if (stream.sol() && stream.match(/^[C*!]DIR\$.*/i)) {
    return 'keyword';
  }
  if ((stream.sol() && stream.match(/^[C*!]/i)) || stream.pos >= LAST_COLUMN) {
    stream.skipToEnd();
    return 'comment';
  }
  if (stream.sol() && stream.match(/^(?: {5}[^\s0]| {0,4}\d+)/)) {
    return 'labelName';
  }
  const kinds: [RegExp, string | null][] = [
    [/^!.*/, 'comment'],
    [STRING, 'string'],
    [FORTRAN_KEYWORD, 'keyword'],
    [/^\.[A-Z]+\./i, 'atom'],
    [/^[A-Z][\w$]*/i, null],
    [/^(?:\d+(?:\.(?![A-Z]+\.)\d*)?|\.\d+)(?:[ED][-+]?\d+)?/i, 'number'],
    [/^./s, null],
  ];
  return kinds.find(([pattern]) => stream.match(pattern))?.[1] ?? null;
}

const STYLE = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.comment, class: 'token-comment' },
    { tag: tags.keyword, class: 'token-keyword' },
    { tag: tags.labelName, class: 'token-label' },
    { tag: tags.atom, class: 'token-register' },
    { tag: [tags.number, tags.string], class: 'token-constant' },
  ]),
);

export const HIGHLIGHTING: Record<Language, Extension> = {
  cal: [STYLE, StreamLanguage.define({ startState: () => ({ field: 0 }), token: calToken })],
  fortran: [STYLE, StreamLanguage.define({ token: fortranToken })],
};
