/** 034-037, 100-137, 176 and 177: everything that reads or writes memory. */
import { CRAY_1 } from '../../model/model.js';
import { SCALAR_LOAD_DELAY } from '../../model/times.js';
import type { InstructionTable } from '../spec.js';

const BLOCK_LOAD = { kind: 'block load', reads: ['A0', 'Ai'] } as const;
const BLOCK_STORE = { kind: 'block store', reads: ['A0', 'Ai'] } as const;
const LOAD = {
  kind: 'scalar reference',
  reads: ['Ah'],
  time: CRAY_1.load + SCALAR_LOAD_DELAY,
} as const;

const ADDRESSES = ['{address},Ah', '{address},0', '{address},'];

export const MEMORY = {
  '034ijk': {
    ...BLOCK_LOAD,
    help: 'Load Ai words from address A0 into the B registers, from Bjk on.',
    forms: ['Bjk,Ai ,A0', 'Bjk,Ai 0,A0'],
  },
  '035ijk': {
    ...BLOCK_STORE,
    help: 'Store Ai of the B registers, from Bjk on, at address A0.',
    forms: [',A0 Bjk,Ai', '0,A0 Bjk,Ai'],
  },
  '036ijk': {
    ...BLOCK_LOAD,
    help: 'Load Ai words from address A0 into the T registers, from Tjk on.',
    forms: ['Tjk,Ai ,A0', 'Tjk,Ai 0,A0'],
  },
  '037ijk': {
    ...BLOCK_STORE,
    help: 'Store Ai of the T registers, from Tjk on, at address A0.',
    forms: [',A0 Tjk,Ai', '0,A0 Tjk,Ai'],
  },
  '10hijkm': {
    ...LOAD,
    help: 'Load Ai from the address plus Ah.',
    forms: ADDRESSES.map((address) => `Ai ${address}`),
    result: 'Ai',
  },
  '11hijkm': {
    help: 'Store Ai at the address plus Ah.',
    forms: ADDRESSES.map((address) => `${address} Ai`),
    kind: 'scalar reference',
    reads: ['Ah', 'Ai'],
  },
  '12hijkm': {
    ...LOAD,
    help: 'Load Si from the address plus Ah.',
    forms: ADDRESSES.map((address) => `Si ${address}`),
    result: 'Si',
  },
  '13hijkm': {
    help: 'Store Si at the address plus Ah.',
    forms: ADDRESSES.map((address) => `${address} Si`),
    kind: 'scalar reference',
    reads: ['Ah', 'Si'],
  },
  '176ixk': {
    help: 'Load Vi from address A0, stepping by Ak.',
    forms: ['Vi ,A0,Ak', 'Vi ,A0,1'],
    kind: 'vector load',
    reads: ['A0', 'Ak'],
    result: 'Vi',
    time: CRAY_1.load,
  },
  '177xjk': {
    help: 'Store Vj at address A0, stepping by Ak.',
    forms: [',A0,Ak Vj', ',A0,1 Vj'],
    kind: 'vector store',
    reads: ['A0', 'Ak', 'Vj'],
  },
} satisfies InstructionTable;
