/** The host's files, with failures turned into plain messages. */
import { closeSync, openSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { UsageError } from './exit.js';

const FLUSH_LENGTH = 1 << 16;

export function reasonOf({ errno = 0, code, message }: NodeJS.ErrnoException): string {
  return code === 'EISDIR' ? 'it is a directory' : (getSystemErrorMap().get(errno)?.[1] ?? message);
}

function attempt<Result>(action: string, path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw new UsageError(`cannot ${action} ${path}: ${reasonOf(error as NodeJS.ErrnoException)}`);
  }
}

export function readFile(path: string): Uint8Array {
  return attempt('read', path, () => readFileSync(path));
}

/** Whether two paths lead to one regular file, by whatever links. */
export function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) =>
    attempt('write', path, () => statSync(path, { throwIfNoEntry: false })),
  );
  return a !== undefined && a.isFile() && a.dev === b?.dev && a.ino === b.ino;
}

/** A file that is opened before the run, so that a bad path costs no time, and written in pieces. */
export class OutputFile {
  private readonly path: string;
  private readonly descriptor: number;
  private pending = '';

  constructor(path: string) {
    this.path = path;
    this.descriptor = attempt('write', path, () => openSync(path, 'w'));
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

  private flush(): void {
    attempt('write', this.path, () => writeFileSync(this.descriptor, this.pending));
    this.pending = '';
  }
}
