/** Runs a machine in short stretches, so that the command can do its own work and hear Ctrl-C. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { octal } from '../../base/arithmetic/word.js';
import type { Machine, RunOptions } from '../../hardware/machine/machine.js';
import type { JobStatus } from '../../system/cos/job.js';
import { UsageError } from '../exit.js';
import { hostMilliseconds } from '../host/calendar.js';
import type { Terminal } from '../host/terminal.js';
import type { MachineFlags, PlannedFault } from '../options.js';

/** A stretch doubles while it takes less host time than this, and halves when it takes more. */
const STRETCH_MILLISECONDS = 30;
const SHORTEST_STRETCH = 1 << 14;
const LONGEST_STRETCH = 1 << 22;

/** A job, or a whole system. */
export interface Runnable {
  machine: Machine;
  run: (options: Pick<RunOptions, 'maxClocks' | 'pauseAfter'>) => JobStatus;
  /** Whether a limit other than that on clock periods has ended the run. */
  hasPassedLimit?: () => boolean;
  betweenStretches: (status: JobStatus) => Promise<void> | void;
}

export interface Driven {
  status: JobStatus;
  hostSeconds: number;
  interrupted: boolean;
}

export function checkFault({ address }: PlannedFault, { memoryWords }: Machine): void {
  if (address >= memoryWords) {
    throw new UsageError(`a fault at word ${octal(address)} is past the end of memory`);
  }
}

export async function drive(
  subject: Runnable,
  { maxClocks = Infinity, fault = [] }: MachineFlags,
  terminal: Terminal,
): Promise<Driven> {
  const faults = fault.toSorted((a, b) => a.clock - b.clock);
  faults.forEach((planned) => checkFault(planned, subject.machine));

  let interrupted = false;
  let wake = (): void => undefined;
  const interrupt = (): void => {
    interrupted = true;
    wake();
  };
  process.once('SIGINT', interrupt);

  let start = hostMilliseconds();
  // Ctrl-C ends a wait for input or for a slow reader, and the wait is no part of the host's time.
  const waitFor = async (event: Promise<void> | void): Promise<void> => {
    const waitStart = hostMilliseconds();
    await Promise.race([event, new Promise<void>((resolve) => (wake = resolve))]);
    start += hostMilliseconds() - waitStart;
  };
  let stretch = SHORTEST_STRETCH;
  let status = subject.run({ maxClocks: 0 });
  const goesOn = (): boolean =>
    status.outcome === 'limit' &&
    (status.clocks < maxClocks || status.isPaused === true) &&
    !subject.hasPassedLimit?.() &&
    !interrupted &&
    !terminal.outputError;

  while (goesOn()) {
    while (faults.length > 0 && faults[0].clock <= status.clocks) {
      const [{ address, bits }] = faults.splice(0, 1);
      subject.machine.injectFault(address, bits);
    }

    const before = hostMilliseconds();
    const limit = Math.min(maxClocks, faults.at(0)?.clock ?? Infinity);
    status = subject.run({ maxClocks: limit, pauseAfter: status.clocks + stretch });
    stretch *= hostMilliseconds() - before < STRETCH_MILLISECONDS ? 2 : 0.5;
    stretch = Math.min(LONGEST_STRETCH, Math.max(SHORTEST_STRETCH, stretch));

    if (status.outcome === 'limit' && !status.awaitsInput) {
      await subject.betweenStretches(status);
    }
    if (!interrupted) {
      await waitFor(terminal.drained());
    }
    if (status.awaitsInput && !interrupted) {
      await waitFor(subject.betweenStretches(status));
    }
    await nextTurn();
  }

  process.off('SIGINT', interrupt);
  terminal.eraseProgress();
  const hostSeconds = (hostMilliseconds() - start) / 1000;
  if (interrupted) {
    await terminal.drainedSoon();
  }
  const isCutShort = status.outcome === 'limit' || terminal.hasForsakenReader;
  return { status, hostSeconds, interrupted: interrupted && isCutShort };
}
