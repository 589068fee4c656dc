/**
 * Tells what kind a statement is. With the blanks gone, DO10I=1.5 is an assignment and DO10I=1,5 a
 * loop, so the shape of an assignment is looked for first, and only then a keyword.
 */
import { fail, failAsFortran90 } from '../problems.js';
import type { SourceStatement, TextRange } from '../reading/source-statement.js';
import { afterParentheses } from './scanner.js';

const HEADERS = ['PROGRAM', 'SUBROUTINE', 'FUNCTION', 'BLOCK DATA'] as const;
const TYPES = [
  'INTEGER',
  'REAL',
  'DOUBLE PRECISION',
  'DOUBLE COMPLEX',
  'COMPLEX',
  'LOGICAL',
  'CHARACTER',
] as const;
const SPECIFICATIONS = [
  'IMPLICIT',
  'PARAMETER',
  'DIMENSION',
  'COMMON',
  'EQUIVALENCE',
  'EXTERNAL',
  'INTRINSIC',
  'SAVE',
  'VOLATILE',
] as const;
const ENDS = ['END PROGRAM', 'END SUBROUTINE', 'END FUNCTION', 'END BLOCK DATA'] as const;
const OTHERS = [
  ...(['ENTRY', 'DATA', 'FORMAT', 'END', 'INCLUDE'] as const),
  ...(['IF', 'ELSE IF', 'ELSE', 'END IF', 'DO', 'END DO', 'EXIT', 'CYCLE', 'CONTINUE'] as const),
  ...(['GO TO', 'ASSIGN', 'CALL', 'RETURN', 'STOP', 'PAUSE', 'READ', 'WRITE', 'PRINT'] as const),
  ...(['OPEN', 'CLOSE', 'INQUIRE', 'REWIND', 'BACKSPACE', 'END FILE'] as const),
];
const FORTRAN_90 = [
  ...['MODULE', 'USE', 'CONTAINS', 'INTERFACE', 'TYPE', 'RECURSIVE', 'PURE', 'ELEMENTAL'],
  ...['ALLOCATE', 'ALLOCATABLE', 'DEALLOCATE', 'NULLIFY', 'SELECT CASE', 'CASE', 'WHERE', 'FORALL'],
  ...['INTENT', 'OPTIONAL', 'PUBLIC', 'PRIVATE', 'TARGET', 'SEQUENCE', 'ELSEWHERE'],
  ...['END MODULE', 'END INTERFACE', 'END TYPE', 'END SELECT', 'END WHERE', 'END FORALL'],
];
const EXTENSIONS = [
  ...['NAMELIST', 'POINTER', 'BUFFER IN', 'BUFFER OUT', 'ENCODE', 'DECODE', 'PUNCH', 'ACCEPT'],
  ...['STRUCTURE', 'RECORD', 'UNION', 'MAP', 'BYTE', 'AUTOMATIC', 'STATIC'],
  ...['END STRUCTURE', 'END UNION', 'END MAP', 'TASK COMMON'],
];

export type Header = (typeof HEADERS)[number];
export type Specification = (typeof SPECIFICATIONS)[number] | 'type';
export type Kind = Header | Specification | (typeof OTHERS)[number] | 'assignment' | 'unknown';

export interface Classified {
  statement: SourceStatement;
  kind: Kind;
  /** As people write it. Empty if there is none. */
  keyword: string;
  /** Where the statement starts, which is not 0 within a logical IF, and where its keyword ends. */
  start: number;
  rest: number;
}

const KINDS = new Map<string, Kind>([
  ...[...HEADERS, ...SPECIFICATIONS, ...OTHERS].map((word): [string, Kind] => [word, word]),
  ...TYPES.map((word): [string, Kind] => [word, 'type']),
  ...ENDS.map((word): [string, Kind] => [word, 'END']),
]);
/** The words that start a statement, as people write them. */
export const STATEMENT_WORDS: readonly string[] = [...KINDS.keys()];
const KEYWORDS = new Map(
  [...KINDS.keys(), ...FORTRAN_90, ...EXTENSIONS].map((word) => [word.replaceAll(' ', ''), word]),
);
const KEYWORD = new RegExp([...KEYWORDS.keys()].sort((a, b) => b.length - a.length).join('|'), 'y');
const NAME = /[A-Z][\w$]*/y;

export function isHeader(kind: Kind): kind is Header {
  return (HEADERS as readonly string[]).includes(kind);
}

export function isSpecification(kind: Kind): kind is Specification {
  return kind === 'type' || (SPECIFICATIONS as readonly string[]).includes(kind);
}

export function classify(statement: SourceStatement, start = 0): Classified {
  const { text } = statement;
  if (isAssignment(text, start)) {
    return { statement, kind: 'assignment', keyword: '', start, rest: start };
  }
  KEYWORD.lastIndex = start;
  const squeezed = KEYWORD.exec(text)?.[0] ?? '';
  const keyword = KEYWORDS.get(squeezed) ?? '';
  const rest = start + squeezed.length;
  if (keyword === 'END' && rest < text.length) {
    return { statement, kind: 'unknown', keyword: '', start, rest: start };
  }
  return { statement, kind: KINDS.get(keyword) ?? 'unknown', keyword, start, rest };
}

export function placeOf({ statement, start }: Classified): TextRange {
  return { statement, start, end: statement.text.length };
}

/** Says what is wrong with a statement of no known kind. */
export function refuse(classified: Classified): never {
  const { statement, keyword, start, rest } = classified;
  const text = statement.text.slice(start);
  if (FORTRAN_90.includes(keyword)) {
    failAsFortran90({ statement, start, end: rest }, keyword);
  }
  if (EXTENSIONS.includes(keyword)) {
    fail({ statement, start, end: rest }, `${keyword} is not FORTRAN 77, and is not supported`);
  }
  const at = placeOf(classified);
  if (keyword === 'INCLUDE') {
    fail(at, 'INCLUDE needs the name of a file in quotes, and nothing more');
  }
  if (/^[\w$]+:(DO|IF|SELECT)/.test(text)) {
    failAsFortran90(at, 'a name on a block');
  }
  if (/^[^=%]*%.*=/.test(text)) {
    failAsFortran90(at, 'a component of a structure');
  }
  if (text.split('(').length !== text.split(')').length) {
    fail(at, 'the parentheses of this statement do not balance');
  }
  if (/^\d/.test(text) && start === 0) {
    fail(at, 'a statement cannot start with a digit: a label belongs in columns 1 to 5');
  }
  return fail(at, 'this is not a FORTRAN statement');
}

// assignment = name {( ... )} = ..., and if it starts with DO, no comma is outside parentheses
function isAssignment(text: string, start: number): boolean {
  NAME.lastIndex = start;
  let index = NAME.test(text) ? NAME.lastIndex : -1;
  while (index >= 0 && text[index] === '(') {
    index = afterParentheses(text, index);
  }
  if (index < 0 || text[index] !== '=') {
    return false;
  }
  if (!text.startsWith('DO', start)) {
    return true;
  }
  while (index >= 0 && index < text.length && text[index] !== ',') {
    index = text[index] === '(' ? afterParentheses(text, index) : index + 1;
  }
  return index < 0 || index === text.length;
}
