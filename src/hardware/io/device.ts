/**
 * How a device of your own joins the machine. It sits on a pair of channels, hears what the
 * processor sends on the odd one, and answers on the even one:
 *
 *     machine.attach(4, { receive: (words, port) => port.send(words.map((word) => 2n * word)) });
 */
import type { Word } from '../../base/arithmetic/word.js';

export const CHANNEL_TYPES = ['asynchronous', 'high-speed', 'synchronous'] as const;
export type ChannelType = (typeof CHANNEL_TYPES)[number];

/** Every member is optional. Each is called in the CP that `port.clock` gives. */
export interface Device {
  /** What a snapshot knows it by. */
  readonly name?: string;
  /** 'asynchronous' when absent. */
  readonly channelType?: ChannelType;

  /** Called when the device has been attached to a channel pair. */
  connect?: (port: Port) => void;
  /** A whole output transfer has arrived. */
  receive?: (words: Word[], port: Port) => void;
  /** The channel has taken the whole of one of the device's own transfers. */
  sent?: (port: Port) => void;
  /** The CP that it asked for with `wakeAt` has come. */
  wake?: (port: Port) => void;
  /** A programmed master clear or a dead start. What it had sent or asked for is forgotten. */
  masterClear?: (port: Port) => void;

  /** Its state for a snapshot: plain data, in which bigints are allowed. */
  save?: () => unknown;
  restore?: (state: never) => void;
}

export interface ParcelOptions {
  /** Each parcel's four parity bits. Bit n makes the nth group of four data bits odd. */
  parity?: readonly number[];
  /** Whether the transfer ends after these parcels. True when absent. */
  disconnect?: boolean;
}

/** A device's end of its channels. It may be used in a call from the machine, or between runs. */
export interface Port {
  /** The present CP. */
  readonly clock: number;
  /** Whether the input channel is active, and so ready to take data. */
  readonly isListening: boolean;
  /** How many of the device's transfers the channel has yet to take. */
  readonly backlog: number;

  /** Offers one transfer. It waits until the processor starts the input channel. */
  send: (words: ArrayLike<Word>) => void;
  /** The same in 16-bit parcels, for part of a word, part of a transfer, or bad parity. */
  sendParcels: (parcels: readonly number[], options?: ParcelOptions) => void;
  /** Asks for a call of `wake`, in place of any that was asked for before. */
  wakeAt: (clock: number) => void;
  /** Withholds Resume, which stalls the output channel. */
  hold: () => void;
  /** Ends a hold. With no hold and an inactive channel, it is the error that the manual names. */
  resume: () => void;
}
