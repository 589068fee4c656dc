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
  type I64,
  type Local,
  rarely,
  repeatWhile,
  ret,
  type WasmFunction,
  when,
} from '../wasm/tree.js';
import { MEMO_BYTES, MEMO_ENTRY_BYTES, MEMO_INDEX_BITS, WORKSPACE } from '../workspace.js';

/** A tag is a path, a state's number and a key, in 64 bits. No state is numbered zero. */
export const STATE_BITS = 18;
export const PATH_SHIFT = STATE_BITS + KEY_BITS;

/** Byte offsets within an entry. An empty one's tag is zero. A slot's copy has no path in its tag. */
export const ENTRY = { tag: 0, timing: 8, counts: 16, uses: 24 };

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
  entry: Local<'i32'>;
}

/** Code that brings the counters up to the end of a path. Slot 0 is for paths that are not constants. */
export function settle(path: I32, slot: number, { timing, counts }: Counters): Code {
  const at = addressOf(slot);
  const refill = call(fillSlot(), i32.const(at), path, timing);
  return [
    slot === 0 ? refill : rarely(i64.ne(i64.load(at + ENTRY.tag), timing), refill),
    timing.set(i64.load(at + ENTRY.timing)),
    counts.set(i64.add(counts, i64.load(at + ENTRY.counts))),
  ];
}

/**
 * The same for a profile, which counts each entry's uses. Here a slot only points to its last entry.
 * A profile's states tell callers apart, so that is often the wrong one, and must be cheap to change.
 */
export function settleAndCount(path: I32, slot: number, { timing, counts, entry }: Counters): Code {
  const at = addressOf(slot);
  const tag = tagOf(path, timing);
  return [
    entry.set(i32.load(at)),
    when(i64.ne(fieldOf(entry, ENTRY.tag), tag), [find(tag, entry), i32.store(at, 0, entry)]),
    timing.set(fieldOf(entry, ENTRY.timing)),
    counts.set(i64.add(counts, fieldOf(entry, ENTRY.counts))),
    i64.store(WORKSPACE.memo + ENTRY.uses, entry, i64.add(fieldOf(entry, ENTRY.uses), 1)),
  ];
}

function addressOf(slot: number): number {
  return WORKSPACE.slots + slot * MEMO_ENTRY_BYTES;
}

function tagOf(path: I32, timing: I64): I64 {
  return i64.or(i64.shl(i64.extendU(path), PATH_SHIFT), timing);
}

/** The first place in the table to try. */
function homeOf(tag: I64): I32 {
  const index = i32.wrap(i64.shrU(i64.mul(tag, HASH_MULTIPLIER), 64 - MEMO_INDEX_BITS));
  return i32.mul(index, MEMO_ENTRY_BYTES);
}

function fieldOf(entry: I32, offset: number): I64 {
  return i64.load(WORKSPACE.memo + offset, entry);
}

function find(tag: I64, entry: Local<'i32'>): Code {
  return [
    entry.set(homeOf(tag)),
    rarely(i64.ne(fieldOf(entry, ENTRY.tag), tag), entry.set(call(searchMemo(), tag))),
  ];
}

function searchMemo(): WasmFunction<'i32'> {
  return kernel('searchMemo', 'i32', (fn) => {
    const tag = fn.parameter('i64', 'tag');
    const entry = fn.local('i32', 'entry');
    const found = fieldOf(entry, ENTRY.tag);

    fn.body = [
      entry.set(homeOf(tag)),
      repeatWhile(i64.ne(found, tag), [
        when(i64.eqz(found), ret(call(LEARN, tag, homeOf(tag)))),
        entry.set(i32.and(i32.add(entry, MEMO_ENTRY_BYTES), MEMO_BYTES - 1)),
      ]),
      ret(entry),
    ];
  });
}

function fillSlot(): WasmFunction<'void'> {
  return kernel('fillSlot', 'void', (fn) => {
    const slot = fn.parameter('i32', 'slot');
    const path = fn.parameter('i32', 'path');
    const timing = fn.parameter('i64', 'timing');
    const tag = fn.local('i64', 'tag');
    const entry = fn.local('i32', 'entry');
    const field = (offset: number): I64 => fieldOf(entry, offset);

    fn.body = [
      tag.set(tagOf(path, timing)),
      find(tag, entry),
      // The entry's own tag, since the host leaves that zero for an answer that is not to be kept.
      i64.store(ENTRY.tag, slot, i64.and(field(ENTRY.tag), (1n << BigInt(PATH_SHIFT)) - 1n)),
      i64.store(ENTRY.timing, slot, field(ENTRY.timing)),
      i64.store(ENTRY.counts, slot, field(ENTRY.counts)),
    ];
  });
}
