/**
 * Times in clock periods (CPs) that are the same in every model. Those marked "inferred"
 * were not read in a Cray manual; docs/fidelity.md says what each rests on.
 */

export const SECONDS_PER_CLOCK = 12.5e-9;

export function mflopsOf({ flops, clocks }: { flops: number; clocks: number }): number {
  return flops === 0 ? 0 : flops / (clocks * SECONDS_PER_CLOCK) / 1e6;
}

/** A time so long ago that it holds nothing. */
export const PAST = -1000;

// Instruction supply, counted from the CP in which P points at a parcel until it can be in NIP.
export const SAME_BUFFER_TIME = 1;
export const OTHER_BUFFER_TIME = 3;
/** Counted from the start of the fetch. Inferred from the 14 CPs of a branch out of the buffers. */
export const FETCH_TIME = 12;
/** How long a fetch keeps memory busy. Inferred. */
export const FETCH_MEMORY_TIME = 8;
/** What a fetch takes longer with eight banks or fewer. Inferred. */
export const EIGHT_BANK_FETCH_DELAY = 4;
/** From the issue of 005 until P points at its target. Inferred from the X-MP. */
export const JUMP_TO_B_TIME = 3;
/** How long A0 or S0 must have been ready before a branch can test it. Inferred. */
export const BRANCH_TEST_TIME = 2;

/** How much longer a scalar load takes than the unit time of a vector load. */
export const SCALAR_LOAD_DELAY = 4;
/** From one scalar reference's access to the issue of the next. Inferred. */
export const SCALAR_REFERENCE_INTERVAL = 2;

export interface BlockTransferTimes {
  /** Nothing else issues for this long plus the word count. */
  issue: number;
  /** Nothing else issues for this long when the word count is zero. */
  issueWhenEmpty: number;
  /** Memory is busy for this long plus the word count. */
  memory: number;
}

/** Inferred. */
export const BLOCK_LOAD_TIMES: BlockTransferTimes = { issue: 14, issueWhenEmpty: 5, memory: 4 };
/** Inferred. */
export const BLOCK_STORE_TIMES: BlockTransferTimes = { issue: 6, issueWhenEmpty: 7, memory: 5 };

/** One CP from a V register to a unit and one back: the chain slot is the unit time plus this. */
export const VECTOR_TRANSIT_TIME = 2;
/** A vector unit is reserved for this long plus the element count. */
export const VECTOR_UNIT_RECOVERY = 4;
/** A shorter vector holds its registers as long as one of this length. */
export const LEAST_VECTOR_RESERVATION = 5;
/** Memory is busy for this long after a vector load's last word. Inferred. */
export const VECTOR_LOAD_RECOVERY = 4;
/** Memory is busy for this long after a vector store's last word. Inferred. */
export const VECTOR_STORE_RECOVERY = 5;
/** How long 003 holds the vector logical unit. Inferred. */
export const MASK_WRITE_TIME = 3;
/** From 003, or from the last element of 175, until 073 can read VM. Inferred. */
export const MASK_READ_DELAY = 6;

export const EXCHANGE_TIME = 36;
/** Parcels that reach NIP within this long of an interrupt condition still issue. Inferred. */
export const INTERRUPT_ALLOWANCE = 3;
/** From a reference to the sensing of its range error. Inferred. */
export const OPERAND_RANGE_DELAY = 2;
