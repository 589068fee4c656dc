/** `cray1 run`: build, run as a COS job, report. */
import type { Command } from 'commander';
import { SECONDS_PER_CLOCK } from '../../base/model/times.js';
import { withNotes } from '../../base/source/diagnostics.js';
import { grouped } from '../../base/source/wording.js';
import { duration } from '../../inspect/analysis/report.js';
import type { Job, JobStatus } from '../../system/cos/job.js';
import { describeLimit, type HostLimits, USUAL_LIMITS } from '../../system/cos/meter.js';
import { EXIT_STATUS } from '../exit.js';
import { guard, PROGRAM_FILES } from '../files/file-guard.js';
import { openOutput } from '../files/output-file.js';
import { hostMilliseconds } from '../host/calendar.js';
import { onTermination } from '../host/signals.js';
import type { Terminal } from '../host/terminal.js';
import { datasetWarnings, missingDatasetNotes } from '../job/notes.js';
import { InputReader } from '../job/standard-input.js';
import { type JobFlags, startJob } from '../job/start.js';
import { parseCount } from '../options.js';
import { conclude, stopReason } from './conclude.js';
import { drive, type Driven, type Runnable } from './drive.js';
import { reserveTraces, Watch, type WatchFlags } from './watch.js';

const FIRST_PROGRESS_MILLISECONDS = 1000;
const PROGRESS_MILLISECONDS = 200;

/** So much of standard input is kept, for a program that rewinds it. */
const INPUT_KEPT_BYTES = 32 << 20;
/** With --max-clocks, the host's work is limited too. A program that only prints needs a fifth of this. */
const HOST_WORK_PER_CLOCK = 100;
const LIMIT_OPTIONS = { maxOutput: '--max-output', maxHostWork: '--max-host-work' };

export type RunFlags = JobFlags & WatchFlags & HostLimits;

export function withLimitOptions(command: Command): Command {
  return command
    .option('--max-output <bytes>', 'stop when the program has written this much', parseCount)
    .option('--max-host-work <n>', 'stop after this much work on its input and output', parseCount);
}

/** Returns the exit status. */
export async function run(paths: string[], flags: RunFlags, terminal: Terminal): Promise<number> {
  guard.reserve(flags.json, '--json', PROGRAM_FILES);
  reserveTraces(flags);

  const log: string[] = [];
  const output = {
    print: (line: string) => terminal.print(line),
    printCharacters: (characters: string) => terminal.printCharacters(characters),
    log(line: string) {
      terminal.message(line);
      if (flags.json !== undefined) {
        log.push(line);
      }
    },
  };
  const { maxClocks = Infinity } = flags;
  const { maxHostWork = Math.max(USUAL_LIMITS.maxHostWork, HOST_WORK_PER_CLOCK * maxClocks) } =
    flags;
  const { job, program, files } = startJob(paths, { ...flags, maxHostWork }, output, terminal);
  const watch = new Watch(job, program, flags, terminal);
  const json = openOutput(flags.json, terminal);

  const driven = await driveJob(job, watch, flags, terminal);
  const profile = watch.finish(driven.status, terminal);
  const notes = [...(flags.quiet ? [] : missingDatasetNotes(job)), ...datasetWarnings(job, flags)];
  notes.forEach((note) => terminal.message(note));
  const status = conclude(
    { ...driven, machine: job.machine, log, profile },
    { json, quiet: flags.quiet },
    terminal,
  );
  return files.hasFailed ? EXIT_STATUS.usage : status;
}

/** However the run ends, the job's files are left in order. */
async function driveJob(
  job: Job,
  watch: Watch,
  flags: RunFlags,
  terminal: Terminal,
): Promise<Driven> {
  const reader = new InputReader();
  const progress = flags.quiet ? undefined : new ProgressLine(terminal);
  const subject: Runnable = {
    machine: job.machine,
    run: (limits) => watch.run(limits),
    hasPassedLimit: () => job.meter.passedLimit !== undefined,
    async betweenStretches(status) {
      if (status.awaitsInput) {
        terminal.eraseProgress();
        job.catalog.input.keepAtMost(INPUT_KEPT_BYTES);
        await reader.supply(job.catalog.input);
        progress?.postpone();
      } else {
        progress?.show(status);
      }
    },
  };
  const abandon = (): void => job.abandon().forEach((note) => terminal.message(note));
  onTermination(abandon);

  try {
    const driven = await drive(subject, flags, terminal);
    if (driven.status.outcome === 'limit') {
      const limit = job.meter.passedLimit;
      const reason = limit ? describeLimit(limit, LIMIT_OPTIONS) : stopReason(driven, terminal);
      driven.status.problem = withNotes(job.postMortem.ofStop(reason), job.abandon());
    }
    return driven;
  } catch (error) {
    abandon();
    throw error;
  } finally {
    reader.close();
  }
}

class ProgressLine {
  private readonly terminal: Terminal;
  private due = 0;

  constructor(terminal: Terminal) {
    this.terminal = terminal;
    this.postpone();
  }

  /** A program that is in conversation has no need of one. */
  postpone(): void {
    this.due = hostMilliseconds() + FIRST_PROGRESS_MILLISECONDS;
  }

  show({ clocks }: JobStatus): void {
    if (hostMilliseconds() >= this.due) {
      const time = duration(clocks * SECONDS_PER_CLOCK);
      this.terminal.progress(`Running: ${grouped(clocks)} CPs, ${time} on a CRAY-1. Ctrl-C stops.`);
      this.due = hostMilliseconds() + PROGRESS_MILLISECONDS;
    }
  }
}
