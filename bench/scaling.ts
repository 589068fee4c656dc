// npm run bench:scaling -- [NAME...]. Time and memory for each kind of input, at a usual size and at ten times that.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cal } from '../test/support/cal.js';
import { fortran } from '../test/support/fortran.js';
import { medianOf, megabytesOf, secondsOf } from './measure.js';
import { printRow } from './rows.js';

const RUNS = 3;
const cwd = mkdtempSync(join(tmpdir(), 'cray1-'));
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join('');

function file(name, text) {
  writeFileSync(join(cwd, name), text);
  return name;
}

const linking = (name, text) => ({ args: ['link', file(name, text), '-o', 'out.abs'] });
const running = (name, text, ...args) => ({ args: ['run', '--quiet', file(name, text), ...args] });

/** Twenty lines, all of them statements, with a loop that becomes vector code. */
const subroutine = (n) =>
  fortran(
    `SUBROUTINE S${n}X(N, A, LDA, X, Y)`,
    ['DIMENSION A(LDA,*), X(*), Y(*)', 'COMMON /C/ EPS, COUNT', 'INTEGER COUNT'],
    ['IF (N .LE. 0) RETURN', 'DO 20 J = 1, N', `T = ${n}.5 * X(J)`, 'IF (ABS(T) .GT. EPS) THEN'],
    ['DO 10 I = 1, N', 'Y(I) = Y(I) + T * A(I,J)', '10 CONTINUE'],
    ['ELSE', 'COUNT = COUNT + 1', 'END IF', '20 CONTINUE'],
    ['S = SQRT(Y(1)**2 + Y(N)**2)', 'WRITE (6, 30) N, S', '30 FORMAT (I5, E12.4)', 'RETURN', 'END'],
  );

/** Five lines with their own labels and variable. */
const paragraph = (n) =>
  fortran(
    [`V${n} = X(${1 + (n % 99)}) + T`, `IF (V${n} .LT. 0) GO TO ${2 * n + 2}`],
    [`DO ${2 * n + 1} I = 1, N`, `${2 * n + 1} X(I) = X(I) * V${n}`, `${2 * n + 2} T = T + V${n}`],
  );

/** Four lines that make about 110 of CAL. */
const vectorLoop = (n) =>
  fortran('DO I = 1, N', `X(I) = X(I) * ${n}.5 + Y(I)`, 'T = T + X(I)', 'END DO');

/** Each pass writes a new routine into one of 1,024 places, and calls it until it has been translated. */
const REWRITER = cal(
  [
    'S3 MODEL,0',
    'S4 1',
    'S4 S4<32',
    'S5 16368',
    'S6 16',
    'S7 65535',
    'S7 S7<32',
    'A5 SPACE+16',
    'A6 4',
  ],
  [
    'PASS: S1 S1+S4',
    'S1 S1&S7',
    'S0 S1!S3',
    'S2 S2+S6',
    'S2 S2&S5',
    'A1 S2',
    'A1 A1+A5',
    '0,A1 S0',
  ],
  ['A1 A1*A6', 'B01 A1', 'A7 40', 'CALL: R JUMP', 'A7 A7-1', 'A0 A7', 'JAN CALL', 'J PASS'],
  ['JUMP: J B01', 'MODEL: BSS 0', "VWD 16/O'020200,16/0", 'J B00', 'SPACE: BSS 16400'],
);

const CASES = {
  cal: {
    what: 'lines of CAL, with labels',
    usual: 20_000,
    make: (size) =>
      linking(
        'a.cal',
        times(size / 4, (n) => cal(`L${n}: A1 ${n}`, `S1 L${n}+4`, 'S2 S1+FS2', `JAZ L${n >> 1}`)),
      ),
  },
  macros: {
    what: 'lines made by macros',
    usual: 20_000,
    make: (size) =>
      linking(
        'a.cal',
        cal(
          'MACRO',
          'ADD R,N',
          'A7 N',
          'R R+A7',
          'ADD: ENDM',
          `DUP ${size / 2}`,
          'ADD A1,5',
          'ENDDUP',
        ),
      ),
  },
  routines: {
    what: 'lines of FORTRAN, in routines of 20',
    usual: 5000,
    make: (size) => linking('a.f', fortran('END') + times(size / 20, subroutine)),
  },
  routine: {
    what: 'lines of FORTRAN, in one routine',
    usual: 1000,
    make: (size) =>
      linking('a.f', fortran('COMMON N, X(99)') + times(size / 5, paragraph) + fortran('END')),
  },
  loops: {
    what: 'lines of FORTRAN, all in vector loops of 4',
    usual: 5000,
    make: (size) =>
      linking(
        'a.f',
        fortran('COMMON N, X(99), Y(99)') + times(size / 4, vectorLoop) + fortran('END'),
      ),
  },
  loop: {
    what: 'statements in one DO loop',
    usual: 100,
    make: (size) =>
      linking(
        'a.f',
        fortran(`COMMON N, X(99, ${size + 2})`, 'DO 1 I = 1, N') +
          times(size, (n) => fortran(`X(I, ${n + 1}) = X(I, ${n + 2}) * 2 + X(I, 1)`)) +
          fortran('1 CONTINUE', 'END'),
      ),
  },
  input: {
    what: 'lines read and printed',
    usual: 20_000,
    make: (size) => ({
      ...running('a.f', fortran('1 READ (5, *, END=2) I, X', 'PRINT *, I, X', 'GO TO 1', '2 END')),
      input: times(size, (n) => `${n} ${n}.25\n`),
    }),
  },
  dataset: {
    what: 'lines packed into a dataset',
    usual: 100_000,
    make: (size) => ({
      args: [
        'dataset',
        'pack',
        file(
          'a.txt',
          times(size, (n) => `Line ${n}\n`),
        ),
        '-o',
        'out.ds',
      ],
    }),
  },
  script: {
    what: 'debugger commands',
    usual: 2000,
    make: (size) => ({
      args: ['debug', file('a.cal', cal('L: A1 A1+1', 'J L'))],
      input: times(size / 2, () => 'stepi\nprint A1\n'),
    }),
  },
  rewriter: {
    what: 'CPs of a program that rewrites itself',
    usual: 3_000_000,
    make: (size) => ({ ...running('a.cal', REWRITER, '--max-clocks', String(size)), status: 4 }),
  },
};

printRow(['Input', 'Seconds', 'MB', 'Ten times as many: seconds', 'MB']);
printRow(Array(5).fill('---'));
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES)) {
  const { what, usual, make } = CASES[name];
  const figures = [usual, 10 * usual].flatMap((size) => {
    const { args, ...rest } = make(size);
    const setting = { cwd, ...rest };
    const seconds = medianOf(RUNS, () => secondsOf(args, setting));
    return [seconds.toFixed(2), megabytesOf(args, setting).toFixed(0)];
  });
  printRow([`${usual.toLocaleString('en')} ${what}`, ...figures]);
}
rmSync(cwd, { recursive: true });
