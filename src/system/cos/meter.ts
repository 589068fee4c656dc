/**
 * Counts what the host does for a job. That work costs no clock periods, so without a count of its own
 * it would escape every limit, and keep the host from hearing Ctrl-C.
 */
import { checkedLimit } from '../../base/source/option-names.js';
import { grouped } from '../../base/source/wording.js';
import { saveFields, type Undo } from './undo.js';

/** In units of work, each about as much as moving one byte. They are rough, but the same on every host. */
export const COST = {
  call: 1500,
  /** Finding, opening or closing one of the host's files. */
  file: 10_000,
  record: 150,
  /** Passing back over a byte, in search of a line's start. */
  search: 3,
  /** Reading or writing a word of the job's memory. */
  word: 12,
  /** Editing an item, and more for each column of a number and each power of two in its exponent. */
  item: 400,
  digit: 10,
  exponent: 2,
  /** Each byte of an item that is edited as bits. */
  bits: 100,
  formatStep: 5,
};

/** Some tens of milliseconds. */
const TURN = 4_000_000;

export interface HostLimits {
  /** In bytes: what the job prints and logs, and what its files have grown by. */
  maxOutput?: number;
  /** In units of work. */
  maxHostWork?: number;
}

/** For a job that is not trusted to end. The work takes a few seconds. */
export const USUAL_LIMITS = { maxOutput: 100_000_000, maxHostWork: 400_000_000 };

export interface PassedLimit {
  name: keyof HostLimits;
  value: number;
}

/** `options` has what the user calls each limit, if not by its own name. */
export function describeLimit(
  { name, value }: PassedLimit,
  options?: Record<keyof HostLimits, string>,
): string {
  const what =
    name === 'maxOutput'
      ? `the program has written more than ${grouped(value)} bytes`
      : `the program's input and output have taken more than ${grouped(value)} units of the host's work`;
  return `stopped by ${options?.[name] ?? name}: ${what}`;
}

/** The call has been left unfinished, so that the host can have a turn. It goes on when it is made again. */
export class Paused extends Error {}

export class Meter {
  work = 0;
  output = 0;
  /** Of the job's files: what the host holds in its own memory. */
  heldWords = 0;

  private readonly maxOutput: number;
  private readonly maxHostWork: number;
  private turnEnd = Infinity;
  private isEnding = false;

  constructor({ maxOutput, maxHostWork }: HostLimits = {}) {
    this.maxOutput = checkedLimit('maxOutput', maxOutput);
    this.maxHostWork = checkedLimit('maxHostWork', maxHostWork);
  }

  /** The limit that the job has passed, if any. */
  get passedLimit(): PassedLimit | undefined {
    if (this.output > this.maxOutput) {
      return { name: 'maxOutput', value: this.maxOutput };
    }
    return this.work > this.maxHostWork
      ? { name: 'maxHostWork', value: this.maxHostWork }
      : undefined;
  }

  /** Unless the host takes turns, only a limit pauses the job. */
  startTurn(takesTurns: boolean): void {
    this.turnEnd = takesTurns ? this.work + TURN : Infinity;
  }

  /** The work of ending a job cannot be put off. */
  stopPausing(): void {
    this.isEnding = true;
  }

  spend(work: number): void {
    this.work += work;
  }

  /** Throws Paused if the turn is over. Call it only where the call can be taken up again. */
  mayPause(): void {
    if ((this.work >= this.turnEnd || this.passedLimit !== undefined) && !this.isEnding) {
      throw new Paused();
    }
  }

  save(): Undo {
    return saveFields(this);
  }
}
