/**
 * The instruction being translated, with its operands as expressions under the manual's names:
 *
 *     '030ijk': (x) => x.setAi(i32.add(x.Aj, x.Ak))
 *
 * It mirrors the interpreter's `Execution`.
 */
import { ADDRESS_MASK, SIGN_BIT } from '../../../base/arithmetic/word.js';
import { type Instruction, jkmOf } from '../../../base/isa/decode.js';
import { VECTOR_ELEMENTS } from '../../../base/model/sizes.js';
import { BLOCK_COUNT_MASK } from '../../cpu/execute/execution.js';
import type { Field } from '../../cpu/field.js';
import { LAYOUT, WORD_BYTES } from '../../cpu/storage.js';
import type { Frame } from '../frame.js';
import type { Context } from '../region.js';
import type { Step } from '../run.js';
import { i32, i64, type Operand } from '../wasm/operators.js';
import type { Code, I32, I64, Statement } from '../wasm/tree.js';

/** An instruction's code, in the order that it runs. */
export interface Phases {
  /** True if the interpreter must take the instruction instead. Must leave it able to. */
  bail?: I32;
  effect?: Code;
  /** Of a conditional branch: whether it is taken. */
  taken?: I32;
  /** Runs when the instruction's CP is known. The instruction must be the last of its run. */
  afterIssue?: Code;
}

export type Translation = (x: Operands) => Statement | Phases;

export class Operands {
  readonly step: Step;
  readonly instruction: Instruction;
  readonly frame: Frame;
  readonly field: Field;
  readonly checksLoads: boolean;

  constructor(step: Step, frame: Frame, { field, checksLoads = false }: Context) {
    this.checksLoads = checksLoads;
    this.step = step;
    this.instruction = step.instruction;
    this.frame = frame;
    this.field = field;
  }

  get jk(): number {
    return this.instruction.jk;
  }

  get jkm(): number {
    return jkmOf(this.instruction, this.step.m);
  }

  get A0(): I32 {
    return this.frame.a(0);
  }

  get Ah(): I32 {
    return this.instruction.h === 0 ? i32.const(0) : this.frame.a(this.instruction.h);
  }

  get Ai(): I32 {
    return this.frame.a(this.instruction.i);
  }

  get Aj(): I32 {
    return this.instruction.j === 0 ? i32.const(0) : this.frame.a(this.instruction.j);
  }

  get Ak(): I32 {
    return this.instruction.k === 0 ? i32.const(1) : this.frame.a(this.instruction.k);
  }

  get Bjk(): I32 {
    return i32.load(LAYOUT.b + 4 * this.jk);
  }

  get S0(): I64 {
    return this.frame.s(0);
  }

  get Si(): I64 {
    return this.frame.s(this.instruction.i);
  }

  get Sj(): I64 {
    return this.instruction.j === 0 ? i64.const(0) : this.frame.s(this.instruction.j);
  }

  get Sk(): I64 {
    return this.instruction.k === 0 ? i64.const(SIGN_BIT) : this.frame.s(this.instruction.k);
  }

  /** How many elements a vector instruction handles. */
  get elements(): I32 {
    return i32.add(i32.and(i32.sub(i32.load(LAYOUT.vl), 1), VECTOR_ELEMENTS - 1), 1);
  }

  /** How many words a block transfer moves. */
  get words(): I32 {
    return i32.and(this.Ai, BLOCK_COUNT_MASK);
  }

  /** Where word 0 of the field lies in storage. */
  get fieldOffset(): number {
    return LAYOUT.memory + this.field.base * WORD_BYTES;
  }

  /** Keeps the low 24 bits. */
  setAi(value: Operand<'i32'>): Statement {
    return this.frame.setA(this.instruction.i, i32.and(value, ADDRESS_MASK));
  }

  setSi(value: I64 | bigint): Statement {
    return this.frame.setS(
      this.instruction.i,
      typeof value === 'bigint' ? i64.const(value) : value,
    );
  }

  setS0(value: I64): Statement {
    return this.frame.setS(0, value);
  }
}
