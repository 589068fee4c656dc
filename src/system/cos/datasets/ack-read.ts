/**
 * Lets programs built with ACK hold a conversation. Their library was made for batch jobs: its
 * read() goes on from line to line until the caller's buffer is full, so it would want some twenty
 * lines before it answered the first, and nothing that COS can reply makes it return sooner.
 *
 * So when a read of standard input comes from such a read() that already has a whole line, we bring
 * the end of its buffer in to the end of that line, and give it no words.
 */
import { bytesOfWord } from '../../../base/arithmetic/word.js';
import { WORD_BYTES } from '../../../base/formats/words.js';
import type { WordAddress } from '../../../base/isa/address.js';
import { BadCall, type JobMemory } from '../job-memory.js';

/** Word offsets in a frame, at which A6 points. The locals lie below it. Pointers count bytes. */
const FRAME = { caller: 1, descriptor: 2, buffer: 3, count: 4, locals: 6 };
const NEWLINE = 0x0a;

/** Returns whether the call came from such a read(), by way of one helper. */
export function endAckRead(memory: JobMemory, a6: WordAddress): boolean {
  try {
    const valueAt = (address: WordAddress): number => Number(memory.read(address));
    const frame = valueAt(a6 + FRAME.caller);
    if (frame <= a6 + FRAME.locals || valueAt(frame + FRAME.descriptor) !== 0) {
      return false;
    }
    const start = valueAt(frame + FRAME.buffer);
    const end = start + valueAt(frame + FRAME.count);
    const followsLine = (pointer: number): boolean =>
      pointer > start &&
      pointer <= end &&
      bytesOfWord(memory.read(Math.floor((pointer - 1) / WORD_BYTES)))[
        (pointer - 1) % WORD_BYTES
      ] === NEWLINE;

    // One local is the buffer's end, and another is how far it has been filled.
    const locals = Array.from({ length: FRAME.locals }, (_, n) => frame - 1 - n);
    const limit = locals.find((address) => valueAt(address) === end);
    const next = locals.find((address) => address !== limit && followsLine(valueAt(address)));
    if (limit === undefined || next === undefined) {
      return false;
    }
    memory.write(limit, memory.read(next));
    return true;
  } catch (error) {
    // In any other program, A6 may lead anywhere.
    if (error instanceof BadCall) {
      return false;
    }
    throw error;
  }
}
