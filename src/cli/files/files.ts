/** The host's files, with failures turned into plain messages. */
import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { decodeText, LONGEST_SOURCE, lookAlikeNote } from '../../base/source/text.js';
import { grouped } from '../../base/source/wording.js';
import { UsageError } from '../exit.js';
import { guard, STANDARD_STREAM } from './file-guard.js';

/** In bytes, of a file that is held whole. A full DD-19 has 303 MB, and V8's longest string 512. */
const LARGEST_FILE = 500 << 20;
const PIECE_BYTES = 1 << 20;
const AN_INPUT = 'an input';

export function reasonOf({ errno = 0, code, message }: NodeJS.ErrnoException): string {
  return code === 'EISDIR' ? 'it is a directory' : (getSystemErrorMap().get(errno)?.[1] ?? message);
}

export function attempt<Result>(action: string, path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const failure = error as NodeJS.ErrnoException;
    const note = failure.code === 'ENOENT' ? lookAlikeNote(path) : '';
    throw new UsageError(`cannot ${action} ${path}: ${reasonOf(failure)}${note}`);
  }
}

/** `purpose` is for the guard's message, should the file be named as an output too. */
export function readFile(path: string, purpose = AN_INPUT): Uint8Array {
  guard.noteInput(path, purpose);
  const stats = attempt('read', path, () => statSync(path));
  const checkSize = (bytes: number): void => {
    if (bytes > LARGEST_FILE) {
      throw new UsageError(`cannot read ${path}: it has more than ${LARGEST_FILE >> 20} MB`);
    }
  };
  checkSize(stats.size);
  if (stats.isFile()) {
    return attempt('read', path, () => readFileSync(path));
  }
  // A device or a pipe may have no end.
  const pieces: Uint8Array[] = [];
  for (const piece of readInPieces(path, PIECE_BYTES, purpose)) {
    checkSize(pieces.push(piece) * PIECE_BYTES);
  }
  return Buffer.concat(pieces);
}

export function sourceText(path: string, bytes: Uint8Array): string {
  if (bytes.length > LONGEST_SOURCE) {
    const sizes = `${grouped(bytes.length)} bytes, and a source may have ${grouped(LONGEST_SOURCE)}`;
    throw new UsageError(`cannot use ${path}: it has ${sizes}`);
  }
  return decodeText(bytes);
}

/** Every piece but the last is of the given size. The path - is standard input. */
export function* readInPieces(
  path: string,
  size: number,
  purpose = AN_INPUT,
): Generator<Uint8Array> {
  if (path !== STANDARD_STREAM) {
    guard.noteInput(path, purpose);
  }
  const descriptor =
    path === STANDARD_STREAM ? 0 : attempt('read', path, () => openSync(path, 'r'));
  try {
    for (let length = size; length === size;) {
      const piece = new Uint8Array(size);
      let added;
      length = 0;
      do {
        added = attempt('read', path, () =>
          readSync(descriptor, piece, length, size - length, null),
        );
        length += added;
      } while (added > 0 && length < size);
      yield* length > 0 ? [piece.subarray(0, length)] : [];
    }
  } finally {
    if (path !== STANDARD_STREAM) {
      closeSync(descriptor);
    }
  }
}

/** For work whose failure needs no message. */
export function succeeds(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}
