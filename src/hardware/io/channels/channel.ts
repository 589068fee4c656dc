/** What input and output channels share: CA, CL, the flags, and asking for a turn at memory. */
import type { Word } from '../../../base/arithmetic/word.js';
import type { Archive } from '../../../base/formats/archive.js';
import { isBoolean, isDeadline, isWhole, recordOf } from '../../../base/formats/shape.js';
import { PAST } from '../../../base/model/times.js';
import type { ChannelType } from '../device.js';

const ADDRESS_MASK = 0xf_ffff;

/** The least CPs for each parcel. These are decisions: the manual's pages were not recovered. */
export const PARCEL_TIMES: Readonly<Record<ChannelType, number>> = {
  asynchronous: 16,
  'high-speed': 8,
  synchronous: 2,
};

/** 033 still sees the old flags until this long after 0012. */
export const CLEAR_DELAY = 2;

/** The four groups are polled in rotation, one a CP. */
export const GROUPS = 4;
/** After a request, accepted or not, a channel sits out its group's next turn. */
const REQUEST_INTERVAL = 2 * GROUPS;

/** Memory, as a channel reaches it once its request has been accepted. */
export interface ChannelMemory {
  read: (address: number) => Word;
  write: (address: number, word: Word) => void;
}

export abstract class Channel {
  readonly number: number;
  type: ChannelType = 'asynchronous';
  currentAddress = 0;
  limitAddress = 0;
  active = false;
  interrupt = false;
  error = false;
  /** The CP of the next parcel or word to pass between the channel and its device. */
  nextStep = Infinity;
  /** The CP from which it wants memory. */
  requestFrom = Infinity;

  private earliestRequest = 0;
  private beforeClear = { clock: PAST, interrupt: false, error: false };
  private readonly onInterrupt: (clock: number) => void;

  constructor(number: number, onInterrupt: (clock: number) => void) {
    this.number = number;
    this.onInterrupt = onInterrupt;
  }

  protected get parcelTime(): number {
    return PARCEL_TIMES[this.type];
  }

  protected get isAtLimit(): boolean {
    return this.currentAddress === this.limitAddress;
  }

  /** 0010. The flags are left alone. */
  activate(address: number): void {
    this.stop();
    this.currentAddress = address & ADDRESS_MASK;
    this.active = true;
  }

  setLimit(address: number): void {
    this.limitAddress = address & ADDRESS_MASK;
  }

  /** 0012. CA and CL are kept. */
  clear(clock: number): void {
    this.beforeClear = { clock, interrupt: this.interrupt, error: this.error };
    this.interrupt = false;
    this.error = false;
    this.stop();
  }

  /** I/O clear, after which the clock starts again. */
  reset(): void {
    this.clear(PAST);
    this.earliestRequest = 0;
  }

  /** A flag, as 033 sees it in a CP. */
  shows(flag: 'interrupt' | 'error', clock: number): boolean {
    return this[flag] || (this.beforeClear[flag] && clock < this.beforeClear.clock + CLEAR_DELAY);
  }

  /** The CP, from `earliest` on, of the next turn in which it will ask for memory. */
  nextTurn(earliest: number): number {
    if (this.requestFrom === Infinity) {
      return Infinity;
    }
    const from = Math.max(this.requestFrom, this.earliestRequest, earliest);
    const group = (this.number - 2) % GROUPS;
    return from + ((group + GROUPS - (from % GROUPS)) % GROUPS);
  }

  /** Uses a turn. With `memory` the request is accepted; without, it will be made again. */
  request(clock: number, memory: ChannelMemory | undefined): void {
    this.earliestRequest = clock + REQUEST_INTERVAL;
    if (memory !== undefined) {
      const address = this.currentAddress;
      this.requestFrom = Infinity;
      this.currentAddress = (address + 1) & ADDRESS_MASK;
      this.moveWord(clock, memory, address);
    }
  }

  persist(archive: Archive): void {
    this.currentAddress = archive.value('currentAddress', this.currentAddress);
    this.limitAddress = archive.value('limitAddress', this.limitAddress);
    this.active = archive.value('active', this.active);
    this.interrupt = archive.value('interrupt', this.interrupt);
    this.error = archive.value('error', this.error);
    this.nextStep = archive.value('nextStep', this.nextStep, isDeadline);
    this.requestFrom = archive.value('requestFrom', this.requestFrom, isDeadline);
    this.earliestRequest = archive.value('earliestRequest', this.earliestRequest);
    const isClearing = recordOf({ clock: isWhole, interrupt: isBoolean, error: isBoolean });
    this.beforeClear = archive.value('beforeClear', this.beforeClear, isClearing);
  }

  /** Sets an active channel going. */
  abstract begin(clock: number): void;
  /** Does what is due in the CP `nextStep`. */
  abstract step(clock: number): void;
  protected abstract moveWord(clock: number, memory: ChannelMemory, address: number): void;

  protected stop(): void {
    this.active = false;
    this.nextStep = Infinity;
    this.requestFrom = Infinity;
  }

  protected finish(clock: number, error = false): void {
    this.stop();
    this.interrupt = true;
    this.error ||= error;
    this.onInterrupt(clock);
  }
}
