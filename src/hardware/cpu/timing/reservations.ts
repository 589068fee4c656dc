/** Everything that can hold an instruction in CIP, as the CP at which it stops doing so. */
import type { Archive } from '../../../base/formats/archive.js';
import type { Unit } from '../../../base/isa/spec.js';
import { longestTime } from '../../../base/isa/times.js';
import type { Model } from '../../../base/model/model.js';
import { PAST, SCALAR_REFERENCE_INTERVAL } from '../../../base/model/times.js';
import type { ChannelTraffic } from './rule.js';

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

/** The way into the A registers, or the S registers: each takes one result a CP. */
export class ResultPath {
  readonly name: string;
  /** No result is booked this many CPs ahead. It is a power of two, since % is slow on a large clock. */
  readonly reach: number;
  /** A ring: CP c is booked if the entry for c holds c. */
  private readonly bookings: Float64Array;

  constructor(name: string, model: Model) {
    this.name = name;
    this.reach = 2 ** Math.ceil(Math.log2(longestTime(model) + 2));
    this.bookings = times(this.reach);
  }

  isBooked(clock: number): boolean {
    return this.bookings[clock & (this.reach - 1)] === clock;
  }

  book(clock: number): void {
    this.bookings[clock & (this.reach - 1)] = clock;
  }

  clear(): void {
    this.bookings.fill(PAST);
  }

  persist(archive: Archive): void {
    archive.array(`path${this.name}`, this.bookings);
  }
}

/**
 * The earliest CP at which a time can still be looked at.
 *
 * - `issue`: the CP in which the next instruction could issue.
 * - `branch`: earlier for A0 and S0, which must have been ready for a while before a branch tests them.
 * - `slot`: as long as the register is reserved, since a missed chain slot is a cause of its own.
 * - `fetch`: the CP in which P first pointed at the next parcel.
 */
export type Horizon = 'issue' | 'branch' | 'slot' | 'fetch';

interface Listed<Name> {
  /** The field of `Reservations`, and its name in a snapshot. */
  name: Name;
  horizon: Horizon;
  /** Whether it is the end of some work, for which an exchange must wait. */
  isWork: boolean;
}

/**
 * The state of the issue logic, apart from the result paths and the banks. Snapshots, exchanges and
 * the translator's memo all work from these two lists, so a new reservation needs only a row here.
 */
export const ARRAYS_OF_TIMES = [
  { name: 'ready', horizon: 'branch', isWork: true },
  { name: 'vectorResult', horizon: 'issue', isWork: true },
  { name: 'vectorOperand', horizon: 'issue', isWork: true },
  { name: 'chainSlot', horizon: 'slot', isWork: false },
  { name: 'unitFree', horizon: 'issue', isWork: true },
  { name: 'earlierPorts', horizon: 'issue', isWork: true },
] as const satisfies Listed<keyof Reservations>[];

export const SINGLE_TIMES = [
  { name: 'maskReadable', horizon: 'issue', isWork: false },
  { name: 'memoryFree', horizon: 'fetch', isWork: true },
  { name: 'transferEnd', horizon: 'issue', isWork: false },
  { name: 'banksQuiet', horizon: 'fetch', isWork: true },
  { name: 'nextScalarReference', horizon: 'issue', isWork: false },
] as const satisfies Listed<keyof Reservations>[];

export class Reservations {
  /** A0-A7, then S0-S7. */
  readonly ready = times(16);
  readonly pathA: ResultPath;
  readonly pathS: ResultPath;

  /** When each V register's reservation as a result ends. */
  readonly vectorResult = times(8);
  /** When each V register's reservation as an operand ends. */
  readonly vectorOperand = times(8);
  /** The CP in which the first element reaches each V register, or PAST if it offers no slot. */
  readonly chainSlot = times(8);
  readonly unitFree = times(RESERVED_UNITS.length);
  /** The first CP in which 073 may issue. */
  maskReadable = PAST;

  /** The end of the last block transfer, vector transfer, fetch or exchange that is under way. */
  memoryFree = PAST;
  /** With several ports: when each but the last comes free, earliest first. The last is `memoryFree`. */
  readonly earlierPorts: Float64Array;
  /** The end of the latest block or vector transfer. */
  transferEnd = PAST;
  /** When every bank has finished its scalar and I/O references. */
  banksQuiet = PAST;
  readonly bankFree: Float64Array;
  /** The first CP in which another scalar reference may issue. */
  nextScalarReference = PAST;

  private readonly bankCycle: number;

  constructor(model: Model) {
    this.pathA = new ResultPath('A', model);
    this.pathS = new ResultPath('S', model);
    this.earlierPorts = times(model.ports - 1);
    this.bankFree = times(model.banks);
    this.bankCycle = model.bankCycle;
  }

  /** When a port is next free. */
  get portFree(): number {
    return this.earlierPorts.length > 0 ? this.earlierPorts[0] : this.memoryFree;
  }

  /** Takes the port that comes free first. */
  holdPort(until: number): void {
    const { earlierPorts, memoryFree } = this;
    if (earlierPorts.length > 0) {
      earlierPorts[0] = Math.min(until, memoryFree);
      earlierPorts.sort();
    }
    this.memoryFree = Math.max(until, memoryFree);
  }

  /** Takes every port. */
  holdMemory(until: number): void {
    this.earlierPorts.fill(until);
    this.memoryFree = until;
  }

  /** The first CP, from `earliest` on, in which all of memory is free, the channels permitting. */
  memoryIdle(earliest: number, traffic: ChannelTraffic): number {
    return this.banksIdle(Math.max(earliest, this.memoryFree), traffic);
  }

  /** The first CP, from `earliest` on, in which no scalar reference or channel has a bank busy. */
  banksIdle(earliest: number, traffic: ChannelTraffic): number {
    let clock = Math.max(earliest, this.banksQuiet);
    traffic.settleBefore(clock);
    while (this.banksQuiet > clock) {
      clock = this.banksQuiet;
      traffic.settleBefore(clock);
    }
    return clock;
  }

  occupyBank(bank: number, clock: number): void {
    this.bankFree[bank] = clock + this.bankCycle;
    this.banksQuiet = Math.max(this.banksQuiet, clock + this.bankCycle);
  }

  /** The CP in which the latest scalar reference reaches its bank. */
  get scalarAccess(): number {
    return this.nextScalarReference - SCALAR_REFERENCE_INTERVAL;
  }

  /** The CP by which all issued work has finished. */
  drained(): number {
    let latest = PAST;
    for (const { name, isWork } of ARRAYS_OF_TIMES) {
      const clocks = this[name];
      for (let n = 0; isWork && n < clocks.length; n++) {
        latest = Math.max(latest, clocks[n]);
      }
    }
    for (const { name, isWork } of SINGLE_TIMES) {
      latest = isWork ? Math.max(latest, this[name]) : latest;
    }
    return latest;
  }

  persist(archive: Archive): void {
    for (const { name } of ARRAYS_OF_TIMES) {
      // A snapshot leaves out what its model does not have.
      if (this[name].length > 0) {
        archive.array(name, this[name]);
      }
    }
    for (const { name } of SINGLE_TIMES) {
      this[name] = archive.value(name, this[name]);
    }
    archive.array('bankFree', this.bankFree);
    this.pathA.persist(archive);
    this.pathS.persist(archive);
  }
}

function times(count: number): Float64Array {
  return new Float64Array(count).fill(PAST);
}
