/**
 * The shape of a row in the instruction table.
 *
 * A row's key is its code as the manual prints it: `030ijk`. Digits are octal; h, i, j and k are
 * three-bit designators; m is a second parcel; x is ignored.
 */
import type { CpuOptions } from '../model/model.js';

export const UNITS = [
  'address add',
  'address multiply',
  'scalar add',
  'scalar logical',
  'scalar shift',
  'scalar population',
  'vector add',
  'vector logical',
  'vector shift',
  'vector population',
  'floating add',
  'floating multiply',
  'reciprocal',
] as const;

export type Unit = (typeof UNITS)[number];

/** Which issue rules apply, beyond waiting for the A and S registers that the row names. */
export type IssueKind =
  | 'scalar'
  | 'exit'
  | 'jump'
  | 'jump to B'
  | 'conditional branch'
  | 'scalar reference'
  | 'block load'
  | 'block store'
  | 'mask write'
  | 'mask read'
  | 'mask test'
  | 'element read'
  | 'element write'
  | 'vector'
  | 'vector load'
  | 'vector store';

/** A register file, and the designator (or the implied 0) that picks a register from it. */
export type Operand = `${'A' | 'S' | 'V'}${'h' | 'i' | 'j' | 'k' | '0'}`;

export interface InstructionSpec {
  /** What the instruction does, in a sentence. */
  help: string;
  /** Its spellings in CAL, the general one first. See `forms.ts` for the notation. */
  forms: readonly string[];
  /** 'scalar' when absent. */
  kind?: IssueKind;
  /** The A, S and V registers that issue waits for, besides the result. */
  reads?: readonly Operand[];
  result?: Operand;
  unit?: Unit;
  /** On a CRAY-1: CPs until a scalar result is ready, or the unit time of a vector instruction. */
  time?: number;
  /** The option without which the code decodes as a later row. */
  option?: keyof CpuOptions;
  /** Further codes that behave as this one, unless an earlier row claims them. */
  alsoDecodes?: readonly string[];
}

export type InstructionTable = Record<string, InstructionSpec>;
