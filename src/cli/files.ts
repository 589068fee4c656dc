/** The host's files, with failures turned into plain messages. */
import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { resolve } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { UsageError } from './exit.js';

const FLUSH_LENGTH = 1 << 16;

export const SOURCE_FILES = /\.(cal|s|f|for|f77|ftn)$/i;
const PROGRAM_FILES = /\.(cal|s|f|for|f77|ftn|abs)$/i;

export function reasonOf({ errno = 0, code, message }: NodeJS.ErrnoException): string {
  return code === 'EISDIR' ? 'it is a directory' : (getSystemErrorMap().get(errno)?.[1] ?? message);
}

export function attempt<Result>(action: string, path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw new UsageError(`cannot ${action} ${path}: ${reasonOf(error as NodeJS.ErrnoException)}`);
  }
}

export function readFile(path: string): Uint8Array {
  return attempt('read', path, () => readFileSync(path));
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

/** Whoever reads the path finds the old file or the new one, and never part of one. */
export function writeAtomically(path: string, content: Uint8Array | Iterable<Uint8Array>): void {
  const writing = <Result>(work: () => Result): Result => attempt('write', path, work);
  const pieces = content instanceof Uint8Array ? [content] : content;
  const old = writing(() => statSync(path, { throwIfNoEntry: false }));
  // A device or a pipe cannot be replaced, and a link is to stay a link.
  const isInPlace = old !== undefined && !old.isFile();
  const target = old === undefined || isInPlace ? path : realpathSync(path);
  const temporary = `${target}.${process.pid}.${Math.random().toString(36).slice(2, 8)}.tmp`;

  writing(() => old && accessSync(path, constants.W_OK));
  const descriptor = writing(() => (isInPlace ? openSync(path, 'w') : openSync(temporary, 'wx')));
  try {
    for (const piece of pieces) {
      writing(() => writeFileSync(descriptor, piece));
    }
    if (!isInPlace) {
      writing(() => old && chmodSync(temporary, old.mode));
      writing(() => fsyncSync(descriptor));
      writing(() => renameSync(temporary, target));
    }
  } finally {
    closeSync(descriptor);
    rmSync(temporary, { force: true });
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

/** A file that is opened before the run, so that a bad path costs no time, and written in pieces. */
export class OutputFile {
  private readonly path: string;
  private readonly descriptor: number;
  private pending = '';

  constructor(path: string, mode: 'replace' | 'append' = 'replace') {
    this.path = path;
    this.descriptor = attempt('write', path, () => openSync(path, mode === 'append' ? 'a' : 'w'));
  }

  write(text: string): void {
    this.pending += text;
    if (this.pending.length >= FLUSH_LENGTH) {
      this.flush();
    }
  }

  close(): void {
    this.flush();
    attempt('write', this.path, () => closeSync(this.descriptor));
  }

  flush(): void {
    attempt('write', this.path, () => writeFileSync(this.descriptor, this.pending));
    this.pending = '';
  }
}

export function openOutput(path: string | undefined, mode?: 'append'): OutputFile | undefined {
  return path === undefined ? undefined : new OutputFile(path, mode);
}
