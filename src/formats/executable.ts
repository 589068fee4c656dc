/**
 * COS executables: a program description table (PDT) that names one absolute block and its entry
 * point, then text tables (TXT) with the words. The tables may or may not be in a blocked dataset.
 */
import { type BitField, readField, type Word } from '../arithmetic/word.js';
import { firstParcelOf, type ParcelAddress } from '../isa/address.js';
import { isBlocked, readRecords } from './blocked.js';
import { LARGEST_PROGRAM, type Program } from './program.js';
import { FormatError, wordsOfBytes } from './words.js';

const TABLE = { type: [0, 3], length: [4, 27] } satisfies Record<string, BitField>;
const TABLE_TYPE = { description: 0o17, text: 0o16 };

const PDT = {
  entryWords: [42, 55],
  blockWords: [56, 63],
  /** In word 1. */
  headerLength: [50, 63],
  /** In word 13. */
  highLimit: [40, 63],
} satisfies Record<string, BitField>;
const HIGH_LIMIT_WORD = 13;

const BLOCK = { absolute: [0, 0], origin: [16, 39] } satisfies Record<string, BitField>;
const ENTRY = { primary: [55, 55], isParcel: [63, 63] } satisfies Record<string, BitField>;
const ENTRY_WORDS = 3;
const TEXT_ADDRESS: BitField = [40, 63];

/** Whether a file starts as a module does. No text starts so. */
export function isBinaryModule(bytes: Uint8Array): boolean {
  const words = wordsOfBytes(bytes.subarray(0, 16));
  const header = words.at(bytes[0] === 0 ? 1 : 0);
  // The top of the table's length is zero, which rules out a byte-order mark.
  return header !== undefined && readField(header, [0, 11]) === TABLE_TYPE.description << 8;
}

export function readExecutable(bytes: Uint8Array): Program {
  const file = wordsOfBytes(bytes);
  const [description, ...others] = splitTables(isBlocked(file) ? readRecords(file).flat() : file);
  if (description === undefined || typeOf(description) !== TABLE_TYPE.description) {
    throw new FormatError('it does not start with a program description table');
  }

  const { origin, limit, start } = readDescription(description);
  const texts = others
    .filter((table) => typeOf(table) === TABLE_TYPE.text)
    .map(([header, ...words]) => ({ address: readField(header, TEXT_ADDRESS), words }));
  const end = texts.reduce((most, text) => Math.max(most, text.address + text.words.length), limit);
  if (texts.length === 0 || end > LARGEST_PROGRAM || texts.some((text) => text.address < origin)) {
    throw new FormatError('its text is missing, or lies outside the memory of a CRAY-1');
  }

  const words = new BigUint64Array(end - origin);
  for (const text of texts) {
    words.set(text.words, text.address - origin);
  }
  return { origin, words, start, lines: new Map(), symbols: [] };
}

function typeOf([header]: readonly Word[]): number {
  return readField(header, TABLE.type);
}

function splitTables(words: readonly Word[]): Word[][] {
  const tables: Word[][] = [];
  // An unblocked file may be padded with zeros.
  for (let position = 0; position < words.length && words[position] !== 0n;) {
    const length = readField(words[position], TABLE.length);
    if (length === 0 || position + length > words.length) {
      throw new FormatError(`the table at word ${position} is cut short`);
    }
    tables.push(words.slice(position, position + length));
    position += length;
  }
  return tables;
}

function readDescription(table: readonly Word[]): {
  origin: number;
  limit: number;
  start: ParcelAddress;
} {
  const field = (word: number, place: BitField): number => {
    if (word >= table.length) {
      throw new FormatError('its program description table is cut short');
    }
    return readField(table[word], place);
  };

  const blocks = 1 + field(1, PDT.headerLength);
  if (field(blocks + 1, BLOCK.absolute) === 0) {
    throw new FormatError('it is an object module that has not been linked');
  }

  const entries = blocks + field(0, PDT.blockWords);
  for (let entry = entries; entry < entries + field(0, PDT.entryWords); entry += ENTRY_WORDS) {
    if (field(entry + 1, ENTRY.primary) === 1) {
      const address = field(entry + 2, TEXT_ADDRESS);
      return {
        origin: field(blocks + 1, BLOCK.origin),
        limit: field(HIGH_LIMIT_WORD, PDT.highLimit),
        start: field(entry + 1, ENTRY.isParcel) === 1 ? address : firstParcelOf(address),
      };
    }
  }
  throw new FormatError('it has no main entry point');
}
