// Programs of kinds that an optimizer, or the machine's arithmetic, can get wrong in silence.
import { describe, expect, test } from 'vitest';
import { compile, runSource } from '../../../src/index.js';
import { caseFile } from '../../support/data.js';
import { fortran, runFortran } from '../../support/fortran.js';

const WAYS = [{}, { vector: false }, { optimize: false }];

test.each([
  'split-loses-sum',
  'split-loses-counter',
  'local-cached-across-call',
  'divide-by-constant',
  'boolean-to-real',
])('%s', (name) => {
  for (const options of WAYS) {
    const { output, warnings } = runFortran(caseFile(`wrong/${name}.f`).text, options);
    expect(output).toBe(caseFile(`wrong/${name}.out`).text);
    expect(warnings).toEqual([]);
  }
});

test.each(['split-loses-sum', 'split-loses-counter'])('the loop of %s is still split', (name) => {
  const { loops } = compile(caseFile(`wrong/${name}.f`).text, 'a.f');
  expect(loops.map(({ kind }) => kind)).toEqual(['split']);
});

describe('a variable whose address has been kept', () => {
  const tie = ['SUBROUTINE TIE(N)', 'RETURN', 'ENTRY TICK', 'N = N + 1', 'END'];

  test('by a routine of another file changes at a later call, in a loop too', () => {
    const main = ['CALL TIE(K)', 'DO I = 1, 5', 'K = K + 10', 'CALL TICK', 'END DO'];
    const { output } = runSource([
      { name: 'a.f', text: fortran(main, 'PRINT *, K', 'END') },
      { name: 'b.f', text: fortran(tie) },
    ]);
    expect(output).toBe(' 55\n');
  });

  test('by way of another routine changes after its own routine has returned', () => {
    const source = fortran(
      ['CALL OWNER(1)', 'CALL TICK', 'CALL OWNER(2)', 'END'],
      ['SUBROUTINE OWNER(M)', 'IF (M .EQ. 1) CALL PASS(K)', 'K = K + 10', 'PRINT *, K', 'END'],
      ['SUBROUTINE PASS(J)', 'CALL TIE(J)', 'END'],
      tie,
    );
    expect(runFortran(source).output).toBe(' 10\n 21\n');
  });
});

describe('division', () => {
  /** Counts the trips on which a test holds, for numbers with all their 48 bits in use. */
  function misses(declarations, statements, test, options) {
    const source = fortran(
      [...declarations, 'DIMENSION X(200), P(200), Q(200)', 'DO I = 1, 200'],
      ['X(I) = SQRT(I + .5) * (-1)**I', 'P(I) = 2.**(7 * I - 700) * (-1)**(I / 3)', 'END DO'],
      ['DO I = 1, 200', ...statements, 'END DO'],
      ['DO I = 1, 200', `IF (${test}) N = N + 1`, 'END DO', 'PRINT *, N', 'END'],
    );
    return Number(runFortran(source, options).output);
  }

  test.each(WAYS)('by a power of two is exact, with %j', (options) => {
    const real = (divisor) =>
      misses([], [`Q(I) = X(I) / ${divisor}`], `Q(I) * ${divisor} .NE. X(I)`, options);
    const wide = (type, value) =>
      misses(
        [`${type} W(200), V(200)`],
        [`V(I) = ${value}`, 'W(I) = V(I) / P(I)'],
        'W(I) * P(I) .NE. V(I)',
        options,
      );
    expect(['P(I)', 'P(3)', '2.', '1.', '(-.125)', '1024'].map(real)).toEqual([0, 0, 0, 0, 0, 0]);
    expect(wide('COMPLEX', 'CMPLX(X(I), X(201-I))')).toBe(0);
    expect(wide('DOUBLE PRECISION', 'DSQRT(I + .5D0)')).toBe(0);
  });

  test('of constants is correctly rounded', () => {
    const quotients = ['1./3.', '2/3.', '(1.+2.*3.)/49.', '1./10.**3', 'THREE/THREE'];
    const decimals = ['.33333333333333333333', '.66666666666666666667', '.14285714285714285714'];
    const tests = [...decimals, '1E-3', '1.'].map((right, n) => `${quotients[n]} .EQ. ${right}`);
    const source = fortran('PARAMETER (THREE = 3.)', `PRINT *, ${tests.join()}`, 'END');
    expect(runFortran(source).output).toBe(' T T T T T\n');
  });

  test('gives four exact quotients in five, and the same in vector and scalar code', () => {
    const source = fortran(
      ['DIMENSION Q(1000)', 'DO J = 1, 1000, 37', 'DO I = 1, 1000', 'Q(I) = REAL(I * J) / I'],
      ['END DO', 'DO I = 1, 1000', 'IF (Q(I) .EQ. J) N = N + 1', 'K = SHIFT(K, 5) + OR(Q(I), 0)'],
      ['END DO', 'END DO', 'PRINT *, N, K', 'END'],
    );
    const [vector, scalar] = WAYS.map((options) => runFortran(source, options).output);
    expect(vector).toBe(scalar);
    expect(parseInt(vector) / 28_000).toBeGreaterThan(0.8);
  });
});

test("Cray's bit functions are typeless, and IAND and its kin are INTEGER", () => {
  const words = ['AND(I,63)', 'AND(I,77B)', 'SHIFTR(I*2,1)', 'SHIFT(I,0)', 'XOR(I,0)'];
  const source = fortran(
    ['I = 5', ...words.flatMap((word) => [`X = ${word}`, 'PRINT *, OR(X,0)'])],
    ['X = IAND(I,63)', 'PRINT *, X, FLOAT(AND(I,63)), 2.**AND(I,3)', 'END'],
  );
  const { output, warnings } = runFortran(source);
  expect(output).toBe(`${' 5\n'.repeat(5)} 5.0 5.0 2.0\n`);
  expect(warnings).toEqual([]);
});
