/** A linked program as a file: a COS executable, or an image of memory. */
import type { Word } from '../../arithmetic/word.js';
import type { ObjectBlock, ObjectModule } from '../object-module.js';
import type { Program } from '../program.js';
import { writeObjects } from './write.js';

/** It is one absolute module. */
export function writeExecutable(program: Program, name: string): Uint8Array {
  return writeObjects([moduleOfImage(program, name)]);
}

export function moduleOfImage(
  { origin, words, start }: Pick<Program, 'origin' | 'words' | 'start'>,
  name: string,
): ObjectModule {
  const byAddress = new Map<number, Word>();
  words.forEach((word, n) => byAddress.set(origin + n, word));
  const block: ObjectBlock = {
    name,
    type: 'mixed',
    absolute: true,
    aligned: false,
    length: origin + words.length,
    words: byAddress,
    lines: new Map(),
  };
  const nothing = { entries: [], externals: [], relocations: [], symbols: [], comment: '' };
  return { ...nothing, name, blocks: [block], start: { name, block: 0, parcel: start } };
}

/** For Verilog's $readmemh: a word a line, from address 0. */
export function writeHexImage(words: readonly Word[]): Uint8Array {
  return new TextEncoder().encode(
    words.map((word) => `${word.toString(16).padStart(16, '0')}\n`).join(''),
  );
}
