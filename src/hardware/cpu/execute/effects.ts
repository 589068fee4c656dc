/** What each instruction does, by its code in the instruction table. */
import type { Code } from '../../../base/isa/table.js';
import { ADDRESS_EFFECTS } from './address.js';
import { CONTROL_EFFECTS } from './control.js';
import type { Effect } from './execution.js';
import { MEMORY_EFFECTS } from './memory.js';
import { SCALAR_EFFECTS } from './scalar.js';
import { VECTOR_EFFECTS } from './vector.js';

export const EFFECTS: Readonly<Record<Code, Effect>> = {
  ...CONTROL_EFFECTS,
  ...ADDRESS_EFFECTS,
  ...MEMORY_EFFECTS,
  ...SCALAR_EFFECTS,
  ...VECTOR_EFFECTS,
};
