/**
 * Watches the issue logic, and tells of each instruction: what it waited for, which earlier
 * instruction was to blame, and what it reserves in its turn. It changes nothing.
 *
 *     witness.listen();
 *     ... timing.begin and timing.issue ...
 *     const issue = witness.describe(fetched, t, inputs);
 */
import {
  type Fetched,
  type Instruction,
  SCALAR_REGISTER_NAMES,
  V_REGISTER_NAMES,
} from '../../../base/isa/decode.js';
import { fullPace, streamTime } from '../../../base/model/pace.js';
import { BRANCH_TEST_TIME, PAST, VECTOR_TRANSIT_TIME } from '../../../base/model/times.js';
import { type Hold, type Issuer, type Lateness, waitStart } from './holds.js';
import { reservationOf, RESERVED_UNITS, type Reservations } from './reservations.js';
import type { IssueInputs, IssueState } from './rule.js';

export interface Reservation {
  /** A register, `V1 operand`, a unit, `memory` or `bank`. */
  readonly resource: string;
  /** The first CP in which it is free again. */
  readonly until: number;
}

export interface Issue extends Fetched, Issuer {
  /** Every CP since the previous issue, in order. */
  readonly held: readonly Hold[];
  /** The elements or words of a vector instruction or a transfer. Otherwise 1. */
  readonly count: number;
  /** CPs for each of those. */
  readonly pace: number;
  /** Results stream from this CP up to `end`. For a single result the two are equal. */
  readonly firstResult: number;
  readonly end: number;
  readonly reserved: readonly Reservation[];
  /** The instructions in whose chain slot it issued. */
  readonly chainedTo: readonly Issuer[];
  /** Whether an earlier vector was still passing through a unit, or memory, when it issued. */
  readonly overlapsVector: boolean;
}

/** Hears that an instruction has issued in this way so many times. The CPs mean nothing. */
export type Tally = (issue: Issue, times: number) => void;

/** The latest instruction to reserve something. */
interface Claim extends Issuer {
  until: number;
  /** Of a V register's result: its chain slot, and what the issue logic was doing in that CP. */
  slot?: number;
  inSlot?: Omit<Lateness, 'clocks'>;
}

/** Every instruction claims this until the next CP, and an exit claims the other as well. */
const CIP = 'CIP';
const EXCHANGE = 'exchange';

export const OPERAND_NAMES = V_REGISTER_NAMES.map((name) => `${name} operand`);

export class Witness {
  private readonly state: IssueState;
  private claims = new Map<string, Claim>();
  private held: Hold[] = [];

  constructor(state: IssueState) {
    this.state = state;
  }

  listen(): void {
    this.held = [];
    this.state.wait.holds = this.held;
  }

  describe({ p, instruction, m }: Fetched, clock: number, inputs: IssueInputs): Issue {
    const { held } = this;
    const { reservations } = this.state;
    const start = waitStart({ clock, held });
    let time = start;
    for (const hold of held) {
      this.blame(hold, time, start, instruction);
      this.noteSlots(time, hold.clocks, p, hold);
      time += hold.clocks;
    }
    this.noteSlots(clock, 1, p, undefined);

    const chainedTo = instruction.vectorReads.flatMap((register) => {
      const claim = this.claims.get(V_REGISTER_NAMES[register]);
      return claim !== undefined && this.isChaining(claim, clock)
        ? { p: claim.p, clock: claim.clock }
        : [];
    });
    const overlapsVector = this.vectorEnd > clock;
    const reserved = reservedBy(instruction, reservations);
    this.claim({ p, clock }, instruction, reserved);
    const { count, pace, firstResult, end } = activityOf(instruction, clock, inputs, this.state);
    return {
      p,
      instruction,
      m,
      clock,
      held,
      count,
      pace,
      firstResult,
      end,
      reserved,
      chainedTo,
      overlapsVector,
    };
  }

  /** The claims that can still hold anything, counted from a CP. Equal states give equal text. */
  capture(clock: number): string {
    const live = [...this.claims].filter(([, { until }]) => until + BRANCH_TEST_TIME > clock);
    live.sort(([a], [b]) => (a < b ? -1 : 1));
    return JSON.stringify(live.map(([resource, claim]) => [resource, shifted(claim, -clock)]));
  }

  restore(captured: string, clock: number): void {
    const live = JSON.parse(captured) as [string, Claim][];
    this.claims = new Map(live.map(([resource, claim]) => [resource, shifted(claim, clock)]));
  }

  forget(): void {
    this.claims.clear();
  }

  private get vectorEnd(): number {
    const untilOf = (resource: string): number => this.claims.get(resource)?.until ?? PAST;
    return RESERVED_UNITS.reduce((end, unit) => Math.max(end, untilOf(unit)), untilOf('memory'));
  }

  /** Whether an instruction that issues in this CP takes the claim's result while it is still being written. */
  private isChaining({ slot, until }: Claim, clock: number): boolean {
    const isFlexible = this.state.model.chaining === 'flexible';
    return slot === clock || (isFlexible && slot !== undefined && clock < until);
  }

  /** `from` is the hold's first CP, and `start` that of the instruction's first hold. */
  private blame(hold: Hold, from: number, start: number, instruction: Instruction): void {
    const claim = this.claimBehind(hold, from + hold.clocks, start, instruction);
    if (claim !== undefined) {
      hold.by = { p: claim.p, clock: claim.clock };
    }
    if (hold.cause === 'missed-chain-slot' && claim?.slot !== undefined && claim.inSlot) {
      hold.late = { clocks: from - claim.slot, ...claim.inSlot };
    }
  }

