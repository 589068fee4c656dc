/**
 * What the MCU and a front end have in common: a queue of decks and messages for the monitor.
 *
 * A deck is first offered. If the monitor accepts, its words follow at once, as a transfer of
 * their own. If the monitor is busy, the offer is made again later, and other messages go first.
 */
import type { Word } from '../../../base/arithmetic/word.js';
import {
  isBoolean,
  isString,
  isWordList,
  listOf,
  oneOf,
  recordOf,
  requireShape,
  within,
} from '../../../base/formats/shape.js';
import type { Device, Port } from '../device.js';
import { type Deck, readReply, type Reply, request } from './protocol.js';

/** 50 ms on the CRAY-1. */
const RETRY_CLOCKS = 4_000_000;

interface QueuedDeck extends Deck {
  purpose: 'run' | 'store';
  tag: number;
}

export interface StationState {
  decks: QueuedDeck[];
  messages: Word[][];
  /** The first message is on the channel. It stays in the queue in case of a master clear. */
  isSending: boolean;
  /** What has become of the offer of the first deck to the monitor. */
  offer: 'none' | 'unanswered' | 'put off';
  lastTag: number;
  inputHasEnded?: boolean;
}

const isStationState = recordOf({
  decks: listOf(
    recordOf({
      name: isString,
      words: isWordList,
      length: within(0),
      start: within(0),
      purpose: oneOf(['run', 'store']),
      tag: within(0),
    }),
  ),
  messages: listOf(isWordList),
  isSending: isBoolean,
  offer: oneOf(['none', 'unanswered', 'put off']),
  lastTag: within(0),
});

export abstract class Station implements Device {
  protected state: StationState = {
    decks: [],
    messages: [],
    isSending: false,
    offer: 'none',
    lastTag: 0,
  };
  private port: Port | undefined;

  /** Whether the machine is listening, and this station has nothing to say to it. */
  get isIdle(): boolean {
    return this.port?.isListening === true && this.hasSentAll;
  }

  /** Whether everything has gone, but for decks that the monitor has put off. */
  get hasSentAll(): boolean {
    const { port, state } = this;
    return port?.backlog === 0 && state.offer !== 'unanswered' && state.messages.length === 0;
  }

  get queuedMessages(): number {
    return this.state.messages.length;
  }

  connect(port: Port): void {
    this.port = port;
    this.sendNext();
  }

  receive(words: Word[], port: Port): void {
    const reply = readReply(words);
    const { state } = this;
    if (reply.kind === 'exited' || reply.kind === 'aborted') {
      this.wake();
    } else if (state.offer === 'unanswered' && reply.kind === 'busy') {
      state.offer = 'put off';
      port.wakeAt(port.clock + RETRY_CLOCKS);
    } else if (
      state.offer === 'unanswered' &&
      (reply.kind === 'accept' || reply.kind === 'refuse')
    ) {
      const [deck] = state.decks.splice(0, 1);
      state.offer = 'none';
      if (reply.kind === 'accept') {
        port.send(deck.words);
      }
    }
    this.hear(reply, words);
    this.sendNext();
  }

  sent(): void {
    if (this.state.isSending) {
      this.state.isSending = false;
      this.state.messages.shift();
    }
    this.sendNext();
  }

  wake(): void {
    if (this.state.offer === 'put off') {
      this.state.offer = 'none';
      this.sendNext();
    }
  }

  /** Whatever was on its way is sent again. */
  masterClear(): void {
    this.state.isSending = false;
    this.state.offer = 'none';
    this.sendNext();
  }

  save(): StationState {
    return this.state;
  }

  restore(state: StationState): void {
    requireShape("station's state", state, isStationState);
    this.state = state;
  }

  protected abstract hear(reply: Reply, words: Word[]): void;

  /** Returns the tag by which the monitor will speak of the job. */
  protected queueDeck(deck: Deck, purpose: QueuedDeck['purpose']): number {
    const tag = ++this.state.lastTag;
    this.state.decks.push({ ...deck, purpose, tag });
    this.sendNext();
    return tag;
  }

  protected queueMessage(words: Word[]): void {
    this.state.messages.push(words);
    this.sendNext();
  }

  private sendNext(): void {
    const { port, state } = this;
    if (port === undefined || port.backlog > 0 || state.offer === 'unanswered') {
      return;
    }
    const [deck, ...behind] = state.decks;
    if (deck !== undefined && state.offer === 'none') {
      state.offer = 'unanswered';
      const rest = [deck.length, deck.start, behind.length].map(BigInt);
      port.send(request(deck.purpose, { ...deck, rest }));
    } else if (state.messages.length > 0) {
      state.isSending = true;
      port.send(state.messages[0]);
    }
  }
}
