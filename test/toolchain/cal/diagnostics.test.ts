import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { assemble, formatDiagnostic } from '../../../src/index.js';
import { build } from '../../../src/toolchain/driver/build.js';
import { cal } from '../../support/cal.js';
import { dataPath } from '../../support/data.js';

const diagnose = (text) => build([{ name: 'a.cal', text }]).diagnostics;
const report = (...lines) =>
  diagnose(cal(...lines))
    .map(formatDiagnostic)
    .join('\n');

test('an error has its file, line, column, source line and caret', () => {
  expect(diagnose('* comment\n\tA1\tCOUNT\n').map(formatDiagnostic)).toEqual([
    [
      'a.cal:2:5: error: COUNT is not defined',
      '    2 |         A1      COUNT',
      '      |                 ^~~~~',
    ].join('\n'),
  ]);
});

test('all errors come at once, in the order of the source', () => {
  const errors = diagnose(cal('A1 NOSUCH', 'FROB', 'CON 1/0,UNKNOWN', 'A1 1', 'S1 S2*S3'));
  expect(errors.map(({ span }) => [span.line, span.column])).toEqual([
    [1, 5],
    [2, 2],
    [3, 6],
    [3, 10],
    [5, 2],
  ]);
});

test('an error in a macro shows its place in the body, and each call', () => {
  const inner = ['MACRO', 'INNER LONGNAME,V', 'LONGNAME V', 'INNER: ENDM'];
  const [error] = diagnose(
    cal(...inner, 'MACRO', 'OUTER', 'INNER A1,NOSUCH', 'OUTER: ENDM', 'OUTER'),
  );
  expect(error.span).toMatchObject({ line: 3, column: 11, length: 1 });
  expect(error.notes.map(({ message, span }) => [message, span?.line])).toEqual([
    ['The line became: A1 NOSUCH', undefined],
    ['in this call of INNER', 7],
    ['in this call of OUTER', 9],
  ]);
});

test('an error in a built-in macro is shown at the call', () => {
  expect(diagnose(cal('A1 1', 'PRINT HELLO'))).toMatchObject([
    { message: 'text to print goes in single quotes', span: { file: 'a.cal', line: 2 }, notes: [] },
  ]);
});

test.each([
  ['S1 A1+S2', 'S1 S1+S2'],
  ['V1 V2*V3', 'V1 V2*FV3'],
  ['S4 S5*S6', 'S4 S5*FS6'],
  ['S1 S2<3', 'S1 S1<3'],
  ['A1 A2+5', 'A1 A2+A3'],
  ['B12 5', 'B12 A1'],
  ['JAN', 'JAN exp'],
  ['V1 V2/V3', 'no divide instruction'],
  ['JAMM 5', 'Did you mean JAM?'],
  ['JMP 5', 'CAL writes that as J'],
  ['SOTP', 'Did you mean STOP?'],
  ['IDNET X', 'Did you mean IDENT?'],
  ['S1 1.5', 'S1 =1.5,0'],
])('%s is answered with %s', (line, advice) => expect(report(line)).toContain(advice));

