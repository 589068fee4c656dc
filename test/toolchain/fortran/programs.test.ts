import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { assemble, compile, fortranLibrary, link, runSource } from '../../../src/index.js';
import { cal } from '../../support/cal.js';
import { fortran, runFortran } from '../../support/fortran.js';

const source = (name) => ({
  name,
  text: readFileSync(`test/toolchain/fortran/programs/${name}`, 'utf8'),
});

describe.each([
  ['numbers.f', 25],
  ['strings.f', 12],
  ['control.f', 8],
  ['files.f', 4],
  ['loops.f', 12],
])('%s passes its %i checks', (name, checks) => {
  test.each([{}, { optimize: false }, { checkBounds: true }])('with %j', (options) => {
    const { output, problem } = runSource([source(name), source('check.f')], {
      ...options,
      maxClocks: 1e7,
    });
    expect([output.trim(), problem]).toEqual([`${checks} checks`, undefined]);
  });
});

test.each([
  ['REAL', '/', '1.0', 'ABS(X(I) - 1) .LT. 1E-9'],
  ['LOGICAL', '.EQV.', '.FALSE.', '.NOT. X(I)'],
])('the tallest %s expression compiles within two loops', (type, sign, value, isRight) => {
  const { output } = runFortran(
    fortran(
      [`${type} X(9), Y(9)`, `DATA Y /9*${value}/`, 'DO J = 1, 2', 'DO I = 1, 9'],
      `X(I) = ${Array(995).fill('Y(I)').join(sign)}`,
      ['END DO', 'END DO', 'I = 9', `PRINT *, ${isRight}`, 'END'],
    ),
  );
  expect(output.trim()).toBe('T');
});

test('a long run of equal words in DATA is repeated, not written out', () => {
  const text = fortran(
    ['CHARACTER C*99', 'INTEGER K(1002)', "DATA K /3, 1000*7, 5/, C /'AB'/", 'N = 0'],
    ['DO 1 I = 1, 1002', '1 N = N + K(I)', "PRINT '(2I5, L2)', N, K(1002), C .EQ. 'AB'", 'END'],
  );
  expect(runFortran(text).output).toBe(' 7008    5 T\n');
  expect(compile(text, 'a.f').cal).toMatch(/DUP +999,1/);
});

describe('an abort names the line', () => {
  test.each([
    [['X = 0', 'PRINT *, 1 / X'], {}, 'floating-point error'],
    [['X = -1', 'Y = SQRT(X)'], {}, 'SQRT of a negative'],
    [['N = 0', 'PRINT *, 5 / N'], {}, 'by zero'],
    [
      ['DIMENSION A(0:3,5)', 'A(0,N+6) = 1'],
      { checkBounds: true },
      'subscript 2 of A is 6, outside its bounds 1:5',
    ],
    [
      ['CHARACTER C*4', "C(1:N+5) = 'A'"],
      { checkBounds: true },
      'the end of a substring of C is 5',
    ],
    [['N = 1', 'READ *, N'], {}, 'end of file'],
  ])('%j', (lines, options, message) => {
    const { outcome, problem } = runFortran(fortran(lines, 'END'), options);
    expect({ outcome, ...problem }).toMatchObject({
      outcome: 'abort',
      span: { file: 'a.f', line: 2 },
      message: expect.stringMatching(new RegExp(message, 'i')),
    });
  });
});

test('a program that is too big is told how many words it needs', () => {
  const [{ message }] = compile(
    fortran('DOUBLE PRECISION A(1000,1000)', 'A(1,1) = 0', 'END'),
  ).diagnostics;
  expect(message).toContain('needs 2,000,000 words');
});

test('the options choose the precision and the integers', () => {
  const program = fortran(
    'DOUBLE PRECISION D',
    'READ *, K',
    'D = 1 + 1D-20 * K',
    'K = K * K / 7',
    "PRINT '(L2, I9, F5.0)', D .GT. 1, K, REAL(K) - 19990",
    'END',
  );
  const run = (options) => runFortran(program, { input: '374', ...options });
  expect([run({}).output, run({ double: 'real', integerBits: 46 }).output]).toEqual([
    ' T    19982  -8.\n',
    ' F    19982  -8.\n',
  ]);
  expect(run({ integerBits: 46 }).clocks).toBeLessThan(run({}).clocks);
});

test('SECOND, CPU_TIME and IRTC read the simulated clock', () => {
  const { output, clocks } = runFortran(
    fortran(
      'DO I = 1, 100000',
      'END DO',
      'CALL CPU_TIME(T)',
      'PRINT *, T / 12.5E-9, SECOND() / 12.5E-9, IRTC()',
      'END',
    ),
  );
  output
    .trim()
    .split(/\s+/)
    .forEach((reading) => expect(Math.abs(clocks - Number(reading))).toBeLessThan(1500));
});

test('FORTRAN and CAL call each other', () => {
  const assembly = cal(
    [
      'IDENT TWICE',
      'EXT ADD%ONE',
      'TWICE: ENTER NP=1',
      'ARGADD A1,1',
      'LIST+1,0 A1',
      'A6 LIST',
      'R ADD%ONE',
    ],
    ['S1 S1+FS1', 'EXIT', 'LIST: CON 1,0', 'END'],
  );
  const text = fortran(
    ['DO I = 1, 2', 'X = TWICE(REAL(I))', "PRINT '(F4.1)', X", 'END DO', 'END'],
    ['FUNCTION ADD_ONE(X)', 'ADD_ONE = X + 1', 'END'],
  );
  expect(
    runSource([
      { name: 'a.f', text },
      { name: 'b.cal', text: assembly },
    ]).output,
  ).toBe(' 4.0\n 6.0\n');
});

test('the CAL has the source as comments, and assembles with no warning to the same program', () => {
  const { cal: text, modules } = compile(
    fortran('DIMENSION S1(9)', 'DO I = 1, 9', 'S1(I) = I', 'END DO', 'END'),
  );
  const again = assemble(text);
  expect([text.includes('*     3        S1(I) = I'), again.diagnostics]).toEqual([true, []]);
  const wordsOf = (own) => link(own, fortranLibrary(own)).program.words;
  expect(wordsOf(again.modules)).toEqual(wordsOf(modules));
});
