/** What the translator takes for granted about a model, and the bounds that it works out from one. */
import { longestTime } from '../../base/isa/times.js';
import type { Model } from '../../base/model/model.js';
import { BLOCK_WORDS, VECTOR_ELEMENTS } from '../../base/model/sizes.js';
import { SCALAR_REFERENCE_INTERVAL } from '../../base/model/times.js';

/** A block transfer moves fewer words than this. */
const BLOCK_TRANSFER_WORDS = 128;
/** Generous allowances for the small fixed times that come on top of a stream, and of a scalar result. */
const STREAM_ALLOWANCE = 10;
const SCALAR_ALLOWANCE = 8;

/** Any other model is left to the interpreter, which gives the same results more slowly. */
export function canTranslate({ banks, bankCycle, lanes }: Model): boolean {
  // A bank is then the low bits of an address, whatever the base address.
  const hasPlainBanks = BLOCK_WORDS % banks === 0;
  // Only the latest scalar reference can then have a bank busy, and every pace is a whole number.
  const hasShortCycle = (2 * SCALAR_REFERENCE_INTERVAL) % bankCycle === 0;
  return hasPlainBanks && hasShortCycle && lanes === 1;
}

/** More CPs than an instruction can add to a run, apart from its fetches. */
export interface Bounds {
  /** For a vector instruction or a block transfer. It is also the longest that anything stays reserved. */
  stream: number;
  /** For any other: its arrival from another buffer, and its own time. */
  scalar: number;
}

export function boundsOf(model: Model): Bounds {
  const time = longestTime(model);
  const longestStream = Math.max(VECTOR_ELEMENTS * model.bankCycle, BLOCK_TRANSFER_WORDS);
  return { stream: longestStream + time + STREAM_ALLOWANCE, scalar: time + SCALAR_ALLOWANCE };
}
