/** The plain engine: one instruction at a time, from buffer to issue to effect. */
import { advance, P_MASK, type ParcelAddress } from '../../base/isa/address.js';
import { flopsOf, type Instruction } from '../../base/isa/decode.js';
import { disassemble } from '../../base/isa/disassemble.js';
import { INTERRUPT_ALLOWANCE } from '../../base/model/times.js';
import { stopForExchange } from './exchange.js';
import { EFFECTS } from './execute/effects.js';
import { Execution } from './execute/execution.js';
import { Flag } from './flags.js';
import type { Hardware } from './hardware.js';
import type { Hold } from './timing/holds.js';
import type { Issue } from './timing/witness.js';

/** One instruction's issue. The registers and memory already show its effect. */
export interface IssueEvent {
  /** The CP in which it issued. */
  readonly clock: number;
  readonly p: ParcelAddress;
  /** The instruction, in CAL. */
  readonly text: string;
  /** Every CP since the previous issue, with its cause. */
  readonly held: readonly Hold[];
}

export function eventOf({ clock, p, instruction, m, held }: Issue): IssueEvent {
  return { clock, p, text: disassemble(instruction, m), held };
}

export class Interpreter {
  private readonly hardware: Hardware;
  private readonly execution: Execution;

  constructor(hardware: Hardware) {
    this.hardware = hardware;
    this.execution = new Execution(hardware);
  }

  /** Issues the instruction at P and returns true, unless an interrupt stops it. */
  step(): boolean {
    const { hardware, execution } = this;
    const { registers, timing } = hardware;
    const instruction = this.supply(registers.p);
    if (instruction === undefined) {
      // The last jump can be to blame for no later stop.
      execution.target = undefined;
      hardware.interruptions++;
      return false;
    }

    execution.begin(instruction, registers.p);
    execution.t = timing.issue(instruction, execution.issueInputs());
    hardware.instructions++;
    hardware.flops += flopsOf(instruction, execution.elements);

    registers.p = advance(registers.p, instruction.parcels);
    EFFECTS[instruction.code](execution);
    if (execution.target !== undefined) {
      this.branch(execution.target);
    }
    return true;
  }

  /** A step that tells of the instruction, if one issued. */
  observedStep(): Issue | undefined {
    const { execution } = this;
    const { wait, witness } = this.hardware.timing;
    witness.listen();
    const issued = this.step();
    wait.holds = undefined;
    return issued ? witness.describe(execution, execution.t, execution.inputs) : undefined;
  }

  /** Brings an instruction's parcels to CIP, or stops for an exchange. */
  private supply(p: ParcelAddress): Instruction | undefined {
    const { hardware } = this;
    const { timing } = hardware;

    const lookup = hardware.lookUp(p);
    timing.begin(p, lookup);
    hardware.fetch(p, lookup);
    hardware.io.settleBefore(timing.pipeline.nip - INTERRUPT_ALLOWANCE);
    if (hardware.interrupts.stops(timing.pipeline.nip)) {
      stopForExchange(hardware, timing.pipeline.cip);
      return undefined;
    }
    if (lookup === 'outside') {
      this.leaveField();
      return undefined;
    }

    const instruction = hardware.decoder.decode(this.parcel(p));
    if (instruction.parcels === 2) {
      const second = advance(p, 1);
      const secondLookup = hardware.lookUp(second);
      if (secondLookup === 'outside') {
        this.leaveField();
        return undefined;
      }
      timing.pipeline.secondParcel(second, secondLookup);
      hardware.fetch(second, secondLookup);
      this.execution.m = this.parcel(second);
    }
    return instruction;
  }

  private parcel(p: ParcelAddress): number {
    return this.hardware.buffers.parcel(this.hardware.field.absoluteParcel(p));
  }

  private branch(target: number): void {
    const { hardware } = this;
    const { registers, timing } = hardware;
    const { instruction, t } = this.execution;

    if (instruction.kind === 'jump to B') {
      const lookup = hardware.lookUp(registers.p);
      timing.pipeline.jumpToB(t, registers.p, lookup);
      hardware.fetch(registers.p, lookup);
    } else {
      timing.pipeline.jump(t);
    }

    registers.p = target & P_MASK;
    if (target > P_MASK && hardware.interrupts.allows(Flag.programRange)) {
      timing.begin(registers.p, 'outside');
      this.leaveField();
    }
  }

  /** A program range error. Where the mode blocks its flag, the instruction acts as an ERR. */
  private leaveField(): void {
    const { registers, interrupts, timing } = this.hardware;
    const { cip } = timing.pipeline;
    if (interrupts.allows(Flag.programRange)) {
      interrupts.schedule(Flag.programRange, cip, this.execution.strayJump());
      stopForExchange(this.hardware, cip);
    } else {
      registers.p = advance(registers.p, 1);
      stopForExchange(this.hardware, cip + 1);
    }
  }
}
