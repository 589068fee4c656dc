/** A file's new content, kept under another name until it is whole. So a reader finds the old file or the new one. */
import {
  accessSync,
  chmodSync,
  constants,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { OPEN_STREAMS } from './file-guard.js';
import { succeeds } from './files.js';

export class Draft {
  readonly descriptor: number;

  private readonly path: string;
  private readonly target: string;
  private readonly mode: number | undefined;

  /** Undefined if the file can only be written in place, as a device can. Throws Node's own errors. */
  static of(path: string): Draft | undefined {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old === undefined) {
      return new Draft(path, undefined);
    }
    if (!old.isFile() || OPEN_STREAMS.test(path)) {
      return undefined;
    }
    accessSync(path, constants.W_OK);
    // A link is to stay a link.
    const target = realpathSync(path);
    const isFolderWritable = succeeds(() => accessSync(dirname(target), constants.W_OK));
    return isFolderWritable ? new Draft(target, old.mode) : undefined;
  }

  private constructor(target: string, mode: number | undefined) {
    this.path = `${target}.${process.pid}.${Math.random().toString(36).slice(2, 8)}.tmp`;
    this.target = target;
    this.mode = mode;
    this.descriptor = openSync(this.path, 'wx+');
  }

  /** Gives it the file's name, or another. The descriptor is the caller's to close. */
  keep(path = this.target): void {
    if (this.mode !== undefined) {
      chmodSync(this.path, this.mode);
    }
    fsyncSync(this.descriptor);
    renameSync(this.path, path);
  }

  discard(): void {
    rmSync(this.path, { force: true });
  }
}
