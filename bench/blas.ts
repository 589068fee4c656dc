// The rates of the library's BLAS and MXM on the simulated machine, called from FORTRAN.
import { mflopsOf } from '../src/base/model/times.js';
import { fortran, runFortran } from '../test/support/fortran.js';
import { printRow } from './rows.js';

const CALLS = 4;
const LENGTHS = [10, 64, 100, 1000, 10_000];
const ORDERS = [10, 32, 64, 100, 128, 129, 256];

/** Each call, and its operations for an element. A move or a comparison counts as one. */
const LEVEL_1: [name: string, statement: string, operations: number][] = [
  ['SAXPY', 'CALL SAXPY(N, 0.5, X, 1, Y, 1)', 2],
  ['SDOT', 'S = SDOT(N, X, 1, Y, 1)', 2],
  ['SSCAL', 'CALL SSCAL(N, 0.5, X, 1)', 1],
  ['SCOPY', 'CALL SCOPY(N, X, 1, Y, 1)', 1],
  ['SSWAP', 'CALL SSWAP(N, X, 1, Y, 1)', 1],
  ['SROT', 'CALL SROT(N, X, 1, Y, 1, 0.6, 0.8)', 6],
  ['SSUM', 'S = SSUM(N, X, 1)', 1],
  ['SASUM', 'S = SASUM(N, X, 1)', 1],
  ['SNRM2', 'S = SNRM2(N, X, 1)', 2],
  ['ISAMAX', 'K = ISAMAX(N, X, 1)', 1],
];

/** The mean CPs of a statement in a loop, on arrays of `words` scattered numbers. */
function clocksOf(statement: string, n: number, words: number): number {
  const { output, message } = runFortran(
    fortran(
      `PARAMETER (N = ${n}, M = ${words})`,
      'COMMON X(M), Y(M), Z(M), S, K',
      'VOLATILE S, K',
      'DO 10 I = 1, M',
      'X(I) = SIN(REAL(I)**2)',
      'Y(I) = COS(REAL(I))',
      '10 CONTINUE',
      'START = IRTC()',
      `DO 20 I = 1, ${CALLS}`,
      statement,
      '20 CONTINUE',
      // A load from memory has to wait for the last store to finish.
      'IF (S .EQ. 1E99) STOP',
      'PRINT *, IRTC() - START',
      'END',
    ),
  );
  if (message !== undefined) {
    throw new Error(message);
  }
  return Number(output) / CALLS;
}

function rate(flops: number, clocks: number): string {
  return mflopsOf({ flops, clocks }).toFixed(1);
}

console.log('Millions of operations a second on the CRAY-1, for the whole call\n');
printRow(['Routine', 'Operations an element', ...LENGTHS.map((n) => `N = ${n}`)]);
for (const [name, statement, operations] of LEVEL_1) {
  const rates = LENGTHS.map((n) => rate(operations * n, clocksOf(statement, n, n)));
  printRow([`\`${name}\``, operations, ...rates]);
}

console.log();
printRow(['Order', ...ORDERS]);
const multiply = 'CALL MXM(X, N, Y, N, Z, N)';
printRow(['`MXM`', ...ORDERS.map((n) => rate(2 * n ** 3, clocksOf(multiply, n, n * n)))]);
