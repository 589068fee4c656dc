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
import { isWhole, listOf, recordOf, requireShape, type Shape } from './shape.js';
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

function shapeLike(current: unknown): Shape {
  return typeof current === 'number' ? isWhole : (saved) => typeof saved === typeof current;
}

export class Archive {
  readonly state: SavedState;
  readonly isRestoring: boolean;

  /** With a state, it restores that. Without, it collects one. */
  constructor(state?: SavedState) {
    this.state = state ?? {};
    this.isRestoring = state !== undefined;
  }

  /** Returns the value that the field is to have. With no shape, any of the same type will do. */
  value<Value>(name: string, current: Value, shape = shapeLike(current)): Value {
    if (!this.isRestoring) {
      this.state[name] = current;
      return current;
    }
    requireShape(name, this.state[name], shape);
    return this.state[name] as Value;
  }

  /** Restores in place. */
  array(name: string, array: NumberArray): void {
    const items = this.value<unknown[]>(name, [...array], listOf(shapeLike(array[0])));
    if (items.length !== array.length) {
      throw new FormatError(`its ${name} is of the wrong size`);
    }
    array.set(items as never[]);
  }

  part(name: string): Archive {
    const state = this.value<SavedState>(name, {}, recordOf({}));
    return this.isRestoring ? new Archive(state) : this.collectInto(name);
  }

  private collectInto(name: string): Archive {
    const part = new Archive();
    this.state[name] = part.state;
    return part;
  }
}
