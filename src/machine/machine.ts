/**
 * A CRAY-1. It is an ordinary value: any number can run side by side.
 *
 *     const machine = new Machine();
 *     machine.write(0o200, 0x2445_0800_0000_0000n); // A1 5, then EX
 *     machine.registers.p = 0o200 * 4;
 *     const { clocks } = machine.run({ stopAtExchange: true });
 */
import { toWord, type Word } from '../arithmetic/word.js';
import { deadStart, exchange, startProgram } from '../cpu/exchange.js';
import { Hardware } from '../cpu/hardware.js';
import { Interpreter, type IssueEvent } from '../cpu/interpreter.js';
import type { Fault } from '../cpu/interrupts.js';
import { type Registers, trimToWidth } from '../cpu/registers.js';
import { createStorage, LAYOUT } from '../cpu/storage.js';
import type { WordAddress } from '../isa/address.js';
import { Translator } from '../translator/translator.js';
import { WORKSPACE } from '../translator/workspace.js';
import { type MachineOptions, resolveOptions } from './options.js';

/** Translating a region costs about as much as interpreting it this many times. */
const HOT_VISITS = 100;

export interface RunOptions {
  /** Stop between instructions once the clock has reached this CP. */
  maxClocks?: number;
  /**
   * Stop soon after this CP, wherever is quickest. For a caller that only wants to get a turn:
   * stopping exactly takes the interpreter.
   */
  pauseAfter?: number;
  /** Stop where an exchange is about to start. The next run performs it. */
  stopAtExchange?: boolean;
  /** Hears of every instruction. An observed run uses the interpreter, with the same results. */
  onIssue?: (event: IssueEvent) => void;
}

/** The counts are totals since the machine was made or dead started. */
export interface RunResult {
  reason: 'exchange' | 'limit';
  /** The CP after the latest issue or, at an exchange, the CP in which it starts. */
  clocks: number;
  instructions: number;
  /** Results from the floating-point units. */
  flops: number;
}

export class Machine {
  /** Live: reading and writing them reads and changes the machine. */
  readonly registers: Registers;
  readonly memoryWords: number;

  readonly #hardware: Hardware;
  readonly #interpreter: Interpreter;
  readonly #translator: Translator | undefined;
  /** Whether a run has already stopped for the exchange that is due. */
  #exchangeReported = false;

  /**
   * The machine is in user mode, with zeroed registers and all of memory as its field, as if an
   * exchange starting in CP 0 had loaded them.
   */
  constructor(options: MachineOptions = {}) {
    const { engine, ...configuration } = resolveOptions(options);
    const translates = engine !== 'interpreter';
    const hardware = new Hardware(
      configuration,
      createStorage((translates ? WORKSPACE : LAYOUT).end),
    );
    this.#hardware = hardware;
    this.#interpreter = new Interpreter(hardware);
    if (translates) {
      this.#translator = new Translator(hardware, engine === 'auto' ? HOT_VISITS : 0);
    }
    this.registers = hardware.registers;
    this.memoryWords = configuration.memoryWords;
    startProgram(hardware);
  }

  /** At a stop for an exchange: the instruction behind a range or floating-point error flag. */
  get fault(): Fault | undefined {
    return this.#hardware.interrupts.fault;
  }

  /** How many of the instructions so far ran as WebAssembly. */
  get translatedInstructions(): number {
    return this.#translator?.instructions ?? 0;
  }

  /** The word at an absolute address. */
  read(address: WordAddress): Word {
    return this.#hardware.memory.read(this.#checked(address));
  }

  /** Like any store, this does not change a block that is in an instruction buffer. */
  write(address: WordAddress, word: Word): void {
    if (typeof word !== 'bigint') {
      throw new TypeError(`A word must be a bigint, such as 5n, not the ${typeof word} ${word}`);
    }
    this.#hardware.memory.write(this.#checked(address), toWord(word));
  }

  /** Stopping and resuming changes no result and no CP. */
  run(options: RunOptions = {}): RunResult {
    const { stopAtExchange = false, onIssue } = options;
    const maxClocks = clockLimit('maxClocks', options.maxClocks);
    const pause = Math.min(maxClocks, clockLimit('pauseAfter', options.pauseAfter));
    const hardware = this.#hardware;
    const { interrupts } = hardware;
    this.#acceptHostChanges();

    for (;;) {
      if (hardware.exchangeDue && stopAtExchange && !this.#exchangeReported) {
        this.#exchangeReported = true;
        return this.#result('exchange');
      }
      if (hardware.timing.clock >= pause) {
        return this.#result('limit');
      }
      if (hardware.exchangeDue) {
        this.#exchangeReported = false;
        exchange(hardware);
      } else if (onIssue) {
        this.#interpreter.observedStep(onIssue);
      } else if (!this.#translator?.run(Math.min(maxClocks, interrupts.quietUntil), pause)) {
        this.#interpreter.step();
      }
    }
  }

  /**
   * At a stop for an exchange, acts as a monitor that takes no time: clears the flags and lets the
   * same program go on. It costs one exchange, and voids the instruction buffers.
   */
  continueProgram(): void {
    if (!this.#hardware.exchangeDue) {
      throw new Error('continueProgram needs a machine that has stopped for an exchange');
    }
    this.registers.flags = 0;
    this.#exchangeReported = false;
    startProgram(this.#hardware);
  }

  /** Sets the clock back to CP 0 and exchanges in the package at word 0 of memory as it stands. */
  deadStart(): void {
    this.#exchangeReported = false;
    this.#translator?.reset();
    deadStart(this.#hardware);
  }

  #acceptHostChanges(): void {
    const hardware = this.#hardware;
    trimToWidth(hardware.registers);
    hardware.field = hardware.fieldOfRegisters();
    hardware.interrupts.senseLoadedFlags();
  }

  #result(reason: RunResult['reason']): RunResult {
    const { timing, instructions, flops } = this.#hardware;
    return { reason, clocks: timing.clock, instructions, flops };
  }

  #checked(address: WordAddress): WordAddress {
    if (!Number.isInteger(address) || address < 0 || address >= this.memoryWords) {
      throw new RangeError(`Address ${address} is not in a memory of ${this.memoryWords} words`);
    }
    return address;
  }
}

function clockLimit(name: string, clock = Infinity): number {
  if (typeof clock !== 'number' || Number.isNaN(clock)) {
    throw new TypeError(`${name} must be a number, not ${String(clock)}`);
  }
  return Math.ceil(clock);
}
