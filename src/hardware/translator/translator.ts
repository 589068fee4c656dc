/**
 * The fast engine: it finds hot code, turns it into WebAssembly and runs it, to the same bits and
 * the same clock periods as the interpreter. Whatever is rare, it leaves to the interpreter.
 */
import { firstParcelOf, P_MASK } from '../../base/isa/address.js';
import type { Hardware } from '../cpu/hardware.js';
import { FIRST_CHANNEL, LAST_CHANNEL } from '../cpu/input-output.js';
import type { Tally } from '../cpu/timing/witness.js';
import type { Traps } from '../cpu/traps.js';
import { CodeCache, TABLE_SLOTS } from './code-cache.js';
import { BAILED, type Dispatch, dispatcher } from './dispatcher.js';
import { fastFloatUnits } from './kernels/float.js';
import { Pacing } from './pacing.js';
import { contextKey } from './region.js';
import type { Run } from './run.js';
import { MOST_CLOCKS, packCounts, unpackCounts } from './timing/counts.js';
import { TimingMemo } from './timing/memo.js';
import { captureState, lastBankOf, restoreState } from './timing/state.js';
import { Loader } from './wasm/loader.js';
import { WORKSPACE } from './workspace.js';

/** Visits are counted by the low bits of the address. A clash only translates a little early. */
const HEAT_COUNTERS = 1 << 19;
const NEIGHBOURHOOD = 32;
/**
 * How many instructions that have never run a region may take. Much of a large program never does,
 * but the rest of a small one soon will.
 */
const MOST_UNVISITED = 32;
/** A visit to a vector instruction counts as this many, since it takes the interpreter longer. */
const VECTOR_HEAT = 20;
const FIRST_VECTOR_PARCEL = 0o140000;

export class Translator {
  /** How many instructions translated code has done. */
  instructions = 0;

  private readonly hardware: Hardware;
  private readonly threshold: number;
  private readonly loader: Loader;
  private readonly cache: CodeCache;
  private readonly memo: TimingMemo;
  private readonly workspace: DataView;
  /** Absent when the point is to test translated code. */
  private readonly pacing: Pacing | undefined;
  private channelChanges = 0;
  private readonly heat = new Uint16Array(HEAT_COUNTERS);
  /** By the same bits: whether the interpreter has ever been there. */
  private readonly visited = new Uint8Array(HEAT_COUNTERS);

  /** An instruction is translated once the interpreter has done it `threshold` times. */
  constructor(hardware: Hardware, threshold: number) {
    const { storage, model } = hardware;
    const table = new WebAssembly.Table({ element: 'anyfunc', initial: TABLE_SLOTS });
    this.hardware = hardware;
    this.threshold = threshold;
    this.pacing = threshold === 0 ? undefined : new Pacing();
    this.loader = new Loader(storage, table);
    this.memo = new TimingMemo(storage.buffer, this.loader, model, (id) =>
      this.cache.runWithId(id),
    );
    this.cache = new CodeCache(hardware, this.loader, table, this.memo);
    this.workspace = new DataView(storage.buffer);
    hardware.floatUnits = fastFloatUnits(this.loader);
  }

  /**
   * Runs translated code from P for as long as there is some that is sure to end before the
   * deadline. Returns true if it stopped because the clock had passed `pause`; otherwise the
   * interpreter must do the next instruction.
   */
  run(deadline: number, pause: number): boolean {
    const { timing } = this.hardware;
    if (this.pacing?.isResting()) {
      return false;
    }
    // The wait for an exchange starts before the present CP, where the memo cannot see it.
    if (this.memo.tally !== undefined && timing.pipeline.arrival === 'exchange') {
      return false;
    }
    while (timing.clock < pause) {
      const room = deadline - timing.clock;
      const run = room < this.cache.bounds.stream ? undefined : this.runAtP();
      if (run === undefined || run.bound > room) {
        return false;
      }
      // Short calls also let the host swap in a function's optimized code, which it does only between them.
      if (this.enter(Math.min(room, MOST_CLOCKS)) & BAILED) {
        return false;
      }
    }
    return true;
  }

  /** Starts afresh, as for a new machine. */
  reset(): void {
    this.forgetCode();
    this.heat.fill(0);
    this.visited.fill(0);
    this.instructions = 0;
  }

  /** The memo goes too, since it knows runs by ids that will now be given out again. */
  forgetCode(): void {
    this.cache.clear();
    this.memo.reset();
  }

