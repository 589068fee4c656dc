/** The sixteen words that trade places with the registers in an exchange (HR-0004 figure 3-8). */
import { type BitField, placeField, readField, type Word } from '../../base/arithmetic/word.js';
import { type MemoryError, READERS } from './interrupts.js';
import type { Registers } from './registers.js';

export const PACKAGE_WORDS = 16;

/** Words 0 to 7 end in A0 to A7, and words 8 to 15 are S0 to S7. */
const A_FIELD: BitField = [40, 63];
const FIRST_S_WORD = 8;

const NUMBERS = [
  { name: 'p', word: 0, field: [18, 39] },
  { name: 'baseAddress', word: 1, field: [18, 35] },
  { name: 'limitAddress', word: 2, field: [18, 35] },
  { name: 'exchangeAddress', word: 3, field: [16, 23] },
  { name: 'vl', word: 3, field: [24, 30] },
  { name: 'flags', word: 3, field: [31, 39] },
] as const;

const MODES = [
  { name: 'interruptMonitorMode', word: 1, field: [39, 39] },
  { name: 'correctableErrorMode', word: 2, field: [36, 36] },
  { name: 'floatingPointMode', word: 2, field: [37, 37] },
  { name: 'uncorrectableErrorMode', word: 2, field: [38, 38] },
  { name: 'monitorMode', word: 2, field: [39, 39] },
] as const;

/** These are stored, and never loaded. The address is split into its bank and the rest. */
const ERROR = {
  uncorrectable: [0, 0],
  correctable: [1, 1],
  syndrome: [2, 9],
  reader: [10, 11],
  bank: [12, 15],
  /** In word 1. */
  addressInBank: [0, 15],
} satisfies Record<string, BitField>;

export function storePackage(registers: Registers, error: MemoryError | undefined): Word[] {
  const words = [...Array.from(registers.a, (a) => placeField(a, A_FIELD)), ...registers.s];
  for (const { name, word, field } of [...NUMBERS, ...MODES]) {
    words[word] |= placeField(Number(registers[name]), field);
  }
  if (error !== undefined) {
    words[0] |=
      placeField(1, error.correctable ? ERROR.correctable : ERROR.uncorrectable) |
      placeField(error.syndrome, ERROR.syndrome) |
      placeField(READERS.indexOf(error.reader), ERROR.reader) |
      placeField(error.address, ERROR.bank);
    words[1] |= placeField(error.address >> 4, ERROR.addressInBank);
  }
  return words;
}

export function loadPackage(registers: Registers, words: readonly Word[]): void {
  registers.a.set(words.slice(0, FIRST_S_WORD).map((word) => readField(word, A_FIELD)));
  registers.s.set(words.slice(FIRST_S_WORD));
  for (const { name, word, field } of NUMBERS) {
    registers[name] = readField(words[word], field);
  }
  for (const { name, word, field } of MODES) {
    registers[name] = readField(words[word], field) === 1;
  }
}

/** A package that starts at P in monitor mode, with all of memory as its field. */
export function monitorPackage(p: number): Word[] {
  const values: Record<string, number | undefined> = { p, limitAddress: 0o777777, monitorMode: 1 };
  const words = new Array<Word>(PACKAGE_WORDS).fill(0n);
  for (const { name, word, field } of [...NUMBERS, ...MODES]) {
    words[word] |= placeField(values[name] ?? 0, field);
  }
  return words;
}
