/**
 * The timing memo. Translated code holds no issue rules. On leaving a run it looks up
 *
 *     (path, state of the issue logic, key)  ->  (next state, CPs, flops)
 *
 * in a hash table, and only the first time does the interpreter's own issue logic work the answer
 * out. A loop soon settles into a few states, so its timing costs one look-up for each run.
 *
 * An entry also fixes every hold on its path. So a profile need only count the uses of each entry,
 * and replay it once with a witness.
 */
import type { BankCount } from '../../cpu/timing/constants.js';
import { Timing } from '../../cpu/timing/timing.js';
import type { Tally } from '../../cpu/timing/witness.js';
import { kernel } from '../kernels/kernel.js';
import { KEY_BITS, MOST_STEPS, type Run, splitPath } from '../run.js';
import type { Loader } from '../wasm/loader.js';
import { i32, i64 } from '../wasm/operators.js';
import {
  call,
  type Callee,
  type Code,
  type I32,
  type Local,
  repeatWhile,
  ret,
  type WasmFunction,
  when,
} from '../wasm/tree.js';
import { type Counter, MEMO_ENTRY_BYTES, MEMO_INDEX_BITS, WORKSPACE } from '../workspace.js';
import { type Passage, replay } from './replay.js';
import type { TimingState } from './state.js';

/** A tag is a path, a state's number and a key, in 64 bits. An empty entry's tag is zero. */
const STATE_BITS = 18;
const PATH_SHIFT = STATE_BITS + KEY_BITS;
/** Byte offsets within an entry. */
const ENTRY = { tag: 0, state: 8, clocks: 12, flops: 14 };

const MEMO_BYTES = MEMO_ENTRY_BYTES << MEMO_INDEX_BITS;
/** Kept half empty, so that an entry is nearly always in the first place tried. */
const MOST_ENTRIES = 1 << (MEMO_INDEX_BITS - 1);
const MOST_STATES = 1 << STATE_BITS;
/** 2^64 divided by the golden ratio, which spreads similar tags widely. */
const HASH_MULTIPLIER = 0x9e37_79b9_7f4a_7c15n;

const LEARN: Callee<'i32'> = { name: 'learnTiming', parameters: ['i64', 'i32'], result: 'i32' };

export interface MemoLocals extends Record<Counter, Local<'i32'>> {
  key: Local<'i32'>;
  tag: Local<'i64'>;
  entry: Local<'i32'>;
}

/** Code that brings the counters and the timing state up to the end of a path. */
export function settle(path: I32, locals: MemoLocals): Code {
  const { timingState, remaining, instructions, flops, key, tag, entry } = locals;
  const known = i64.or(i64.shl(i64.extendU(path), PATH_SHIFT), i64.extendU(key));
  const index = i32.wrap(i64.shrU(i64.mul(tag, HASH_MULTIPLIER), 64 - MEMO_INDEX_BITS));
  return [
    tag.set(i64.or(known, i64.shl(i64.extendU(timingState), KEY_BITS))),
    entry.set(i32.mul(index, MEMO_ENTRY_BYTES)),
    when(i64.ne(i64.load(WORKSPACE.memo, entry), tag), entry.set(call(findEntry(), tag, entry))),
    timingState.set(i32.load(WORKSPACE.memo + ENTRY.state, entry)),
    remaining.set(i32.sub(remaining, i32.load16(WORKSPACE.memo + ENTRY.clocks, entry))),
    flops.set(i32.add(flops, i32.load16(WORKSPACE.memo + ENTRY.flops, entry))),
    instructions.set(i32.add(instructions, i32.and(i32.shrU(path, 1), MOST_STEPS))),
  ];
}

/** Code to follow `settle`. */
export function countUse({ entry }: MemoLocals): Code {
  const counter = i32.shrU(entry, 1);
  return i64.store(WORKSPACE.memoUses, counter, i64.add(i64.load(WORKSPACE.memoUses, counter), 1));
}

