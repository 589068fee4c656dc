/** 040-077: the S and T registers. */
import { CRAY_1 } from '../../model/model.js';
import type { InstructionTable } from '../spec.js';

const TRANSMIT = { result: 'Si', time: 1 } as const;
const MASK = { result: 'Si', unit: 'scalar logical', time: 1 } as const;
const TWO_OPERANDS = { reads: ['Sj', 'Sk'], result: 'Si' } as const;
const LOGICAL = { ...TWO_OPERANDS, unit: 'scalar logical', time: 1 } as const;
const SHIFT = { reads: ['Si'], unit: 'scalar shift', time: 2 } as const;
const DOUBLE_SHIFT = { ...SHIFT, reads: ['Si', 'Sj', 'Ak'], result: 'Si', time: 3 } as const;
const ADD = { ...TWO_OPERANDS, unit: 'scalar add', time: 3 } as const;
const FLOATING_ADD = { ...TWO_OPERANDS, unit: 'floating add', time: CRAY_1.floatAdd } as const;
const MULTIPLY = {
  ...TWO_OPERANDS,
  unit: 'floating multiply',
  time: CRAY_1.floatMultiply,
} as const;
/** Every 071 waits for Ak, even one that makes a constant. */
const FROM_AK = { reads: ['Ak'], result: 'Si', time: 2 } as const;

