// Our simulated times beside those published for the real machine. docs/fidelity.md has the sources.
//
//     npm run bench:published -- [FOLDER [PLOT.svg]]
//
// FOLDER holds linpackd.f and liverm.f. Without it, those two are left out.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runSource } from '../src/index.js';
import { libraryProduct, matrixProduct } from '../test/support/matrix-product.js';
import { clocksPerResult, LENGTHS, RUSSELL_LOOPS } from '../test/support/russell.js';
import { type Comparison, plot } from './plot.js';
import { printRow } from './rows.js';

/** MFLOPS of a CRAY-1S on kernels 1 to 14. */
const LIVERMORE = [68.4, 16.4, 63.1, 20.6, 5.3, 6.6, 82.1, 65.6, 80.4, 28.1, 4.4, 21.8, 4.1, 7.3];
const KERNELS = 24;

const [folder, plotFile] = process.argv.slice(2) as (string | undefined)[];
const misses: string[] = [];

function demand(isMet: boolean, what: string): void {
  if (!isMet) {
    misses.push(what);
  }
}

function russell(): Comparison[] {
  console.log("CPs for each result: ours, and then Cray's\n");
  printRow(['#', 'Loop body', ...LENGTHS.map((n) => `N = ${n}`), 'Scalar', 'Not optimized']);
  return RUSSELL_LOOPS.map(({ number, body, vector, scalar }) => {
    const ours = clocksPerResult(body);
    const [ourScalar, plain] = [{ vector: false }, { optimize: false }].map(
      (options) => clocksPerResult(body, options)[3],
    );
    const pairs = ours.map((clocks, n) => `${clocks.toFixed(n === 0 ? 0 : 1)} / ${vector[n]}`);
    const scalars = `${ourScalar.toFixed(0)} / ${scalar ?? '-'}`;
    printRow([number, `\`${body}\``, ...pairs, scalars, plain.toFixed(0)]);
    demand(ours[3] <= vector[3] && ourScalar <= (scalar ?? Infinity), `Russell's loop ${number}`);
    return { label: `Loop ${number}`, cray: vector[3], ours: ours[3] };
  });
}

/** Russell's first loop as a simple compiler would have it, with the ones made anew for each strip. */
function refilledStrips(): number {
  const { clocks } = runSource(`
         A1        1000
         A2        64
         VL        A2
         S1        1.
NEXT     V1        S1!V0
         A0        ARRAY
         ,A0,1     V1
         A1        A1-1
         A0        A1
         JAN       NEXT
         STOP
ARRAY    BSS       64
`);
  return clocks / 64_000;
}

/** Gives what the program prints, or else the file that it writes. */
function runOutside(program: string, options: string[], written?: string): string {
  const scratch = mkdtempSync(join(tmpdir(), 'cray1-'));
  try {
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      ['dist/cli.cjs', 'run', program, '--double=real', '--dir', scratch, ...options],
      { encoding: 'utf8' },
    );
    if (status !== 0) {
      console.error(stderr);
      process.exit(1);
    }
    return written === undefined ? stdout : readFileSync(join(scratch, written), 'utf8');
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/** The first line of times has seven numbers, of which the fourth is the rate. */
function linpack(program: string, ...options: string[]): number {
  const rows = runOutside(program, options)
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
  return rows.find((row) => row.length === 7 && row.every(Number.isFinite))?.[3] ?? NaN;
}

/** The summary has each kernel at three spans, the longest last. */
function livermore(program: string): { rates: number[]; ownMean: number } {
  const summary = runOutside(program, [], 'output').split('* SUMMARY *')[1];
  const rows = [...summary.matchAll(/^ +\d+ \S+E\+\d+ \S+E\+\d+ +(\S+)/gm)];
  const rates = rows.slice(2 * KERNELS, 3 * KERNELS).map(([, rate]) => Number(rate));
  return { rates, ownMean: Number(/Harmonic +Mean = +(\S+)/.exec(summary)?.[1]) };
}

function outsidePrograms(from: string): Comparison[] {
  const solver = join(from, 'linpackd.f');
  const solved = linpack(solver);
  demand(solved >= 25, 'LINPACK');
  for (const option of ['--no-inline', '--no-vector']) {
    console.log(`LINPACK with ${option}: ${linpack(solver, option).toFixed(1)} MFLOPS`);
  }

  const { rates, ownMean } = livermore(join(from, 'liverm.f'));
  const mean = KERNELS / rates.reduce((sum, rate) => sum + 1 / rate, 0);
  console.log(`Livermore kernels: ${rates.map((rate) => rate.toFixed(1)).join(', ')}`);
  console.log(`The program's own harmonic mean, over three spans: ${ownMean.toFixed(1)}`);
  demand(Math.min(mean, ownMean) >= 8, 'the Livermore loops');
  return [
    { label: 'LINPACK', cray: 12.3, ours: solved },
    { label: 'Livermore, mean', cray: 8, ours: mean },
    ...LIVERMORE.map((cray, n) => ({ label: `Kernel ${n + 1}`, cray, ours: rates[n] })),
  ];
}

const loops = russell();
console.log(`\nLoop 1 with its ones made for each strip: ${refilledStrips().toFixed(1)} CPs`);

const [inCal, inFortran] = [libraryProduct(128).mflops, matrixProduct('JKI', 128).mflops];
demand(Math.abs(inCal / 140 - 1) <= 0.03, 'MXM');
demand(inFortran >= 120, 'the triple loop');
const rates = [
  { label: 'Multiply, CAL', cray: 140, ours: inCal },
  { label: 'Multiply, FORTRAN', cray: 140, ours: inFortran },
  ...(folder === undefined ? [] : outsidePrograms(folder)),
];
console.log();
printRow(['MFLOPS', "Cray's", 'Ours']);
rates.forEach(({ label, cray, ours }) => printRow([label, cray, ours.toFixed(1)]));

if (plotFile !== undefined) {
  const panels = [
    { title: 'CPs for each result (less is faster)', ticks: [1, 3, 10, 30, 100, 300], rows: loops },
    { title: 'MFLOPS (more is faster)', ticks: [2, 5, 10, 20, 50, 100, 200], rows: rates },
  ];
  writeFileSync(plotFile, plot(panels));
}
if (misses.length > 0) {
  console.error(`Short of the mark: ${misses.join(', ')}`);
  process.exitCode = 1;
}
