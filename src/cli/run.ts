/** `cray1 run`: build, run as a COS job, report. */
import { Job, type JobStatus, ProgramTooLarge } from '../cos/job.js';
import type { JobOutput } from '../cos/system-calls.js';
import { SECONDS_PER_CLOCK } from '../cpu/timing/constants.js';
import type { Program } from '../formats/program.js';
import { grouped } from '../source/wording.js';
import { conclude, stopReason } from './conclude.js';
import { drive, type Runnable } from './drive.js';
import { SourceError } from './exit.js';
import { openOutput, refuseToOverwrite } from './files.js';
import { programFrom } from './inputs.js';
import type { MachineFlags } from './options.js';
import { duration } from './report.js';
import type { Terminal } from './terminal.js';
import { filesWritten, Watch, type WatchFlags } from './watch.js';

const FIRST_PROGRESS_MILLISECONDS = 1000;
const PROGRESS_MILLISECONDS = 200;

export interface RunFlags extends MachineFlags, WatchFlags {
  bare?: boolean;
}

/** Returns the exit status. */
export async function run(paths: string[], flags: RunFlags, terminal: Terminal): Promise<number> {
  refuseToOverwrite(paths, [flags.json, ...filesWritten(flags)]);

  const log: string[] = [];
  const program = programFrom(paths, terminal);
  const job = startJob(program, flags, {
    print: (line) => terminal.print(line),
    log(line) {
      terminal.message(line);
      if (flags.json !== undefined) {
        log.push(line);
      }
    },
  });

  const watch = new Watch(job, program, flags);
  const json = openOutput(flags.json);
  const subject: Runnable = {
    machine: job.machine,
    run: (limits) => watch.run(limits),
    betweenStretches: flags.quiet ? () => undefined : progressLine(terminal),
  };
  const driven = await drive(subject, flags, terminal);
  const profile = watch.finish(driven.status, terminal);

  if (driven.status.outcome === 'limit') {
    driven.status.problem = job.postMortem.ofStop(stopReason(driven, terminal));
  }
  return conclude(
    { ...driven, machine: job.machine, log, profile },
    { json, quiet: flags.quiet },
    terminal,
  );
}

export function startJob(program: Program, flags: RunFlags, output: JobOutput): Job {
  try {
    const job = new Job(program, output, { ...flags, memoryWords: flags.memory });
    // Whoever injects a fault wants to hear of it.
    job.machine.registers.correctableErrorMode = flags.fault !== undefined;
    job.machine.registers.uncorrectableErrorMode = flags.fault !== undefined;
    return job;
  } catch (error) {
    const isTooLarge = error instanceof ProgramTooLarge;
    throw isTooLarge ? new SourceError(`error: ${error.message}; try a larger --memory`) : error;
  }
}

function progressLine(terminal: Terminal): (status: JobStatus) => void {
  let due = performance.now() + FIRST_PROGRESS_MILLISECONDS;
  return ({ clocks }) => {
    if (performance.now() >= due) {
      const time = duration(clocks * SECONDS_PER_CLOCK);
      terminal.progress(`Running: ${grouped(clocks)} CPs, ${time} on a CRAY-1. Ctrl-C stops.`);
      due = performance.now() + PROGRESS_MILLISECONDS;
    }
  };
}