  /** A claim from before some unwatched instructions does not fit, and so blames nobody. */
  private claimBehind(
    { cause, resource = '' }: Hold,
    end: number,
    start: number,
    { time, kind }: Instruction,
  ): Claim | undefined {
    const lasting = (name: string, until: number): Claim | undefined => {
      const claim = this.claims.get(name);
      return claim !== undefined && claim.until >= until ? claim : undefined;
    };
    switch (cause) {
      case 'register': {
        const delay = kind === 'conditional branch' ? BRANCH_TEST_TIME : 0;
        return lasting(`${resource} operand`, end) ?? lasting(resource, end - delay);
      }
      case 'unit':
      case 'chain-slot':
      case 'missed-chain-slot':
        return lasting(resource, end);
      case 'result-path':
        return SCALAR_REGISTER_NAMES.filter((name) => name.startsWith(resource))
          .map((name) => this.claims.get(name))
          .find((claim) => claim?.until === end - 1 + time);
      case 'bank':
      case 'memory':
        return lasting(cause, end);
      case 'branch':
      case 'second-parcel':
      case 'block-transfer':
        return lasting(CIP, start);
      case 'exchange':
        return lasting(EXCHANGE, start);
      case 'fetch':
        return undefined;
    }
  }

  /** Notes, for any chain slot within these CPs, that the instruction at `p` was held or issuing. */
  private noteSlots(from: number, clocks: number, p: number, hold: Hold | undefined): void {
    const { chainSlot } = this.state.reservations;
    for (let register = 0; register < chainSlot.length; register++) {
      const isWithin = chainSlot[register] >= from && chainSlot[register] < from + clocks;
      const claim = isWithin ? this.claims.get(V_REGISTER_NAMES[register]) : undefined;
      if (claim?.slot === chainSlot[register]) {
        claim.inSlot = { p, cause: hold?.cause, resource: hold?.resource, byP: hold?.by?.p };
      }
    }
  }

  private claim({ p, clock }: Issuer, instruction: Instruction, reserved: Reservation[]): void {
    const { claims } = this;
    claims.set(CIP, { p, clock, until: clock + 1 });
    if (instruction.kind === 'exit') {
      claims.set(EXCHANGE, { p, clock, until: clock + 1 });
    }
    for (const { resource, until } of reserved) {
      const slot = this.state.reservations.chainSlot[instruction.i];
      const offersSlot = resource === V_REGISTER_NAMES[instruction.i] && slot !== PAST;
      claims.set(resource, offersSlot ? { p, clock, until, slot } : { p, clock, until });
    }
  }
}

function shifted(claim: Claim, clocks: number): Claim {
  const { clock, until, slot } = claim;
  const moved = { ...claim, clock: clock + clocks, until: until + clocks };
  return slot === undefined ? moved : { ...moved, slot: slot + clocks };
}

/** Reads what an instruction that has just issued has reserved. */
function reservedBy(instruction: Instruction, r: Reservations): Reservation[] {
  const { kind, scalarResult, spec, i, vectorReads } = instruction;
  const reserved: Reservation[] = [];
  const add = (resource: string, until: number): unknown => reserved.push({ resource, until });

  if (scalarResult !== undefined) {
    add(SCALAR_REGISTER_NAMES[scalarResult], r.ready[scalarResult]);
  }
  if (spec.result === 'Vi') {
    add(V_REGISTER_NAMES[i], r.vectorResult[i]);
  }
  if (kind !== 'element read' && vectorReads.length > 0) {
    new Set(vectorReads).forEach((n) => add(OPERAND_NAMES[n], r.vectorOperand[n]));
  }
  if (kind === 'vector' || kind === 'mask test' || kind === 'mask write') {
    const unit = reservationOf(instruction.unit ?? 'vector logical');
    add(RESERVED_UNITS[unit], r.unitFree[unit]);
  }
  if (kind === 'mask test' || kind === 'mask write') {
    add('VM', r.maskReadable);
  }
  if (kind === 'scalar reference') {
    add('bank', r.banksQuiet);
  }
  if (isTransfer(instruction)) {
    add('memory', r.transferEnd);
  }
  return reserved;
}

export function isTransfer({ kind }: Instruction): boolean {
  return (
    kind === 'vector load' ||
    kind === 'vector store' ||
    kind === 'block load' ||
    kind === 'block store'
  );
}

function activityOf(
  { kind, time, scalarResult }: Instruction,
  clock: number,
  { count, pace }: IssueInputs,
  { model, reservations, pipeline }: IssueState,
): Pick<Issue, 'count' | 'pace' | 'firstResult' | 'end'> {
  const slot = clock + time + VECTOR_TRANSIT_TIME;
  const unitPace = fullPace(model);
  switch (kind) {
    case 'vector':
      return { count, pace: unitPace, firstResult: slot, end: slot + streamTime(count, unitPace) };
    case 'vector load':
      return { count, pace, firstResult: slot, end: slot + streamTime(count, pace) };
    case 'vector store':
      return { count, pace, firstResult: clock + 1, end: clock + 1 + streamTime(count, pace) };
    case 'block load':
    case 'block store':
      return { count, pace: 1, firstResult: pipeline.out + 1 - count, end: pipeline.out + 1 };
    case 'mask test': {
      const end = reservations.maskReadable;
      return { count, pace: unitPace, firstResult: end - streamTime(count, unitPace), end };
    }
    default: {
      const end = scalarResult === undefined ? clock + 1 : reservations.ready[scalarResult];
      return { count: 1, pace: 1, firstResult: end, end };
    }
  }
}
