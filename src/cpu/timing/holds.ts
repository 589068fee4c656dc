/** Why an instruction waited. The rule that delays an instruction also names the reason. */

export type HoldCause =
  /** An operand or result register is reserved. */
  | 'register'
  /** A functional unit is reserved by a vector instruction. */
  | 'unit'
  /** Another result would reach the A or S registers in the same CP. */
  | 'result-path'
  /** The first element of an operand has yet to arrive. */
  | 'chain-slot'
  /** The chain slot has passed, so the whole operand must arrive. */
  | 'missed-chain-slot'
  /** A scalar reference is still using a bank. */
  | 'bank'
  /** A vector transfer, block transfer or fetch has the memory. */
  | 'memory'
  | 'branch'
  /** The parcel is in another instruction buffer, or in none. */
  | 'fetch'
  | 'second-parcel'
  | 'block-transfer'
  | 'exchange';

export interface Hold {
  cause: HoldCause;
  clocks: number;
  /** The register, unit or result path concerned, where there is one. */
  resource?: string;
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

function record(holds: Hold[], cause: HoldCause, clocks: number, resource?: string): void {
  const last = holds.at(-1);
  if (last?.cause === cause && last.resource === resource) {
    last.clocks += clocks;
  } else {
    holds.push(resource === undefined ? { cause, clocks } : { cause, clocks, resource });
  }
}
