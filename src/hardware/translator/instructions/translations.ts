/** The WebAssembly for each instruction, by its code in the instruction table. */
import type { Fetched } from '../../../base/isa/decode.js';
import type { Code } from '../../../base/isa/table.js';
import { branchTargetOf, type Context } from '../region.js';
import { ADDRESS_TRANSLATIONS } from './address.js';
import { CONTROL_TRANSLATIONS, needsMonitor } from './control.js';
import { MEMORY_TRANSLATIONS } from './memory.js';
import type { Translation } from './operands.js';
import { SCALAR_TRANSLATIONS } from './scalar.js';
import { VECTOR_TRANSLATIONS } from './vector.js';

/** Undefined for the instructions that are always left to the interpreter. */
const TRANSLATIONS: Readonly<Record<Code, Translation | undefined>> = {
  ...CONTROL_TRANSLATIONS,
  ...ADDRESS_TRANSLATIONS,
  ...MEMORY_TRANSLATIONS,
  ...SCALAR_TRANSLATIONS,
  ...VECTOR_TRANSLATIONS,
};

export function translationOf(
  fetched: Fetched,
  { field, monitorMode }: Context,
): Translation | undefined {
  const { instruction } = fetched;
  const target = branchTargetOf(fetched);
  const leavesField = target !== undefined && !field.holdsParcel(target);
  if (leavesField || (monitorMode && needsMonitor(instruction))) {
    return undefined;
  }
  return TRANSLATIONS[instruction.code];
}
