/**
 * What translated code counts, in one word, so that a single addition brings it all up to date.
 * From the left: the CPs left before it must return, the flops, and the instructions.
 */
import { i64 } from '../wasm/operators.js';
import type { I32, I64 } from '../wasm/tree.js';

const FIELD_BITS = 21;
const CLOCKS_SHIFT = 2 * FIELD_BITS;

/** Three units can each give a result in every CP, and the count of those must fit its field. */
export const MOST_CLOCKS = 1 << (FIELD_BITS - 3);

export interface Counts {
  remaining: number;
  flops: number;
  instructions: number;
}

/** With a negative `remaining`, the result is a change that can be added to the counts. */
export function packCounts({ remaining, flops, instructions }: Counts): bigint {
  return (
    (BigInt(remaining) << BigInt(CLOCKS_SHIFT)) + BigInt(flops * 2 ** FIELD_BITS + instructions)
  );
}

export function unpackCounts(word: bigint): Counts {
  const low = Number(BigInt.asUintN(CLOCKS_SHIFT, word));
  return {
    remaining: Number(word >> BigInt(CLOCKS_SHIFT)),
    flops: Math.floor(low / 2 ** FIELD_BITS),
    instructions: low % 2 ** FIELD_BITS,
  };
}

export function remainingIn(counts: I64): I64 {
  return i64.shrS(counts, CLOCKS_SHIFT);
}

export function hasFewerClocks(counts: I64, clocks: number): I32 {
  return i64.ltS(remainingIn(counts), clocks);
}
