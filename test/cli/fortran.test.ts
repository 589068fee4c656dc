import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { writeExecutable } from '../../src/base/formats/binaries/executable.js';
import { build } from '../../src/toolchain/driver/build.js';
import { cal } from '../support/cal.js';
import { commandInFolder } from '../support/command.js';
import { fortran } from '../support/fortran.js';

const { cray1, piped, file, read, path } = commandInFolder();
const program = file(
  'Sum.F',
  fortran(
    [
      'DIMENSION A(2,3)',
      'CHARACTER*5 NAME',
      "NAME = 'total'",
      'CALL FILL(A, 2, NAME)',
      "PRINT '(A, F5.1)', NAME, A(2,3)",
      'END',
    ],
    [
      'SUBROUTINE FILL(X, N, TEXT)',
      'DIMENSION X(N,3)',
      'CHARACTER*(*) TEXT',
      'DO 10 J = 1, 3',
      'S1 = SQRT(J * 3.)',
      '10 X(N,J) = S1',
      'END',
    ],
  ),
);

test('run, compile and compile -S give the same program', () => {
  cray1('compile', program);
  cray1('compile', '-S', program);
  expect([program, 'Sum.obj', 'Sum.s'].map((name) => cray1('run', name).stdout)).toEqual(
    new Array(3).fill('total  3.0\n'),
  );
});

test('the profile speaks of FORTRAN routines and lines', () => {
  const { stderr } = cray1('run', program, '--profile');
  expect(stderr).toMatch(/ FILL\n/);
  expect(stderr).toMatch(/line 11 .*S1 = SQRT/);
});

test('the debugger speaks of FORTRAN lines and variables', () => {
  const commands = [
    'break 12 if J == 3',
    'run',
    'print S1',
    'print X(N,1)',
    'print TEXT',
    'set S1 = 7',
    'next',
    'info locals',
    'continue',
  ];
  const { stdout, stderr } = piped(commands.join('\n'), 'debug', program);
  expect(stderr).toBe('');
  [
    'S1 = 3.0',
    'X(N,1) = 1.732050807568875',
    "TEXT = 'total'",
    'X = 0.0, 1.732050807568875, 0.0, 2.449489742783157, 0.0, 7.0',
    'total  7.0',
  ].forEach((text) => expect(stdout).toContain(text));
});

test('errors have status 3 and a caret', () => {
  expect(cray1('run', file('bad.f', fortran('X = (1', 'GOTO 5', 'END')))).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/bad.f:1:.*\^.*bad.f:2:.*2 errors/s),
  });
});

test('OPEN reaches the folder that was given, and nothing else', () => {
  mkdirSync(path('room'));
  const writer = (name) =>
    file('w.f', fortran(`OPEN (1, FILE='${name}')`, "WRITE (1, '(A)') 'kept'", 'END'));
  file('outside.txt', 'as it was');
  cray1('run', writer('results.txt'), '--dir', 'room');
  cray1('run', writer('../outside.txt'), '--dir', 'room');
  expect([read('room/results.txt'), read('outside.txt')]).toEqual(['kept\n', 'as it was']);
});

test('the whole run-time library can be in one program, with the bits of its source', () => {
  const entries = readdirSync('guest/fortran')
    .flatMap((name) => [
      ...readFileSync(`guest/fortran/${name}`, 'utf8').matchAll(/^ +ENTRY +(\S+)/gm),
    ])
    .flatMap(([, names]) => names.split(','));
  const needsAll = cal(
    entries.flatMap((name) => [`EXT ${name}`, `A1 ${name}`]),
    'STOP',
  );
  expect(entries.length).toBeGreaterThan(100);
  expect(cray1('link', file('all.cal', needsAll))).toMatchObject({ status: 0, stderr: '' });
  // The command has it ready assembled.
  const { program: fromSource } = build([{ name: 'all.cal', text: needsAll }]);
  expect(readFileSync(path('all.abs'))).toEqual(Buffer.from(writeExecutable(fromSource, 'ALL')));
});

test('--report says what became of each loop, on standard error', () => {
  const loops = file('loops.f', fortran('DIMENSION A(99)', 'DO 1 I = 1, 99', '1 A(I) = I', 'END'));
  expect(cray1('run', loops, '--report', '--quiet')).toMatchObject({
    stdout: '',
    stderr: expect.stringMatching(/loops.f:2: vectorized\n$/),
  });
  expect(cray1('compile', loops, '--report', '--no-vector').stderr).toMatch(/2: not vectorized/);
  expect(cray1('compile', loops).stderr).toBe('');
});
