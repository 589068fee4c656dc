/** The part of a run to look at. Before and after it, the machine runs at full speed. */
import type { ParcelAddress } from '../../base/isa/address.js';
import type { Issue } from '../../hardware/cpu/timing/witness.js';
import { NO_TRAPS } from '../../hardware/cpu/traps.js';
import type { Machine, RunOptions, RunResult } from '../../hardware/machine/machine.js';

/** Longer than any wait or reservation. Watching starts this early, to see who is to blame. */
const LEAD_CLOCKS = 600;

export interface Window {
  /** A CP, or the nth time that execution comes to one of some addresses. */
  from: number | { addresses: readonly ParcelAddress[]; arrival: number };
  /** The last CP in which an instruction of the window may issue. */
  to: number;
  instructions: number;
}

type Limits = Omit<RunOptions, 'stopAtExchange'>;
type Status = Omit<RunResult, 'reason'> & { outcome: string };

export class WindowWatcher {
  /** How many instructions have been in the window. */
  seen = 0;

  private readonly machine: Machine;
  private readonly window: Window;
  private readonly observe: (issue: Issue) => void;
  private phase: 'before' | 'within' | 'after' = 'before';

  constructor(machine: Machine, window: Window, observe: (issue: Issue) => void) {
    const { from } = window;
    this.machine = machine;
    this.window = window;
    this.observe = observe;
    if (typeof from !== 'number') {
      const countdown = { addresses: from.addresses, remaining: from.arrival - 1 };
      machine.probe.setTraps({ ...NO_TRAPS, countdown });
    }
  }

  get isOver(): boolean {
    return this.phase === 'after';
  }

  /** Calls `run` once. It may stop short of the limits, where the window opens or closes. */
  run<Result extends Status>(run: (limits: Limits) => Result, limits: Limits): Result {
    const { from } = this.window;
    if (this.phase === 'after') {
      return run(limits);
    }
    if (this.phase === 'within') {
      return run({ ...limits, observe: (issue) => this.see(issue), stopIf: () => this.isOver });
    }
    if (typeof from !== 'number') {
      return run({ ...limits, stopIf: () => this.hasArrived() });
    }
    const lead = Math.max(0, from - LEAD_CLOCKS);
    const status = run({ ...limits, maxClocks: Math.min(lead, limits.maxClocks ?? Infinity) });
    this.phase = status.clocks >= lead ? 'within' : 'before';
    return status;
  }

  private hasArrived(): boolean {
    const { registers, probe } = this.machine;
    const { countdown } = probe.traps;
    if (countdown?.remaining === 0 && countdown.addresses.includes(registers.p)) {
      this.phase = 'within';
      probe.setTraps(NO_TRAPS);
    }
    return this.phase === 'within';
  }

  private see(issue: Issue): void {
    const { from, to, instructions } = this.window;
    if (issue.clock <= to && (typeof from !== 'number' || issue.clock >= from)) {
      this.seen++;
      this.observe(issue);
    }
    if (issue.clock >= to || this.seen >= instructions) {
      this.phase = 'after';
    }
  }
}
