/** The loop that passes from region to region without returning to JavaScript. */
import { kernel } from './kernels/kernel.js';
import { i32 } from './wasm/operators.js';
import {
  callIndirect,
  type I32,
  repeatWhile,
  ret,
  type Signature,
  type WasmFunction,
  when,
} from './wasm/tree.js';
import { ENTRY_INDEX_BITS, ENTRY_INDEX_MASK, WORKSPACE } from './workspace.js';

// A region returns the next P, perhaps with one of these marks, which put it outside every field.
/** The run at P might not end in time, or was translated for another field or mode. */
export const STOPPED = 1 << 24;
/** The interpreter must do the instruction at P, before anything else happens. */
export const BAILED = 1 << 25;

/** (index of a run, its P) */
const REGION: Signature<'i32'> = { parameters: ['i32', 'i32'], result: 'i32' };

/** All three are in parcels. Returns what the last region returned. */
export type Dispatch = (p: number, base: number, length: number) => number;

export function entryAt(absoluteParcel: I32): I32 {
  return i32.load(WORKSPACE.entries, i32.shl(absoluteParcel, 2));
}

/** Only this module imports the table, since each importer gets its own copy to keep up. */
export function dispatcher(): WasmFunction<'i32'> {
  return kernel('dispatch', 'i32', (fn) => {
    const p = fn.parameter('i32', 'p');
    const base = fn.parameter('i32', 'base');
    const length = fn.parameter('i32', 'length');
    const entry = fn.local('i32', 'entry');
    const slot = i32.shrU(entry, ENTRY_INDEX_BITS);

    fn.body = [
      repeatWhile(i32.ltU(p, length), [
        entry.set(entryAt(i32.add(base, p))),
        when(i32.eqz(entry), ret(p)),
        p.set(callIndirect(REGION, slot, i32.and(entry, ENTRY_INDEX_MASK), p)),
      ]),
      ret(p),
    ];
  });
}
