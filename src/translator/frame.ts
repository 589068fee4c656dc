/** The locals of a region's function: the A and S registers that it uses, counters and scratch. */
import { LAYOUT, WORD_BYTES } from '../cpu/storage.js';
import type { MemoLocals } from './timing/memo.js';
import { i32, i64 } from './wasm/operators.js';
import type { Code, I32, I64, Local, Statement, WasmFunction } from './wasm/tree.js';
import { COUNTERS, WORKSPACE } from './workspace.js';

interface Cached<Type extends 'i32' | 'i64'> {
  local: Local<Type>;
  written: boolean;
}

export class Frame implements MemoLocals {
  readonly remaining: Local<'i32'>;
  readonly timingState: Local<'i32'>;
  readonly lastBank: Local<'i32'>;
  readonly instructions: Local<'i32'>;
  readonly flops: Local<'i32'>;
  readonly key: Local<'i32'>;
  readonly tag: Local<'i64'>;
  readonly entry: Local<'i32'>;

  // Scratch, good only within one instruction.
  readonly address: Local<'i32'>;
  readonly n: Local<'i32'>;
  readonly word: Local<'i64'>;

  private readonly fn: WasmFunction<'i32'>;
  private readonly aRegisters = new Map<number, Cached<'i32'>>();
  private readonly sRegisters = new Map<number, Cached<'i64'>>();

  constructor(fn: WasmFunction<'i32'>) {
    this.fn = fn;
    this.remaining = fn.local('i32', 'remaining');
    this.timingState = fn.local('i32', 'timingState');
    this.lastBank = fn.local('i32', 'lastBank');
    this.instructions = fn.local('i32', 'instructions');
    this.flops = fn.local('i32', 'flops');
    this.key = fn.local('i32', 'key');
    this.tag = fn.local('i64', 'tag');
    this.entry = fn.local('i32', 'entry');
    this.address = fn.local('i32', 'address');
    this.n = fn.local('i32', 'n');
    this.word = fn.local('i64', 'word');
  }

  a(number: number): I32 {
    return this.cached(this.aRegisters, 'i32', 'A', number).local;
  }

  s(number: number): I64 {
    return this.cached(this.sRegisters, 'i64', 'S', number).local;
  }

  setA(number: number, value: I32): Statement {
    const register = this.cached(this.aRegisters, 'i32', 'A', number);
    register.written = true;
    return register.local.set(value);
  }

  setS(number: number, value: I64): Statement {
    const register = this.cached(this.sRegisters, 'i64', 'S', number);
    register.written = true;
    return register.local.set(value);
  }

  /** Code for the function's start. Ask for it last, when it is known which registers are used. */
  load(): Code {
    return [
      COUNTERS.map((name, n) => this[name].set(i32.load(WORKSPACE.counters + 4 * n))),
      Array.from(this.aRegisters, ([n, { local }]) => local.set(i32.load(LAYOUT.a + 4 * n))),
      Array.from(this.sRegisters, ([n, { local }]) =>
        local.set(i64.load(LAYOUT.s + WORD_BYTES * n)),
      ),
    ];
  }

  /** Code for the function's end. */
  store(): Code {
    return [
      COUNTERS.map((name, n) => i32.store(WORKSPACE.counters + 4 * n, 0, this[name])),
      Array.from(this.aRegisters, ([n, { local, written }]) =>
        written ? i32.store(LAYOUT.a + 4 * n, 0, local) : [],
      ),
      Array.from(this.sRegisters, ([n, { local, written }]) =>
        written ? i64.store(LAYOUT.s + WORD_BYTES * n, 0, local) : [],
      ),
    ];
  }

  private cached<Type extends 'i32' | 'i64'>(
    file: Map<number, Cached<Type>>,
    type: Type,
    letter: string,
    number: number,
  ): Cached<Type> {
    let register = file.get(number);
    if (register === undefined) {
      register = { local: this.fn.local(type, `${letter}${number}`), written: false };
      file.set(number, register);
    }
    return register;
  }
}
