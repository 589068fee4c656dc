/**
 * Data is addressed by the 64-bit word and instructions by the 16-bit parcel, four to a word.
 * Either type takes a plain number, but the compiler refuses one in place of the other.
 */

export type WordAddress = number & { readonly unit?: 'word' };
export type ParcelAddress = number & { readonly unit?: 'parcel' };

export const PARCEL_BITS = 16;
export const PARCELS_PER_WORD = 4;

/** The 22 bits of the P register. */
export const P_MASK = 0x3f_ffff;

export function wordOf(address: ParcelAddress): WordAddress {
  return address >>> 2;
}

export function firstParcelOf(address: WordAddress): ParcelAddress {
  return address * PARCELS_PER_WORD;
}

/** The address `parcels` further on. P wraps round. */
export function advance(address: ParcelAddress, parcels: number): ParcelAddress {
  return (address + parcels) & P_MASK;
}

/** The reverse of `formatParcelAddress`. */
export function parseParcelAddress(text: string): ParcelAddress | undefined {
  const [, word, letter] = /^([0-7]{1,7})([a-d])$/.exec(text.toLowerCase()) ?? [];
  return word === undefined ? undefined : firstParcelOf(parseInt(word, 8)) + 'abcd'.indexOf(letter);
}

/** Cray's notation: the word in octal, then a letter for the parcel, as in `203c`. */
export function formatParcelAddress(address: ParcelAddress): string {
  return wordOf(address).toString(8) + 'abcd'[address % PARCELS_PER_WORD];
}