  setTraps(traps: Traps): void {
    this.forgetCode();
    this.cache.traps = traps;
  }

  count(tally: Tally): void {
    this.forgetCode();
    this.cache.counts = true;
    this.memo.tally = tally;
  }

  flush(): void {
    this.memo.flush();
  }

  private runAtP(): Run | undefined {
    const { cache, heat, visited } = this;
    const { field, registers, memory } = this.hardware;
    if (!field.holdsParcel(registers.p)) {
      return undefined;
    }
    const run = cache.runAt(registers.p);
    if (run !== undefined) {
      return run;
    }
    const address = field.absoluteParcel(registers.p);
    const counter = address % HEAT_COUNTERS;
    visited[counter] = 1;
    heat[counter] += memory.parcel(address) >= FIRST_VECTOR_PARCEL ? VECTOR_HEAT : 1;
    if (heat[counter] <= this.threshold * (this.pacing?.wariness ?? 1)) {
      return undefined;
    }

    // The rest of the loop is as hot, but is about to be part of this region.
    heat.fill(0, Math.max(0, counter - NEIGHBOURHOOD), counter + NEIGHBOURHOOD);
    if (cache.isFull) {
      this.pacing?.noteFullCache(this.hardware.instructions);
      this.forgetCode();
    }
    let guesses = this.threshold === 0 ? Infinity : MOST_UNVISITED;
    cache.translate(
      registers.p,
      (p) => visited[field.absoluteParcel(p) % HEAT_COUNTERS] === 1 || guesses-- > 0,
    );
    const made = cache.runAt(registers.p);
    if (made !== undefined) {
      this.pacing?.noteTranslation();
    }
    return made;
  }

  /** Hands the machine to WebAssembly for at most `clocks` CPs, and takes it back. */
  private enter(clocks: number): number {
    const { hardware, memo, workspace } = this;
    const { registers, field, timing } = hardware;
    const end = timing.clock + clocks;

    const start = memo.wordOf(captureState(timing, memo.tally !== undefined));
    workspace.setBigInt64(
      WORKSPACE.counts,
      packCounts({ remaining: clocks, flops: 0, instructions: 0 }),
      true,
    );
    workspace.setBigUint64(WORKSPACE.timing, start, true);
    workspace.setUint32(WORKSPACE.lastBank, lastBankOf(timing), true);
    const key = contextKey({ field, monitorMode: registers.monitorMode });
    workspace.setBigUint64(WORKSPACE.contextKey, key, true);
    workspace.setBigUint64(WORKSPACE.finalRealTime, hardware.realTimeClock.read(end), true);
    this.writeChannelStatus();
    const { countdown } = this.cache.traps;
    if (countdown) {
      workspace.setBigUint64(WORKSPACE.countdown, BigInt(countdown.remaining), true);
    }

    const dispatch = this.loader.load(dispatcher()) as Dispatch;
    const result = dispatch(registers.p, firstParcelOf(field.base), firstParcelOf(field.length));

    if (countdown) {
      countdown.remaining = Number(workspace.getBigUint64(WORKSPACE.countdown, true));
    }
    const { remaining, flops, instructions } = unpackCounts(
      workspace.getBigInt64(WORKSPACE.counts, true),
    );
    this.pacing?.noteEntry(clocks - remaining);
    if (instructions > 0) {
      const state = memo.stateOf(workspace.getBigUint64(WORKSPACE.timing, true));
      restoreState(timing, state, end - remaining, workspace.getUint32(WORKSPACE.lastBank, true));
      registers.p = result & P_MASK;
      hardware.instructions += instructions;
      this.instructions += instructions;
      hardware.flops += flops;
    }
    return result;
  }

  private writeChannelStatus(): void {
    const { workspace } = this;
    const { io } = this.hardware;
    if (io.changes === this.channelChanges) {
      return;
    }
    this.channelChanges = io.changes;
    workspace.setUint32(WORKSPACE.firstInterrupting, io.firstInterrupting(Infinity), true);
    for (let channel = FIRST_CHANNEL; channel <= LAST_CHANNEL; channel++) {
      const error = Number(io.hasError(channel, Infinity));
      workspace.setUint32(
        WORKSPACE.channelAddresses + 4 * channel,
        io.currentAddress(channel),
        true,
      );
      workspace.setUint32(WORKSPACE.channelErrors + 4 * channel, error, true);
    }
  }
}
