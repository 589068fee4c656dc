/** Cray files are big-endian words. */
import type { Word } from '../arithmetic/word.js';

/** A file that is not what it should be. The message says what is wrong with it. */
export class FormatError extends Error {
  override name = 'FormatError';
}

export const WORD_BYTES = 8;

export function viewOf({ buffer, byteOffset, byteLength }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

/** Any bytes after the last whole word are left out. */
export function wordsOfBytes(bytes: Uint8Array): Word[] {
  const view = viewOf(bytes);
  const words: Word[] = [];
  for (let offset = 0; offset + WORD_BYTES <= bytes.length; offset += WORD_BYTES) {
    words.push(view.getBigUint64(offset));
  }
  return words;
}

export function bytesOfWords(words: ArrayLike<Word>): Uint8Array {
  const view = new DataView(new ArrayBuffer(8 * words.length));
  for (let n = 0; n < words.length; n++) {
    view.setBigUint64(8 * n, words[n]);
  }
  return new Uint8Array(view.buffer);
}

/** Eight characters a word, from the left, with zeros after the last. */
export function wordsOfText(text: string): Word[] {
  const padded = text.padEnd(8 * Math.ceil(text.length / 8), '\0');
  return wordsOfBytes(Uint8Array.from(padded, (character) => character.charCodeAt(0)));
}

/** The characters up to the first zero byte. */
export function textOfWords(words: readonly Word[]): string {
  const characters = Array.from(bytesOfWords(words), (code) => String.fromCharCode(code));
  return characters.join('').split('\0')[0];
}
