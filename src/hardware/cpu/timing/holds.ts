/** Why an instruction waited. The rule that delays an instruction also names the reason. */
import type { ParcelAddress } from '../../../base/isa/address.js';

export const HOLD_CAUSES = [
  /** An operand or result register is reserved. */
  'register',
  /** A functional unit is reserved by a vector instruction. */
  'unit',
  /** Another result would reach the A or S registers in the same CP. */
  'result-path',
  /** The first element of an operand has yet to arrive. */
  'chain-slot',
  /** The chain slot has passed, so the whole operand must arrive. */
  'missed-chain-slot',
  /** A scalar reference is still using a bank. */
  'bank',
  /** A vector transfer, block transfer or fetch has the memory. */
  'memory',
  'branch',
  /** The parcel is in another instruction buffer, or in none. */
  'fetch',
  'second-parcel',
  'block-transfer',
  'exchange',
] as const;

export type HoldCause = (typeof HOLD_CAUSES)[number];

/** An instruction, and the CP in which it issued. */
export interface Issuer {
  readonly p: ParcelAddress;
  readonly clock: number;
}

/** How a chain slot came to be missed. */
export interface Lateness {
  /** How long after the slot the instruction was otherwise ready. */
  clocks: number;
  /** The instruction that was in CIP in the slot's own CP: this one, or one before it. */
  p: ParcelAddress;
  /** What held that instruction then, and who was to blame. Absent if it was issuing. */
  cause?: HoldCause;
  resource?: string;
  byP?: ParcelAddress;
}

export interface Hold {
  cause: HoldCause;
  clocks: number;
  /** The register, unit or result path concerned, where there is one. */
  resource?: string;
  /** The instruction to blame, if there is one and it was observed. */
  by?: Issuer;
  /** For a missed chain slot: how late the instruction was, and what the issue logic was doing in the slot. */
  late?: Lateness;
}

/** The first CP of an instruction's wait, which is the one after the previous issue. */
export function waitStart({ clock, held }: { clock: number; held: readonly Hold[] }): number {
  return held.reduce((start, hold) => start - hold.clocks, clock);
}

/** The earliest CP at which the next instruction could issue, as the rules push it later. */
export class Wait {
  t = 0;
  /** An observer puts a list here, which is filled until the instruction issues. */
  holds: Hold[] | undefined;

  until(clock: number, cause: HoldCause, resource?: string): void {
    if (clock > this.t) {
      if (this.holds) {
        record(this.holds, cause, clock - this.t, resource);
      }
      this.t = clock;
    }
  }
}

/** Each CP of waiting for a result path is another instruction's fault, so those stay apart. */
function record(holds: Hold[], cause: HoldCause, clocks: number, resource?: string): void {
  const last = holds.at(-1);
  if (last?.cause === cause && last.resource === resource && cause !== 'result-path') {
    last.clocks += clocks;
  } else {
    holds.push(resource === undefined ? { cause, clocks } : { cause, clocks, resource });
  }
}
