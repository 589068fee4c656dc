/** 140-175: operations on the V registers, element by element. */
import { CRAY_1 } from '../../model/model.js';
import type { InstructionSpec, InstructionTable, Operand } from '../spec.js';

type VectorUnit = Pick<InstructionSpec, 'unit' | 'time'>;

const LOGICAL: VectorUnit = { unit: 'vector logical', time: CRAY_1.vectorLogical };
const SHIFT: VectorUnit = { unit: 'vector shift', time: CRAY_1.vectorShift };
const ADD: VectorUnit = { unit: 'vector add', time: CRAY_1.vectorAdd };
const MULTIPLY: VectorUnit = { unit: 'floating multiply', time: CRAY_1.floatMultiply };
const FLOATING_ADD: VectorUnit = { unit: 'floating add', time: CRAY_1.floatAdd };
const RECIPROCAL: VectorUnit = { unit: 'reciprocal', time: CRAY_1.reciprocal };
const POPULATION: VectorUnit = { unit: 'vector population', time: 6 };

const SJ_VK: Operand[] = ['Sj', 'Vk'];
const VJ_VK: Operand[] = ['Vj', 'Vk'];
const VJ_AK: Operand[] = ['Vj', 'Ak'];

function row(unit: VectorUnit, reads: Operand[], forms: string[], help: string): InstructionSpec {
  return { ...unit, kind: 'vector', reads, result: 'Vi', forms, help };
}

function maskTest(code: string, letter: string, condition: string): InstructionSpec {
  return {
    help: `Set the bits of VM whose elements of Vj are ${condition}.`,
    forms: [`VM Vj,${letter}`],
    kind: 'mask test',
    reads: ['Vj'],
    unit: 'vector logical',
    alsoDecodes: [code],
  };
}

export const VECTOR = {
  '140ijk': row(LOGICAL, SJ_VK, ['Vi Sj&Vk'], 'Sj AND each element of Vk.'),
  '141ijk': row(LOGICAL, VJ_VK, ['Vi Vj&Vk'], 'Vj AND Vk.'),
  '142ijk': row(LOGICAL, SJ_VK, ['Vi Sj!Vk', 'Vi Vk'], 'Sj OR each element of Vk.'),
  '143ijk': row(LOGICAL, VJ_VK, ['Vi Vj!Vk'], 'Vj OR Vk.'),
  '144ijk': row(LOGICAL, SJ_VK, ['Vi Sj\\Vk'], 'Sj XOR each element of Vk.'),
  // `Vi 0` is as COS-Tools and X-MP CAL have it. CRAY-1 CAL made 140i00, which also clears Vi.
  '145ijk': row(LOGICAL, VJ_VK, ['Vi Vj\\Vk', 'Vi 0 jk=ii'], 'Vj XOR Vk.'),
  '146ijk': row(LOGICAL, SJ_VK, ['Vi Sj!Vk&VM', 'Vi #VM&Vk'], 'Sj where VM has a one, else Vk.'),
  '147ijk': row(LOGICAL, VJ_VK, ['Vi Vj!Vk&VM'], 'Vj where VM has a one, else Vk.'),
  '150ijk': row(SHIFT, VJ_AK, ['Vi Vj<Ak', 'Vi Vj<1'], 'Shift each element of Vj left by Ak.'),
  '151ijk': row(SHIFT, VJ_AK, ['Vi Vj>Ak', 'Vi Vj>1'], 'Shift each element of Vj right by Ak.'),
  '152ijk': row(SHIFT, VJ_AK, ['Vi Vj,Vj<Ak', 'Vi Vj,Vj<1'], 'Shift Vj left by Ak, as a whole.'),
  '153ijk': row(SHIFT, VJ_AK, ['Vi Vj,Vj>Ak', 'Vi Vj,Vj>1'], 'Shift Vj right by Ak, as a whole.'),
  '154ijk': row(ADD, SJ_VK, ['Vi Sj+Vk'], 'Integer sums of Sj and Vk.'),
  '155ijk': row(ADD, VJ_VK, ['Vi Vj+Vk'], 'Integer sums of Vj and Vk.'),
  '156ijk': row(ADD, SJ_VK, ['Vi Sj-Vk', 'Vi -Vk'], 'Integer differences of Sj and Vk.'),
  '157ijk': row(ADD, VJ_VK, ['Vi Vj-Vk'], 'Integer differences of Vj and Vk.'),
  '160ijk': row(MULTIPLY, SJ_VK, ['Vi Sj*FVk'], 'Floating products of Sj and Vk.'),
  '161ijk': row(MULTIPLY, VJ_VK, ['Vi Vj*FVk'], 'Floating products of Vj and Vk.'),
  '162ijk': row(MULTIPLY, SJ_VK, ['Vi Sj*HVk'], 'Half-precision products of Sj and Vk.'),
  '163ijk': row(MULTIPLY, VJ_VK, ['Vi Vj*HVk'], 'Half-precision products of Vj and Vk.'),
  '164ijk': row(MULTIPLY, SJ_VK, ['Vi Sj*RVk'], 'Rounded products of Sj and Vk.'),
  '165ijk': row(MULTIPLY, VJ_VK, ['Vi Vj*RVk'], 'Rounded products of Vj and Vk.'),
  '166ijk': row(MULTIPLY, SJ_VK, ['Vi Sj*IVk'], 'Reciprocal iterations: 2 - Sj * Vk.'),
  '167ijk': row(MULTIPLY, VJ_VK, ['Vi Vj*IVk'], 'Reciprocal iterations: 2 - Vj * Vk.'),
  '170ijk': row(FLOATING_ADD, SJ_VK, ['Vi Sj+FVk', 'Vi +FVk'], 'Floating sums of Sj and Vk.'),
  '171ijk': row(FLOATING_ADD, VJ_VK, ['Vi Vj+FVk'], 'Floating sums of Vj and Vk.'),
  '172ijk': row(FLOATING_ADD, SJ_VK, ['Vi Sj-FVk', 'Vi -FVk'], 'Floating differences, Sj - Vk.'),
  '173ijk': row(FLOATING_ADD, VJ_VK, ['Vi Vj-FVk'], 'Floating differences, Vj - Vk.'),
  '174ij1': {
    ...row(POPULATION, ['Vj'], ['Vi PVj'], 'Count the one bits of each element of Vj.'),
    option: 'vectorPopulation',
  },
  '174ij2': {
    ...row(POPULATION, ['Vj'], ['Vi QVj'], 'The parity of each element of Vj.'),
    option: 'vectorPopulation',
  },
  '174ij0': {
    ...row(RECIPROCAL, ['Vj'], ['Vi /HVj'], 'Approximate reciprocals of Vj.'),
    alsoDecodes: ['174ijx'],
  },
  '175xj0': maskTest('175xj4', 'Z', 'zero'),
  '175xj1': maskTest('175xj5', 'N', 'not zero'),
  '175xj2': maskTest('175xj6', 'P', 'positive or zero'),
  '175xj3': maskTest('175xj7', 'M', 'negative'),
} satisfies InstructionTable;
