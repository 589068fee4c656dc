/** Where an option's output goes: to a file, whole or not at all, or to standard output. */
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { onTermination } from '../host/signals.js';
import type { Terminal } from '../host/terminal.js';
import { Draft } from './draft.js';
import { guard, STANDARD_STREAM } from './file-guard.js';
import { attempt } from './files.js';

const FLUSH_LENGTH = 1 << 16;

export interface Output {
  write: (piece: string | Uint8Array) => void;
  flush: () => void;
  close: () => void;
}

class OutputFile implements Output {
  private readonly path: string;
  private readonly descriptor: number;
  /** Undefined if the file is written in place. */
  private readonly draft: Draft | undefined;
  private pending = '';
  private isOpen = true;

  constructor(path: string, mode: 'replace' | 'append' = 'replace') {
    guard.checkOutput(path);
    this.path = path;
    this.draft = mode === 'append' ? undefined : this.writing(() => Draft.of(path));
    this.descriptor =
      this.draft?.descriptor ?? this.writing(() => openSync(path, mode === 'append' ? 'a' : 'w'));
    process.on('exit', this.abandon);
  }

  write(piece: string | Uint8Array): void {
    if (typeof piece === 'string') {
      this.pending += piece;
    } else {
      this.flush();
      this.writing(() => writeFileSync(this.descriptor, piece));
    }
    if (this.pending.length >= FLUSH_LENGTH) {
      this.flush();
    }
  }

  flush(): void {
    this.writing(() => writeFileSync(this.descriptor, this.pending));
    this.pending = '';
  }

  close(): void {
    guard.checkOutput(this.path);
    this.flush();
    this.writing(() => this.draft?.keep());
    this.abandon();
  }

  /** Leaves the old file, unless `close` has replaced it. */
  readonly abandon = (): void => {
    if (this.isOpen) {
      this.isOpen = false;
      process.off('exit', this.abandon);
      closeSync(this.descriptor);
      this.draft?.discard();
    }
  };

  private writing<Result>(work: () => Result): Result {
    return attempt('write', this.path, work);
  }
}

/** For a file that stays open through a run. Open it before the run, so that a bad path costs no time. */
export function openOutput(
  path: string | undefined,
  terminal: Terminal,
  mode?: 'append',
): Output | undefined {
  if (path === undefined) {
    return undefined;
  }
  if (path === STANDARD_STREAM) {
    return { write: (piece) => terminal.write(piece), flush: () => {}, close: () => {} };
  }
  const file = new OutputFile(path, mode);
  onTermination(file.abandon);
  return file;
}

export function writeAtomically(path: string, content: Uint8Array | Iterable<Uint8Array>): void {
  const file = new OutputFile(path);
  try {
    for (const piece of content instanceof Uint8Array ? [content] : content) {
      file.write(piece);
    }
    file.close();
  } finally {
    file.abandon();
  }
}
