/**
 * What a station (the MCU, or a front end) and the monitor say to each other. The hardware defines
 * no console, so this protocol is ours. guest/monitor/definitions.cal has the monitor's side.
 *
 * A message is one transfer. Its first word is its kind, its second the station's own number for
 * the job concerned, and its third the job's name.
 */
import type { Word } from '../../../base/arithmetic/word.js';
import { textOfWords, wordsOfText } from '../../../base/formats/words.js';

/** Kinds are numbered from 1, in this order. */
const REQUESTS = ['command', 'run', 'store', 'drop', 'end of input'] as const;
const REPLIES = [
  'console',
  'print',
  'log',
  'accept',
  'busy',
  'refuse',
  'exited',
  'aborted',
] as const;

export const LONGEST_COMMAND = 80;

/** A job as a station holds it. */
export interface Deck {
  /** Up to eight characters. */
  name: string;
  /** The program from word 0 on, without the zeros at its end. */
  words: readonly Word[];
  /** In words, with those zeros. */
  length: number;
  /** A parcel address. */
  start: number;
}

export interface Reply {
  /** Undefined if the message is not of this protocol. */
  kind: (typeof REPLIES)[number] | undefined;
  tag: number;
  name: string;
  text: string;
}

export function request(
  kind: (typeof REQUESTS)[number],
  { tag = 0, name = '', rest = [] }: { tag?: number; name?: string; rest?: readonly Word[] } = {},
): Word[] {
  return [BigInt(REQUESTS.indexOf(kind) + 1), BigInt(tag), wordsOfText(name).at(0) ?? 0n, ...rest];
}

export function readReply([kind, tag = 0n, name = 0n, ...text]: readonly Word[]): Reply {
  return {
    kind: REPLIES.find((_, index) => BigInt(index + 1) === kind),
    tag: Number(tag),
    name: textOfWords([name]),
    text: textOfWords(text),
  };
}
