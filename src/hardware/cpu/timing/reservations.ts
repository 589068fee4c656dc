/** Everything that can hold an instruction in CIP, as the CP at which it stops doing so. */
import type { Archive } from '../../../base/formats/archive.js';
import type { Unit } from '../../../base/isa/spec.js';
import {
  BANK_CYCLE_TIME,
  type BankCount,
  PAST,
  SCALAR_REFERENCE_INTERVAL,
} from '../../../base/model/times.js';
import type { MemoryRival } from './rule.js';

/** The units that vector instructions reserve. Scalar instructions reserve none. */
export const RESERVED_UNITS: readonly Unit[] = [
  'vector logical',
  'vector shift',
  'vector add',
  'floating add',
  'floating multiply',
  'reciprocal',
];

/** A unit's index in RESERVED_UNITS. The population unit shares the reciprocal's (inferred). */
export function reservationOf(unit: Unit | undefined): number {
  return unit ? RESERVED_UNITS.indexOf(unit === 'vector population' ? 'reciprocal' : unit) : -1;
}

/** No result is booked further ahead than this many CPs. It is a power of two, since % is slow on a large clock. */
export const RESULT_PATH_REACH = 16;

/** The way into the A registers, or the S registers: each takes one result a CP. */
export class ResultPath {
  readonly name: string;
  /** A ring: CP c is booked if the entry for c holds c. */
  private readonly bookings = times(RESULT_PATH_REACH);

  constructor(name: string) {
    this.name = name;
  }

  isBooked(clock: number): boolean {
    return this.bookings[clock & (RESULT_PATH_REACH - 1)] === clock;
  }

  book(clock: number): void {
    this.bookings[clock & (RESULT_PATH_REACH - 1)] = clock;
  }

  clear(): void {
    this.bookings.fill(PAST);
  }

  persist(archive: Archive): void {
    archive.array(`path${this.name}`, this.bookings);
  }
}

export class Reservations {
  /** A0-A7, then S0-S7. */
  readonly ready = times(16);
  readonly pathA = new ResultPath('A');
  readonly pathS = new ResultPath('S');

  /** When each V register's reservation as a result ends. */
  readonly vectorResult = times(8);
  /** When each V register's reservation as an operand ends. */
  readonly vectorOperand = times(8);
  /** The CP in which the first element reaches each V register, or PAST if it offers no slot. */
  readonly chainSlot = times(8);
  readonly unitFree = times(RESERVED_UNITS.length);
  /** The first CP in which 073 may issue. */
  maskReadable = PAST;

  /** The end of the current block transfer, vector transfer, fetch or exchange. */
  memoryFree = PAST;
  /** The end of the latest block or vector transfer. */
  transferEnd = PAST;
  /** When every bank has finished its scalar and I/O references. */
  banksQuiet = PAST;
  readonly bankFree: Float64Array;
  /** The first CP in which another scalar reference may issue. */
  nextScalarReference = PAST;

  constructor(banks: BankCount) {
    this.bankFree = times(banks);
  }

  /** The first CP, from `earliest` on, in which all of memory is free, the channels permitting. */
  memoryIdle(earliest: number, rival: MemoryRival): number {
    let clock = Math.max(earliest, this.memoryFree, this.banksQuiet);
    rival.settleBefore(clock);
    while (this.banksQuiet > clock) {
      clock = this.banksQuiet;
      rival.settleBefore(clock);
    }
    return clock;
  }

  occupyBank(bank: number, clock: number): void {
    this.bankFree[bank] = clock + BANK_CYCLE_TIME;
    this.banksQuiet = Math.max(this.banksQuiet, clock + BANK_CYCLE_TIME);
  }

  /** The CP in which the latest scalar reference reaches its bank. */
  get scalarAccess(): number {
    return this.nextScalarReference - SCALAR_REFERENCE_INTERVAL;
  }

  /** The CP by which all issued work has finished. */
  drained(): number {
    let latest = Math.max(this.memoryFree, this.banksQuiet);
    for (const clocks of [this.ready, this.vectorResult, this.vectorOperand, this.unitFree]) {
      for (let n = 0; n < clocks.length; n++) {
        latest = Math.max(latest, clocks[n]);
      }
    }
    return latest;
  }

  persist(archive: Archive): void {
    archive.array('ready', this.ready);
    archive.array('vectorResult', this.vectorResult);
    archive.array('vectorOperand', this.vectorOperand);
    archive.array('chainSlot', this.chainSlot);
    archive.array('unitFree', this.unitFree);
    archive.array('bankFree', this.bankFree);
    this.pathA.persist(archive);
    this.pathS.persist(archive);
    this.maskReadable = archive.value('maskReadable', this.maskReadable);
    this.memoryFree = archive.value('memoryFree', this.memoryFree);
    this.transferEnd = archive.value('transferEnd', this.transferEnd);
    this.banksQuiet = archive.value('banksQuiet', this.banksQuiet);
    this.nextScalarReference = archive.value('nextScalarReference', this.nextScalarReference);
  }
}

function times(count: number): Float64Array {
  return new Float64Array(count).fill(PAST);
}
