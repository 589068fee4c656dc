/**
 * Conditions on their way to becoming flags.
 *
 * An instruction's effects happen when it issues, but its error is sensed some CPs later, and the
 * instructions that are nearly in NIP by then still issue. So a condition waits here, with the CP
 * in which it will be sensed, until the instruction stream catches up with it.
 */
import type { Word } from '../../base/arithmetic/word.js';
import type { Archive } from '../../base/formats/archive.js';
import {
  isBigint,
  isBoolean,
  isDeadline,
  isString,
  isWhole,
  listOf,
  oneOf,
  optional,
  recordOf,
  within,
} from '../../base/formats/shape.js';
import type { ParcelAddress, WordAddress } from '../../base/isa/address.js';
import { INTERRUPT_ALLOWANCE } from '../../base/model/times.js';
import { allowedFlags, Flag } from './flags.js';
import type { Registers } from './registers.js';

/** What an instruction was doing when it went wrong. The real machine kept none of this. */
export interface Fault {
  flag: Flag;
  /** The instruction to blame. */
  p: ParcelAddress;
  /** The instruction, in CAL. */
  text: string;
  /** The registers that it read, as they were then. */
  operands: readonly { name: string; value: Word }[];
  /** For an operand range error, the address outside the field. */
  address?: WordAddress;
}

/** Who was reading, in the order of the package's R field. */
export const READERS = ['scalar', 'channel', 'vector', 'fetch'] as const;
export type Reader = (typeof READERS)[number];

export interface MemoryError {
  /** Absolute. */
  address: WordAddress;
  syndrome: number;
  correctable: boolean;
  reader: Reader;
}

interface Condition {
  flag: Flag;
  sensedAt: number;
  fault: Fault | undefined;
}

const isFault = optional(
  recordOf({
    flag: within(0),
    p: within(0),
    text: isString,
    operands: listOf(recordOf({ name: isString, value: isBigint })),
    address: optional(isWhole),
  }),
);
const isMemoryError = optional(
  recordOf({
    address: within(0),
    syndrome: within(0),
    correctable: isBoolean,
    reader: oneOf(READERS),
  }),
);
const isCondition = recordOf({ flag: within(0), sensedAt: isDeadline, fault: isFault });

export class Interrupts {
  /** The first fault to set a flag since the last exchange. */
  fault: Fault | undefined;
  /** The first memory error that the modes asked for since the last exchange. */
  memoryError: MemoryError | undefined;

  private readonly registers: Registers;
  /** In the order that they will be sensed. */
  private pending: Condition[] = [];
  /** An instruction issues only if its first parcel reaches NIP by this CP. */
  private lastAdmitted = Infinity;
  /** The MCU's signal waits through monitor mode, until it has set its flag. */
  private mcuSignal = false;

  constructor(registers: Registers) {
    this.registers = registers;
  }

  /** The CP up to which no interrupt can disturb the program. */
  get quietUntil(): number {
    if (this.lastAdmitted !== Infinity) {
      return -Infinity;
    }
    return this.pending.length > 0 ? this.pending[0].sensedAt : Infinity;
  }

  allows(flag: Flag): boolean {
    return (allowedFlags(this.registers) & flag) !== 0;
  }

  /** A condition that the mode blocks is forgotten. */
  schedule(flag: Flag, sensedAt: number, fault?: Fault): void {
    if (this.allows(flag)) {
      const place = this.pending.findLastIndex((other) => other.sensedAt <= sensedAt) + 1;
      this.pending.splice(place, 0, { flag, sensedAt, fault });
    }
  }

  reportMemoryError(error: MemoryError, clock: number, fault?: Fault): void {
    const { correctableErrorMode, uncorrectableErrorMode } = this.registers;
    if (error.correctable ? correctableErrorMode : uncorrectableErrorMode) {
      this.memoryError ??= error;
      this.schedule(Flag.memoryError, clock, fault);
    }
  }

  signalFromMcu(clock: number): void {
    this.mcuSignal = true;
    this.schedule(Flag.mcu, clock);
  }

  /** Sets the flags of the conditions that are sensed up to and including a CP. */
  senseThrough(clock: number): void {
    while (this.pending.length > 0 && this.pending[0].sensedAt <= clock) {
      const [{ flag, sensedAt, fault }] = this.pending.splice(0, 1);
      if (flag !== Flag.floatingPointError || this.registers.floatingPointMode) {
        this.registers.flags |= flag;
        this.fault ??= fault;
        this.mcuSignal &&= flag !== Flag.mcu;
        this.lastAdmitted = Math.min(this.lastAdmitted, sensedAt + INTERRUPT_ALLOWANCE);
      }
    }
  }

  /** A flag that came in with a package, or from the host, lets nothing more issue. */
  senseLoadedFlags(): void {
    const interrupting = this.registers.flags & allowedFlags(this.registers);
    if (interrupting !== 0 && this.lastAdmitted === Infinity) {
      this.lastAdmitted = -Infinity;
    }
  }

  /** Whether an instruction whose first parcel reaches NIP in that CP comes too late to issue. */
  stops(nip: number): boolean {
    this.senseThrough(nip - INTERRUPT_ALLOWANCE - 1);
    return nip > this.lastAdmitted;
  }

  /** Prepares for a new program, whose exchange starts in that CP. */
  startAfresh(clock: number): void {
    this.pending = [];
    this.lastAdmitted = Infinity;
    this.fault = undefined;
    this.memoryError = undefined;
    this.senseLoadedFlags();
    if (this.mcuSignal) {
      this.schedule(Flag.mcu, clock);
    }
  }

  masterClear(): void {
    this.mcuSignal = false;
  }

  persist(archive: Archive): void {
    this.pending = archive.value('pending', this.pending, listOf(isCondition));
    this.lastAdmitted = archive.value('lastAdmitted', this.lastAdmitted, isDeadline);
    this.mcuSignal = archive.value('mcuSignal', this.mcuSignal);
    this.fault = archive.value('fault', this.fault, isFault);
    this.memoryError = archive.value('memoryError', this.memoryError, isMemoryError);
  }
}