test.each([
  [['A1 4194304'], 'from -4194304 to 4194303'],
  [['S1 S1<65'], 'from 0 to 64'],
  [['L: S1 L,0'], 'L is a parcel address'],
  [['A1 12X'], "not 'X'"],
  [["CON O'8"], 'not an octal number'],
  [['CON 1S64'], 'does not fit in 64 bits'],
  [['CON 1E9999'], 'outside the floating-point range'],
  [['CON 1.+2.'], 'no floating-point arithmetic'],
  [["CON 'NINE CHAR'"], 'does not fit in 8 characters'],
  [["DATA 'ABC"], 'no closing quote'],
  [['VWD 3/8'], '8 does not fit in 3 bits'],
  [['A: CON A+A'], 'the linker cannot work out A+A'],
  [['A: VWD 7/A', 'EX'], 'the address 128 does not fit in 7 bits'],
  [['BSS LATER', 'LATER: = 1'], 'must be defined earlier'],
  [['BSS -1'], 'must be from 0 to'],
  [['BSS 1000000', 'BSS 1000000', 'EX'], 'the program needs 2000129 words'],
  [['X: = Y', 'Y: = X', 'CON X'], 'defined in terms of itself'],
  [['X: = NOSUCH', 'EX'], 'NOSUCH is not defined'],
  [['X: PASS', 'X: PASS'], 'X is already defined'],
  [['TOOLONGNAME: PASS'], 'longer than 8 characters'],
  [['T1: PASS'], 'T1 is a register'],
  [['A.8 1'], 'no A register number 8'],
  [['EX all done'], 'start it with a semicolon'],
  [['PRINT ‘hi’'], 'a curly quote'],
  [['A1\u00a01'], 'a no-break space'],
  [['MACRO', 'M', 'PASS'], 'no line "M ENDM"'],
  [['MACRO', 'M', 'M: ENDM', 'M 1'], 'M has no parameter for this argument'],
  [['C: IFE 1,EQ,2', 'PASS'], 'no "C ENDIF"'],
  [['IFE 1,EQ,2'], 'needs a name in column 1, or a count'],
  [['D: DUP 2', 'PASS'], 'no "D ENDDUP"'],
  [['ERRIF 1,LT,2'], 'asks for an error'],
  [['OPDEF'], 'needs a name'],
  [['EXT NOWHERE', 'J NOWHERE'], 'no module has the entry point NOWHERE'],
  [['ENTRY X', 'X: EX', 'END', 'ENTRY X', 'X: EX'], 'X is an entry point of two modules'],
  [['IDENT A', 'IDENT B', 'END'], 'module A needs an END'],
  [[], 'the program has no instructions'],
])('%j is an error: %s', (lines, message) => {
  expect(report(...lines)).toContain(message);
  expect(build([{ name: 'a.cal', text: cal(...lines) }]).program).toBeUndefined();
});

test('an instruction in column 1 is one error, which says so', () => {
  expect(diagnose('S1 5\n').map(formatDiagnostic)).toEqual([
    expect.stringContaining('indent an instruction'),
  ]);
  expect(diagnose('JAN 5\n').map(formatDiagnostic)).toEqual([
    expect.stringContaining('indent an instruction'),
  ]);
});

test.each([
  ['A1 A2 + A3', 'taken as a comment'],
  ['S1 5, A2', 'taken as a comment'],
  ['S1 5,A0', 'it stands for 0'],
  ['A1 A0', 'it stands for 1'],
  ['S1 S0', 'it stands for the sign bit'],
  ['IDENT A\n EX', 'has no END'],
  ['PASS\nSTOP', 'taken as a label'],
])('%j is a warning: %s', (line, message) => {
  expect(diagnose(cal(line))).toMatchObject([
    { severity: 'warning', message: expect.stringContaining(message) },
  ]);
});

describe('a runaway source ends in an error', () => {
  test.each([
    [['MACRO', 'M', 'M', 'M', 'M: ENDM', 'M'], 'nested more than 200 deep'],
    [['MACRO', 'M X', 'M X_X', 'M: ENDM', 'M Q'], 'more than 65536 characters'],
    [["M: MICRO 'Q'", 'DUP 40,1', `M: MICRO '"M""M"'`], 'at most 4096 characters'],
    [['DUP 1000000,2', 'DUP 1000000,1', 'EJECT'], 'more than 1000000 lines'],
    [['D: DUP 1000000', 'D: DUP 1000000', 'D: ENDDUP'], 'no "D ENDDUP"'],
    [[`CON ${'('.repeat(5000)}1`], 'too long'],
  ])('%#', (lines, message) => expect(report(...lines)).toContain(message));
});

test('a damaged source never crashes the assembler', () => {
  const sources = ['control', 'data', 'literals', 'macros', 'modules'].map((name) =>
    readFileSync(dataPath(`cal-cases/${name}.cal`), 'utf8'),
  );
  const edit = fc.tuple(fc.nat(1400), fc.nat(3), fc.constantFrom(...'\'",()*=/-#_ \n.09AS<', ''));
  const survives = fc.property(
    fc.constantFrom(...sources),
    fc.array(edit, { maxLength: 12 }),
    (source, edits) => {
      const text = edits.reduce(
        (s, [at, cut, insert]) => s.slice(0, at) + insert + s.slice(at + cut),
        source,
      );
      const lines = text.split('\n');
      for (const { span } of assemble(text).diagnostics) {
        expect(span.text).toBe(lines[span.line - 1]);
      }
    },
  );
  fc.assert(survives, { seed: 1976, numRuns: 300 });
});
