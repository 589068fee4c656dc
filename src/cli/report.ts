/** The report of a run, for people and for scripts. */
import type { Profile } from '../analysis/profile/profile.js';
import { octalAddress, octalWord } from '../arithmetic/word.js';
import type { JobStatus } from '../cos/job.js';
import type { Registers } from '../cpu/registers.js';
import { SECONDS_PER_CLOCK } from '../cpu/timing/constants.js';
import { formatDiagnostic } from '../source/diagnostics.js';
import { grouped } from '../source/wording.js';
import { mflopsOf } from '../toolchain/run-source.js';

const JSON_VERSION = 1;

export interface FinishedRun extends JobStatus {
  hostSeconds: number;
  translatedInstructions: number;
  log: readonly string[];
  registers: Registers;
  profile?: Profile;
}

function threeDigits(value: number): string {
  return value >= 999.5 ? grouped(Math.round(value)) : value.toPrecision(3);
}

export function duration(seconds: number): string {
  const units = [
    { name: 's', size: 1 },
    { name: 'ms', size: 1e-3 },
    { name: 'µs', size: 1e-6 },
  ];
  const { name, size } = units.find((unit) => seconds >= unit.size) ?? { name: 'ns', size: 1e-9 };
  return `${threeDigits(seconds / size)} ${name}`;
}

export function textReport(run: FinishedRun): string {
  const craySeconds = run.clocks * SECONDS_PER_CLOCK;
  const translated = Math.floor((100 * run.translatedInstructions) / Math.max(1, run.instructions));
  const rows = [
    ['Clock periods', grouped(run.clocks)],
    ['CRAY-1 time', duration(craySeconds)],
    ['Instructions', `${grouped(run.instructions)} (${translated}% run as WebAssembly)`],
    ['MFLOPS', `${mflopsOf(run).toFixed(1)} (${grouped(run.flops)} floating-point results)`],
    ['Host time', `${duration(run.hostSeconds)}, ${comparison(craySeconds, run.hostSeconds)}`],
  ];
  return rows.map(([name, value]) => `${name.padEnd(15)}${value}`).join('\n');
}

/** A run shorter than this on the host is mostly the host's own starting up. */
const WARM_UP_SECONDS = 0.1;

function comparison(craySeconds: number, hostSeconds: number): string {
  const ratio = craySeconds / hostSeconds;
  if (ratio >= 1) {
    return `${ratio.toFixed(1)} times faster than a CRAY-1`;
  }
  const remark = hostSeconds < WARM_UP_SECONDS ? ' (too short a run to warm up)' : '';
  return `${Number(ratio.toPrecision(2))} times the speed of a CRAY-1${remark}`;
}

/** Words travel as octal strings, since a JSON number cannot hold 64 bits. */
export function jsonReport(run: FinishedRun): string {
  const { outcome, clocks, instructions, flops, hostSeconds, log, registers, problem } = run;
  const report = {
    version: JSON_VERSION,
    outcome,
    message: problem && formatDiagnostic(problem),
    clocks,
    instructions,
    flops,
    mflops: mflopsOf(run),
    hostSeconds,
    log,
    registers: { A: Array.from(registers.a, octalAddress), S: Array.from(registers.s, octalWord) },
    profile: run.profile,
  };
  return `${JSON.stringify(report, undefined, 2)}\n`;
}
