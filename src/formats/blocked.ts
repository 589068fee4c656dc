/**
 * COS blocked datasets. Control words are threaded through the data, each giving the count of data
 * words before the next: one starts every block of 512 words, and one follows every record.
 */
import { type BitField, readField, type Word } from '../arithmetic/word.js';
import { FormatError } from './words.js';

const TYPE: BitField = [0, 3];
const FORWARD_INDEX: BitField = [55, 63];

const CONTROL = { block: 0, endOfRecord: 0o10, endOfFile: 0o16, endOfData: 0o17 };

export function isBlocked(words: readonly Word[]): boolean {
  return words.length > 0 && readField(words[0], TYPE) === CONTROL.block;
}

/** The records of all the dataset's files, in order. */
export function readRecords(words: readonly Word[]): Word[][] {
  const records: Word[][] = [];
  let pending: Word[] = [];

  for (let position = 0; position < words.length;) {
    const type = readField(words[position], TYPE);
    if (!Object.values(CONTROL).includes(type)) {
      throw new FormatError(`word ${position} should be a control word, and is not`);
    }
    // Some loaders garble the last end-of-record into an end-of-data, so pending words count.
    if (type === CONTROL.endOfRecord || (type !== CONTROL.block && pending.length > 0)) {
      records.push(pending);
      pending = [];
    }
    if (type === CONTROL.endOfData) {
      return records;
    }
    const next = position + 1 + readField(words[position], FORWARD_INDEX);
    pending.push(...words.slice(position + 1, next));
    position = next;
  }
  throw new FormatError('it is cut short: there is no end-of-data mark');
}
