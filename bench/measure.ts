// Times the built command as a user meets it: a new process each time.
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

const COMMAND = resolve('dist/cli.cjs');
// Where this is set, Node spends longer reading certificates than a short command takes.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
const TELL_PEAK = `data:text/javascript,import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(3, String(process.resourceUsage().maxRSS)));`;

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function medianOf(count: number, measure: () => number): number {
  return median(Array.from({ length: count }, measure));
}

interface Setting {
  cwd?: string;
  input?: string | Uint8Array;
  /** The exit status that it must end with. */
  status?: number;
}

function runNode(args: readonly string[], { status = 0, ...setting }: Setting) {
  const start = performance.now();
  const stdio = ['pipe', 'ignore', 'pipe', 'pipe'];
  const result = spawnSync(process.execPath, args, { env, stdio, ...setting });
  if (result.status !== status) {
    throw new Error(`${args.join(' ')} ended with ${result.status}: ${result.stderr}`);
  }
  return { seconds: (performance.now() - start) / 1000, told: String(result.output[3]) };
}

export function secondsOfEmptyNode(): number {
  return runNode(['-e', '0'], {}).seconds;
}

/** Of the whole process. */
export function secondsOf(args: readonly string[], setting: Setting = {}): number {
  return runNode([COMMAND, ...args], setting).seconds;
}

/** The peak of the process's resident memory. */
export function megabytesOf(args: readonly string[], setting: Setting = {}): number {
  return Number(runNode(['--import', TELL_PEAK, COMMAND, ...args], setting).told) / 1024;
}
