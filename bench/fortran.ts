// The time to compile and link.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fortran } from '../test/support/fortran.js';
import { timeReferenceLoop } from './reference-loop.js';

/** Twenty lines, all of them statements. */
const subroutine = (n) =>
  fortran(
    [
      `SUBROUTINE S${n}X(N, A, LDA, X, Y)`,
      'DIMENSION A(LDA,*), X(*), Y(*)',
      'COMMON /C/ EPS, COUNT',
      'INTEGER COUNT',
    ],
    [
      'IF (N .LE. 0) RETURN',
      'DO 20 J = 1, N',
      `T = ${n}.5 * X(J)`,
      'IF (ABS(T) .GT. EPS) THEN',
      'DO 10 I = 1, N',
    ],
    [
      'Y(I) = Y(I) + T * A(I,J)',
      '10 CONTINUE',
      'ELSE',
      'COUNT = COUNT + 1',
      'END IF',
      '20 CONTINUE',
    ],
    ['S = SQRT(Y(1)**2 + Y(N)**2)', 'WRITE (6, 30) N, S', '30 FORMAT (I5, E12.4)', 'RETURN', 'END'],
  );

const folder = mkdtempSync(join(tmpdir(), 'cray1-'));
for (const lines of [20, 5000, 10_000, 20_000]) {
  const path = join(folder, 'long.f');
  writeFileSync(
    path,
    fortran('END') + Array.from({ length: lines / 20 }, (_, n) => subroutine(n)).join(''),
  );
  const times = Array.from({ length: 5 }, () => {
    const start = performance.now();
    const { status, stderr } = spawnSync(process.execPath, [
      'dist/cli.cjs',
      'link',
      path,
      '-o',
      join(folder, 'long.abs'),
    ]);
    if (status !== 0) {
      throw new Error(String(stderr));
    }
    return (performance.now() - start) / 1000;
  });
  console.log(`${lines} lines: ${times.sort((a, b) => a - b)[2].toFixed(2)} s, the whole process`);
}
rmSync(folder, { recursive: true });
console.log(`The reference loop: ${timeReferenceLoop().toFixed(2)} s`);
