/** Runs a job in short stretches, so that the command can show progress and hear Ctrl-C. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Job, JobStatus } from '../cos/job.js';
import { SECONDS_PER_CLOCK } from '../cpu/timing/constants.js';
import type { RunOptions } from '../machine/machine.js';
import { duration, grouped } from './report.js';
import type { Terminal } from './terminal.js';

/** A stretch doubles while it takes less host time than this, and halves when it takes more. */
const STRETCH_MILLISECONDS = 30;
const SHORTEST_STRETCH = 1 << 14;
const LONGEST_STRETCH = 1 << 22;

const FIRST_PROGRESS_MILLISECONDS = 1000;
const PROGRESS_MILLISECONDS = 200;

export interface Driven {
  status: JobStatus;
  hostSeconds: number;
  interrupted: boolean;
}

export async function drive(
  job: Job,
  terminal: Terminal,
  { maxClocks = Infinity, onIssue, quiet }: RunOptions & { quiet?: boolean },
): Promise<Driven> {
  let interrupted = false;
  const interrupt = (): void => {
    interrupted = true;
  };
  process.once('SIGINT', interrupt);

  const start = performance.now();
  let progressDue = start + FIRST_PROGRESS_MILLISECONDS;
  let stretch = SHORTEST_STRETCH;
  let status = job.run({ maxClocks: 0 });

  while (
    status.outcome === 'limit' &&
    status.clocks < maxClocks &&
    !interrupted &&
    !terminal.outputError
  ) {
    const before = performance.now();
    status = job.run({ maxClocks, pauseAfter: status.clocks + stretch, onIssue });
    const now = performance.now();
    stretch *= now - before < STRETCH_MILLISECONDS ? 2 : 0.5;
    stretch = Math.min(LONGEST_STRETCH, Math.max(SHORTEST_STRETCH, stretch));

    if (now >= progressDue && !quiet) {
      const time = duration(status.clocks * SECONDS_PER_CLOCK);
      terminal.progress(
        `Running: ${grouped(status.clocks)} CPs, ${time} on a CRAY-1. Ctrl-C stops.`,
      );
      progressDue = now + PROGRESS_MILLISECONDS;
    }
    await nextTurn();
  }

  process.off('SIGINT', interrupt);
  terminal.eraseProgress();
  const hostSeconds = (performance.now() - start) / 1000;
  return { status, hostSeconds, interrupted: interrupted && status.outcome === 'limit' };
}
