/**
 * A program running as a COS job, with the host in the place of COS. A call that the host serves
 * costs one exchange; the time that COS itself would have taken is not counted.
 */
import { Flag } from '../cpu/flags.js';
import type { MemoryError } from '../cpu/interrupts.js';
import type { Write } from '../cpu/writes.js';
import type { Program } from '../formats/program.js';
import { Machine, type RunOptions, type RunResult } from '../machine/machine.js';
import type { MachineOptions } from '../machine/options.js';
import type { Diagnostic } from '../source/diagnostics.js';
import { BadCall, JobMemory } from './job-memory.js';
import { describeMemoryError, PostMortem } from './post-mortem.js';
import { type JobOutput, SYSTEM_CALLS } from './system-calls.js';

export interface JobOptions extends MachineOptions {
  /** No COS: any EX ends the program. */
  bare?: boolean;
}

export interface JobStatus extends Omit<RunResult, 'reason'> {
  /** After 'limit' the job can be run further. */
  outcome: 'exit' | 'abort' | 'limit';
  /** Why it aborted. */
  problem?: Diagnostic;
}

type Ending = Pick<JobStatus, 'outcome' | 'problem'>;

export class ProgramTooLarge extends RangeError {}

/** Puts a program in memory, and points P at its start. */
export function loadProgram(machine: Machine, { origin, words, start }: Program): void {
  const needed = origin + words.length;
  if (needed > machine.memoryWords) {
    throw new ProgramTooLarge(
      `the program needs ${needed} words, and memory has ${machine.memoryWords}`,
    );
  }
  words.forEach((word, offset) => machine.write(origin + offset, word));
  machine.registers.p = start;
}

export class Job {
  readonly machine: Machine;
  readonly postMortem: PostMortem;
  /** Hears what the host has written in serving a call. */
  onServed: ((writes: readonly Write[]) => void) | undefined;

  private readonly output: JobOutput;
  private readonly bare: boolean;

  constructor(program: Program, output: JobOutput, { bare = false, ...options }: JobOptions = {}) {
    this.machine = new Machine(options);
    this.postMortem = new PostMortem(this.machine, program);
    this.output = output;
    this.bare = bare;
    loadProgram(this.machine, program);
  }

  /** Runs until the job ends, or the clock reaches `maxClocks`. */
  run(options: Omit<RunOptions, 'stopAtExchange'> = {}): JobStatus {
    for (;;) {
      const { reason, ...counts } = this.machine.run({ ...options, stopAtExchange: true });
      const ending = reason === 'limit' ? { outcome: reason } : this.takeExchange();
      if (ending !== undefined) {
        return { ...ending, ...counts };
      }
      this.machine.continueProgram();
    }
  }

  /** Undefined if the job is to go on. */
  private takeExchange(): Ending | undefined {
    const { machine, postMortem, output } = this;
    const { registers } = machine;
    if (machine.memoryError?.correctable) {
      this.repairMemory(machine.memoryError);
    }
    if (registers.flags === 0) {
      return undefined;
    }
    if (registers.flags !== Flag.normalExit) {
      return abort(postMortem.ofFlags());
    }
    if (this.bare) {
      return { outcome: 'exit' };
    }

    const call = SYSTEM_CALLS.get(registers.s[0]);
    if (call?.serve === undefined) {
      return abort(call ? postMortem.ofUnservedCall(call.name) : postMortem.ofUnknownCall());
    }
    try {
      const next = call.serve({ registers, memory: new JobMemory(machine), output });
      if (next === 'continue') {
        registers.s[0] = 0n;
        this.onServed?.([{ register: 'S0', value: 0n }]);
        return undefined;
      }
      return next === 'exit' ? { outcome: next } : abort(postMortem.ofAbortCall());
    } catch (error) {
      if (error instanceof BadCall) {
        return abort(postMortem.ofBadCall(call.name, error.message));
      }
      throw error;
    }
  }

  /** The hardware does not write a correction back, so the error would come again. */
  private repairMemory(error: MemoryError): void {
    const { machine } = this;
    this.output.log(`Corrected ${describeMemoryError(error)}`);
    machine.write(error.address, machine.read(error.address));
    machine.registers.flags &= ~Flag.memoryError;
  }
}

function abort(problem: Diagnostic): Ending {
  return { outcome: 'abort', problem };
}
