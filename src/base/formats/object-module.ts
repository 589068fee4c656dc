/** What the assembler makes and the linker takes: code and data that have no address yet. */
import type { Word } from '../arithmetic/word.js';
import type { Span } from '../source/diagnostics.js';
import type { RoutineShape, VariableShape } from './program.js';

/** In the order that the linker places them. */
export const BLOCK_TYPES = [
  'code',
  'mixed',
  'constant',
  'data',
  'common',
  'taskcom',
  'dynamic',
] as const;
export type BlockType = (typeof BLOCK_TYPES)[number];

/** Whether blocks of this type and of one name overlay each other. */
export function isCommon(type: BlockType): boolean {
  return type === 'common' || type === 'taskcom' || type === 'dynamic';
}

export type AddressUnit = 'word' | 'parcel';

export interface ObjectBlock {
  /** Empty for a module's own block and for blank common; `=` for the literals. */
  name: string;
  type: BlockType;
  /** An absolute block starts at word 0, wherever the others go. */
  absolute: boolean;
  /** Whether it must start an instruction buffer's block. */
  aligned: boolean;
  /** In words. */
  length: number;
  /** By offset. Words that are only reserved are absent. */
  words: ReadonlyMap<number, Word>;
  /** The source of each instruction, by its parcel offset. */
  lines: ReadonlyMap<number, Span>;
}

/** A place in a module: so many parcels into a block or, with no block, into memory. */
export interface ModuleAddress {
  block: number | undefined;
  parcel: number;
  span?: Span;
}

export interface EntryPoint extends ModuleAddress {
  name: string;
}

/** A symbol that is kept so that a debugger can name it. */
export interface ModuleSymbol {
  /** `/Q/NAME` if it has a qualifier. */
  name: string;
  unit: AddressUnit | 'value';
  /** An address is counted from the start of this block, if there is one. */
  block: number | undefined;
  value: bigint;
  variable?: VariableShape;
}

/** A field to which the linker adds the address of a block or of another module's entry point. */
export interface Relocation {
  block: number;
  /** The field's leftmost bit, counted from the start of the block. */
  bit: number;
  width: number;
  /** A block's index, or an entry point's name. */
  target: number | string;
  unit: AddressUnit;
  span?: Span;
}

export interface ObjectModule {
  name: string;
  /** Where it came from, for messages. */
  file?: string;
  blocks: readonly ObjectBlock[];
  entries: readonly EntryPoint[];
  /** The entry points of other modules that it names. */
  externals: readonly string[];
  relocations: readonly Relocation[];
  start: EntryPoint | undefined;
  symbols: readonly ModuleSymbol[];
  /** Whether it is from our own library, and so was linked without being asked for. */
  isSupplied?: boolean;
  /** Present if the module was compiled from FORTRAN. */
  routine?: RoutineShape;
  comment: string;
}
