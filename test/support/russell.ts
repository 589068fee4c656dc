import { fortran, runFortran } from './fortran.js';

export const LENGTHS = [1, 10, 100, 1000];

/**
 * Russell's table 3 (CACM 21(1), 1978), in CPs for each result: the loop's body, the vector code at
 * each of LENGTHS, and the scalar code at 1000.
 */
export const RUSSELL_LOOPS = (
  [
    ['A(I) = 1.', [41, 5.5, 2.6, 2.5], 22.5],
    ['A(I) = B(I)', [44, 5.8, 2.7, 2.5], 31],
    ['A(I) = B(I) + 10.', [55, 6.9, 2.9, 2.6], 37],
    ['A(I) = B(I) + C(I)', [59, 8.2, 3.9, 3.7], 41],
    ['A(I) = B(I)*10.', [56, 7, 2.9, 2.6], 38],
    ['A(I) = B(I)*C(I)', [60, 8.3, 4, 3.7], 42],
    ['A(I) = B(I)/10.', [94, 10.8, 4.1, 3.7], 52],
    ['A(I) = B(I)/C(I)', [89, 13.3, 7.6, 7.2], 60],
    ['A(I) = SIN(B(I))', [462, 61, 33.3, 31.4], 198.1],
    ['A(I) = ASIN(B(I))', [430, 209.5, 189.5, 188.3], 169.1],
    ['A(I) = ABS(B(I))', [61, 7.5, 2.9, 2.6], undefined],
    ['A(I) = AMAX1(B(I),C(I))', [80, 11.2, 5.2, 4.8], undefined],
    ['C(I) = A(I); A(I) = B(I); B(I) = C(I)', [90, 12.7, 6.3, 5.8], 47],
    ['A(I) = B(I)*C(I) + D(I)*E(I)', [110, 16, 7.7, 7.1], 57],
    ['A(I) = B(I)*C(I) + (D(I)*E(I))', [113, 14.7, 6.6, 6], 63],
    ['A(I) = B(I)*C(I) + D(I)', [95, 12.7, 5.5, 5], 52],
  ] as const
).map(([body, vector, scalar], n) => ({ number: n + 1, body, vector, scalar }));

/**
 * At each of LENGTHS, which the compiler is not told, with B spread evenly from 0 to 1. The time runs
 * from one reading of the clock to the next, less that of two readings with no loop between them.
 * A scalar store makes the second reading wait until the last vector has gone to memory.
 */
export function clocksPerResult(body, options = {}) {
  const { output } = runFortran(
    fortran(
      ['COMMON A(1000), B(1000), C(1000), D(1000), E(1000)', '1 READ (*, *, END=20) N'],
      ['DO 5 I = 1, N', 'B(I) = I / (N + 1.)', 'C(I) = 2.', 'D(I) = 3.', '5 E(I) = 4.'],
      ['K = IRTC()', 'L = IRTC()', 'E(1) = 4.', 'M = IRTC()'],
      ['DO 10 I = 1, N', ...body.split('; '), '10 CONTINUE'],
      ['E(1) = 4.', 'K = (IRTC() - M) - (M - L)', 'PRINT *, K', 'GOTO 1', '20 END'],
    ),
    { input: LENGTHS.join('\n'), ...options },
  );
  const clocks = output.trim().split(/\s+/);
  return LENGTHS.map((length, n) => Number(clocks[n]) / length);
}
