/**
 * A program running as a COS job, with the host in the place of COS. A call that the host serves
 * costs one exchange; the time that COS itself would have taken is not counted.
 */
import { Flag } from '../cpu/flags.js';
import type { MemoryError } from '../cpu/interrupts.js';
import type { Write } from '../cpu/writes.js';
import { type Program, PROGRAM_ORIGIN } from '../formats/program.js';
import { Machine, type RunOptions, type RunResult } from '../machine/machine.js';
import type { MachineOptions } from '../machine/options.js';
import { type Calendar, DEFAULT_CALENDAR } from '../source/calendar.js';
import type { Diagnostic } from '../source/diagnostics.js';
import { fillCommunicationBlock, ioAreaOf } from './communication-block.js';
import { controlStatement } from './control-statement.js';
import { Catalog, type DatasetStore } from './datasets/catalog.js';
import { DatasetCalls } from './datasets/dataset-calls.js';
import type { Undo } from './datasets/dataset.js';
import { AwaitsInput } from './datasets/standard-streams.js';
import { FortranIo } from './fortran/io.js';
import { BadCall, JobMemory } from './job-memory.js';
import { describeMemoryError, PostMortem } from './post-mortem.js';
import { type CallContext, type JobOutput, SYSTEM_CALLS } from './system-calls.js';

export interface JobOptions extends MachineOptions {
  /** No COS: any EX ends the program. */
  bare?: boolean;
  /** The parameters of its control statement. */
  args?: readonly string[];
}

/** What only a host with files and a clock can give. */
export interface JobSurroundings {
  /** The first word of its control statement. */
  verb?: string;
  store?: DatasetStore;
  start?: Calendar;
}

export interface JobStatus extends Omit<RunResult, 'reason'> {
  /** After 'limit' the job can be run further. */
  outcome: 'exit' | 'abort' | 'limit';
  /** Why it aborted. */
  problem?: Diagnostic;
  /** @internal With 'limit': it can go no further until its input has a line, or has ended. */
  awaitsInput?: boolean;
}

type Ending = Pick<JobStatus, 'outcome' | 'problem' | 'awaitsInput'>;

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

  readonly catalog: Catalog;

  private readonly context: Omit<CallContext, 'clock'>;
  private readonly bare: boolean;
  private awaitsInput = false;

  /** Throws ProgramTooLarge or BadStatement. */
  constructor(program: Program, output: JobOutput, options: JobOptions & JobSurroundings = {}) {
    const { bare = false, args = [], verb = 'JOB', store, start = DEFAULT_CALENDAR } = options;
    const machine = new Machine(options);
    const memory = new JobMemory(machine);
    const end = program.origin + program.words.length;
    this.machine = machine;
    this.postMortem = new PostMortem(machine, program);
    this.catalog = new Catalog(store, output.print);
    this.bare = bare;

    const datasets = new DatasetCalls(memory, this.catalog, ioAreaOf(machine.memoryWords), end);
    const fortran = new FortranIo(memory, this.catalog, output);
    this.context = { registers: machine.registers, memory, output, datasets, fortran, start };
    if (!bare && program.origin >= PROGRAM_ORIGIN) {
      fillCommunicationBlock(machine, controlStatement(verb, args), end);
    }
    loadProgram(machine, program);
  }

  /** Runs until the job ends or needs input, or the clock reaches `maxClocks`. */
  run(options: Omit<RunOptions, 'stopAtExchange'> = {}): JobStatus {
    for (;;) {
      const limits = this.awaitsInput ? { maxClocks: 0 } : options;
      const { reason, ...counts } = this.machine.run({ ...limits, stopAtExchange: true });
      const ending =
        reason === 'limit' && !this.awaitsInput
          ? { outcome: reason }
          : this.takeExchange(counts.clocks);
      this.awaitsInput = ending?.awaitsInput ?? false;
      if (ending !== undefined) {
        return { ...(ending.outcome === 'limit' ? ending : this.finish(ending)), ...counts };
      }
      this.machine.continueProgram();
    }
  }

  /** The part of the job's state that is not in the machine. */
  save(): Undo {
    const undos = [this.context.datasets.save(), this.context.fortran.save()];
    const { awaitsInput } = this;
    return () => {
      undos.forEach((undo) => undo());
      this.awaitsInput = awaitsInput;
    };
  }

  private finish(ending: Ending): Ending {
    try {
      this.context.fortran.finish(ending.outcome === 'exit');
      this.context.datasets.finish(ending.outcome === 'exit');
      return ending;
    } catch (error) {
      if (error instanceof BadCall) {
        return ending.problem ? ending : abort(this.postMortem.ofBadCall('F$ADV', error.message));
      }
      throw error;
    }
  }

  /** Undefined if the job is to go on. */
  private takeExchange(clock: number): Ending | undefined {
    const { machine, postMortem } = this;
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
      const { memory } = this.context;
      const s1 = registers.s[1];
      // A READ may have stored some items before it had to wait.
      memory.writes = this.onServed && ((this.awaitsInput && memory.writes) || []);
      const next = call.serve({ ...this.context, clock });
      if (next === 'continue' || next === 'refuse') {
        registers.s[0] = BigInt(next === 'refuse');
        this.onServed?.([
          ...(memory.writes ?? []),
          { register: 'S0', value: registers.s[0] },
          ...(registers.s[1] === s1 ? [] : [{ register: 'S1', value: registers.s[1] }]),
        ]);
        return undefined;
      }
      return next === 'exit' ? { outcome: next } : abort(postMortem.ofAbortCall());
    } catch (error) {
      if (error instanceof AwaitsInput) {
        return { outcome: 'limit', awaitsInput: true };
      }
      if (error instanceof BadCall) {
        return abort(postMortem.ofBadCall(call.name, error.message));
      }
      throw error;
    }
  }

  /** The hardware does not write a correction back, so the error would come again. */
  private repairMemory(error: MemoryError): void {
    const { machine } = this;
    this.context.output.log(`Corrected ${describeMemoryError(error)}`);
    machine.write(error.address, machine.read(error.address));
    machine.registers.flags &= ~Flag.memoryError;
  }
}

function abort(problem: Diagnostic): Ending {
  return { outcome: 'abort', problem };
}
