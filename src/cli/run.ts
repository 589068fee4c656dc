/** `cray1 run`: build, run as a COS job, report. */
import { duration } from '../analysis/report.js';
import type { JobStatus } from '../cos/job.js';
import { SECONDS_PER_CLOCK } from '../cpu/timing/constants.js';
import { grouped } from '../source/wording.js';
import { hostMilliseconds } from './calendar.js';
import { conclude, stopReason } from './conclude.js';
import { drive, type Runnable } from './drive.js';
import { EXIT_STATUS } from './exit.js';
import { refuseToOverwrite } from './files.js';
import { openOutput } from './output-file.js';
import { InputReader } from './job/standard-input.js';
import { datasetNotes, type JobFlags, startJob } from './job/start.js';
import type { Terminal } from './terminal.js';
import { filesWritten, Watch, type WatchFlags } from './watch.js';

const FIRST_PROGRESS_MILLISECONDS = 1000;
const PROGRESS_MILLISECONDS = 200;

export type RunFlags = JobFlags & WatchFlags;

/** Returns the exit status. */
export async function run(paths: string[], flags: RunFlags, terminal: Terminal): Promise<number> {
  const { text = [], dataset = [] } = flags;
  const datasetPaths = dataset.map(({ path }) => path);
  refuseToOverwrite([...paths, ...text, ...datasetPaths], [flags.json, ...filesWritten(flags)]);

  const log: string[] = [];
  const output = {
    print: (line: string) => terminal.print(line),
    log(line: string) {
      terminal.message(line);
      if (flags.json !== undefined) {
        log.push(line);
      }
    },
  };
  const { job, program, files } = startJob(paths, flags, output, terminal);

  const watch = new Watch(job, program, flags);
  const json = openOutput(flags.json);
  const reader = new InputReader();
  const progress = flags.quiet ? undefined : new ProgressLine(terminal);
  const subject: Runnable = {
    machine: job.machine,
    run: (limits) => watch.run(limits),
    async betweenStretches(status) {
      if (status.awaitsInput) {
        terminal.eraseProgress();
        await reader.supply(job.catalog.input);
        progress?.postpone();
      } else {
        progress?.show(status);
      }
    },
  };
  const driven = await drive(subject, flags, terminal);
  reader.close();
  const profile = watch.finish(driven.status, terminal);

  if (driven.status.outcome === 'limit') {
    driven.status.problem = job.postMortem.ofStop(stopReason(driven, terminal));
  }
  if (!flags.quiet) {
    datasetNotes(job).forEach((note) => terminal.message(note));
  }
  const status = conclude(
    { ...driven, machine: job.machine, log, profile },
    { json, quiet: flags.quiet },
    terminal,
  );
  return files.hasFailed ? EXIT_STATUS.usage : status;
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
