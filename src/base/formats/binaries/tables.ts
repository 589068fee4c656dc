/**
 * The tables of which COS's object modules, libraries and executables are made. Each starts with a
 * word that gives its type and length. The layouts are those that COS-Tools reads and writes.
 */
import { type BitField, placeField, readField, type Word } from '../../arithmetic/word.js';
import { isBlocked, readBlocked } from '../datasets/blocked.js';
import type { BlockType } from '../object-module.js';
import { FormatError, joinBytes, WORD_BYTES, wordsOfBytes } from '../words.js';

type Layout = Record<string, BitField>;

export const TABLE_TYPE = {
  /** PDT, TXT, BRT, XRT and DFT. */
  description: 0o17,
  text: 0o16,
  blockRelocation: 0o15,
  externalRelocation: 0o14,
  directory: 0o10,
};

export const HEADER = { type: [0, 3], length: [4, 27] } satisfies Layout;

export const PDT = {
  ...HEADER,
  externalWords: [28, 41],
  entryWords: [42, 55],
  blockWords: [56, 63],
} satisfies Layout;
/** Word 1 of a PDT gives the length of its first part, in which word 13 is the end of the program. */
export const PDT_FIRST_PART = {
  words: 20,
  length: [50, 63],
  highLimitWord: 13,
  highLimit: [40, 63],
} as const;
export const BLOCK_ENTRY = {
  absolute: [0, 0],
  hasErrors: [1, 1],
  type: [2, 9],
  /** Where an absolute block loads. For any other block we set the last bit if it is to start a buffer's block. */
  origin: [16, 39],
  length: [40, 63],
} satisfies Layout;
export const ENTRY_POINT = {
  primary: [55, 55],
  block: [56, 62],
  isParcel: [63, 63],
} satisfies Layout;
export const ENTRY_POINT_WORDS = 3;
export const TRAILER_WORDS = 11;

/** In the order of their codes. */
export const BLOCK_CODES: readonly BlockType[] = [
  'common',
  'mixed',
  'code',
  'data',
  'constant',
  'dynamic',
  'taskcom',
];

export const TXT = { ...HEADER, block: [32, 38], offset: [40, 63] } satisfies Layout;
export const BRT = { ...HEADER, extended: [28, 28], block: [32, 38] } satisfies Layout;
/** Two of these go in a word. */
export const STANDARD_ENTRY = {
  target: [32, 38],
  isParcel: [39, 39],
  parcel: [40, 63],
} satisfies Layout;
export const EXTENDED_ENTRY = {
  target: [19, 25],
  width: [26, 31],
  isParcel: [32, 32],
  lastBit: [34, 63],
} satisfies Layout;
export const EXTERNAL_ENTRY = {
  block: [6, 12],
  isParcel: [13, 13],
  target: [14, 27],
  width: [28, 33],
  lastBit: [34, 63],
} satisfies Layout;

export const DFT = { type: [0, 3], length: [16, 39], version: [40, 63] } satisfies Layout;
export const DFT_ENTRY = {
  type: [0, 3],
  length: [4, 24],
  externals: [25, 39],
  entries: [40, 54],
  blocks: [55, 63],
} satisfies Layout;

export function fieldsOf<Name extends string>(
  word: Word,
  layout: Record<Name, BitField>,
): Record<Name, number> {
  const fields = {} as Record<Name, number>;
  for (const name in layout) {
    fields[name] = readField(word, layout[name]);
  }
  return fields;
}

export function wordOfFields<Name extends string>(
  layout: Record<Name, BitField>,
  values: Partial<Record<Name, number | boolean>>,
): Word {
  let word = 0n;
  for (const name in values) {
    const [first, last] = layout[name];
    const value = Number(values[name] ?? 0);
    if (value >= 2 ** (last - first + 1)) {
      throw new FormatError(
        `it is too large for the format, which has no room for ${value} as ${name}`,
      );
    }
    word |= placeField(value, layout[name]);
  }
  return word;
}

export function typeOf([header]: readonly Word[]): number {
  return readField(header, HEADER.type);
}

/** Whether a file starts as a module or a library does. No text starts so. */
export function isBinary(bytes: Uint8Array): boolean {
  const header = wordsOfBytes(bytes.subarray(0, 2 * WORD_BYTES)).at(isBlocked(bytes) ? 1 : 0);
  // The top of the table's length is zero, which rules out a byte-order mark.
  const types = [TABLE_TYPE.description, TABLE_TYPE.directory];
  return header !== undefined && types.some((type) => readField(header, [0, 11]) === type << 8);
}

/** The file may or may not be blocked. */
export function readTables(bytes: Uint8Array): Word[][] {
  const words = wordsOfBytes(
    isBlocked(bytes) ? joinBytes(readBlocked(bytes).map((s) => s.bytes)) : bytes,
  );
  const tables: Word[][] = [];
  // An unblocked file may be padded with zeros.
  for (let position = 0; position < words.length && words[position] !== 0n;) {
    const isDirectory = readField(words[position], HEADER.type) === TABLE_TYPE.directory;
    const length = readField(words[position], (isDirectory ? DFT : HEADER).length);
    if (length === 0 || position + length > words.length) {
      throw new FormatError(`the table at word ${position} is cut short`);
    }
    tables.push(words.slice(position, position + length));
    position += length;
  }
  return tables;
}
