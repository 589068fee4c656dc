/** A program that is ready to load. */
import type { ParcelAddress, WordAddress } from '../isa/address.js';
import type { Span } from '../source/diagnostics.js';

/** The words below this belong to COS, which calls them the job communication block. */
export const PROGRAM_ORIGIN: WordAddress = 0o200;

/** No CRAY-1 had more memory. */
export const LARGEST_PROGRAM = 1 << 20;

export interface ProgramSymbol {
  name: string;
  module: string;
  /** Whether it is the address of an instruction or of a word, or is a plain number. */
  unit: 'parcel' | 'word' | 'value';
  value: bigint;
}

export interface Program {
  /** Where the first of `words` goes. */
  origin: WordAddress;
  words: BigUint64Array;
  start: ParcelAddress;
  /** The source of each instruction. Empty for a program read from an executable. */
  lines: ReadonlyMap<ParcelAddress, Span>;
  symbols: readonly ProgramSymbol[];
  /** The text of each file, if it was built from source. */
  sources?: ReadonlyMap<string, string>;
}
