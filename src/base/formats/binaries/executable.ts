/** A linked program as a file: a COS executable, or an image of memory. */
import type { Word } from '../../arithmetic/word.js';
import type { ObjectBlock, ObjectModule } from '../object-module.js';
import type { Program } from '../program.js';
import { writeAbsolute } from './write.js';

/** An executable is written as one absolute module. */
export function writeExecutable(program: Program, name: string): Uint8Array {
  return writeAbsolute(outlineOf(program, name, new Map()), program.origin, program.words);
}

type Image = Pick<Program, 'origin' | 'words' | 'start'>;

export function moduleOfImage(image: Image, name: string): ObjectModule {
  const byAddress = new Map<number, Word>();
  image.words.forEach((word, n) => byAddress.set(image.origin + n, word));
  return outlineOf(image, name, byAddress);
}

function outlineOf(
  { origin, words, start }: Image,
  name: string,
  byAddress: ObjectBlock['words'],
): ObjectModule {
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
