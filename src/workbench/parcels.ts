/** Reading instructions from a program that has not been loaded. */
import type { Word } from '../base/arithmetic/word.js';
import {
  PARCEL_BITS,
  type ParcelAddress,
  PARCELS_PER_WORD,
  type WordAddress,
  wordOf,
} from '../base/isa/address.js';

export function parcelsIn(
  wordAt: (address: WordAddress) => Word | undefined,
): (p: ParcelAddress) => number {
  return (p) => {
    const shift = PARCEL_BITS * (PARCELS_PER_WORD - 1 - (p % PARCELS_PER_WORD));
    return Number(BigInt.asUintN(PARCEL_BITS, (wordAt(wordOf(p)) ?? 0n) >> BigInt(shift)));
  };
}
