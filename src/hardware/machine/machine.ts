/**
 * A CRAY-1. It is an ordinary value: any number can run side by side.
 *
 *     const machine = new Machine();
 *     machine.write(0o200, 0x2445_0800_0000_0000n); // A1 5, then EX
 *     machine.registers.p = 0o200 * 4;
 *     const { clocks } = machine.run({ stopAtExchange: true });
 */
import { toWord, type Word } from '../../base/arithmetic/word.js';
import { Archive } from '../../base/formats/archive.js';
import { readSnapshot, writeSnapshot } from '../../base/formats/snapshot.js';
import { FormatError } from '../../base/formats/words.js';
import type { WordAddress } from '../../base/isa/address.js';
import type { Model } from '../../base/model/model.js';
import { checkedLimit, checkOptionNames } from '../../base/source/option-names.js';
import { exchange, masterClear, startFromWordZero, startProgram } from '../cpu/exchange.js';
import { Hardware } from '../cpu/hardware.js';
import { eventOf, Interpreter, type IssueEvent } from '../cpu/interpreter.js';
import type { Fault, MemoryError } from '../cpu/interrupts.js';
import { type Registers, trimToWidth } from '../cpu/registers.js';
import { STORED_BITS } from '../cpu/secded.js';
import { createStorage, LAYOUT } from '../cpu/storage.js';
import type { Issue } from '../cpu/timing/witness.js';
import type { Device } from '../io/device.js';
import { IoSection } from '../io/io-section.js';
import { canTranslate } from '../translator/bounds.js';
import { Translator } from '../translator/translator.js';
import { WORKSPACE } from '../translator/workspace.js';
import { isSavedModel, type Engine, type MachineOptions, resolveOptions } from './options.js';
import { Probe } from './probe.js';

/** Translating a region costs about as much as interpreting it this many times. */
const HOT_VISITS = 30;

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
  /** @internal The same, in full. */
  observe?: (issue: Issue) => void;
  /** @internal Stop when `probe.steps` has reached this, and any exchange has been made. */
  maxSteps?: number;
  /** @internal Asked before and after each interpreted instruction, perhaps more than once. */
  stopIf?: () => boolean;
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

export interface RestoreOptions {
  engine?: Engine;
  /** By input channel. They must be of the kinds that the saved machine had, on the same channels. */
  devices?: Readonly<Record<number, Device>>;
}

export class Machine {
  /** Live: reading and writing them reads and changes the machine. */
  readonly registers: Registers;
  readonly memoryWords: number;
  /** @internal */
  readonly probe: Probe;

  readonly #hardware: Hardware<IoSection>;
  readonly #interpreter: Interpreter;
  readonly #translator: Translator | undefined;

