/**
 * The way of a parcel from its buffer, through NIP, to CIP, where it issues.
 *
 * The manual gives the registers and the resulting times; the recurrence here is inferred so as to
 * reproduce those times. Within one buffer it comes down to one parcel a CP.
 */
import type { Archive } from '../../../base/formats/archive.js';
import { oneOf } from '../../../base/formats/shape.js';
import type { ParcelAddress } from '../../../base/isa/address.js';
import { BLOCK_PARCELS } from '../../../base/model/sizes.js';
import {
  EIGHT_BANK_FETCH_DELAY,
  EXCHANGE_TIME,
  FETCH_MEMORY_TIME,
  FETCH_TIME,
  JUMP_TO_B_TIME,
  OTHER_BUFFER_TIME,
  PAST,
  SAME_BUFFER_TIME,
} from '../../../base/model/times.js';
import type { Wait } from './holds.js';
import type { Reservations } from './reservations.js';
import type { ChannelTraffic, IssueState } from './rule.js';

/** What became of looking for a parcel in the buffers. Outside the field nothing is fetched. */
export type Lookup = 'hit' | 'miss' | 'outside';

/** The ways in which P can come to point at a parcel. */
export const ARRIVALS = ['sequence', 'branch', 'exchange'] as const;
export type Arrival = (typeof ARRIVALS)[number];

export class ParcelPipeline {
  /** How P came to the next parcel. */
  arrival: Arrival = 'sequence';
  /** The CP in which P first points at the next parcel. */
  look = PAST;
  /** The latest parcel's first CP in NIP. */
  nip = PAST;
  /** The latest parcel's first CP in CIP. */
  cip = PAST;
  /** The latest parcel's last CP in CIP. */
  out = PAST;
  /** The CP in which the latest fetch started. */
  fetchStart = PAST;

  private readonly reservations: Reservations;
  private readonly wait: Wait;
  private readonly traffic: ChannelTraffic;
  private readonly fetchDelay: number;

  constructor({ model, reservations, wait, traffic }: Omit<IssueState, 'pipeline'>) {
    this.traffic = traffic;
    this.reservations = reservations;
    this.wait = wait;
    this.fetchDelay = model.banks <= 8 ? EIGHT_BANK_FETCH_DELAY : 0;
  }

  firstParcel(p: ParcelAddress, lookup: Lookup): void {
    const { wait } = this;
    if (this.arrival === 'exchange') {
      wait.until(this.look, 'exchange');
    }
    // A second parcel stays in CIP for one CP; only a block transfer stays longer.
    wait.until(this.out + 1, this.out > wait.t ? 'block-transfer' : 'second-parcel');
    if (this.arrival === 'branch') {
      wait.until(this.look + OTHER_BUFFER_TIME + 1, 'branch');
    }

    this.enterNip(p, lookup);
    this.cip = Math.max(this.nip, this.out) + 1;
    this.awaitParcel(this.cip, lookup);
  }

  /** The second parcel need only be in LIP, beside NIP, for the instruction to issue. */
  secondParcel(p: ParcelAddress, lookup: Lookup): void {
    this.enterNip(p, lookup);
    this.awaitParcel(this.nip, lookup);
  }

  issued(t: number, parcels: number): void {
    this.out = Math.max(this.out, t + parcels - 1);
    if (parcels === 2) {
      this.cip = t + 1;
    }
  }

  /** A block transfer keeps CIP, so that nothing else issues for `clocks` CPs. */
  holdIssue(t: number, clocks: number): void {
    this.out = t + clocks - 1;
  }

  branchNotTaken(t: number): void {
    this.look = t;
  }

  jump(t: number): void {
    this.redirect('branch', t + 1);
  }

  /** 005 is decoded too late to stop the parcel after it from being looked up, or even fetched. */
  jumpToB(t: number, following: ParcelAddress, lookup: Lookup): void {
    this.redirect('branch', Math.max(t + JUMP_TO_B_TIME, this.available(following, lookup) + 1));
  }

  exchange(start: number): void {
    this.reservations.holdMemory(start + EXCHANGE_TIME);
    this.redirect('exchange', start + EXCHANGE_TIME);
  }

  persist(archive: Archive): void {
    this.arrival = archive.value('arrival', this.arrival, oneOf(ARRIVALS));
    this.look = archive.value('look', this.look);
    this.cip = archive.value('cip', this.cip);
    this.out = archive.value('out', this.out);
  }

  private awaitParcel(clock: number, lookup: Lookup): void {
    const { wait, reservations } = this;
    if (lookup === 'miss') {
      wait.until(Math.min(reservations.transferEnd, this.fetchStart), 'memory');
      wait.until(this.fetchStart, 'bank');
    }
    wait.until(clock, 'fetch', lookup === 'miss' ? undefined : 'buffer');
  }

  private redirect(arrival: Arrival, look: number): void {
    this.arrival = arrival;
    this.look = look;
  }

  private enterNip(p: ParcelAddress, lookup: Lookup): void {
    this.nip = Math.max(this.available(p, lookup), this.cip);
    this.redirect('sequence', this.nip);
  }

  /** The earliest CP in which the parcel could be in NIP. A miss starts a fetch. */
  private available(p: ParcelAddress, lookup: Lookup): number {
    const { reservations } = this;
    if (lookup === 'miss') {
      const start = reservations.memoryIdle(this.look, this.traffic);
      this.fetchStart = start;
      reservations.holdMemory(start + FETCH_MEMORY_TIME + this.fetchDelay);
      return start + FETCH_TIME + this.fetchDelay;
    }
    const sameBuffer = lookup === 'hit' && this.arrival === 'sequence' && p % BLOCK_PARCELS !== 0;
    return this.look + (sameBuffer ? SAME_BUFFER_TIME : OTHER_BUFFER_TIME);
  }
}
