/** A file whose changes are in the host's memory: a scratch file, a file of the page, or any under the debugger. */
import type { HostForm } from '../../../base/formats/datasets/text.js';
import { WORD_BYTES } from '../../../base/formats/words.js';
import { BadCall } from '../job-memory.js';
import { saveFields, type Undo } from '../undo.js';
import { type ByteSource, type HostFile, partialPath } from './host-file.js';

const PAGE_BYTES = 4096;

/** As much as a DD-19 holds. It keeps a program that writes for ever from exhausting the host. */
export const MOST_WORDS_HELD = 38_000_000;

export function checkWordsHeld(words: number): void {
  if (words > MOST_WORDS_HELD) {
    throw new BadCall(`the datasets in the host's memory have grown past ${MOST_WORDS_HELD} words`);
  }
}

export interface MemoryFileOptions {
  form?: HostForm;
  /** What it holds at first, if it exists. This is only ever read. */
  source?: ByteSource;
  /** Is given the whole file when that is closed, and nothing when it is removed. */
  keep?: (path: string, bytes: Uint8Array | undefined) => void;
}

export function sourceOfBytes(bytes: Uint8Array): ByteSource {
  return {
    size: bytes.length,
    read: (position, length) => bytes.subarray(position, position + length),
  };
}

export class MemoryFile implements HostFile {
  readonly key: string;
  readonly path: string;
  readonly form: HostForm | undefined;
  readonly isOld: boolean;
  size: number;

  private readonly source: ByteSource | undefined;
  private readonly keep: MemoryFileOptions['keep'];
  /** How much of the source still shows, where there is no page. */
  private sourceSize: number;
  private pages = new Map<number, Uint8Array>();
  /** The pages that no saved state shares. Any other is copied before it is written. */
  private ownPages = new Set<number>();
  /** How many bytes it had when it was last closed, and the first that has changed since. */
  private keptSize: number;
  private firstChange = Infinity;

  constructor(key: string, path: string, { form, source, keep }: MemoryFileOptions = {}) {
    this.key = key;
    this.path = path;
    this.form = form;
    this.source = source;
    this.keep = keep;
    this.isOld = source !== undefined;
    this.size = source?.size ?? 0;
    this.sourceSize = this.size;
    this.keptSize = this.size;
  }

  get heldBytes(): number {
    return Math.max(this.pages.size * PAGE_BYTES, this.size - this.sourceSize);
  }

  read(position: number, length: number): Uint8Array {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, this.size - position)));
    bytes.set(this.fromSource(position, bytes.length));
    for (const { page, offset, done, count } of pieces(position, bytes.length)) {
      bytes.set(this.pages.get(page)?.subarray(offset, offset + count) ?? [], done);
    }
    return bytes;
  }

  write(position: number, bytes: Uint8Array): void {
    checkWordsHeld((position + bytes.length - this.sourceSize) / WORD_BYTES);
    for (const { page, offset, done, count } of pieces(position, bytes.length)) {
      this.ownPage(page).set(bytes.subarray(done, done + count), offset);
    }
    this.size = Math.max(this.size, position + bytes.length);
    this.firstChange = Math.min(this.firstChange, position);
  }

  truncate(size: number): void {
    const last = Math.floor(size / PAGE_BYTES);
    if (this.pages.has(last)) {
      this.ownPage(last).fill(0, size % PAGE_BYTES);
    }
    for (let page = last + 1; page * PAGE_BYTES < this.size; page++) {
      this.pages.delete(page);
      this.ownPages.delete(page);
    }
    this.size = size;
    this.sourceSize = Math.min(this.sourceSize, size);
    this.firstChange = Math.min(this.firstChange, size);
  }

  allowChangeFrom(position: number): void {
    this.keptSize = Math.min(this.keptSize, position);
  }

  close(): void {
    this.keepAs(this.path);
  }

  salvage(): string | undefined {
    return this.keepAs(this.firstChange < this.keptSize ? partialPath(this.path) : this.path);
  }

  remove(): void {
    this.truncate(0);
    this.firstChange = Infinity;
    if (!this.isOld) {
      this.keptSize = 0;
      this.keep?.(this.path, undefined);
    }
  }

  save(): Undo {
    const pages = new Map(this.pages);
    const undo = saveFields(this);
    this.ownPages = new Set();
    return () => {
      undo();
      this.pages = new Map(pages);
      this.ownPages = new Set();
    };
  }

  /** Gives the path, unless there was nothing to keep or nowhere to keep it. */
  private keepAs(path: string): string | undefined {
    if (this.firstChange === Infinity || this.keep === undefined) {
      return undefined;
    }
    this.firstChange = Infinity;
    this.keptSize = this.size;
    this.keep(path, this.read(0, this.size));
    return path;
  }

  private fromSource(position: number, length: number): ArrayLike<number> {
    const count = Math.min(length, this.sourceSize - position);
    return count > 0 && this.source ? this.source.read(position, count) : [];
  }

  private ownPage(number: number): Uint8Array {
    const old = this.pages.get(number);
    if (old !== undefined && this.ownPages.has(number)) {
      return old;
    }
    const page = new Uint8Array(PAGE_BYTES);
    page.set(old ?? this.fromSource(number * PAGE_BYTES, PAGE_BYTES));
    this.pages.set(number, page);
    this.ownPages.add(number);
    return page;
  }
}

/** Cuts a stretch of bytes at the ends of pages. `done` counts the bytes before each piece. */
function* pieces(
  position: number,
  length: number,
): Generator<{ page: number; offset: number; done: number; count: number }> {
  for (let done = 0; done < length;) {
    const offset = (position + done) % PAGE_BYTES;
    const count = Math.min(length - done, PAGE_BYTES - offset);
    yield { page: Math.floor((position + done) / PAGE_BYTES), offset, done, count };
    done += count;
  }
}
