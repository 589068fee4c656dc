/** The I/O section, as the processor sees it. `src/hardware/io` provides it. */
import type { Archive } from '../../base/formats/archive.js';
import type { ChannelTraffic } from './timing/rule.js';

export const FIRST_CHANNEL = 0o2;
export const LAST_CHANNEL = 0o31;

/** Each takes the CP in which the instruction issues, and ignores a number that is no channel's. */
export interface InputOutput extends ChannelTraffic {
  /** 0010. */
  start: (channel: number, address: number, clock: number) => void;
  /** 0011. */
  setLimit: (channel: number, address: number, clock: number) => void;
  /** 0012. */
  clear: (channel: number, clock: number) => void;

  /** 033: the lowest number of a channel whose interrupt flag is set, or 0. */
  firstInterrupting: (clock: number) => number;
  currentAddress: (channel: number) => number;
  hasError: (channel: number, clock: number) => boolean;
  /** Goes up whenever one of those three may have changed. */
  readonly changes: number;

  /** The CP up to which the channels neither act nor show any after-effect, from `clock` on. */
  quietUntil: (clock: number) => number;
  /** I/O clear: stops every channel, clears its flags, and resets the devices. */
  clearAll: () => void;
  persist: (archive: Archive) => void;
}
