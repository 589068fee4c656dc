/**
 * The I/O section: twelve pairs of channels, and the scanner that gives them their turns at memory.
 *
 * Nothing is ticked. The section knows the CP of its next event, and catches up only when the issue
 * logic is about to pass that CP. So an idle channel costs nothing.
 */
import type { Archive } from '../../base/formats/archive.js';
import { Flag } from '../cpu/flags.js';
import type { Hardware } from '../cpu/hardware.js';
import { FIRST_CHANNEL, type InputOutput, LAST_CHANNEL } from '../cpu/input-output.js';
import { type Channel, type ChannelMemory, CLEAR_DELAY } from './channels/channel.js';
import { ChannelPair, type Scheduler } from './channels/channel-pair.js';
import { CHANNEL_TYPES, type Device } from './device.js';

export class IoSection implements InputOutput, Scheduler {
  changes = 0;

  private readonly hardware: Hardware;
  private readonly pairs: ChannelPair[];
  /** In order of number, which is also the order of priority. */
  private readonly channels: Channel[];
  private nextEvent = Infinity;
  /** The CP after the latest event. */
  private unsettled = 0;
  /** The CP of the event in hand. */
  private eventClock: number | undefined;
  /** Until this CP a bank is busy for a channel, or 033 has yet to see a 0012. */
  private afterEffectsEnd = 0;
  private transferHasRefused = false;

  constructor(hardware: Hardware) {
    const count = (LAST_CHANNEL + 1 - FIRST_CHANNEL) / 2;
    this.hardware = hardware;
    this.pairs = Array.from(
      { length: count },
      (_, n) => new ChannelPair(FIRST_CHANNEL + 2 * n, this),
    );
    this.channels = this.pairs.flatMap(({ input, output }) => [input, output]);
  }

  get now(): number {
    return this.eventClock ?? Math.max(this.hardware.timing.clock, this.unsettled);
  }

  get isOwedTurn(): boolean {
    return this.transferHasRefused;
  }

  attach(inputChannel: number, device: Device): void {
    const pair = this.pairs.find(({ input }) => input.number === inputChannel);
    if (pair === undefined) {
      throw new RangeError(
        `A device goes on an input channel: an even number from 2 to 24, not ${inputChannel}`,
      );
    }
    if (pair.device !== undefined) {
      throw new RangeError(`Channel ${inputChannel} already has a device`);
    }
    if (device.channelType !== undefined && !CHANNEL_TYPES.includes(device.channelType)) {
      throw new RangeError(`channelType must be one of ${CHANNEL_TYPES.join(', ')}`);
    }
    pair.attach(device);
    this.reschedule();
  }

  /** A dead start's image has come in through the MCU's channel. */
  finishLoad(words: number): void {
    this.pairs[0].input.finishLoad(words);
    this.reschedule();
  }

  start(number: number, address: number, clock: number): void {
    this.command(number, (pair, channel) => pair.start(channel, address, clock));
  }

  setLimit(number: number, address: number, clock: number): void {
    this.command(number, (pair, channel) => pair.setLimit(channel, address, clock));
  }

  clear(number: number, clock: number): void {
    this.command(number, (_, channel) => {
      channel.clear(clock);
      this.afterEffectsEnd = Math.max(this.afterEffectsEnd, clock + CLEAR_DELAY);
    });
  }

  clearAll(): void {
    this.unsettled = 0;
    this.afterEffectsEnd = 0;
    this.pairs.forEach((pair) => pair.reset());
    this.reschedule();
  }

  firstInterrupting(clock: number): number {
    return this.channels.find((channel) => channel.shows('interrupt', clock))?.number ?? 0;
  }

  currentAddress(number: number): number {
    return this.channel(number)?.currentAddress ?? 0;
  }

  hasError(number: number, clock: number): boolean {
    return this.channel(number)?.shows('error', clock) ?? false;
  }

  quietUntil(clock: number): number {
    return clock < this.afterEffectsEnd ? -Infinity : this.nextEvent;
  }

  interrupt(clock: number): void {
    this.hardware.interrupts.schedule(Flag.io, clock);
  }

  reschedule(): void {
    this.changes++;
    this.nextEvent = Infinity;
    for (const pair of this.pairs) {
      this.nextEvent = Math.min(this.nextEvent, pair.nextEvent(this.unsettled));
    }
    this.transferHasRefused &&= this.channels.some(({ requestFrom }) => requestFrom !== Infinity);
  }

  settleBefore(clock: number): void {
    while (this.nextEvent < clock) {
      const now = this.nextEvent;
      this.eventClock = now;
      try {
        this.pairs.forEach((pair) => pair.step(now));
        this.takeTurn(now);
      } finally {
        this.eventClock = undefined;
        this.unsettled = now + 1;
        this.reschedule();
      }
    }
  }

  persist(archive: Archive): void {
    this.pairs.forEach((pair) => pair.persist(archive.part(`pair${pair.input.number}`)));
    this.unsettled = archive.value('unsettled', this.unsettled);
    this.afterEffectsEnd = archive.value('afterEffectsEnd', this.afterEffectsEnd);
    this.transferHasRefused = archive.value('transferHasRefused', this.transferHasRefused);
    this.reschedule();
  }

  private channel(number: number): Channel | undefined {
    return number < FIRST_CHANNEL ? undefined : this.channels.at(number - FIRST_CHANNEL);
  }

  private command(number: number, act: (pair: ChannelPair, channel: Channel) => void): void {
    const channel = this.channel(number);
    if (channel !== undefined) {
      act(this.pairs[(number - FIRST_CHANNEL) >> 1], channel);
      this.reschedule();
    }
  }

  /** Of the group whose turn it is, the lowest-numbered channel that wants memory asks for it. */
  private takeTurn(clock: number): void {
    const channel = this.channels.find((candidate) => candidate.nextTurn(clock) === clock);
    if (channel === undefined) {
      return;
    }
    const { reservations } = this.hardware.timing;
    const bank = channel.currentAddress % this.hardware.model.banks;
    const isFree = clock >= Math.max(reservations.memoryFree, reservations.bankFree[bank]);

    if (isFree && clock > reservations.scalarAccess) {
      reservations.occupyBank(bank, clock);
      this.afterEffectsEnd = clock + this.hardware.model.bankCycle;
      this.transferHasRefused = false;
      channel.request(clock, this.memoryAt(clock));
    } else {
      this.transferHasRefused ||= clock < reservations.transferEnd;
      channel.request(clock, undefined);
    }
  }

  /** Addresses are absolute. Past the end of memory a write is dropped, and a read gives zero. */
  private memoryAt(clock: number): ChannelMemory {
    const { hardware } = this;
    const { memory } = hardware;
    return {
      read(address) {
        hardware.checkRead(address, 'channel', clock);
        return address < memory.size ? memory.read(address) : 0n;
      },
      write(address, word) {
        if (address < memory.size) {
          memory.write(address, word);
        }
      },
    };
  }
}
