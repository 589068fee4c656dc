/**
 * The state of a part of the machine, on its way into a snapshot or out of one. A part lists its
 * state once, and the same lines serve both ways:
 *
 *     persist(archive: Archive): void {
 *       this.period = archive.value('period', this.period);
 *     }
 *
 * The names are part of the snapshot format, whatever the fields come to be called.
 */
import { FormatError } from './words.js';

/** Booleans, numbers, bigints and strings, and arrays and plain objects of those. */
export type SavedState = Record<string, unknown>;

type NumberArray = Uint8Array | Uint32Array | Float64Array | BigUint64Array;

/** A collected state still shares its objects with the machine. A frozen one needs no copy. */
export function copyState<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) {
    return value;
  }
  if (Array.isArray(value)) {
    return value.map(copyState) as Value;
  }
  const entries = Object.entries(value).map(([name, item]) => [name, copyState(item)]);
  return Object.fromEntries(entries) as Value;
}

export class Archive {
  readonly state: SavedState;
  readonly isRestoring: boolean;

  /** With a state, it restores that. Without, it collects one. */
  constructor(state?: SavedState) {
    this.state = state ?? {};
    this.isRestoring = state !== undefined;
  }

  /** Returns the value that the field is to have. */
  value<Value>(name: string, current: Value): Value {
    if (!this.isRestoring) {
      this.state[name] = current;
      return current;
    }
    const saved = this.state[name];
    const isOptional = typeof current === 'object' || current === undefined;
    if (!isOptional && typeof saved !== typeof current) {
      throw new FormatError(`its ${name} is missing`);
    }
    return saved as Value;
  }

  /** Restores in place. */
  array(name: string, array: NumberArray): void {
    const items = this.value<unknown>(name, [...array]);
    if (!Array.isArray(items) || items.length !== array.length) {
      throw new FormatError(`its ${name} is of the wrong size`);
    }
    array.set(items);
  }

  part(name: string): Archive {
    const state = this.value<unknown>(name, {});
    if (typeof state !== 'object' || state === null) {
      throw new FormatError(`its ${name} is missing`);
    }
    return this.isRestoring ? new Archive(state as SavedState) : this.collectInto(name);
  }

  private collectInto(name: string): Archive {
    const part = new Archive();
    this.state[name] = part.state;
    return part;
  }
}
