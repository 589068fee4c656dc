// npm run bench:tools: how fast the profile and the debugger are, through the built command.
import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { table } from '../src/base/source/wording.js';
import { median } from './measure.js';

const RUNS = 5;
const folder = mkdtempSync(join(tmpdir(), 'cray1-bench-'));

function run(path: string, ...options: string[]): { hostSeconds: number; instructions: number } {
  const json = join(folder, 'report.json');
  spawnSync(process.execPath, ['dist/cli.cjs', 'run', path, '--bare', '--json', json, ...options]);
  return JSON.parse(readFileSync(json, 'utf8'));
}

/** The seconds from sending each command to its last line of answer. */
async function debug(path: string, commands: string[]): Promise<number[]> {
  const child = spawn(process.execPath, ['dist/cli.cjs', 'debug', path, '--bare']);
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const seconds = [];
  for (const command of ['', ...commands]) {
    const start = performance.now();
    child.stdin.write(`${command}\nprint 0\n`);
    for (let line = await lines.next(); line.value !== '0 = 0'; line = await lines.next()) {
      if (line.done) {
        throw new Error(`The debugger ended at ${command}`);
      }
    }
    seconds.push((performance.now() - start) / 1000);
  }
  child.stdin.end();
  return seconds.slice(1);
}

const rows = [
  ['Program', 'Instructions', 'Run s', 'Profile s', 'To a breakpoint s', 'Step back s'],
];
for (const name of ['sieve', 'recur', 'saxpy', 'matmul', 'fib']) {
  const path = `bench/programs/${name}.cal`;
  const exitLine =
    1 +
    readFileSync(path, 'utf8')
      .split('\n')
      .findIndex((line) => /\sEX\b/.test(line) && line[0] !== '*');
  const samples = [];
  for (let n = 0; n < RUNS; n++) {
    const [, toBreakpoint, back] = await debug(path, [
      `break ${exitLine}`,
      'continue',
      'reverse-step',
    ]);
    samples.push([run(path).hostSeconds, run(path, '--profile').hostSeconds, toBreakpoint, back]);
  }
  const medians = samples[0].map((_, column) =>
    median(samples.map((sample) => sample[column])).toFixed(2),
  );
  rows.push([name, run(path).instructions.toLocaleString('en'), ...medians]);
}
rmSync(folder, { recursive: true });
console.log(`Median of ${RUNS} runs:\n\n${table('lrrrrr', rows).join('\n')}`);
