/** The end of a run or a boot: the reports, any message, and the exit status. */
import { formatDiagnostic } from '../../base/source/diagnostics.js';
import { grouped } from '../../base/source/wording.js';
import type { Machine } from '../../hardware/machine/machine.js';
import { EXIT_STATUS, UsageError } from '../exit.js';
import { reasonOf } from '../files/files.js';
import type { Output } from '../files/output-file.js';
import type { Terminal } from '../host/terminal.js';
import type { Driven } from './drive.js';
import { type FinishedRun, jsonReport, textReport } from './report.js';

export interface Ending extends Driven, Pick<FinishedRun, 'log' | 'profile'> {
  machine: Machine;
}

/** Why a run stopped short of its end. */
export function stopReason({ status, interrupted }: Driven, terminal: Terminal): string {
  const cause = interrupted || terminal.outputError ? 'interrupted' : 'stopped by --max-clocks';
  return `${cause} at CP ${grouped(status.clocks)}`;
}

export function conclude(
  { status, hostSeconds, interrupted, machine, log, profile }: Ending,
  { json, quiet }: { json: Output | undefined; quiet: boolean | undefined },
  terminal: Terminal,
): number {
  const { registers, translatedInstructions } = machine;
  const finished = { ...status, hostSeconds, log, profile, registers, translatedInstructions };
  // It comes first, since it names the files that have been kept, whatever fails next.
  if (status.problem !== undefined) {
    terminal.message(formatDiagnostic(status.problem));
  }
  json?.write(jsonReport(finished));
  json?.close();

  if (terminal.outputError !== undefined) {
    throw new UsageError(`cannot write the program's output: ${reasonOf(terminal.outputError)}`);
  }
  if (!quiet) {
    terminal.message(`\n${textReport(finished)}`);
  }
  return EXIT_STATUS[interrupted ? 'interrupted' : status.outcome];
}
