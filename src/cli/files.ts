/** The host's files, with failures turned into plain messages. */
import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { decodeText, LONGEST_SOURCE, lookAlikeNote } from '../source/text.js';
import { grouped } from '../source/wording.js';
import { UsageError } from './exit.js';

/** In bytes, of a file that is held whole. A full DD-19 has 303 MB, and V8's longest string 512. */
const LARGEST_FILE = 500 << 20;
const PIECE_BYTES = 1 << 20;

export const SOURCE_FILES = /\.(cal|s|f|for|f77|ftn)$/i;
const PROGRAM_FILES = /\.(cal|s|f|for|f77|ftn|abs)$/i;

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

export function readFile(path: string): Uint8Array {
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
  for (const piece of readInPieces(path, PIECE_BYTES)) {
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

export function readIfPresent(path: string): Uint8Array | undefined {
  return existsSync(path) ? readFile(path) : undefined;
}

/** Every piece but the last is of the given size. The path - is standard input. */
export function* readInPieces(path: string, size: number): Generator<Uint8Array> {
  const descriptor = path === '-' ? 0 : attempt('read', path, () => openSync(path, 'r'));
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
    if (path !== '-') {
      closeSync(descriptor);
    }
  }
}

/** Whether two paths are one, or lead to one regular file by whatever links. */
export function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) =>
    attempt('use', path, () => statSync(path, { throwIfNoEntry: false })),
  );
  return a === undefined
    ? resolve(first) === resolve(second)
    : a.isFile() && a.dev === b?.dev && a.ino === b.ino;
}

/** `--json prog.cal` is an easy slip to make, and would cost the source. */
export function refuseToOverwrite(
  inputs: readonly string[],
  wanted: readonly (string | undefined)[],
  precious = PROGRAM_FILES,
): void {
  const outputs = wanted.filter((path) => path !== undefined);
  outputs.forEach((output, index) => {
    if (precious.test(output) || inputs.some((input) => isSameFile(output, input))) {
      throw new UsageError(`will not write over ${output}, which is a program or an input`);
    }
    if (outputs.slice(0, index).some((other) => isSameFile(output, other))) {
      throw new UsageError(`${output} is named for two purposes`);
    }
  });
}
