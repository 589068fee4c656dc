/** Where a tool's output goes: to a file, whole or not at all, or to standard output. */
import { basename, extname } from 'node:path';
import { UsageError } from '../exit.js';
import { STANDARD_STREAM } from '../files/file-guard.js';
import { reasonOf } from '../files/files.js';
import { writeAtomically } from '../files/output-file.js';
import type { Terminal } from '../host/terminal.js';

const BATCH_BYTES = 1 << 16;

/** The input's name with another ending, in the current folder. */
export function pathLike(input: string, extension: string): string {
  return basename(input, extname(input)) + extension;
}

/** The pieces are made only as fast as they can be written. */
export async function emit(
  path: string,
  pieces: Iterable<string | Uint8Array>,
  terminal: Terminal,
): Promise<void> {
  if (path !== STANDARD_STREAM) {
    writeAtomically(path, batches(pieces));
    return;
  }
  for (const batch of batches(pieces)) {
    terminal.write(batch);
    await terminal.drained();
    // A reader that has seen enough, such as head, is no error.
    if (terminal.outputError?.code === 'EPIPE') {
      return;
    }
    if (terminal.outputError !== undefined) {
      throw new UsageError(`cannot write the output: ${reasonOf(terminal.outputError)}`);
    }
  }
}

function* batches(pieces: Iterable<string | Uint8Array>): Generator<Uint8Array> {
  let batch: Uint8Array[] = [];
  let length = 0;
  for (const piece of pieces) {
    batch.push(typeof piece === 'string' ? Buffer.from(piece) : piece);
    length += piece.length;
    if (length >= BATCH_BYTES) {
      yield Buffer.concat(batch);
      batch = [];
      length = 0;
    }
  }
  yield Buffer.concat(batch);
}
