/** Makes a COS job from the command line: its program, its control statement and its datasets. */
import type { Command } from 'commander';
import { basename, extname } from 'node:path';
import type { Program } from '../../base/formats/program.js';
import { BadStatement, cosName } from '../../system/cos/control-statement.js';
import { Job, ProgramTooLarge } from '../../system/cos/job.js';
import type { HostLimits } from '../../system/cos/meter.js';
import type { JobOutput } from '../../system/cos/printer.js';
import { SourceError, UsageError } from '../exit.js';
import { programFrom, type SourceFlags, withSourceOptions } from '../files/inputs.js';
import { hostCalendar } from '../host/calendar.js';
import type { Terminal } from '../host/terminal.js';
import { building } from '../host/v8-flags.js';
import { type MachineFlags, repeatable } from '../options.js';
import { DatasetFiles, type DatasetMapping, parseMapping } from './dataset-files.js';

export interface JobFlags extends MachineFlags, SourceFlags {
  bare?: boolean;
  dataset?: DatasetMapping[];
  dir?: string;
  /** What followed `--`. */
  args?: string[];
}

export function withJobOptions(command: Command): Command {
  return withSourceOptions(command)
    .option(
      '--dataset <name=path>',
      'a file for a dataset; add :ro, :text or :blocked',
      repeatable(parseMapping),
    )
    .option('--dir <folder>', 'read and write other datasets here, by name')
    .option('--bare', 'no COS: any EX ends the program');
}

export function nameFromPath(path: string): string {
  return cosName(basename(path, extname(path)));
}

export function startJob(
  paths: readonly string[],
  flags: JobFlags & HostLimits & { sparesFiles?: boolean },
  output: JobOutput,
  terminal: Terminal,
): { job: Job; program: Program; files: DatasetFiles } {
  const { dataset = [], dir, args = [], bare, fault, sparesFiles = false } = flags;
  if (bare && (dataset.length > 0 || dir !== undefined || args.length > 0)) {
    throw new UsageError(
      'with --bare there is no COS, and so there are no datasets and no arguments',
    );
  }
  const files = new DatasetFiles(dataset, {
    folder: dir,
    sparesFiles,
    toStandardOutput: (bytes) => terminal.write(bytes),
  });
  const program = building(() => programFrom(paths, terminal, flags));
  try {
    const environment = { verb: nameFromPath(paths[0]), store: files, start: hostCalendar() };
    const job = new Job(program, output, { ...flags, ...environment, memoryWords: flags.memory });
    // Whoever injects a fault wants to hear of it.
    job.machine.registers.correctableErrorMode = fault !== undefined;
    job.machine.registers.uncorrectableErrorMode = fault !== undefined;
    return { job, program, files };
  } catch (error) {
    if (error instanceof ProgramTooLarge) {
      throw new SourceError(`error: ${error.message}; try a larger --memory`);
    }
    throw error instanceof BadStatement ? new UsageError(error.message) : error;
  }
}
