/**
 * The instruction table (HR-0004 section 4). The decoder, the assembler, the disassembler, the
 * issue rules and the random test programs all read it, and both engines are keyed by its codes.
 */
import type { InstructionSpec } from './spec.js';
import { ADDRESS } from './table/address.js';
import { CONTROL } from './table/control.js';
import { MEMORY } from './table/memory.js';
import { SCALAR } from './table/scalar.js';
import { VECTOR } from './table/vector.js';

export type ControlCode = keyof typeof CONTROL;
export type AddressCode = keyof typeof ADDRESS;
export type MemoryCode = keyof typeof MEMORY;
export type ScalarCode = keyof typeof SCALAR;
export type VectorCode = keyof typeof VECTOR;
export type Code = ControlCode | AddressCode | MemoryCode | ScalarCode | VectorCode;

/** Where two rows match a parcel, the earlier one counts. */
export const INSTRUCTIONS: Readonly<Record<Code, InstructionSpec>> = {
  ...CONTROL,
  ...ADDRESS,
  ...MEMORY,
  ...SCALAR,
  ...VECTOR,
};

export const CODES = Object.keys(INSTRUCTIONS) as readonly Code[];

/** The bits of a first parcel that a code fixes, and their values. */
export interface CodePattern {
  mask: number;
  bits: number;
}

export function patternOf(code: string): CodePattern {
  const firstParcel = code.slice(0, 6);
  return {
    mask: parseInt(firstParcel.replace(/\d/g, '7').replace(/\D/g, '0'), 8),
    bits: parseInt(firstParcel.replace(/\D/g, '0'), 8),
  };
}

export function lengthOf(code: Code): 1 | 2 {
  return code.endsWith('m') ? 2 : 1;
}
