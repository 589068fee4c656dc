/** `cray1 run`: build, run as a COS job, report. */
import { resolve } from 'node:path';
import { Job, ProgramTooLarge } from '../cos/job.js';
import type { IssueEvent } from '../cpu/interpreter.js';
import type { BankCount } from '../cpu/timing/constants.js';
import type { Program } from '../formats/program.js';
import type { Engine } from '../machine/options.js';
import { type Diagnostic, formatDiagnostic } from '../source/diagnostics.js';
import { drive } from './drive.js';
import { EXIT_STATUS, UsageError } from './exit.js';
import { isSameFile, OutputFile, reasonOf } from './files.js';
import { programFrom } from './inputs.js';
import { grouped, jsonReport, textReport } from './report.js';
import type { Terminal } from './terminal.js';

export interface RunFlags {
  json?: string;
  trace?: string;
  quiet?: boolean;
  bare?: boolean;
  engine: Engine;
  memory: number;
  banks: BankCount;
  maxClocks?: number;
  vectorPopulation: boolean;
  programmableClock: boolean;
  monitorModeInterrupt: boolean;
}

/** Returns the exit status. */
export async function run(paths: string[], flags: RunFlags, terminal: Terminal): Promise<number> {
  refuseToOverwrite(paths, flags);
  const { program, diagnostics } = programFrom(paths);
  for (const diagnostic of diagnostics) {
    terminal.message(formatDiagnostic(diagnostic));
  }
  if (program === undefined) {
    terminal.message(countErrors(diagnostics));
    return EXIT_STATUS.source;
  }

  try {
    return await runProgram(program, flags, terminal);
  } catch (error) {
    if (!(error instanceof ProgramTooLarge)) {
      throw error;
    }
    terminal.message(`error: ${error.message}; try a larger --memory`);
    return EXIT_STATUS.source;
  }
}

async function runProgram(program: Program, flags: RunFlags, terminal: Terminal): Promise<number> {
  const log: string[] = [];
  const keepInLog = (line: string): void => {
    terminal.message(line);
    if (flags.json !== undefined) {
      log.push(line);
    }
  };
  const output = { print: (line: string) => terminal.print(line), log: keepInLog };
  const job = new Job(program, output, { ...flags, memoryWords: flags.memory });

  const [json, trace] = [flags.json, flags.trace].map((path) =>
    path === undefined ? undefined : new OutputFile(path),
  );
  const onIssue = trace && ((event: IssueEvent) => trace.write(`${JSON.stringify(event)}\n`));
  const { status, hostSeconds, interrupted } = await drive(job, terminal, { ...flags, onIssue });
  trace?.close();

  const { outputError } = terminal;
  if (status.outcome === 'limit') {
    const cause = interrupted || outputError ? 'interrupted' : 'stopped by --max-clocks';
    status.problem = job.postMortem.ofStop(`${cause} at CP ${grouped(status.clocks)}`);
  }
  const { registers, translatedInstructions } = job.machine;
  const finished = { ...status, hostSeconds, log, registers, translatedInstructions };
  json?.write(jsonReport(finished));
  json?.close();

  if (outputError !== undefined) {
    throw new UsageError(`cannot write the program's output: ${reasonOf(outputError)}`);
  }
  if (status.problem !== undefined) {
    terminal.message(formatDiagnostic(status.problem));
  }
  if (!flags.quiet) {
    terminal.message(`\n${textReport(finished)}`);
  }
  return EXIT_STATUS[interrupted ? 'interrupted' : status.outcome];
}

/** `--json prog.cal` is an easy slip to make, and would cost the source. */
function refuseToOverwrite(inputs: readonly string[], { json, trace }: RunFlags): void {
  for (const output of [json, trace].filter((path) => path !== undefined)) {
    if (/\.(cal|s|abs)$/i.test(output) || inputs.some((input) => isSameFile(output, input))) {
      throw new UsageError(`will not write a report or trace over the program file ${output}`);
    }
  }
  if (json !== undefined && trace !== undefined && resolve(json) === resolve(trace)) {
    throw new UsageError(`--json and --trace cannot both write ${json}`);
  }
}

function countErrors(diagnostics: readonly Diagnostic[]): string {
  const count = diagnostics.filter(({ severity }) => severity === 'error').length;
  return `${count} ${count === 1 ? 'error' : 'errors'}; the program was not run.`;
}