  /**
   * The machine is in user mode, with zeroed registers and all of memory as its field, as if an
   * exchange starting in CP 0 had loaded them.
   */
  constructor(options: MachineOptions = {}) {
    checkOptionNames<MachineOptions>(options);
    const { engine, model } = resolveOptions(options);
    const translates = engine !== 'interpreter' && canTranslate(model);
    const storage = createStorage((translates ? WORKSPACE : LAYOUT).end);
    const hardware = new Hardware(model, storage, (parts) => new IoSection(parts));
    this.#hardware = hardware;
    this.#interpreter = new Interpreter(hardware);
    if (translates) {
      this.#translator = new Translator(hardware, engine === 'auto' ? HOT_VISITS : 0);
    }
    this.probe = new Probe(hardware, this.#translator);
    this.registers = hardware.registers;
    this.memoryWords = model.memoryWords;
    startProgram(hardware);
  }

  /** At a stop for an exchange: the instruction behind a range or floating-point error flag. */
  get fault(): Fault | undefined {
    return this.#hardware.interrupts.fault;
  }

  /** At a stop for an exchange: the memory error that its package will report. */
  get memoryError(): MemoryError | undefined {
    return this.#hardware.interrupts.memoryError;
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
    checkOptionNames<RunOptions>(options);
    const { stopAtExchange = false, maxSteps = Infinity, stopIf } = options;
    const maxClocks = clockLimit('maxClocks', options.maxClocks);
    const pause = Math.min(maxClocks, clockLimit('pauseAfter', options.pauseAfter));
    const translator = options.onIssue || options.observe ? undefined : this.#translator;
    const step = this.#stepper(options);
    const hardware = this.#hardware;
    this.#acceptHostChanges();

    for (;;) {
      const { clock } = hardware.timing;
      const stepsLeft = maxSteps - this.probe.steps;
      if (hardware.exchangeDue) {
        if (stopAtExchange && !hardware.exchangeReported) {
          hardware.exchangeReported = true;
          return this.#result('exchange');
        }
        if (clock >= pause) {
          return this.#result('limit');
        }
        exchange(hardware);
      } else if (stopIf?.() || stepsLeft <= 0 || clock >= pause) {
        return this.#result('limit');
      } else {
        // No step takes less than a CP.
        const deadline = Math.min(maxClocks, clock + stepsLeft, this.#undisturbedUntil());
        if (translator?.run(deadline, pause) || stopIf?.()) {
          return this.#result('limit');
        }
        step();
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
    startProgram(this.#hardware);
  }

  /**
   * Sets the clock back to CP 0, stops the channels, and exchanges in the package at word 0. An
   * image is first loaded there as the MCU would, which leaves channel 2's interrupt flag set.
   */
  deadStart(image?: ArrayLike<Word>): void {
    const hardware = this.#hardware;
    if (image !== undefined && image.length > this.memoryWords) {
      throw new RangeError(`An image of ${image.length} words does not fit in ${this.memoryWords}`);
    }
    this.#translator?.reset();
    masterClear(hardware);
    if (image !== undefined) {
      Array.from(image).forEach((word, address) => this.write(address, word));
      hardware.io.finishLoad(image.length);
    }
    startFromWordZero(hardware);
  }

  /** A copy of all of memory, as the MCU reads it out. */
  deadDump(): BigUint64Array {
    return this.#hardware.memory.words.slice();
  }

  /** The MCU's interrupt. It waits until the processor is in user mode. */
  signalFromMcu(): void {
    this.#hardware.interrupts.signalFromMcu(this.#hardware.timing.clock);
  }

  /** Connects a device to an input channel (2, 4, ... 24) and the output channel after it. */
  attach(inputChannel: number, device: Device): void {
    this.#hardware.io.attach(inputChannel, device);
  }

  /**
   * Inverts stored bits of a word: 0 to 63 are the data bits of weight 2^n, and 64 to 71 the check
   * bits. The fault lasts until the word is next written.
   */
  injectFault(address: WordAddress, bits: readonly number[]): void {
    const stray = bits.find((bit) => !Number.isInteger(bit) || bit < 0 || bit >= STORED_BITS);
    if (stray !== undefined) {
      throw new RangeError(`A stored word has the bits 0 to ${STORED_BITS - 1}, and not ${stray}`);
    }
    const mask = bits.reduce((all, bit) => all ^ (1n << BigInt(bit)), 0n);
    this.#hardware.memory.damage(this.#checked(address), mask);
    this.#translator?.forgetCode();
  }

  /** The whole machine, with its devices, as a compressed file. Call it between runs. */
  snapshot(): Uint8Array {
    const archive = new Archive();
    archive.value('configuration', this.#hardware.model);
    this.#hardware.persist(archive);
    return writeSnapshot({ state: archive.state, memory: this.#hardware.memory.words });
  }

  /** A machine that goes on from a snapshot, with the same bits and CPs. Throws a FormatError. */
  static restore(snapshot: Uint8Array, options: RestoreOptions = {}): Machine {
    checkOptionNames<RestoreOptions>(options);
    const { engine, devices = {} } = options;
    const { state, memory } = readSnapshot(snapshot);
    const archive = new Archive(state);
    const model = archive.value<Partial<Model>>('configuration', {}, isSavedModel);
    const machine = new Machine({ model, engine });
    if (memory.length !== machine.memoryWords) {
      throw new FormatError('its memory is of the wrong size');
    }
    for (const [channel, device] of Object.entries(devices)) {
      machine.attach(Number(channel), device);
    }
    machine.#hardware.memory.words.set(memory);
    machine.#hardware.persist(archive);
    return machine;
  }

  /** Chosen once for a run, so that an unobserved one builds no events. */
  #stepper({ onIssue, observe }: RunOptions): () => void {
    const interpreter = this.#interpreter;
    const { tally } = this.probe;
    const { countdown } = this.probe.traps;
    if (!onIssue && !observe && !tally && !countdown) {
      return () => interpreter.step();
    }
    return () => {
      const issue = interpreter.observedStep();
      if (issue !== undefined) {
        if (countdown?.addresses.includes(issue.p)) {
          countdown.remaining--;
        }
        tally?.(issue, 1);
        observe?.(issue);
        onIssue?.(eventOf(issue));
      }
    };
  }

  /** The CP up to which nothing from outside can disturb the running program. */
  #undisturbedUntil(): number {
    const { interrupts, io, timing } = this.#hardware;
    return Math.min(interrupts.quietUntil, io.quietUntil(timing.clock));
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

function clockLimit(name: string, clock: number | undefined): number {
  return Math.ceil(checkedLimit(name, clock));
}
