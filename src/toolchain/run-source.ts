/**
 * Source to result in one call.
 *
 *     const { output, clocks } = runSource("         PRINT     'Hello'\n         STOP\n");
 */
import { Job, type JobOptions, type JobStatus } from '../cos/job.js';
import { mflopsOf } from '../cpu/timing/constants.js';
import type { FortranOptions } from '../fortran/options.js';
import type { Machine, RunOptions } from '../machine/machine.js';
import type { Diagnostic } from '../source/diagnostics.js';
import { type SourceFile, splitLines } from '../source/text.js';
import { buildOrThrow } from './build.js';

export interface SourceRunOptions
  extends JobOptions, Omit<FortranOptions, 'include'>, Pick<RunOptions, 'maxClocks' | 'onIssue'> {
  /** The text of $IN. */
  input?: string;
}

export interface SourceRunResult extends JobStatus {
  /** Millions of floating-point results a second, on a CRAY-1. */
  mflops: number;
  /** What the program printed. */
  output: string;
  /** Its log messages. */
  log: string[];
  warnings: Diagnostic[];
  /** As the program left it. */
  machine: Machine;
}

/** Builds a program and runs it as a COS job. A string is CAL; a file is FORTRAN if its name says so. Throws a BuildError if it cannot be built. */
export function runSource(
  source: string | readonly SourceFile[],
  { maxClocks, onIssue, input = '', ...options }: SourceRunOptions = {},
): SourceRunResult {
  const sources = typeof source === 'string' ? [{ name: 'source.cal', text: source }] : source;
  const { program, diagnostics } = buildOrThrow(sources, options);

  let output = '';
  const log: string[] = [];
  const job = new Job(
    program,
    { print: (line) => (output += `${line}\n`), log: (line) => log.push(line) },
    options,
  );
  splitLines(input).forEach((line) => job.catalog.input.add(line));
  job.catalog.input.end();
  const status = job.run({ maxClocks, onIssue });
  return {
    ...status,
    mflops: mflopsOf(status),
    output,
    log,
    warnings: diagnostics,
    machine: job.machine,
  };
}
