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
import type { Archive } from '../../../base/formats/archive.js';
import { within } from '../../../base/formats/shape.js';
import type { ParcelAddress } from '../../../base/isa/address.js';
import type { Instruction } from '../../../base/isa/decode.js';
import type { IssueKind } from '../../../base/isa/spec.js';
import type { Model } from '../../../base/model/model.js';
import { Wait } from './holds.js';
import * as memory from './memory-rules.js';
import { type Lookup, ParcelPipeline } from './pipeline.js';
import { Reservations } from './reservations.js';
import { type ChannelTraffic, type IssueInputs, type IssueRule, NO_TRAFFIC } from './rule.js';
import * as scalar from './scalar-rules.js';
import * as vector from './vector-rules.js';
import { Witness } from './witness.js';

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
  readonly model: Model;
  readonly reservations: Reservations;
  readonly pipeline: ParcelPipeline;
  readonly wait = new Wait();
  readonly traffic: ChannelTraffic;
  readonly witness = new Witness(this);

  /** The CP in which the latest instruction issued. */
  lastIssue = -1;
  /** The CP after that, or the one in which the latest exchange started if that is later. */
  clock = 0;

  constructor(model: Model, traffic = NO_TRAFFIC) {
    this.model = model;
    this.traffic = traffic;
    this.reservations = new Reservations(model);
    this.pipeline = new ParcelPipeline(this);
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
    this.traffic.settleBefore(t);
    this.pipeline.issued(t, instruction.parcels);
    this.wait.holds = undefined;
    this.lastIssue = t;
    this.clock = t + 1;
    return t;
  }

  /** An exchange starts once all issued work has finished, and not before `earliest`. */
  drain(earliest: number): number {
    const { reservations, traffic } = this;
    this.clock = reservations.memoryIdle(Math.max(earliest, reservations.drained()), traffic);
    this.pipeline.exchange(this.clock);
    // A channel's flag that sets in this very CP still belongs to the outgoing program.
    traffic.settleBefore(this.clock + 1);
    return this.clock;
  }

  persist(archive: Archive): void {
    this.lastIssue = archive.value('lastIssue', this.lastIssue);
    this.clock = archive.value('clock', this.clock, within(0));
    this.reservations.persist(archive.part('reservations'));
    this.pipeline.persist(archive.part('pipeline'));
    if (archive.isRestoring) {
      this.witness.forget();
    }
  }
}
