/** One of a job's files that is a plain file of the host's. It is read and written in place, a piece at a time. */
import {
  closeSync,
  constants,
  existsSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { dirname } from 'node:path';
import type { HostForm } from '../../base/formats/datasets/text.js';
import { type HostFile, partialPath } from '../../system/cos/datasets/host-file.js';
import { Draft } from '../files/draft.js';
import { attempt } from '../files/files.js';

const BUFFER_BYTES = 1 << 16;
const COPY_BYTES = 1 << 20;

/** What the store decides about a file. Each throws to forbid it. */
export interface Permissions {
  toRead: () => void;
  toWrite: () => void;
  /** Does the work, and turns a failure into the job's abort. */
  guarded: <Result>(work: () => Result) => Result;
}

export class FileOnDisk implements HostFile {
  readonly key: string;
  readonly path: string;
  readonly form: HostForm | undefined;
  readonly isOld: boolean;
  readonly heldBytes = 0;

  private readonly permissions: Permissions;
  /** The descriptor of the file, or of its draft. There is none until it is needed, nor after `close`. */
  private descriptor: number | undefined;
  private draft: Draft | undefined;
  private isChanged = false;
  /** Undefined while the file is closed. */
  private length: number | undefined;
  /** So many of the file's bytes are changed only in a draft. */
  private keptSize = 0;
  /** Whether the job has deleted an old file, which then only seems to be empty. */
  private isHidden = false;
  /** Bytes that have been written one after another, and have not yet gone to the host. */
  private buffer: { bytes: Uint8Array; position: number; length: number } | undefined;

  constructor(key: string, path: string, form: HostForm | undefined, permissions: Permissions) {
    this.key = key;
    this.path = path;
    this.form = form;
    this.isOld = existsSync(path);
    this.permissions = permissions;
  }

  get size(): number {
    if (this.length === undefined) {
      const stats = this.doing('use', () => statSync(this.path, { throwIfNoEntry: false }));
      this.keptSize = stats?.size ?? 0;
      this.length = this.isHidden ? 0 : this.keptSize;
    }
    return this.length;
  }

  read(position: number, length: number): Uint8Array {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, this.size - position)));
    if (bytes.length === 0) {
      return bytes;
    }
    this.flush();
    if (this.descriptor === undefined) {
      this.permissions.guarded(this.permissions.toRead);
      this.descriptor = this.doing('read', () => openSync(this.path, 'r'));
    }
    const { descriptor } = this;
    const count = this.doing('read', () => readSync(descriptor, bytes, 0, bytes.length, position));
    return bytes.subarray(0, count);
  }

  write(position: number, bytes: Uint8Array): void {
    const descriptor = this.prepare(position, this.size);
    const buffer = (this.buffer ??= { bytes: new Uint8Array(BUFFER_BYTES), position, length: 0 });
    if (
      position !== buffer.position + buffer.length ||
      buffer.length + bytes.length > BUFFER_BYTES
    ) {
      this.flush();
      buffer.position = position;
    }
    if (bytes.length > BUFFER_BYTES) {
      this.doing('write', () => writeAll(descriptor, bytes, position));
    } else {
      buffer.bytes.set(bytes, buffer.length);
      buffer.length += bytes.length;
    }
    this.length = Math.max(this.size, position + bytes.length);
  }

  truncate(size: number): void {
    const descriptor = this.prepare(size, size);
    if (size !== this.size) {
      this.flush();
      this.doing('write', () => ftruncateSync(descriptor, size));
      this.length = size;
    }
  }

  allowChangeFrom(position: number): void {
    this.keptSize = Math.min(this.size, this.keptSize, position);
  }

  close(): void {
    this.flush();
    this.doing('write', () => this.draft?.keep());
    this.letGo();
  }

  salvage(): string | undefined {
    const { draft, isChanged, path } = this;
    try {
      this.flush();
    } finally {
      if (draft !== undefined) {
        this.doing('write', () => draft.keep(vacated(partialPath(path))));
      }
      this.letGo();
    }
    if (!isChanged) {
      return undefined;
    }
    return draft === undefined ? path : partialPath(path);
  }

  remove(): void {
    const isOnDisk = this.isChanged || existsSync(this.path);
    this.flush();
    this.draft?.discard();
    this.letGo();
    this.isHidden = this.isOld;
    if (!this.isOld && isOnDisk) {
      this.permissions.guarded(this.permissions.toWrite);
      this.doing('remove', () => rmSync(this.path, { force: true }));
    }
  }

  /** Gives the descriptor through which to change the file from a position on. A draft starts with `keep` of its bytes. */
  private prepare(position: number, keep: number): number {
    const needsDraft = position < this.keptSize;
    if (this.descriptor !== undefined && this.isChanged && !needsDraft) {
      return this.descriptor;
    }
    this.permissions.guarded(this.permissions.toWrite);
    const draft = needsDraft ? this.doing('write', () => Draft.of(this.path)) : undefined;
    const descriptor = draft?.descriptor ?? this.openInPlace();
    if (draft !== undefined) {
      this.copyInto(draft, keep);
    } else if (this.isHidden) {
      this.doing('write', () => ftruncateSync(descriptor, 0));
    }
    this.flush();
    this.closeDescriptor();
    this.descriptor = descriptor;
    this.draft = draft;
    this.keptSize = needsDraft ? 0 : this.keptSize;
    this.isChanged = true;
    this.isHidden = false;
    return descriptor;
  }

  private openInPlace(): number {
    return this.doing('write', () => {
      mkdirSync(dirname(this.path), { recursive: true });
      return openSync(this.path, constants.O_RDWR | constants.O_CREAT);
    });
  }

  private copyInto(draft: Draft, size: number): void {
    try {
      for (let position = 0; position < size; position += COPY_BYTES) {
        const bytes = this.read(position, Math.min(COPY_BYTES, size - position));
        this.doing('write', () => writeAll(draft.descriptor, bytes, position));
      }
    } catch (error) {
      closeSync(draft.descriptor);
      draft.discard();
      throw error;
    }
  }

  private flush(): void {
    const { buffer, descriptor } = this;
    if (buffer !== undefined && buffer.length > 0 && descriptor !== undefined) {
      const { position, length } = buffer;
      this.doing('write', () => writeAll(descriptor, buffer.bytes.subarray(0, length), position));
      buffer.position += length;
      buffer.length = 0;
    }
  }

  private closeDescriptor(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) {
      this.doing('write', () => closeSync(descriptor));
    }
  }

  private letGo(): void {
    this.draft = undefined;
    this.buffer = undefined;
    this.length = undefined;
    this.isChanged = false;
    this.closeDescriptor();
  }

  private doing<Result>(action: string, work: () => Result): Result {
    return this.permissions.guarded(() => attempt(action, this.path, work));
  }
}

function writeAll(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;) {
    done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
  }
}

/** What an earlier run left under the name is moved to the first of NAME.1, NAME.2 and so on that is free. */
function vacated(path: string): string {
  if (existsSync(path)) {
    let number = 1;
    while (existsSync(`${path}.${number}`)) {
      number++;
    }
    renameSync(path, `${path}.${number}`);
  }
  return path;
}