export const SCALAR = {
  '040ijkm': { ...TRANSMIT, help: 'Set Si to a 22-bit constant.', forms: ['Si {jkm}'] },
  '041ijkm': {
    ...TRANSMIT,
    help: 'Set Si to the complement of a 22-bit constant.',
    forms: ['Si {~jkm}'],
  },
  '042ijk': {
    ...MASK,
    help: 'Set Si to a mask of ones at the right.',
    forms: ['Si <{64-jk}', 'Si #>{jk}', 'Si 1 jk=77', 'Si -1', 'Si >64', 'Si #<0'],
  },
  '043ijk': {
    ...MASK,
    help: 'Set Si to a mask of ones at the left.',
    forms: ['Si >{jk}', 'Si #<{64-jk}', 'Si 0', 'Si <0', 'Si #>64'],
  },
  '044ijk': { ...LOGICAL, help: 'Sj AND Sk.', forms: ['Si Sj&Sk', 'Si Sj&SB', 'Si SB&Sj'] },
  '045ijk': { ...LOGICAL, help: 'Sj AND NOT Sk.', forms: ['Si #Sk&Sj', 'Si #SB&Sj'] },
  '046ijk': { ...LOGICAL, help: 'Sj XOR Sk.', forms: ['Si Sj\\Sk', 'Si Sj\\SB', 'Si SB\\Sj'] },
  '047ijk': {
    ...LOGICAL,
    help: 'NOT (Sj XOR Sk).',
    forms: ['Si #Sj\\Sk', 'Si #Sk', 'Si #Sj\\SB', 'Si #SB\\Sj', 'Si #SB'],
  },
  '050ijk': {
    ...LOGICAL,
    help: 'Merge: take Sj where Sk has a one, and keep Si elsewhere.',
    forms: ['Si Sj!Si&Sk', 'Si Sj!Si&SB'],
    reads: ['Si', 'Sj', 'Sk'],
  },
  '051ijk': {
    ...LOGICAL,
    help: 'Sj OR Sk.',
    forms: ['Si Sj!Sk', 'Si Sk', 'Si Sj!SB', 'Si SB!Sj', 'Si SB'],
  },
  '052ijk': {
    ...SHIFT,
    help: 'Shift Si left, into S0.',
    forms: ['S0 Si<{jk}', 'S0 Si>0'],
    result: 'S0',
  },
  '053ijk': {
    ...SHIFT,
    help: 'Shift Si right, into S0.',
    forms: ['S0 Si>{64-jk}', 'S0 Si<64'],
    result: 'S0',
  },
  '054ijk': { ...SHIFT, help: 'Shift Si left.', forms: ['Si Si<{jk}', 'Si Si>0'], result: 'Si' },
  '055ijk': {
    ...SHIFT,
    help: 'Shift Si right.',
    forms: ['Si Si>{64-jk}', 'Si Si<64'],
    result: 'Si',
  },
  '056ijk': {
    ...DOUBLE_SHIFT,
    help: 'Shift Si left by Ak, bringing in bits from Sj.',
    forms: ['Si Si,Sj<Ak', 'Si Si,Sj<1', 'Si Si<Ak'],
  },
  '057ijk': {
    ...DOUBLE_SHIFT,
    help: 'Shift Si right by Ak, bringing in bits from Sj.',
    forms: ['Si Sj,Si>Ak', 'Si Sj,Si>1', 'Si Si>Ak'],
  },
  '060ijk': { ...ADD, help: 'Integer sum of Sj and Sk.', forms: ['Si Sj+Sk'] },
  '061ijk': { ...ADD, help: 'Integer difference of Sj and Sk.', forms: ['Si Sj-Sk', 'Si -Sk'] },
  '062ijk': {
    ...FLOATING_ADD,
    help: 'Floating sum of Sj and Sk.',
    forms: ['Si Sj+FSk', 'Si +FSk'],
  },
  '063ijk': {
    ...FLOATING_ADD,
    help: 'Floating difference of Sj and Sk.',
    forms: ['Si Sj-FSk', 'Si -FSk'],
  },
  '064ijk': { ...MULTIPLY, help: 'Floating product of Sj and Sk.', forms: ['Si Sj*FSk'] },
  '065ijk': { ...MULTIPLY, help: 'Half-precision product of Sj and Sk.', forms: ['Si Sj*HSk'] },
  '066ijk': { ...MULTIPLY, help: 'Rounded product of Sj and Sk.', forms: ['Si Sj*RSk'] },
  '067ijk': { ...MULTIPLY, help: 'Reciprocal iteration: 2 - Sj * Sk.', forms: ['Si Sj*ISk'] },
  '070ijx': {
    help: 'Approximate reciprocal of Sj.',
    forms: ['Si /HSj'],
    reads: ['Sj'],
    result: 'Si',
    unit: 'reciprocal',
    time: CRAY_1.reciprocal,
  },
  '071i0k': { ...FROM_AK, help: 'Copy Ak to Si, filling with zeros.', forms: ['Si Ak'] },
  '071i1k': { ...FROM_AK, help: 'Copy Ak to Si, extending its sign.', forms: ['Si +Ak'] },
  '071i2k': {
    ...FROM_AK,
    help: 'Copy Ak to Si as a floating-point number, not yet normalized.',
    forms: ['Si +FAk'],
  },
  '071i3x': { ...FROM_AK, help: 'Set Si to 0.75 * 2^48.', forms: ['Si 0.6'] },
  '071i4x': { ...FROM_AK, help: 'Set Si to one half (0.4 is octal).', forms: ['Si 0.4'] },
  '071i5x': { ...FROM_AK, help: 'Set Si to 1.0.', forms: ['Si 1.'] },
  '071i6x': { ...FROM_AK, help: 'Set Si to 2.0.', forms: ['Si 2.'] },
  '071i7x': { ...FROM_AK, help: 'Set Si to 4.0.', forms: ['Si 4.'] },
  '072ixx': { ...TRANSMIT, help: 'Read the real-time clock.', forms: ['Si RT'] },
  '073ixx': { ...TRANSMIT, help: 'Read the vector mask.', forms: ['Si VM'], kind: 'mask read' },
  '074ijk': { ...TRANSMIT, help: 'Copy Tjk to Si.', forms: ['Si Tjk'] },
  '075ijk': { help: 'Copy Si to Tjk.', forms: ['Tjk Si'], reads: ['Si'] },
  '076ijk': {
    help: 'Copy element Ak of Vj to Si.',
    forms: ['Si Vj,Ak'],
    kind: 'element read',
    reads: ['Vj', 'Ak'],
    result: 'Si',
    time: 5,
  },
  '077ijk': {
    help: 'Copy Sj to element Ak of Vi.',
    forms: ['Vi,Ak Sj', 'Vi,Ak 0'],
    kind: 'element write',
    reads: ['Sj', 'Ak'],
    result: 'Vi',
  },
} satisfies InstructionTable;
