/**
 * A file that is written under another name, and takes its own only when it is whole. So whatever
 * goes wrong, a reader finds the old file or the new one, and never part of one.
 */
import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { attempt } from './files.js';

const FLUSH_LENGTH = 1 << 16;

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

export class OutputFile {
  private readonly path: string;
  private readonly descriptor: number;
  /** Undefined if the file is written in place. */
  private readonly draft: { path: string; target: string; mode: number | undefined } | undefined;
  private pending = '';
  private isOpen = true;

  /** Open it before a run, so that a bad path costs no time. */
  constructor(path: string, mode: 'replace' | 'append' = 'replace') {
    this.path = path;
    const old = this.writing(() => statSync(path, { throwIfNoEntry: false }));
    // A link is to stay a link.
    const target = old?.isFile() ? realpathSync(path) : path;
    const cannotReplace =
      old !== undefined &&
      (!old.isFile() || /^\/(dev\/(std|fd\/)|proc\/)/.test(path) || !isWritable(dirname(target)));
    if (mode === 'append' || cannotReplace) {
      this.descriptor = this.writing(() => openSync(path, mode === 'append' ? 'a' : 'w'));
    } else {
      const draft = `${target}.${process.pid}.${Math.random().toString(36).slice(2, 8)}.tmp`;
      this.writing(() => old && accessSync(path, constants.W_OK));
      this.descriptor = this.writing(() => openSync(draft, 'wx'));
      this.draft = { path: draft, target, mode: old?.mode };
      process.on('exit', this.abandon);
    }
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
    const { draft, descriptor } = this;
    this.flush();
    if (draft !== undefined) {
      this.writing(() => {
        if (draft.mode !== undefined) {
          chmodSync(draft.path, draft.mode);
        }
        fsyncSync(descriptor);
        renameSync(draft.path, draft.target);
      });
    }
    this.abandon();
  }

  /** Leaves the old file, unless `close` has replaced it. */
  readonly abandon = (): void => {
    if (this.isOpen) {
      this.isOpen = false;
      process.off('exit', this.abandon);
      closeSync(this.descriptor);
      if (this.draft !== undefined) {
        rmSync(this.draft.path, { force: true });
      }
    }
  };

  private writing<Result>(work: () => Result): Result {
    return attempt('write', this.path, work);
  }
}

/** A file that stays open through a run, which `timeout` or a closed terminal may end at any time. */
export function openOutput(path: string | undefined, mode?: 'append'): OutputFile | undefined {
  if (path === undefined) {
    return undefined;
  }
  const file = new OutputFile(path, mode);
  for (const signal of ['SIGTERM', 'SIGHUP']) {
    process.once(signal, () => {
      file.abandon();
      // With its last listener gone, the signal ends the process as it would have.
      if (process.listenerCount(signal) === 0) {
        process.kill(process.pid, signal);
      }
    });
  }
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
