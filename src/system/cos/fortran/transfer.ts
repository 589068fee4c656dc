/** The two halves of a READ or a WRITE: how items become records, and where the records are. */
import type { Meter } from '../meter.js';
import type { Undo } from '../undo.js';
import { Condition } from './conditions.js';
import type { Variable } from './variable.js';

/**
 * A transfer may throw AwaitsInput or Paused. It is then left ready for the same call to be made
 * again, and goes on from where it was, so no record is read or converted twice.
 */
export interface Transfer {
  move: (item: Variable) => void;
  /** After the last item. */
  finish: () => void;
  /** The job is ending in mid-statement: this writes the part of a line that has been made. */
  abandon?: () => void;
  save: () => Undo;
}

/** An external or internal file, for formatted records. */
export interface Lines {
  /** The number of the record in hand, for messages. */
  readonly record: number;
  /** The most characters in a record. */
  readonly longestLine: number;
  readonly meter: Meter;
  /** Hears that a line's columns could be counted in two ways. Only a file that may have been typed has it. */
  readonly doubtColumns?: () => void;
  readLine: () => string;
  /** Unless it is ended, the next WRITE goes on with the same line. */
  writeLine: (line: string, isEnded: boolean) => void;
  save: () => Undo;
}

export const LONGEST_LINE = 1 << 20;

export function checkLineLength(length: number, longest: number): void {
  if (length > longest) {
    throw new Condition('recordTooLong', `the record cannot hold more than ${longest} characters`);
  }
}
