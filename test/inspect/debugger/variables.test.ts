// The debugger shows the value that a name has in the routine in hand, or says why it cannot.
import { describe, expect, test } from 'vitest';
import { cal } from '../../support/cal.js';
import { caseFile } from '../../support/data.js';
import { debugging } from '../../support/debugger.js';
import { fortran } from '../../support/fortran.js';

const onLines = (lines, optimize = false) =>
  debugging([{ name: 'a.f', text: fortran(lines) }], { optimize });

test("a name is the routine's own variable or PARAMETER, and never another's", async () => {
  const { ask } = debugging([caseFile('wrong/debug-wrong-scope.f')], { optimize: false });
  expect(await ask('break 10', 'break 6', 'run', 'print N')).toBe('N = 5');
  await expect(ask('print T')).rejects.toThrow('T is not in this routine; it is in P');
  await expect(ask('print X(1)')).rejects.toThrow('X is not in this routine');
  expect(await ask('continue', 'print N')).toBe('N = 5');
  expect(await ask('print X(N-4)')).toBe('X(N-4) = 1.0');
  expect(await ask('assert N == 5')).toBe('');
  await expect(ask('print A')).rejects.toThrow('A is not in this routine; it is in S');
  await expect(ask('x A')).rejects.toThrow('A is not in this routine');
  await expect(ask('print X(6)')).rejects.toThrow("outside X's bounds, 1:5");
  await expect(ask('set N = 3')).rejects.toThrow('set takes');
});

test('a PARAMETER is shown by its type, even with the name of a register', async () => {
  const { ask } = onLines([
    ...['CHARACTER*(*) C', 'COMPLEX Z', 'LOGICAL L', 'DOUBLE PRECISION D'],
    "PARAMETER (S1 = 2.5, C = 'A long title', Z = (1., 2.), L = .TRUE., D = .1D0)",
    'END',
  ]);
  const said = [];
  for (const name of ['S1', 'C', 'Z', 'L', 'D', '$S1']) {
    said.push(await ask(`print ${name}`));
  }
  expect(said.map((line) => line.split(' = ')[1])).toEqual([
    '2.5',
    "'A long title'",
    '(1.0, 2.0)',
    '.TRUE.',
    '0.1',
    '0',
  ]);
});

describe('a dummy argument', () => {
  const PROGRAM = [
    ...[
      'REAL Q(2,2)',
      'DATA Q/1.,2.,3.,4./',
      'S = 9',
      'CALL T(1.5, Q, 1)',
      'CALL T(2.5, Q, 2)',
      'END',
    ],
    ...['SUBROUTINE T(X, A, N)', 'REAL A(N,N)', 'Y = X', 'RETURN', 'ENTRY U(W)', 'END'],
  ];

  test("is this call's from the routine's first instruction, and not the last call's", async () => {
    const { ask } = onLines(PROGRAM);
    expect(await ask('break T', 'run', 'print X')).toBe('X = 1.5');
    expect(await ask('continue', 'print X')).toBe('X = 2.5');
    await expect(ask('print A(1,2)')).rejects.toThrow('A is not set up');
    await expect(ask('stepi', 'print X')).rejects.toThrow('X is not set up');
    expect(await ask('step', 'print A(1,2)')).toBe('A(1,2) = 3.0');
  });

  test('of an entry that was never called has no value', async () => {
    const { ask } = onLines(PROGRAM);
    expect(await ask('break 9', 'run', 'info locals')).toContain('W = (not passed)');
  });
});

test("a watchpoint's condition keeps to the routine in which it was set", async () => {
  const { ask } = onLines([
    ...['DO K = 1, 5', 'CALL BUMP(N)', 'END DO', 'END'],
    ...['SUBROUTINE BUMP(J)', 'K = 3', 'J = J + 10', 'END'],
  ]);
  expect(await ask('watch N if K == 3', 'continue')).toContain('changes from 20 to 30');
});

describe('in optimized code', () => {
  const PROGRAM = [
    ...['COMMON T, A(9), B(9)', 'DO I = 1, 9', 'T = T * .5 + TWICE(B(I) + 1)', 'END DO'],
    ...['PRINT *, 1', 'PRINT *, 2', 'END', 'FUNCTION TWICE(T)', 'TWICE = T + T', 'END'],
  ];

  test('a word that a loop keeps in a register is shown only after it', async () => {
    const { ask } = onLines(PROGRAM, true);
    await expect(ask('tbreak 3', 'run', 'print T')).rejects.toThrow('T may not be up to date');
    expect(await ask('print B(1)')).toBe('B(1) = 0.0');
    expect(await ask('break 6', 'continue', 'print T')).toBe('T = 3.9921875');
  });

  test("an inlined routine's line does not show its caller's variable", async () => {
    const { ask } = onLines(PROGRAM, true);
    await expect(ask('break 9', 'run', 'print T')).rejects.toThrow('TWICE is inlined here');
  });
});

test("a label of CAL is the running module's own", async () => {
  const { ask } = debugging(
    cal(
      ['IDENT ONE', 'EXT TWO', 'R TWO', 'STOP', 'X: CON 1', 'END'],
      ['IDENT TWO', 'ENTRY TWO', 'TWO: J B00', 'X: CON 2', 'END'],
    ),
  );
  expect(await ask('print X')).toBe('X = 1');
  expect(await ask('break TWO', 'run', 'print X')).toBe('X = 2');
});

test('words that differ in their last bit are shown differently', async () => {
  const { ask } = debugging([caseFile('wrong/kahan-divide.cal')]);
  expect(await ask('break 9', 'break 13', 'run', 'print S5')).toBe('S5 = 6.999999999999972');
  expect(await ask('continue', 'print/f S5')).toBe('S5 = 7.000000000000028');
});
