/**
 * Source to result in one call.
 *
 *     const { output, clocks } = runSource("         PRINT     'Hello'\n         STOP\n");
 */
import { mflopsOf } from '../base/model/times.js';
import type { Diagnostic } from '../base/source/diagnostics.js';
import { LineSplitter } from '../base/source/line-splitter.js';
import { checkOptionNames } from '../base/source/option-names.js';
import type { SourceFile } from '../base/source/text.js';
import type { Machine, RunOptions } from '../hardware/machine/machine.js';
import { buildOrThrow } from '../toolchain/driver/build.js';
import type { FortranOptions } from '../toolchain/fortran/options.js';
import { Job, type JobOptions, type JobStatus } from './cos/job.js';
import { describeLimit, type HostLimits, USUAL_LIMITS } from './cos/meter.js';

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
  /** The names of the files that it wrote, which are lost: it can reach none of the host's. */
  unkept: string[];
  warnings: Diagnostic[];
  /** As the program left it. */
  machine: Machine;
}

/** The output is one string, and V8 has none that is much longer. */
const LONGEST_OUTPUT = 500_000_000;

/** Builds a program and runs it as a COS job. A string is CAL; a file is FORTRAN if its name says so. Throws a BuildError if it cannot be built. */
export function runSource(
  source: string | readonly SourceFile[],
  options: SourceRunOptions = {},
): SourceRunResult {
  checkOptionNames<SourceRunOptions>(options);
  const { maxClocks = Infinity, onIssue, input = '' } = options;
  if (typeof input !== 'string') {
    throw new TypeError(`input must be a string, not ${typeof input}`);
  }
  const sources = typeof source === 'string' ? [{ name: 'source.cal', text: source }] : source;
  const { program, diagnostics } = buildOrThrow(sources, options);

  let output = '';
  const log: string[] = [];
  const job = new Job(
    program,
    { print: (line) => (output += `${line}\n`), log: (line) => log.push(line) },
    { ...options, ...limitsOf(options) },
  );
  const splitter = new LineSplitter();
  const lines = [...splitter.add(new TextEncoder().encode(input)), ...splitter.end()];
  lines.forEach((line) => job.catalog.input.addCharacters(line));
  job.catalog.input.end();

  const { outcome, problem, clocks, instructions, flops } = job.run({ maxClocks, onIssue });
  const limit = outcome === 'limit' ? job.meter.passedLimit : undefined;
  return {
    outcome,
    problem: limit ? job.postMortem.ofStop(describeLimit(limit)) : problem,
    clocks,
    instructions,
    flops,
    mflops: mflopsOf({ clocks, flops }),
    output,
    log,
    unkept: job.catalog.unkept,
    warnings: diagnostics,
    machine: job.machine,
  };
}

/** Whoever limits the clock periods does not trust the program to end. */
function limitsOf({ maxClocks = Infinity, maxOutput, maxHostWork }: SourceRunOptions): HostLimits {
  const usual: HostLimits = maxClocks < Infinity ? USUAL_LIMITS : { maxOutput: LONGEST_OUTPUT };
  const output = maxOutput ?? usual.maxOutput;
  return {
    maxOutput: typeof output === 'number' ? Math.min(output, LONGEST_OUTPUT) : output,
    maxHostWork: maxHostWork ?? usual.maxHostWork,
  };
}
