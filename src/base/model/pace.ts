/** How fast elements stream through a unit, or to and from memory. A pace is in CPs for each element. */
import { greatestCommonDivisor } from '../arithmetic/divisors.js';
import type { Model } from './model.js';

/** Far less than any fraction of a CP that a pace can give, and far more than its rounding error. */
const ROUNDING_ALLOWANCE = 1e-9;

/** The pace of a functional unit, and of a transfer that never meets a busy bank. */
export function fullPace({ lanes }: Model): number {
  return 1 / lanes;
}

/** The pace of a vector load or store, which must wait if it comes back to a bank within its cycle. */
export function paceOf(stride: number, model: Model): number {
  const { banks, bankCycle } = model;
  const banksVisited = banks / greatestCommonDivisor(stride, banks);
  return Math.max(fullPace(model), bankCycle / banksVisited);
}

/** The whole CPs that so many elements take. */
export function streamTime(count: number, pace: number): number {
  return Math.ceil(count * pace - ROUNDING_ALLOWANCE);
}
