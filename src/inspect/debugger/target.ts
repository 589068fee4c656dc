/** What the debugger works on: a job, or a whole booted system. */
import type { Program } from '../../base/formats/program.js';
import type { Machine, RunOptions } from '../../hardware/machine/machine.js';
import type { Job, JobStatus } from '../../system/cos/job.js';

/** Given the same state, it must do the same again: going back depends on that. */
export interface Target {
  readonly machine: Machine;
  /** Those that may come to run, for their symbols and lines. */
  readonly programs: readonly Program[];
  run: (options: Omit<RunOptions, 'stopAtExchange'>) => JobStatus;
  /** Of a job: the host's part, which has state and does work outside the machine. */
  readonly job?: Pick<Job, 'save' | 'forgetFuture' | 'meter' | 'catalog'>;
  /** Gets a job a line when it needs one. False if the user would rather stop. */
  supplyInput?: () => Promise<boolean>;
  /** Of a system: a line for the operator's console, and whether it only waits for one. */
  readonly console?: { type: (line: string) => void; isIdle: () => boolean };
}

/** What the debugger needs of the place where it runs. */
export interface Host {
  /** Makes the target. While `isReplaying` says so, its output has been seen, and must be dropped. */
  open: (isReplaying: () => boolean) => Target;
  /** Called often during a run, to let the host attend to its user. True stops the run. */
  isInterrupted: () => Promise<boolean>;
  maxClocks?: number;
}
