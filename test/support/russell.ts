import { fortran, runFortran } from './fortran.js';

/** The loops of Russell's table 3 (CACM 21(1), 1978) that have a scalar figure, in CPs for each result. */
export const SCALAR_LOOPS = [
  [1, ['A(I) = 1.'], 22.5],
  [2, ['A(I) = B(I)'], 31],
  [3, ['A(I) = B(I) + 10.'], 37],
  [4, ['A(I) = B(I) + C(I)'], 41],
  [5, ['A(I) = B(I)*10.'], 38],
  [6, ['A(I) = B(I)*C(I)'], 42],
  [7, ['A(I) = B(I)/10.'], 52],
  [8, ['A(I) = B(I)/C(I)'], 60],
  [9, ['A(I) = SIN(B(I))'], 198.1],
  [10, ['A(I) = ASIN(B(I))'], 169.1],
  [13, ['C(I) = A(I)', 'A(I) = B(I)', 'B(I) = C(I)'], 47],
  [14, ['A(I) = B(I)*C(I) + D(I)*E(I)'], 57],
  [15, ['A(I) = B(I)*C(I) + (D(I)*E(I))'], 63],
  [16, ['A(I) = B(I)*C(I) + D(I)'], 52],
] as const;

/** With N = 1000, which the compiler is not told, and B spread evenly from 0 to 1. */
export function clocksPerResult(body) {
  const { output } = runFortran(
    fortran(
      ['COMMON A(1000), B(1000), C(1000), D(1000), E(1000)', 'READ *, N'],
      ['DO 5 I = 1, N', 'B(I) = I / 1001.', 'C(I) = 2.', 'D(I) = 3.', '5 E(I) = 4.'],
      [
        'K = IRTC()',
        'DO 10 I = 1, N',
        ...body,
        '10 CONTINUE',
        'K = IRTC() - K',
        'PRINT *, K',
        'END',
      ],
    ),
    { input: '1000\n' },
  );
  return Number(output) / 1000;
}
