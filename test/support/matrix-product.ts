import { fortran, runFortran } from './fortran.js';

export const LOOP_ORDERS = ['JKI', 'JIK', 'IJK', 'IKJ', 'KJI', 'KIJ'];

/** The rate of a call that makes C = A * B, and C(N,N). */
function timed(call, order, subroutine = []) {
  const { output } = runFortran(
    fortran(
      [`PARAMETER (N = ${order})`, 'DIMENSION A(N,N), B(N,N), C(N,N)'],
      ['DO 1 J = 1, N', 'DO 1 I = 1, N', 'A(I,J) = I + J', '1 B(I,J) = I - J'],
      ['T = SECOND()', call, 'T = SECOND() - T'],
      ['PRINT *, 2E-6 * N**3 / T, C(N,N)', 'END'],
      subroutine,
    ),
  );
  const [mflops, corner] = output.trim().split(/\s+/).map(Number);
  return { mflops, corner };
}

/** A plain triple loop in a subroutine, which is not told the order. */
export function matrixProduct(loops, order) {
  return timed('CALL TIMES(A, B, C, N)', order, [
    ...['SUBROUTINE TIMES(A, B, C, N)', 'DIMENSION A(N,N), B(N,N), C(N,N)'],
    ...[...loops].map((index) => `DO 2 ${index} = 1, N`),
    ...['2 C(I,J) = C(I,J) + A(I,K) * B(K,J)', 'END'],
  ]);
}

export function libraryProduct(order) {
  return timed('CALL MXM(A, N, B, N, C, N)', order);
}
