/**
 * What a debugger wants to see. Translated code leaves those instructions to the interpreter, and
 * runs everything else at full speed.
 */
import type { ParcelAddress, WordAddress } from '../../base/isa/address.js';
import type { Fetched } from '../../base/isa/decode.js';

export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';

/** A register, as a signed number, compared with a constant. */
export interface Guard {
  file: 'A' | 'B' | 'S';
  number: number;
  comparison: Comparison;
  value: bigint;
}

/** Always; or when any of some guards holds, which with none is never. */
export type Trap = true | readonly Guard[];

export interface Traps {
  at: (fetched: Fetched) => Trap;
  /** Absolute. A store to any of these is trapped. */
  words: readonly WordAddress[];
  /** These instructions are trapped once they have issued so many more times, between them. */
  countdown?: { addresses: readonly ParcelAddress[]; remaining: number };
}

export const NO_TRAPS: Traps = { at: () => [], words: [] };
