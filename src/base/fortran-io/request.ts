/** The words in which a compiled program asks the host for I/O. docs/fortran-io.md gives a request's layout. */

/** The system call's function code. */
export const IO_CALL = 0o1001;

/** FORTRAN's types, by the letter that stands for each in a request. */
export const TYPE_NAMES = {
  I: 'INTEGER',
  R: 'REAL',
  D: 'DOUBLE PRECISION',
  C: 'COMPLEX',
  L: 'LOGICAL',
  A: 'CHARACTER',
};

export type DataType = keyof typeof TYPE_NAMES;

export const VERBS = [
  'READ',
  'WRITE',
  'OPEN',
  'CLOSE',
  'INQUIRE',
  'REWIND',
  'BACKSPACE',
  'ENDFILE',
  'STOP',
  'PAUSE',
  'FAIL',
] as const;

/** Each with the types that it may have. */
export const SPECIFIERS = {
  UNIT: 'IA',
  FMT: 'AIRDCL',
  REC: 'I',
  IOSTAT: 'I',
  FILE: 'A',
  STATUS: 'A',
  ACCESS: 'A',
  FORM: 'A',
  RECL: 'I',
  BLANK: 'A',
  EXIST: 'L',
  OPENED: 'L',
  NUMBER: 'I',
  NAMED: 'L',
  NAME: 'A',
  SEQUENTIAL: 'A',
  DIRECT: 'A',
  FORMATTED: 'A',
  UNFORMATTED: 'A',
  NEXTREC: 'I',
};

export type Verb = (typeof VERBS)[number];
export type Specifier = keyof typeof SPECIFIERS;
