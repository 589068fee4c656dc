/**
 * The issue logic: the CP in which each instruction issues, and what held it until then.
 *
 * Time is computed, not ticked. For each instruction, in program order:
 *
 *     timing.begin(p, lookup);                    // its first parcel reaches CIP
 *     timing.pipeline.secondParcel(p + 1, lookup) // if it has one
 *     const t = timing.issue(instruction, inputs);
 *     timing.pipeline.jump(t);                    // if it branched
 *
 * Nothing here sees a register's value, only the few facts in `IssueInputs`. That is what lets the
 * translator work out a stretch of code's timing once and reuse it.
 */
import type { ParcelAddress } from '../../isa/address.js';
import type { Instruction } from '../../isa/decode.js';
import type { IssueKind } from '../../isa/spec.js';
import type { BankCount } from './constants.js';
import { Wait } from './holds.js';
import * as memory from './memory-rules.js';
import { type Lookup, ParcelPipeline } from './pipeline.js';
import { Reservations } from './reservations.js';
import type { IssueInputs, IssueRule } from './rule.js';
import * as scalar from './scalar-rules.js';
import * as vector from './vector-rules.js';

const RULES: Readonly<Record<IssueKind, IssueRule>> = {
  scalar: scalar.operation,
  exit: scalar.operation,
  jump: scalar.operation,
  'jump to B': scalar.operation,
  'conditional branch': scalar.conditionalBranch,
  'scalar reference': memory.scalarReference,
  'block load': memory.blockLoad,
  'block store': memory.blockStore,
  'vector load': memory.vectorLoad,
  'vector store': memory.vectorStore,
  vector: vector.operation,
  'mask test': vector.maskTest,
  'mask write': vector.maskWrite,
  'mask read': vector.maskRead,
  'element read': vector.elementRead,
  'element write': vector.elementWrite,
};

export class Timing {
  readonly reservations: Reservations;
  readonly pipeline: ParcelPipeline;
  readonly wait = new Wait();

  /** The CP in which the latest instruction issued. */
  lastIssue = -1;
  /** The CP after that, or the one in which the latest exchange started if that is later. */
  clock = 0;

  constructor(banks: BankCount) {
    this.reservations = new Reservations(banks);
    this.pipeline = new ParcelPipeline(this.reservations, this.wait, banks);
  }

  begin(p: ParcelAddress, lookup: Lookup): void {
    this.wait.t = this.lastIssue + 1;
    this.pipeline.firstParcel(p, lookup);
  }

  /** Waits until the instruction can issue, makes its reservations, and returns that CP. */
  issue(instruction: Instruction, inputs: IssueInputs): number {
    scalar.waitForRegisters(this, instruction);
    RULES[instruction.kind](this, instruction, inputs);

    const { t } = this.wait;
    this.pipeline.issued(t, instruction.parcels);
    this.wait.holds = undefined;
    this.lastIssue = t;
    this.clock = t + 1;
    return t;
  }

  /** An exchange starts once all issued work has finished, and not before `earliest`. */
  drain(earliest: number): number {
    this.clock = Math.max(earliest, this.reservations.drained());
    return this.clock;
  }
}
