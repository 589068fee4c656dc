/** What the issue rules of every kind of instruction have in common. */
import type { Instruction } from '../../../base/isa/decode.js';
import type { Model } from '../../../base/model/model.js';
import type { Wait } from './holds.js';
import type { ParcelPipeline } from './pipeline.js';
import type { Reservations } from './reservations.js';

/** The facts about an instruction's operands on which its timing depends. */
export interface IssueInputs {
  /** Of a scalar reference: the bank of its word. */
  bank: number;
  /** Of a vector instruction or a block transfer: how many elements or words it handles. */
  count: number;
  /** Of a vector load or store: CPs for each word. */
  pace: number;
}

/**
 * The channels, which compete with the processor for memory. Their turns are settled only as far
 * as is needed: before something starts in a CP, all the turns before that CP. So the processor
 * wins a tie, and a settled turn is never undone.
 */
export interface ChannelTraffic {
  settleBefore: (clock: number) => void;
  /** Whether a transfer has shut a channel out, so that the next must let one request through. */
  readonly isOwedTurn: boolean;
}

export const NO_TRAFFIC: ChannelTraffic = { settleBefore: () => undefined, isOwedTurn: false };

export interface IssueState {
  readonly model: Model;
  readonly traffic: ChannelTraffic;
  readonly wait: Wait;
  readonly reservations: Reservations;
  readonly pipeline: ParcelPipeline;
}

/**
 * Moves `wait.t` on to the CP of issue, and then makes the instruction's reservations.
 *
 * A result path or a chain slot can be open in one CP and shut in the next, so a rule waits for
 * those last, after every condition that stays true once it is true.
 */
export type IssueRule = (state: IssueState, instruction: Instruction, inputs: IssueInputs) => void;
