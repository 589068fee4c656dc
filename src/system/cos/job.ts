/**
 * A program running as a COS job, with the host in the place of COS. A call that the host serves
 * costs one exchange; the time that COS itself would have taken is not counted.
 */
import { type Program, PROGRAM_ORIGIN } from '../../base/formats/program.js';
import { type Calendar, DEFAULT_CALENDAR } from '../../base/source/calendar.js';
import { type Diagnostic, withNotes } from '../../base/source/diagnostics.js';
import { Flag } from '../../hardware/cpu/flags.js';
import type { MemoryError } from '../../hardware/cpu/interrupts.js';
import type { Write } from '../../hardware/cpu/writes.js';
import { Machine, type RunOptions, type RunResult } from '../../hardware/machine/machine.js';
import { type MachineOptions, resolveOptions } from '../../hardware/machine/options.js';
import { fillCommunicationBlock, ioAreaOf } from './communication-block.js';
import { controlStatement } from './control-statement.js';
import { Catalog } from './datasets/catalog.js';
import { DatasetCalls } from './datasets/dataset-calls.js';
import type { DatasetStore } from './datasets/host-file.js';
import { AwaitsInput } from './datasets/standard-streams.js';
import { FortranIo } from './fortran/io.js';
import { BadCall, JobMemory } from './job-memory.js';
import { COST, type HostLimits, Meter, Paused } from './meter.js';
import { describeMemoryError, PostMortem } from './post-mortem.js';
import { type JobOutput, Printer } from './printer.js';
import { type CallContext, SYSTEM_CALLS } from './system-calls.js';
import { allOf, type Undo } from './undo.js';

export interface JobOptions extends MachineOptions, HostLimits {
  /** No COS: any EX ends the program. */
  bare?: boolean;
  /** The parameters of its control statement. */
  args?: readonly string[];
}

/** What only a host with files and a clock can give. */
export interface JobEnvironment {
  /** The first word of its control statement. */
  verb?: string;
  store?: DatasetStore;
  start?: Calendar;
}

export interface JobStatus extends Omit<RunResult, 'reason'> {
  /** After 'limit' the job can be run further, unless the limit is on the host's part. */
  outcome: 'exit' | 'abort' | 'limit';
  /** Why it aborted. */
  problem?: Diagnostic;
  /** @internal With 'limit': it can go no further until its input has a line, or has ended. */
  awaitsInput?: boolean;
  /** @internal With 'limit': a long call has been left unfinished, to give the host a turn. */
  isPaused?: boolean;
}

type Ending = Pick<JobStatus, 'outcome' | 'problem' | 'awaitsInput' | 'isPaused'>;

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
  readonly meter: Meter;

  private readonly context: Omit<CallContext, 'clock'>;
  private readonly bare: boolean;
  /** Whether the machine is stopped at a call that the host has begun to serve. */
  private isInCall = false;

  /** Throws ProgramTooLarge or BadStatement. */
  constructor(program: Program, output: JobOutput, options: JobOptions & JobEnvironment = {}) {
    const { bare = false, args = [], verb = 'JOB', store, start = DEFAULT_CALENDAR } = options;
    const machine = new Machine(resolveOptions(options));
    const meter = new Meter(options);
    const memory = new JobMemory(machine, meter);
    const printer = new Printer(output, meter);
    const end = program.origin + program.words.length;
    this.machine = machine;
    this.meter = meter;
    this.postMortem = new PostMortem(machine, program);
    this.catalog = new Catalog(store, meter, (characters) => printer.print(characters));
    this.bare = bare;

    const datasets = new DatasetCalls(memory, this.catalog, ioAreaOf(machine.memoryWords), end);
    const fortran = new FortranIo(memory, this.catalog, printer);
    this.context = { registers: machine.registers, memory, printer, datasets, fortran, start };
    if (!bare && program.origin >= PROGRAM_ORIGIN) {
      fillCommunicationBlock(machine, controlStatement(verb, args), end);
    }
    loadProgram(machine, program);
  }

  /**
   * Runs until the job ends, needs input or reaches a limit. With `pauseAfter`, it also stops once the
   * host has done some tens of milliseconds of work for it.
   */
  run(options: Omit<RunOptions, 'stopAtExchange'> = {}): JobStatus {
    this.meter.startTurn(options.pauseAfter !== undefined);
    for (;;) {
      const limits = this.isInCall ? { maxClocks: 0 } : options;
      const { reason, ...counts } = this.machine.run({ ...limits, stopAtExchange: true });
      const ending: Ending | undefined =
        reason === 'limit' && !this.isInCall
          ? { outcome: reason }
          : this.takeExchange(counts.clocks);
      this.isInCall = Boolean(ending?.awaitsInput ?? ending?.isPaused);
      if (ending !== undefined) {
        return { ...(ending.outcome === 'limit' ? ending : this.finish(ending)), ...counts };
      }
      this.machine.continueProgram();
    }
  }

  /** Ends a job that has not ended normally. Gives a sentence on each file that it had been writing. */
  abandon(): string[] {
    const notes: string[] = [];
    try {
      this.flushBuffers();
    } catch (error) {
      if (!(error instanceof BadCall)) {
        throw error;
      }
      notes.push(`The last of the output is lost: ${error.message}.`);
    }
    return [...notes, ...this.catalog.salvageAll()];
  }

  /** The part of the job's state that is not in the machine. */
  save(): Undo {
    const { datasets, fortran, printer } = this.context;
    const { isInCall } = this;
    const restoreCall = (): void => {
      if (this.isInCall) {
        printer.breakOffCall();
      }
      this.isInCall = isInCall;
    };
    return allOf([datasets.save(), fortran.save(), this.meter.save(), restoreCall]);
  }

  /** For a debugger whose run is to take another course, with all its output new. */
  forgetFuture(): void {
    this.context.printer.forgetBrokenCall();
  }

  /** Sends on what is waiting in a part of a line, or in the program's own buffers. */
  private flushBuffers(): void {
    this.meter.stopPausing();
    this.context.fortran.finish();
    this.context.datasets.finish();
  }

  private finish(ending: Ending): Ending {
    let { problem } = ending;
    try {
      if (problem === undefined) {
        this.flushBuffers();
        this.catalog.closeAll();
        return ending;
      }
    } catch (error) {
      if (!(error instanceof BadCall)) {
        throw error;
      }
      problem = this.postMortem.ofBadCall('F$ADV', error.message);
    }
    return abort(withNotes(problem, this.abandon()));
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
      const { memory, printer } = this.context;
      const s1 = registers.s[1];
      // A READ may have stored some items before it had to wait.
      if (!this.isInCall) {
        memory.writes = this.onServed && [];
        printer.startCall(clock);
        this.meter.spend(COST.call);
      }
      this.meter.mayPause();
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
      if (error instanceof Paused) {
        return { outcome: 'limit', isPaused: true };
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
    this.context.printer.log(`Corrected ${describeMemoryError(error)}`);
    machine.write(error.address, machine.read(error.address));
    machine.registers.flags &= ~Flag.memoryError;
  }
}

function abort(problem: Diagnostic): Ending {
  return { outcome: 'abort', problem };
}
