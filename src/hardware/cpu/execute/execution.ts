/**
 * The instruction that is issuing, with its operands under the manual's names, so that an effect
 * can read like the manual's line for it:
 *
 *     '030ijk': (x) => (x.Ai = x.Aj + x.Ak)
 *
 * A zero h, j or k designator gives a constant in place of register 0.
 */
import type { FloatResult } from '../../../base/arithmetic/float-format.js';
import { ADDRESS_MASK, SIGN_BIT, signedAddress, type Word } from '../../../base/arithmetic/word.js';
import { P_MASK, type ParcelAddress, type WordAddress } from '../../../base/isa/address.js';
import {
  displacementOf,
  FIRST_S_REGISTER,
  type Instruction,
  jkmOf,
  SCALAR_REGISTER_NAMES,
  targetOf,
} from '../../../base/isa/decode.js';
import { disassemble } from '../../../base/isa/disassemble.js';
import { registerName } from '../../../base/isa/forms.js';
import { paceOf } from '../../../base/model/pace.js';
import { OPERAND_RANGE_DELAY } from '../../../base/model/times.js';
import { Flag } from '../flags.js';
import type { Hardware } from '../hardware.js';
import type { Fault } from '../interrupts.js';
import { elementCount, type Registers } from '../registers.js';
import type { IssueInputs } from '../timing/rule.js';

export type Effect = (x: Execution) => unknown;

/** A block transfer takes its word count from these bits of Ai. */
export const BLOCK_COUNT_MASK = 0o177;

export class Execution {
  readonly hardware: Hardware;
  readonly registers: Registers;

  instruction: Instruction;
  /** The second parcel. */
  m = 0;
  /** The instruction's own address. */
  p: ParcelAddress = 0;
  /** The CP of issue. */
  t = 0;
  /** Where a taken branch goes, in 24 bits. */
  target: number | undefined;

  /** As `issueInputs` last found them. */
  readonly inputs: IssueInputs = { bank: 0, count: 0, pace: 1 };

  constructor(hardware: Hardware) {
    this.hardware = hardware;
    this.registers = hardware.registers;
    this.instruction = hardware.decoder.decode(0);
  }

  begin(instruction: Instruction, p: ParcelAddress): void {
    this.instruction = instruction;
    this.p = p;
    this.target = undefined;
  }

  get jk(): number {
    return this.instruction.jk;
  }

  get jkm(): number {
    return jkmOf(this.instruction, this.m);
  }

  get ijkm(): number {
    return targetOf(this.instruction, this.m);
  }

  get A0(): number {
    return this.registers.a[0];
  }

  get Ah(): number {
    return this.instruction.h === 0 ? 0 : this.registers.a[this.instruction.h];
  }

  get Ai(): number {
    return this.registers.a[this.instruction.i];
  }

  set Ai(value: number) {
    this.registers.a[this.instruction.i] = value & ADDRESS_MASK;
  }

  get Aj(): number {
    return this.instruction.j === 0 ? 0 : this.registers.a[this.instruction.j];
  }

  get Ak(): number {
    return this.instruction.k === 0 ? 1 : this.registers.a[this.instruction.k];
  }

  get S0(): Word {
    return this.registers.s[0];
  }

  set S0(value: bigint) {
    this.registers.s[0] = value;
  }

  get Si(): Word {
    return this.registers.s[this.instruction.i];
  }

  /** Keeps the low 64 bits, in two's complement. */
  set Si(value: bigint) {
    this.registers.s[this.instruction.i] = value;
  }

  get Sj(): Word {
    return this.instruction.j === 0 ? 0n : this.registers.s[this.instruction.j];
  }

  get Sk(): Word {
    return this.instruction.k === 0 ? SIGN_BIT : this.registers.s[this.instruction.k];
  }

  get Vi(): BigUint64Array {
    return this.registers.v[this.instruction.i];
  }

  get Vj(): BigUint64Array {
    return this.registers.v[this.instruction.j];
  }

  /** How many elements a vector instruction handles. */
  get elements(): number {
    return elementCount(this.registers.vl);
  }

  /** The address of a scalar reference. */
  get address(): WordAddress {
    return (this.Ah + displacementOf(this.instruction, this.m)) & ADDRESS_MASK;
  }

  issueInputs(): IssueInputs {
    const { inputs } = this;
    const { model, field } = this.hardware;
    switch (this.instruction.kind) {
      case 'scalar reference':
        inputs.bank = field.absoluteWord(this.address) % model.banks;
        break;
      case 'block load':
      case 'block store':
        inputs.count = this.Ai & BLOCK_COUNT_MASK;
        break;
      case 'vector load':
      case 'vector store':
        inputs.count = this.elements;
        inputs.pace = paceOf(signedAddress(this.Ak), model);
        break;
      default:
        inputs.count = this.elements;
    }
    return inputs;
  }

  /** Reads a word of the field in the given CP. Outside the field it reads as zero. */
  load(address: WordAddress, clock: number): Word {
    const { field, memory } = this.hardware;
    if (!this.checkRange(address, clock)) {
      return 0n;
    }
    const absolute = field.absoluteWord(address);
    if (memory.errorAt(absolute) !== undefined) {
      // The B and T transfers count as vector reads.
      const reader = this.instruction.kind === 'scalar reference' ? 'scalar' : 'vector';
      this.hardware.checkRead(absolute, reader, clock, this.fault(Flag.memoryError));
    }
    return memory.read(absolute);
  }

  /** Writes a word of the field in the given CP. Outside the field nothing is written. */
  store(address: WordAddress, clock: number, word: Word): void {
    const { field, memory } = this.hardware;
    if (this.checkRange(address, clock)) {
      memory.write(field.absoluteWord(address), word);
    }
  }

  /** Takes the word from a floating-point unit, and reports its error, if any, in the given CP. */
  deliver(result: FloatResult, clock: number, elements?: () => Fault['operands']): Word {
    if (result.rangeError) {
      const fault = this.fault(Flag.floatingPointError, elements?.());
      this.hardware.interrupts.schedule(fault.flag, clock, fault);
    }
    return result.word;
  }

  fault(flag: Flag, elements: Fault['operands'] = []): Fault {
    const { a, s } = this.registers;
    const scalars = Array.from(new Set(this.instruction.scalarReads), (register) => ({
      name: SCALAR_REGISTER_NAMES[register],
      value: register < FIRST_S_REGISTER ? BigInt(a[register]) : s[register - FIRST_S_REGISTER],
    }));
    const text = disassemble(this.instruction, this.m);
    return { flag, p: this.p, text, operands: [...scalars, ...elements] };
  }

  /** If this was a jump to outside the field: the fault that a program range error comes from. */
  strayJump(): Fault | undefined {
    const { target, registers, instruction, jk } = this;
    const isStray = target !== undefined && (target & P_MASK) === registers.p;
    if (!isStray || (target <= P_MASK && this.hardware.field.holdsParcel(target))) {
      return undefined;
    }
    const register = { name: registerName('B', jk), value: BigInt(target) };
    return this.fault(Flag.programRange, instruction.kind === 'jump to B' ? [register] : []);
  }

  private checkRange(address: WordAddress, clock: number): boolean {
    const inRange = this.hardware.field.holdsWord(address);
    if (!inRange) {
      const fault = { ...this.fault(Flag.operandRange), address };
      this.hardware.interrupts.schedule(fault.flag, clock + OPERAND_RANGE_DELAY, fault);
    }
    return inRange;
  }
}
