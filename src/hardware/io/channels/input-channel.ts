/**
 * An input channel. It gathers four parcels into a word, stores that at CA, and only then takes
 * more. Disconnect ends the transfer. So does reaching CL, on the asynchronous type (the DV module).
 */
import { populationCount, type Word } from '../../../base/arithmetic/word.js';
import type { Archive } from '../../../base/formats/archive.js';
import {
  isBoolean,
  isWhole,
  listOf,
  optional,
  recordOf,
  within,
} from '../../../base/formats/shape.js';
import { PARCEL_BITS, PARCELS_PER_WORD } from '../../../base/isa/address.js';
import { Channel, type ChannelMemory } from './channel.js';

/** What a device has offered. */
export interface Offer {
  parcels: readonly number[];
  /** Absent if it is all right. */
  parity?: readonly number[];
  disconnect: boolean;
}

const isOffer = recordOf({
  parcels: listOf(within(0, 0xffff)),
  parity: optional(listOf(isWhole)),
  disconnect: isBoolean,
});

export function parityOf(parcel: number): number {
  const bit = (n: number): number => 1 - (populationCount(BigInt((parcel >> (4 * n)) & 0xf)) % 2);
  return bit(0) | (bit(1) << 1) | (bit(2) << 2) | (bit(3) << 3);
}

export class InputChannel extends Channel {
  /** Hears that the first offer has been taken whole. */
  onOfferTaken: () => void = () => undefined;
  /** These wait, even through a 0012, until the channel is active. */
  offers: Offer[] = [];

  /** How many parcels of the first offer have been taken. */
  private taken = 0;
  private assembly: Word = 0n;
  private parcelsAssembled = 0;
  private sawBadParity = false;
  private reachedLimit = false;
  /** Disconnect has come, with part of a word still to be stored. */
  private ending = false;
  /** False while the channel is active but is held by its master clear line. */
  private running = false;

  offer(offer: Offer, clock: number): void {
    this.offers.push(offer);
    if (this.nextStep === Infinity && this.requestFrom === Infinity) {
      this.proceed(clock);
    }
  }

  discardOffers(): void {
    this.offers = [];
    this.taken = 0;
    this.nextStep = Infinity;
  }

  begin(clock: number): void {
    this.running = true;
    this.proceed(clock);
  }

  /** The end of a dead start's load, which is not timed. */
  finishLoad(words: number): void {
    this.currentAddress = words % 2 ** 20;
    this.interrupt = true;
  }

  step(clock: number): void {
    const { parcels, parity } = this.offers[0];
    this.nextStep = Infinity;
    const parcel = parcels[this.taken];
    const parityBits = parity?.at(this.taken);
    this.taken++;
    if (this.reachedLimit) {
      this.finish(clock, true);
      this.proceed(clock);
      return;
    }

    // The parcel with bad parity is stored as it came, and the later ones as zero.
    const shift = PARCEL_BITS * (PARCELS_PER_WORD - ++this.parcelsAssembled);
    this.assembly |= this.sawBadParity ? 0n : BigInt(parcel) << BigInt(shift);
    this.sawBadParity ||= parityBits !== undefined && parityBits !== parityOf(parcel);

    if (this.parcelsAssembled === PARCELS_PER_WORD) {
      this.requestFrom = clock;
    } else {
      this.proceed(clock);
    }
  }

  override persist(archive: Archive): void {
    super.persist(archive);
    this.offers = archive.value('offers', this.offers, listOf(isOffer));
    this.taken = archive.value('taken', this.taken);
    this.assembly = archive.value('assembly', this.assembly);
    this.parcelsAssembled = archive.value('parcelsAssembled', this.parcelsAssembled);
    this.sawBadParity = archive.value('sawBadParity', this.sawBadParity);
    this.reachedLimit = archive.value('reachedLimit', this.reachedLimit);
    this.ending = archive.value('ending', this.ending);
    this.running = archive.value('running', this.running);
  }

  protected moveWord(clock: number, memory: ChannelMemory, address: number): void {
    memory.write(address, this.assembly);
    this.assembly = 0n;
    this.parcelsAssembled = 0;
    this.reachedLimit = this.isAtLimit;
    if (this.ending || (this.reachedLimit && this.type === 'asynchronous')) {
      this.finish(clock, this.sawBadParity);
    }
    this.proceed(clock);
  }

  protected override stop(): void {
    super.stop();
    this.assembly = 0n;
    this.parcelsAssembled = 0;
    this.sawBadParity = false;
    this.reachedLimit = false;
    this.ending = false;
    this.running = false;
  }

  /** Acts on any Disconnect that is next, and then waits for a parcel if one is on offer. */
  private proceed(clock: number): void {
    let offersTaken = 0;
    while (this.offers.length > 0 && this.taken === this.offers[0].parcels.length && !this.ending) {
      const [{ disconnect }] = this.offers.splice(0, 1);
      this.taken = 0;
      offersTaken++;
      if (disconnect && this.running) {
        this.disconnect(clock);
      }
    }
    if (this.running && !this.ending && this.offers.length > 0) {
      this.nextStep = clock + this.parcelTime;
    }
    // Last, because the device may answer with another offer.
    for (; offersTaken > 0; offersTaken--) {
      this.onOfferTaken();
    }
  }

  private disconnect(clock: number): void {
    if (this.parcelsAssembled > 0) {
      this.ending = true;
      this.requestFrom = clock;
    } else {
      this.finish(clock, this.sawBadParity);
    }
  }
}
