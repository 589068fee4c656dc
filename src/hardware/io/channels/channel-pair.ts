/** An input channel, the output channel after it, and the device on the two. */
import { toWord, type Word } from '../../../base/arithmetic/word.js';
import type { Archive } from '../../../base/formats/archive.js';
import { isDeadline } from '../../../base/formats/shape.js';
import { FormatError } from '../../../base/formats/words.js';
import type { Device, ParcelOptions, Port } from '../device.js';
import type { Channel } from './channel.js';
import { InputChannel } from './input-channel.js';
import { OutputChannel } from './output-channel.js';

/** The I/O section, as a pair needs it. */
export interface Scheduler {
  readonly now: number;
  interrupt: (clock: number) => void;
  /** Something on the pair has changed, perhaps the time of its next event. */
  reschedule: () => void;
}

export class ChannelPair {
  readonly input: InputChannel;
  readonly output: OutputChannel;
  readonly port: Port;
  device: Device | undefined;
  wakeClock = Infinity;

  private readonly scheduler: Scheduler;
  private masterClearIsUp = false;

  constructor(inputNumber: number, scheduler: Scheduler) {
    const interrupt = (clock: number): void => scheduler.interrupt(clock);
    this.input = new InputChannel(inputNumber, interrupt);
    this.output = new OutputChannel(inputNumber + 1, interrupt);
    this.scheduler = scheduler;
    this.port = portOf(this, scheduler);
  }

  attach(device: Device): void {
    const { input, output, port } = this;
    this.device = device;
    input.type = device.channelType ?? 'asynchronous';
    output.type = input.type;
    input.onOfferTaken = () => device.sent?.(port);
    output.onTransfer = (words) => device.receive?.(words, port);
    output.release(this.scheduler.now);
    device.connect?.(port);
  }

  /**
   * 0010. There is no instruction for master clear: on the channel that carries the line, making
   * CA equal to CL raises it, and the next 0011 drops it.
   */
  start(channel: Channel, address: number, clock: number): void {
    channel.activate(address);
    const carriesLine = channel === this.masterClearChannel;
    if (carriesLine && channel.currentAddress === channel.limitAddress) {
      this.masterClearIsUp = true;
      this.clearDevice();
    }
    if (!(carriesLine && this.masterClearIsUp)) {
      channel.begin(clock);
    }
  }

  /** 0011. */
  setLimit(channel: Channel, address: number, clock: number): void {
    channel.setLimit(address);
    if (channel === this.masterClearChannel && this.masterClearIsUp) {
      this.masterClearIsUp = false;
      if (channel.active) {
        channel.begin(clock);
      }
    }
  }

  /** I/O clear. */
  reset(): void {
    this.input.reset();
    this.output.reset();
    this.masterClearIsUp = false;
    this.clearDevice();
  }

  /** The CP of the next thing to happen here, from `earliest` on. */
  nextEvent(earliest: number): number {
    const { input, output } = this;
    const nextTurn = Math.min(input.nextTurn(earliest), output.nextTurn(earliest));
    return Math.min(this.wakeClock, input.nextStep, output.nextStep, nextTurn);
  }

  /** Does what is due in a CP, short of using memory. */
  step(clock: number): void {
    if (this.wakeClock <= clock) {
      this.wakeClock = Infinity;
      this.device?.wake?.(this.port);
    }
    for (const channel of [this.input, this.output]) {
      if (channel.nextStep <= clock) {
        channel.step(clock);
      }
    }
  }

  persist(archive: Archive): void {
    const { device } = this;
    const name = device ? (device.name ?? 'a device') : 'nothing';
    const savedName = archive.value('device', name);
    if (savedName !== name) {
      throw new FormatError(
        `it has ${savedName} on channel ${this.input.number}, where there is ${name}`,
      );
    }
    this.input.persist(archive.part('input'));
    this.output.persist(archive.part('output'));
    this.wakeClock = archive.value('wakeClock', this.wakeClock, isDeadline);
    this.masterClearIsUp = archive.value('masterClearIsUp', this.masterClearIsUp);

    // Only the device knows what shape its state has.
    const saved = archive.isRestoring ? undefined : device?.save?.();
    const state = archive.value('state', saved, () => true);
    if (archive.isRestoring) {
      device?.restore?.(state as never);
    }
  }

  private get masterClearChannel(): Channel {
    return this.input.type === 'asynchronous' ? this.input : this.output;
  }

  private clearDevice(): void {
    this.input.discardOffers();
    this.output.release(this.scheduler.now);
    this.wakeClock = Infinity;
    this.device?.masterClear?.(this.port);
  }
}

function parcelsOf(word: Word): number[] {
  return [48n, 32n, 16n, 0n].map((shift) => Number((toWord(word) >> shift) & 0xffffn));
}

/** All that a device can see of its pair. */
function portOf(pair: ChannelPair, scheduler: Scheduler): Port {
  const { input, output } = pair;
  const sendParcels = (parcels: readonly number[], options: ParcelOptions = {}): void => {
    const { parity, disconnect = true } = options;
    input.offer(
      { parcels: parcels.map((parcel) => parcel & 0xffff), parity, disconnect },
      scheduler.now,
    );
    scheduler.reschedule();
  };

  return {
    get clock() {
      return scheduler.now;
    },
    get isListening() {
      return input.active;
    },
    get backlog() {
      return input.offers.length;
    },
    send: (words) => sendParcels(Array.from(words).flatMap(parcelsOf)),
    sendParcels,
    wakeAt(clock) {
      if (typeof clock !== 'number' || Number.isNaN(clock)) {
        throw new TypeError(`wakeAt needs a clock period, not ${String(clock)}`);
      }
      pair.wakeClock = Math.max(Math.ceil(clock), scheduler.now + 1);
      scheduler.reschedule();
    },
    hold() {
      output.isHeld = true;
    },
    resume() {
      output.resume(scheduler.now);
      scheduler.reschedule();
    },
  };
}
