/** The user's own programs. Each has a key to itself, so that two tabs cannot undo each other. */
import { FormatError } from '../../base/formats/words.js';
import { readWork, type Work, writeWork } from './work.js';

const PREFIX = 'cray1.work.';

/** What it needs of a browser's localStorage. Writing throws when that is full. */
export interface KeyStore {
  readonly length: number;
  key: (index: number) => string | null;
  getItem: (key: string) => string | null;
  setItem: (key: string, value: string) => void;
  removeItem: (key: string) => void;
}

export interface ShelfEntry {
  id: number;
  title: string;
}

export class Shelf {
  private readonly store: KeyStore;
  /** Each entry as this tab last saw it. */
  private readonly seen = new Map<number, string>();

  constructor(store: KeyStore) {
    this.store = store;
  }

  /** One that cannot be read is listed all the same, and left as it is. */
  get entries(): ShelfEntry[] {
    return this.ids.map((id) => {
      try {
        return { id, title: readWork(this.store.getItem(PREFIX + id) ?? '').title };
      } catch {
        return { id, title: `Unreadable program ${id}` };
      }
    });
  }

  /** Throws a FormatError. */
  open(id: number): Work {
    const json = this.store.getItem(PREFIX + id);
    if (json === null) {
      throw new FormatError('it has been deleted');
    }
    const work = readWork(json);
    this.seen.set(id, json);
    return work;
  }

  /** Returns the id, which is a new one if none is given, or if another tab has changed that entry. */
  save(work: Work, id?: number): number {
    const isOurs = id !== undefined && this.store.getItem(PREFIX + id) === this.seen.get(id);
    const place = isOurs ? id : Math.max(0, ...this.ids) + 1;
    const json = writeWork(work);
    this.store.setItem(PREFIX + place, json);
    this.seen.set(place, json);
    return place;
  }

  remove(id: number): void {
    this.store.removeItem(PREFIX + id);
  }

  private get ids(): number[] {
    const keys = Array.from({ length: this.store.length }, (_, n) => this.store.key(n) ?? '');
    return keys
      .filter((key) => key.startsWith(PREFIX))
      .map((key) => Number(key.slice(PREFIX.length)))
      .filter(Number.isInteger)
      .sort((a, b) => a - b);
  }
}
