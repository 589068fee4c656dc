/**
 * The memo as translated code sees it. Each way out of a run has a slot of its own, which holds the
 * answer that it last needed. That is nearly always the right one again, and costs one comparison.
 * Otherwise the answer comes from the hash table, and failing that from the host.
 */
import { kernel } from '../kernels/kernel.js';
import { KEY_BITS } from '../run.js';
import { i32, i64 } from '../wasm/operators.js';
import {
  call,
  type Callee,
  type Code,
  type I32,
  type Local,
  rarely,
  repeatWhile,
  type WasmFunction,
  when,
} from '../wasm/tree.js';
import { MEMO_BYTES, MEMO_ENTRY_BYTES, MEMO_INDEX_BITS, WORKSPACE } from '../workspace.js';

/** A tag is a path, a state's number and a key, in 64 bits. No state is numbered zero. */
export const STATE_BITS = 18;
export const PATH_SHIFT = STATE_BITS + KEY_BITS;

/** Byte offsets within an entry of the table. An empty one's tag is zero. */
export const ENTRY = { tag: 0, timing: 8, counts: 16, uses: 24 };
/** A slot is a copy of an entry, with no path in its tag, and the entry's place for `uses`. */
const SLOT = { tag: 0, timing: 8, counts: 16, entry: 24 };

/** 2^64 divided by the golden ratio, which spreads similar tags widely. */
const HASH_MULTIPLIER = 0x9e37_79b9_7f4a_7c15n;

/** (tag, its home in the table): the entry that now holds the answer. */
export const LEARN: Callee<'i32'> = {
  name: 'learnTiming',
  parameters: ['i64', 'i32'],
  result: 'i32',
};

interface Counters {
  timing: Local<'i64'>;
  counts: Local<'i64'>;
}

/** Code that brings the counters up to the end of a path. Slot 0 is for paths that are not constants. */
export function settle(path: I32, slot: number, { timing, counts }: Counters): Code {
  const at = WORKSPACE.slots + slot * MEMO_ENTRY_BYTES;
  const refill = call(fillSlot(), i32.const(at), path, timing);
  return [
    slot === 0 ? refill : rarely(i64.ne(i64.load(at + SLOT.tag), timing), refill),
    timing.set(i64.load(at + SLOT.timing)),
    counts.set(i64.add(counts, i64.load(at + SLOT.counts))),
  ];
}

/** Code to follow `settle`, for a profile. */
export function countUse(slot: number): Code {
  const entry = i32.load(WORKSPACE.slots + slot * MEMO_ENTRY_BYTES + SLOT.entry);
  const uses = WORKSPACE.memo + ENTRY.uses;
  return i64.store(uses, entry, i64.add(i64.load(uses, entry), 1));
}

function fillSlot(): WasmFunction<'void'> {
  return kernel('fillSlot', 'void', (fn) => {
    const slot = fn.parameter('i32', 'slot');
    const path = fn.parameter('i32', 'path');
    const timing = fn.parameter('i64', 'timing');
    const tag = fn.local('i64', 'tag');
    const home = fn.local('i32', 'home');
    const entry = fn.local('i32', 'entry');
    const field = (offset: number): ReturnType<typeof i64.load> =>
      i64.load(WORKSPACE.memo + offset, entry);
    const index = i32.wrap(i64.shrU(i64.mul(tag, HASH_MULTIPLIER), 64 - MEMO_INDEX_BITS));

    fn.body = [
      tag.set(i64.or(i64.shl(i64.extendU(path), PATH_SHIFT), timing)),
      home.set(i32.mul(index, MEMO_ENTRY_BYTES)),
      entry.set(home),
      rarely(i64.ne(field(ENTRY.tag), tag), [
        repeatWhile(
          i32.and(i64.ne(field(ENTRY.tag), tag), i64.ne(field(ENTRY.tag), 0)),
          entry.set(i32.and(i32.add(entry, MEMO_ENTRY_BYTES), MEMO_BYTES - 1)),
        ),
        when(i64.eqz(field(ENTRY.tag)), entry.set(call(LEARN, tag, home))),
      ]),
      // The entry's own tag, since the host leaves that zero for an answer that is not to be kept.
      i64.store(SLOT.tag, slot, i64.and(field(ENTRY.tag), (1n << BigInt(PATH_SHIFT)) - 1n)),
      i64.store(SLOT.timing, slot, field(ENTRY.timing)),
      i64.store(SLOT.counts, slot, field(ENTRY.counts)),
      i32.store(SLOT.entry, slot, entry),
    ];
  });
}
