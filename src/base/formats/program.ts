/** A program that is ready to load. */
import type { ParcelAddress, WordAddress } from '../isa/address.js';
import { MOST_MEMORY_WORDS } from '../model/sizes.js';
import type { Span } from '../source/diagnostics.js';

/** The words below this belong to COS, which calls them the job communication block. */
export const PROGRAM_ORIGIN: WordAddress = 0o200;

/** No CRAY-1 had more memory. */
export const LARGEST_PROGRAM = MOST_MEMORY_WORDS;

/** A number, or the word that holds it, counted on from the variable's own. */
export type Bound = number | { wordsOn: number };

/** What a debugger needs to know of a FORTRAN variable. */
export interface VariableShape {
  type: 'integer' | 'real' | 'double' | 'complex' | 'logical' | 'character';
  /** Of a CHARACTER: its length, unless it is passed in, and its first byte within its word. */
  length: number | undefined;
  byte: number;
  dimensions: readonly { lower: Bound; upper: Bound | undefined }[];
  /** If so, the symbol's word holds the variable's address. */
  isDummy: boolean;
  /** If so, its word is not kept up to date. */
  isInRegister: boolean;
  /** The lines of each stretch of optimized code in which its memory may be out of date. */
  unsettledIn: readonly (readonly Span[])[];
}

/** A FORTRAN PARAMETER. That of a CHARACTER is packed in its words. */
export interface ConstantShape extends Pick<VariableShape, 'type' | 'length'> {
  name: string;
  words: readonly bigint[];
}

/** What a debugger needs to know of a FORTRAN unit, beside its variables. */
export interface RoutineShape {
  name: string;
  /** Each with its dummy arguments, in the order of the caller's list. */
  entries: readonly { name: string; dummies: readonly string[]; span: Span }[];
  constants: readonly ConstantShape[];
  /** The lines of other routines whose statements it has taken in. */
  inlined: readonly { name: string; spans: readonly Span[] }[];
}

export interface ProgramModule {
  name: string;
  /** The words that its blocks take, but for those that it shares. */
  extents: readonly { start: WordAddress; end: WordAddress }[];
  routine?: RoutineShape;
}

export interface ProgramSymbol {
  name: string;
  module: string;
  /** Whether it is the address of an instruction or of a word, or is a plain number. */
  unit: 'parcel' | 'word' | 'value';
  value: bigint;
  variable?: VariableShape;
}

export interface Program {
  /** Where the first of `words` goes. */
  origin: WordAddress;
  words: BigUint64Array;
  start: ParcelAddress;
  /** The source of each instruction. Empty for a program read from an executable. */
  lines: ReadonlyMap<ParcelAddress, Span>;
  symbols: readonly ProgramSymbol[];
  /** @internal For telling which routine is running. */
  modules?: readonly ProgramModule[];
  /** The text of each file, if it was built from source. */
  sources?: ReadonlyMap<string, string>;
}
