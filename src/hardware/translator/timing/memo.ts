/**
 * The timing memo. Translated code holds no issue rules. On leaving a run it looks up
 *
 *     (path, state of the issue logic, key)  ->  (next state, CPs, flops)
 *
 * (look-up.ts), and only the first time does the interpreter's own issue logic work the answer
 * out. A loop soon settles into a few states, so its timing costs one look-up for each run.
 *
 * An entry also fixes every hold on its path. So a profile need only count the uses of each entry,
 * and replay it once with a witness.
 */
import type { Model } from '../../../base/model/model.js';
import { Timing } from '../../cpu/timing/timing.js';
import type { Tally } from '../../cpu/timing/witness.js';
import { KEY_BITS, type Run, splitPath } from '../run.js';
import type { Loader } from '../wasm/loader.js';
import {
  MEMO_BYTES,
  MEMO_ENTRY_BYTES,
  MEMO_INDEX_BITS,
  MEMO_SLOTS,
  WORKSPACE,
} from '../workspace.js';
import { packCounts } from './counts.js';
import { ENTRY, LEARN, PATH_SHIFT, STATE_BITS } from './look-up.js';
import { type Passage, replay } from './replay.js';
import type { TimingState } from './state.js';

/** Kept half empty, so that an entry is nearly always in the first place tried. */
const MOST_ENTRIES = 1 << (MEMO_INDEX_BITS - 1);
const MOST_STATES = (1 << STATE_BITS) - 1;

export class TimingMemo {
  /** While there is one, the states include the witness's. */
  tally: Tally | undefined;

  private readonly table: DataView;
  private readonly slots: Uint8Array;
  private slotsInUse = 1;
  /** While there is a tally: the passage that each entry stands for, so that it can be replayed. */
  private readonly passages = new Map<number, Passage>();
  private readonly spareTiming: Timing;
  private readonly runOf: (id: number) => Run;
  private readonly states: TimingState[] = [];
  private readonly numbers = new Map<TimingState, number>();
  /** Where each entry is. */
  private readonly entries: number[] = [];

  constructor(buffer: ArrayBuffer, loader: Loader, model: Model, runOf: (id: number) => Run) {
    this.table = new DataView(buffer, WORKSPACE.memo, MEMO_BYTES);
    this.slots = new Uint8Array(buffer, WORKSPACE.slots, MEMO_SLOTS * MEMO_ENTRY_BYTES);
    this.spareTiming = new Timing(model);
    this.runOf = runOf;
    loader.provide(LEARN, (tag: bigint, home: number) => this.learn(tag, home));
  }

  get freeSlots(): number {
    return MEMO_SLOTS - this.slotsInUse;
  }

  newSlot(): number {
    return this.slotsInUse++;
  }

  /** Empties the memo and frees the slots, once all translated code has been forgotten. */
  reset(): void {
    this.clear();
    this.slotsInUse = 1;
  }

  /** A state as translated code holds it. This may empty a full memo, after which earlier words mean nothing. */
  wordOf(state: TimingState): bigint {
    if (this.isFull) {
      this.clear();
    }
    let number = this.numbers.get(state);
    if (number === undefined) {
      number = this.states.push(state);
      this.numbers.set(state, number);
    }
    return BigInt(number * 2 ** KEY_BITS);
  }

  stateOf(word: bigint): TimingState {
    return this.states[Number(BigInt.asUintN(STATE_BITS, word >> BigInt(KEY_BITS))) - 1];
  }

  /** Tallies the uses that have been counted. */
  flush(): void {
    this.passages.forEach((_, entry) => this.flushEntry(entry));
  }

  clear(): void {
    this.flush();
    this.passages.clear();
    this.entries.splice(0).forEach((entry) => this.table.setBigUint64(entry + ENTRY.tag, 0n));
    this.slots.fill(0, 0, this.slotsInUse * MEMO_ENTRY_BYTES);
    this.states.length = 0;
    this.numbers.clear();
  }

  private get isFull(): boolean {
    return this.states.length === MOST_STATES || this.entries.length === MOST_ENTRIES;
  }

  private flushEntry(entry: number): void {
    const passage = this.passages.get(entry);
    const times = Number(this.table.getBigUint64(entry + ENTRY.uses, true));
    if (passage !== undefined && times > 0) {
      this.table.setBigUint64(entry + ENTRY.uses, 0n, true);
      replay(this.spareTiming, passage, (issue) => this.tally?.(issue, times));
    }
  }

  /** Works out the answer for a tag, and returns the offset of the entry that holds it. */
  private learn(tag: bigint, home: number): number {
    const part = (shift: number, bits: number): number =>
      Number(BigInt.asUintN(bits, tag >> BigInt(shift)));
    const { runId, issued, branched } = splitPath(part(PATH_SHIFT, 64 - PATH_SHIFT));
    const passage = {
      state: this.stateOf(tag),
      steps: this.runOf(runId).steps.slice(0, issued),
      branched,
      key: part(0, KEY_BITS),
    };
    const outcome = replay(this.spareTiming, passage, this.tally && (() => undefined));

    const wasFull = this.isFull;
    const next = this.wordOf(outcome.state);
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
    const counts = packCounts({
      remaining: -outcome.clocks,
      flops: outcome.flops,
      instructions: issued,
    });
    table.setBigUint64(entry + ENTRY.timing, next, true);
    table.setBigInt64(entry + ENTRY.counts, counts, true);

    // If the memo was emptied just now, the tag names a state that is gone: answer, but forget.
    if (!wasFull) {
      table.setBigInt64(entry + ENTRY.tag, tag, true);
      this.entries.push(entry);
    }
    return entry;
  }
}
