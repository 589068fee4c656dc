/** Cray files are big-endian words. */
import type { Word } from '../arithmetic/word.js';

/** A file that is not what it should be. The message says what is wrong with it. */
export class FormatError extends Error {
  override name = 'FormatError';
}

/** Any bytes after the last whole word are left out. */
export function wordsOfBytes(bytes: Uint8Array): Word[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return Array.from({ length: Math.floor(bytes.length / 8) }, (_, n) => view.getBigUint64(8 * n));
}
