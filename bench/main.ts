// npm run bench -- [PEER]. Each program runs in a new process, so its time includes translation and warm-up.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { SECONDS_PER_CLOCK } from '../src/base/model/times.js';
import { median, medianOf, megabytesOf, secondsOf, secondsOfEmptyNode } from './measure.js';
import { timeReferenceLoop } from './reference-loop.js';
import { printRow } from './rows.js';

const RUNS = 9;
const START_RUNS = 41;
const REFERENCE_RUNS = 3;
const REPORT = '.cache/bench-report.json';
const GOALS = { mean: 6, worst: 3.5, timesCray: 2, megabytes: 150, startMilliseconds: 80 };

/** `turbo` is cray-sim's time as a multiple of the reference loop's. docs/performance.md has the method. */
const PROGRAMS = [
  { name: 'sieve', checksum: 0x8164eb84a1859dffn, clocks: 523_629_821, turbo: 0.8 },
  { name: 'recur', checksum: 0x000004015d39b043n, clocks: 125_000_110, turbo: 0.64 },
  { name: 'saxpy', checksum: 0x000004017cc65674n, clocks: 132_561_121, turbo: 0.94 },
  { name: 'matmul', checksum: 0x0000040198711d1bn, clocks: 47_988_342, turbo: 0.75 },
  { name: 'fib', checksum: 0x0000000000148addn, clocks: 226_544_123, turbo: 1.15 },
];

type Benchmark = (typeof PROGRAMS)[number];

const [peer] = process.argv.slice(2);
const reference = medianOf(REFERENCE_RUNS, timeReferenceLoop);

function commandFor({ name }: Benchmark): string[] {
  return ['run', `bench/programs/${name}.cal`, '--bare', '--quiet', '--json', REPORT];
}

function ourSeconds(program: Benchmark): number {
  secondsOf(commandFor(program));
  const { registers, clocks, hostSeconds } = JSON.parse(readFileSync(REPORT, 'utf8'));
  if (BigInt(`0o${registers.S[1]}`) !== program.checksum || clocks !== program.clocks) {
    throw new Error(`${program.name} ended with S1 = ${registers.S[1]} at CP ${clocks}`);
  }
  return hostSeconds;
}

/** The peer takes an image, and prints its seconds and then S1 in hexadecimal. */
function turboSeconds({ name, checksum, turbo }: Benchmark): number {
  if (peer === undefined) {
    return turbo * reference;
  }
  const printed = String(execFileSync(peer, [`test/data/bench-images/${name}.oct`]));
  const [seconds, s1] = printed.trim().split(/\s+/).slice(-2);
  if (BigInt(`0x${s1}`) !== checksum) {
    throw new Error(`${peer} ended ${name} with S1 = ${s1}`);
  }
  return Number(seconds);
}

function requireThat(holds: boolean, goal: string): void {
  if (!holds) {
    console.log(`Missed: ${goal}`);
    process.exitCode = 1;
  }
}

const source = peer === undefined ? 'scaled' : 'side by side';
console.log(
  `${cpus()[0]?.model}, Node ${process.version}; reference loop ${reference.toFixed(2)} s`,
);
console.log(`Medians of ${RUNS} runs, each with the right checksum. Turbo is ${source}.\n`);
printRow(['Program', 'Host (s)', 'CRAY-1 (s)', 'Times a CRAY-1', 'Turbo (s)', 'Times turbo', 'MB']);

const ratios = PROGRAMS.map((program) => {
  // In turn, so that a busy spell of the host falls on both.
  const runs = Array.from({ length: RUNS }, () => [ourSeconds(program), turboSeconds(program)]);
  const [host, turbo] = [0, 1].map((side) => median(runs.map((run) => run[side])));
  const cray = program.clocks * SECONDS_PER_CLOCK;
  const megabytes = megabytesOf(commandFor(program));
  const against = (seconds: number): string[] => [seconds.toFixed(3), (seconds / host).toFixed(1)];
  printRow([
    program.name,
    host.toFixed(3),
    ...against(cray),
    ...against(turbo),
    megabytes.toFixed(0),
  ]);

  requireThat(cray / host >= GOALS.timesCray, `${GOALS.timesCray} times a CRAY-1`);
  requireThat(turbo / host >= GOALS.worst, `${GOALS.worst} times turbo`);
  requireThat(megabytes <= GOALS.megabytes, `${GOALS.megabytes} MB`);
  return turbo / host;
});

const mean = ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);
console.log(`\nGeometric mean: ${mean.toFixed(1)} times turbo`);
requireThat(mean >= GOALS.mean, `a mean of ${GOALS.mean}`);

const hello = (): number => secondsOf(['run', 'examples/hello.cal']) - secondsOfEmptyNode();
const start = 1000 * medianOf(START_RUNS, hello);
console.log(`A hello in CAL, beyond node -e 0: ${start.toFixed(0)} ms`);
requireThat(start <= GOALS.startMilliseconds, `${GOALS.startMilliseconds} ms`);