/** Searches on from the tag's home, and asks the host if the tag is not in the table. */
function findEntry(): WasmFunction<'i32'> {
  return kernel('findTiming', 'i32', (fn) => {
    const tag = fn.parameter('i64', 'tag');
    const home = fn.parameter('i32', 'home');
    const entry = fn.local('i32', 'entry');
    const found = i64.load(WORKSPACE.memo, entry);
    fn.body = [
      entry.set(home),
      repeatWhile(i64.ne(found, 0), [
        when(i64.eq(found, tag), ret(entry)),
        entry.set(i32.and(i32.add(entry, MEMO_ENTRY_BYTES), MEMO_BYTES - 1)),
      ]),
      ret(call(LEARN, tag, home)),
    ];
  });
}

export class TimingMemo {
  /** While there is one, the states include the witness's. */
  tally: Tally | undefined;

  private readonly table: DataView;
  private readonly uses: DataView;
  /** By entry, while there is a tally. */
  private readonly passages = new Map<number, Passage>();
  private readonly spareTiming: Timing;
  private readonly runOf: (id: number) => Run;
  private readonly states: TimingState[] = [];
  private readonly numbers = new Map<TimingState, number>();
  private entries = 0;

  constructor(buffer: ArrayBuffer, loader: Loader, banks: BankCount, runOf: (id: number) => Run) {
    this.table = new DataView(buffer, WORKSPACE.memo, MEMO_BYTES);
    this.uses = new DataView(buffer, WORKSPACE.memoUses, MEMO_BYTES / 2);
    this.spareTiming = new Timing(banks);
    this.runOf = runOf;
    loader.provide(LEARN, (tag: bigint, home: number) => this.learn(tag, home));
  }

  /** May empty a full memo, after which earlier numbers mean nothing. */
  numberOf(state: TimingState): number {
    if (this.isFull) {
      this.clear();
    }
    let number = this.numbers.get(state);
    if (number === undefined) {
      number = this.states.push(state) - 1;
      this.numbers.set(state, number);
    }
    return number;
  }

  stateOf(number: number): TimingState {
    return this.states[number];
  }

  /** Tallies the uses that have been counted. */
  flush(): void {
    this.passages.forEach((_, entry) => this.flushEntry(entry));
  }

  clear(): void {
    this.flush();
    this.passages.clear();
    if (this.entries > 0) {
      new Uint8Array(this.table.buffer, WORKSPACE.memo, MEMO_BYTES).fill(0);
    }
    this.states.length = 0;
    this.numbers.clear();
    this.entries = 0;
  }

  private get isFull(): boolean {
    return this.states.length === MOST_STATES || this.entries === MOST_ENTRIES;
  }

  private flushEntry(entry: number): void {
    const passage = this.passages.get(entry);
    const times = Number(this.uses.getBigUint64(entry / 2, true));
    if (passage !== undefined && times > 0) {
      this.uses.setBigUint64(entry / 2, 0n, true);
      replay(this.spareTiming, passage, (issue) => this.tally?.(issue, times));
    }
  }

  /** Works out the answer for a tag, and returns the offset of the entry that holds it. */
  private learn(tag: bigint, home: number): number {
    const part = (shift: number, bits: number): number =>
      Number(BigInt.asUintN(bits, tag >> BigInt(shift)));
    const { runId, issued, branched } = splitPath(part(PATH_SHIFT, 64 - PATH_SHIFT));
    const passage = {
      state: this.stateOf(part(KEY_BITS, STATE_BITS)),
      steps: this.runOf(runId).steps.slice(0, issued),
      branched,
      key: part(0, KEY_BITS),
    };
    const outcome = replay(this.spareTiming, passage, this.tally && (() => undefined));

    const wasFull = this.isFull;
    const next = this.numberOf(outcome.state);
    const { table } = this;
    let entry = home;
    while (table.getBigUint64(entry + ENTRY.tag, true) !== 0n) {
      entry = (entry + MEMO_ENTRY_BYTES) % MEMO_BYTES;
    }
    if (this.tally !== undefined) {
      // An entry that was answered and forgotten may have left a count here.
      this.flushEntry(entry);
      this.passages.set(entry, passage);
    }
    table.setUint32(entry + ENTRY.state, next, true);
    table.setUint16(entry + ENTRY.clocks, outcome.clocks, true);
    table.setUint16(entry + ENTRY.flops, outcome.flops, true);

    // If the memo was emptied just now, the tag names a state that is gone: answer, but forget.
    if (!wasFull) {
      table.setBigInt64(entry + ENTRY.tag, tag, true);
      this.entries++;
    }
    return entry;
  }
}
