/** The registers and flags of the 24 I/O channels, as 0010-0012 and 033 see them. */

const FIRST_CHANNEL = 0o2;
const CHANNEL_COUNT = 24;
const CHANNEL_ADDRESS_MASK = 0xf_ffff;

export class Channel {
  currentAddress = 0;
  limitAddress = 0;
  active = false;
  interrupt = false;
  error = false;

  start(address: number): void {
    this.currentAddress = address & CHANNEL_ADDRESS_MASK;
    this.active = true;
  }

  setLimit(address: number): void {
    this.limitAddress = address & CHANNEL_ADDRESS_MASK;
  }

  clear(): void {
    this.active = false;
    this.interrupt = false;
    this.error = false;
  }
}

export class Channels {
  private readonly channels = Array.from({ length: CHANNEL_COUNT }, () => new Channel());

  /** Undefined for a number that is not a channel's. */
  get(number: number): Channel | undefined {
    return number < FIRST_CHANNEL ? undefined : this.channels.at(number - FIRST_CHANNEL);
  }

  /** The lowest number of a channel whose interrupt flag is set, or 0. */
  firstInterrupting(): number {
    const index = this.channels.findIndex((channel) => channel.interrupt);
    return index < 0 ? 0 : FIRST_CHANNEL + index;
  }

  clearAll(): void {
    for (const channel of this.channels) {
      channel.clear();
    }
  }
}
