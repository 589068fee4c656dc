/** What the library's BLAS take and give, so that calls of them can be checked like any other. */
import { analyse } from '../front/analyse.js';
import type { Entry } from '../program.js';

const HEADS = [
  'FUNCTION SDOT(N, X, INCX, Y, INCY)',
  'FUNCTION SSUM(N, X, INCX)',
  'FUNCTION SASUM(N, X, INCX)',
  'FUNCTION SNRM2(N, X, INCX)',
  'FUNCTION ISAMAX(N, X, INCX)',
  'SUBROUTINE SAXPY(N, SA, X, INCX, Y, INCY)',
  'SUBROUTINE SSCAL(N, SA, X, INCX)',
  'SUBROUTINE SCOPY(N, X, INCX, Y, INCY)',
  'SUBROUTINE SSWAP(N, X, INCX, Y, INCY)',
  'SUBROUTINE SROT(N, X, INCX, Y, INCY, C, S)',
  'SUBROUTINE MXM(A, NAR, B, NAC, C, NBC)',
];

const entries = new Map<string, Entry | undefined>();

export function suppliedEntry(name: string): Entry | undefined {
  const head = HEADS.find((each) => each.includes(` ${name}(`));
  if (head !== undefined && !entries.has(name)) {
    const { units } = analyse(
      { name: 'the FORTRAN library', text: `      ${head}\n      END` },
      {},
    );
    entries.set(name, units[0].entries[0]);
  }
  return entries.get(name);
}
