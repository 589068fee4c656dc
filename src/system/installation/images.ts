/** A program as the MCU handles it: as an image to dead start, or as a deck for the monitor. */
import type { Word } from '../../base/arithmetic/word.js';
import type { Program } from '../../base/formats/program.js';
import { monitorPackage, PACKAGE_WORDS } from '../../hardware/cpu/exchange-package.js';
import type { Deck } from '../../hardware/io/station/protocol.js';

export interface NamedProgram {
  name: string;
  program: Program;
}

export function wordsFromZero({ origin, words }: Program): Word[] {
  return [...new Array<Word>(origin).fill(0n), ...words];
}

/** A program with no exchange package of its own at word 0 is given one, for monitor mode. */
export function bootImageOf(program: Program): Word[] {
  const image = wordsFromZero(program);
  const hasPackage = image.slice(0, PACKAGE_WORDS).some((word) => word !== 0n);
  return hasPackage ? image : [...monitorPackage(program.start), ...image.slice(PACKAGE_WORDS)];
}

/** The name keeps what the operator could type: up to eight capitals and digits. */
export function deckOf(name: string, program: Program): Deck {
  const typable = name
    .toUpperCase()
    .replace(/[^A-Z0-9]/g, '')
    .slice(0, 8);
  const { origin, words, start } = program;
  const used = words.subarray(0, Math.max(1, words.findLastIndex((word) => word !== 0n) + 1));
  return {
    name: typable || 'JOB',
    words: Object.freeze(wordsFromZero({ ...program, words: used })),
    length: origin + words.length,
    start,
  };
}
