// npm run bench. Each program runs in a new process, so its time includes translation and warm-up.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { readFileSync } from 'node:fs';
import { SECONDS_PER_CLOCK } from '../src/cpu/timing/constants.js';
import { timeReferenceLoop } from './reference-loop.js';

const RUNS = 5;
const REFERENCE_RUNS = 3;
const LEAST_RATIO_TO_CRAY = 1;
const LEAST_RATIO_TO_TURBO = 2;
const REPORT = '.cache/bench-report.json';

/** `turbo` is cray-sim's time as a multiple of the reference loop's. docs/performance.md has the method. */
const PROGRAMS = [
  { name: 'sieve', checksum: 0x8164eb84a1859dffn, clocks: 523_629_821, turbo: 0.8 },
  { name: 'recur', checksum: 0x000004015d39b043n, clocks: 125_000_110, turbo: 0.64 },
  { name: 'saxpy', checksum: 0x000004017cc65674n, clocks: 132_561_121, turbo: 0.94 },
  { name: 'matmul', checksum: 0x0000040198711d1bn, clocks: 47_988_342, turbo: 0.75 },
  { name: 'fib', checksum: 0x0000000000148addn, clocks: 226_544_123, turbo: 1.15 },
];

function medianOf(count: number, measure: () => number): number {
  return Array.from({ length: count }, measure).sort((a, b) => a - b)[count >> 1];
}

function timeProgram({ name, checksum, clocks }: (typeof PROGRAMS)[number]): number {
  const options = ['--bare', '--quiet', '--json', REPORT];
  execFileSync(process.execPath, ['dist/cli.cjs', 'run', `bench/programs/${name}.cal`, ...options]);
  const report = JSON.parse(readFileSync(REPORT, 'utf8'));
  if (BigInt(`0o${report.registers.S[1]}`) !== checksum || report.clocks !== clocks) {
    throw new Error(`${name} ended with S1 = ${report.registers.S[1]} at CP ${report.clocks}`);
  }
  return report.hostSeconds;
}

function printRow(name: string, ...cells: string[]): void {
  console.log(name.padEnd(8) + cells.map((cell) => cell.padStart(13)).join(''));
}

const reference = medianOf(REFERENCE_RUNS, timeReferenceLoop);
console.log(
  `${cpus()[0]?.model}, Node ${process.version}; reference loop ${reference.toFixed(2)} s`,
);
console.log(`Median of ${RUNS} runs, each with the right checksum and count of clock periods:\n`);
printRow('Program', 'CPs', 'Host s', 'CRAY-1 s', 'x CRAY-1', 'Turbo s', 'x turbo');

for (const program of PROGRAMS) {
  const host = medianOf(RUNS, () => timeProgram(program));
  const cray = program.clocks * SECONDS_PER_CLOCK;
  const turbo = program.turbo * reference;
  const against = (seconds: number): string[] => [seconds.toFixed(3), (seconds / host).toFixed(1)];
  printRow(
    program.name,
    program.clocks.toLocaleString('en'),
    host.toFixed(3),
    ...against(cray),
    ...against(turbo),
  );

  if (cray / host <= LEAST_RATIO_TO_CRAY || turbo / host < LEAST_RATIO_TO_TURBO) {
    console.log(
      `${program.name} is too slow: it should beat a CRAY-1, and be twice cray-sim turbo`,
    );
    process.exitCode = 1;
  }
}
