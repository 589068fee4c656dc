import { describe, expect, test } from 'vitest';
import { compile, formatVerdict } from '../../../src/index.js';
import { fortran, runFortran } from '../../support/fortran.js';

const HEAD = [
  'SUBROUTINE S(A, B, C, IX, N, K, T, DP)',
  'DIMENSION A(*), B(*), C(*), IX(*), E(200), F(200)',
  'DOUBLE PRECISION DP(*)',
  'EQUIVALENCE (E(2), F(1))',
];
const TAIL = ['99 END', 'FUNCTION SQUARE(X)', 'SQUARE = X * X', 'END'];

function verdictsOn(lines, options = {}) {
  const source = fortran(HEAD, lines, TAIL).replaceAll(/^ +CDIR/gm, 'CDIR');
  const { loops, diagnostics } = compile(source, 'a.f', options);
  expect(diagnostics).toEqual([]);
  return loops;
}

const loopOf = (body) => ['DO I = 9, N', ...body.split('; '), 'END DO'];
const kindsOf = (lines, options) => verdictsOn(lines, options).map(({ kind }) => kind);

test.each([
  ['A(I) = A(I+1) + B(I)', 'vector', /vectorized$/],
  ['E(I) = F(I)', 'vector', /vectorized$/],
  ['A(I) = A(I-8)', 'vector', /strips of 8/],
  ['A(I+K) = A(I)', 'vector', /A\(I\+K\) is less than a strip ahead of A\(I\).*IVDEP/],
  ['A(I) = B(I-1); B(I) = C(I)', 'vector', /statements reordered/],
  ['IF (B(I) .NE. 0) A(I) = 1 / B(I)', 'vector', /mask and merge/],
  ['IF (7 .LT. 7) A(I) = 0; IX(I) = 7', 'vector', /vectorized$/],
  ['T = T + A(I) * B(I)', 'vector', /a sum in T/],
  ['T = AMIN1(T, SQUARE(A(I)))', 'vector', /a minimum\n +SQUARE is inlined/],
  ['A(I) = A(I-1); C(I) = SIN(B(I))', 'split', /line 7 vectorized\na.f:6:.*A\(I-1\) reads/],
  ['DP(I) = DP(I) * 3; A(I) = B(I)', 'split', /line 7 vectorized\na.f:6:.*DOUBLE PRECISION/],
  ['DP(I) = DP(I) * 3; K = K + IX(I)', 'split', /line 7 vectorized/],
  ['DP(I) = DP(I) * 3; IF (B(I) .GT. 0) K = K + 1', 'split', /line 7 vectorized/],
  ['A(I) = DP(I) * 3; C(I) = A(I) + 1', 'split', /line 7 vectorized/],
  ['T = DP(I) * 3; A(I) = T; K = K + 2', 'scalar', /--double=real/],
  ['A(I) = A(I-1)', 'scalar', /a.f:6:.*A\(I-1\) reads what A\(I\).*1 trip earlier.*recurrence/s],
  ['F(I) = E(I)', 'scalar', /E\(I\) reads what F\(I\)/],
  ['A(I) = B(IX(I))', 'scalar', /B\(IX\(I\)\).*no gather/s],
  ['A(I) = T; T = B(I)', 'scalar', /T is carried.*line 7/],
  ['IF (A(I) .LT. 0) GOTO 99', 'scalar', /left before its last trip/],
  ['CALL OTHER(A(I))', 'scalar', /it calls OTHER/],
  ['PRINT *, A(I)', 'scalar', /input or output/],
  ['DP(I) = DP(I) * 3', 'scalar', /--double=real/],
])('%s is %s', (body, kind, text) => {
  const [verdict, ...others] = verdictsOn(loopOf(body));
  expect([verdict.kind, verdict.span.line, others]).toEqual([kind, 5, []]);
  expect(formatVerdict(verdict)).toMatch(text);
});

test('every loop has a verdict, at its DO', () => {
  const lines = ['DO WHILE (T .GT. 0)', ...loopOf('T = T - A(I)'), 'END DO'];
  const verdicts = verdictsOn([...lines, 'DO WHILE (K .GT. 0)', 'K = K / 2', 'END DO']);
  expect(verdicts.map(({ kind, span }) => `${span.line} ${kind}`)).toEqual([
    '5 outer',
    '6 vector',
    '10 scalar',
  ]);
});

describe('directives', () => {
  const doubtful = loopOf('A(I+K) = A(I)');
  const doubts = (lines) => verdictsOn(lines).map((loop) => /a test/.test(formatVerdict(loop)));

  test('IVDEP is for the next loop only', () => {
    expect(doubts(['CDIR$ IVDEP', ...doubtful, ...doubtful])).toEqual([false, true]);
    expect(doubts(['CDIR$ IVDEP', 'DO WHILE (T .GT. 0)', 'END DO', ...doubtful])[1]).toBe(true);
  });

  test('IVDEP does not hide a recurrence that is certain', () => {
    expect(kindsOf(['CDIR$ IVDEP', ...loopOf('A(I) = A(I-1)')])).toEqual(['scalar']);
  });

  test('NOVECTOR holds until VECTOR', () => {
    const loop = loopOf('A(I) = 0');
    const lines = [...loop, 'CDIR$ NOVECTOR', ...loop, ...loop, 'CDIR$ VECTOR', ...loop];
    expect(kindsOf(lines)).toEqual(['vector', 'scalar', 'scalar', 'vector']);
  });
});

test('a loop too long to study stays scalar', () => {
  const assignments = (count) => loopOf(Array(count).fill('A(I) = A(I) + B(I)').join('; '));
  expect(kindsOf(assignments(100))).toEqual(['vector']);
  expect(verdictsOn(assignments(301)).map(formatVerdict)[0]).toContain('more than 300 assignments');
});

test.each([
  ['a sum', 'T = T', '+'],
  ['a quotient', 'A(I) = B(I)', '/'],
])('%s of thousands of terms stays scalar, and does not overflow the stack', (_, start, sign) => {
  const statement = start + `${sign}B(I)`.repeat(990);
  const [verdict] = verdictsOn(loopOf(`${statement}; ${statement}`));
  expect(formatVerdict(verdict)).toContain('more than 500 operations');
});

describe('options', () => {
  test.each([
    [{ vector: false }, 'A(I) = 0', '--no-vector'],
    [{ inline: false }, 'A(I) = SQUARE(B(I))', '--no-inline'],
    [{ reassociate: false }, 'T = T + A(I)', '--no-reassociate'],
    [{ checkBounds: true }, 'E(I) = 0', '--check-bounds'],
  ])('%j keeps %s scalar, and the verdict names %s', (options, body, flag) => {
    const [verdict] = verdictsOn(loopOf(body), options);
    expect([verdict.kind, ...kindsOf(loopOf(body))]).toEqual(['scalar', 'vector']);
    expect(formatVerdict(verdict)).toContain(flag);
  });

  test('a sum has the bits of scalar code only if it may not reassociate', () => {
    const source = fortran(
      ['DIMENSION A(999)', 'DO 1 I = 1, 999', '1 A(I) = 1. / I'],
      ['DO 2 I = 1, 999', '2 S = S + A(I)', 'PRINT *, OR(S, 0) + 0', 'END'],
    );
    const sumWith = (options) => runFortran(source, options).output;
    expect(sumWith({ reassociate: false })).toBe(sumWith({ vector: false }));
    expect(sumWith({})).not.toBe(sumWith({ vector: false }));
  });
});
