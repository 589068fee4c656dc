/** The report of a run, for people and for scripts. */
import { octalAddress, octalWord } from '../../base/arithmetic/word.js';
import { mflopsOf } from '../../base/model/times.js';
import { formatDiagnostic } from '../../base/source/diagnostics.js';
import type { Registers } from '../../hardware/cpu/registers.js';
import type { Profile } from '../../inspect/analysis/profile/profile.js';
import { reportRows, type RunTotals } from '../../inspect/analysis/report.js';
import type { JobStatus } from '../../system/cos/job.js';

const JSON_VERSION = 1;

export interface FinishedRun extends JobStatus, RunTotals {
  log: readonly string[];
  registers: Registers;
  profile?: Profile;
}

export function textReport(run: FinishedRun): string {
  return reportRows(run)
    .map(([name, value]) => `${name.padEnd(15)}${value}`)
    .join('\n');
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
