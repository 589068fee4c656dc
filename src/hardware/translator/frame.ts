/**
 * The locals of a region's function: counters, scratch, and the A and S registers.
 *
 * A run loads the registers that it reads, and stores each result as it is made. So nothing needs
 * saving on the way out, and the host's optimizer has few values to carry from run to run.
 */
import { LAYOUT, WORD_BYTES } from '../cpu/storage.js';
import { i32, i64 } from './wasm/operators.js';
import {
  type Code,
  type I32,
  type I64,
  type Local,
  sequence,
  type Statement,
  type WasmFunction,
} from './wasm/tree.js';
import { WORKSPACE } from './workspace.js';

export class Frame {
  /** See timing/counts.ts. */
  readonly counts: Local<'i64'>;
  /** The memo's number for the state of the issue logic, and below that the run's key so far. */
  readonly timing: Local<'i64'>;
  /** The bank of the latest scalar reference. */
  readonly lastBank: Local<'i32'>;

  // Scratch, good only within one instruction.
  readonly address: Local<'i32'>;
  readonly n: Local<'i32'>;
  readonly word: Local<'i64'>;
  readonly entry: Local<'i32'>;

  private readonly fn: WasmFunction<'i32'>;
  private readonly aLocals: Local<'i32'>[] = [];
  private readonly sLocals: Local<'i64'>[] = [];
  /** Of the run being written: the locals that have their values, and the loads that it needs. */
  private readonly ready = new Set<I32 | I64>();
  private loads: Statement[] = [];

  constructor(fn: WasmFunction<'i32'>) {
    this.fn = fn;
    this.counts = fn.local('i64', 'counts');
    this.timing = fn.local('i64', 'timing');
    this.lastBank = fn.local('i32', 'lastBank');
    this.address = fn.local('i32', 'address');
    this.n = fn.local('i32', 'n');
    this.word = fn.local('i64', 'word');
    this.entry = fn.local('i32', 'entry');
  }

  a(number: number): I32 {
    const local = this.aLocal(number);
    if (!this.ready.has(local)) {
      this.ready.add(local);
      this.loads.push(local.set(i32.load(LAYOUT.a + 4 * number)));
    }
    return local;
  }

  s(number: number): I64 {
    const local = this.sLocal(number);
    if (!this.ready.has(local)) {
      this.ready.add(local);
      this.loads.push(local.set(i64.load(LAYOUT.s + WORD_BYTES * number)));
    }
    return local;
  }

  /** Whatever must see the old value has to have asked for it first. */
  setA(number: number, value: I32): Statement {
    const local = this.aLocal(number);
    this.ready.add(local);
    return sequence([local.set(value), i32.store(LAYOUT.a + 4 * number, 0, local)]);
  }

  setS(number: number, value: I64): Statement {
    const local = this.sLocal(number);
    this.ready.add(local);
    return sequence([local.set(value), i64.store(LAYOUT.s + WORD_BYTES * number, 0, local)]);
  }

  /** Ends a run, and gives the code that must go before it. */
  takeLoads(): Code {
    const { loads } = this;
    this.loads = [];
    this.ready.clear();
    return loads;
  }

  /** Code for the function's start. */
  loadCounters(): Code {
    return [
      this.counts.set(i64.load(WORKSPACE.counts)),
      this.timing.set(i64.load(WORKSPACE.timing)),
      this.lastBank.set(i32.load(WORKSPACE.lastBank)),
    ];
  }

  /** Code for the function's end. */
  storeCounters(): Code {
    return [
      i64.store(WORKSPACE.counts, 0, this.counts),
      i64.store(WORKSPACE.timing, 0, this.timing),
      i32.store(WORKSPACE.lastBank, 0, this.lastBank),
    ];
  }

  private aLocal(number: number): Local<'i32'> {
    return (this.aLocals[number] ??= this.fn.local('i32', `A${number}`));
  }

  private sLocal(number: number): Local<'i64'> {
    return (this.sLocals[number] ??= this.fn.local('i64', `S${number}`));
  }
}
