/** The specifiers that each input or output statement takes: sections 12.8 to 12.10 of the standard. */
import type { Type } from '../../program.js';

export type IoKeyword =
  'READ' | 'WRITE' | 'PRINT' | 'OPEN' | 'CLOSE' | 'INQUIRE' | 'REWIND' | 'BACKSPACE' | 'END FILE';

export interface Specifier {
  type: Type;
  /** The statement gives it a value, so it must be a variable. */
  isResult: boolean;
}

type Row = [keyword: string, Specifier];

function given(type: Type, keywords: string): Row[] {
  return keywords.split(' ').map((keyword) => [keyword, { type, isResult: false }]);
}

function results(type: Type, keywords: string): Row[] {
  return keywords.split(' ').map((keyword) => [keyword, { type, isResult: true }]);
}

const COMMON = [...given('integer', 'UNIT'), ...results('integer', 'IOSTAT')];
const TRANSFER = new Map([...COMMON, ...given('integer', 'REC')]);
const POSITIONING = new Map(COMMON);

/** All but FMT, ERR and END, which are not expressions. */
export const SPECIFIERS: Record<IoKeyword, ReadonlyMap<string, Specifier>> = {
  READ: TRANSFER,
  WRITE: TRANSFER,
  PRINT: TRANSFER,
  OPEN: new Map([
    ...COMMON,
    ...given('character', 'FILE STATUS ACCESS FORM BLANK'),
    ...given('integer', 'RECL'),
  ]),
  CLOSE: new Map([...COMMON, ...given('character', 'STATUS')]),
  INQUIRE: new Map([
    ...COMMON,
    ...given('character', 'FILE'),
    ...results('logical', 'EXIST OPENED NAMED'),
    ...results('integer', 'NUMBER RECL NEXTREC'),
    ...results('character', 'NAME ACCESS SEQUENTIAL DIRECT FORM FORMATTED UNFORMATTED BLANK'),
  ]),
  REWIND: POSITIONING,
  BACKSPACE: POSITIONING,
  'END FILE': POSITIONING,
};

export const FORTRAN_90_SPECIFIERS = 'ADVANCE ACTION POSITION DELIM PAD EOR SIZE NML'.split(' ');
