/** Everything that can hold an instruction in CIP, as the CP at which it stops doing so. */
import type { Unit } from '../../isa/spec.js';
import { type BankCount, PAST } from './constants.js';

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

/** No result is booked further ahead than this many CPs. */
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
    return this.bookings[clock % RESULT_PATH_REACH] === clock;
  }

  book(clock: number): void {
    this.bookings[clock % RESULT_PATH_REACH] = clock;
  }

  clear(): void {
    this.bookings.fill(PAST);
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
  /** When every bank has finished its scalar references. */
  banksQuiet = PAST;
  readonly bankFree: Float64Array;
  /** The first CP in which another scalar reference may issue. */
  nextScalarReference = PAST;

  constructor(banks: BankCount) {
    this.bankFree = times(banks);
  }

  /** The CP by which all issued work has finished. */
  drained(): number {
    return Math.max(
      ...this.ready,
      ...this.vectorResult,
      ...this.vectorOperand,
      ...this.unitFree,
      this.memoryFree,
      this.banksQuiet,
    );
  }
}

function times(count: number): Float64Array {
  return new Float64Array(count).fill(PAST);
}
