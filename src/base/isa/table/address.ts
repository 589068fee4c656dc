/** 020-033: the A and B registers. */
import type { InstructionTable } from '../spec.js';

const TRANSMIT = { result: 'Ai', time: 1 } as const;
const COUNT = { reads: ['Sj'], result: 'Ai', unit: 'scalar population' } as const;
const ADD = { reads: ['Aj', 'Ak'], result: 'Ai', unit: 'address add', time: 2 } as const;
const CHANNEL = { reads: ['Aj'], result: 'Ai', time: 4 } as const;

export const ADDRESS = {
  '020ijkm': { ...TRANSMIT, help: 'Set Ai to a 22-bit constant.', forms: ['Ai {jkm}'] },
  '021ijkm': {
    ...TRANSMIT,
    help: 'Set Ai to the complement of a 22-bit constant.',
    forms: ['Ai {~jkm}'],
  },
  '022ijk': { ...TRANSMIT, help: 'Set Ai to a constant from 0 to 63.', forms: ['Ai {jk}'] },
  '023ijx': {
    ...TRANSMIT,
    help: 'Copy the low 24 bits of Sj to Ai.',
    forms: ['Ai Sj'],
    reads: ['Sj'],
  },
  '024ijk': { ...TRANSMIT, help: 'Copy Bjk to Ai.', forms: ['Ai Bjk'] },
  '025ijk': { help: 'Copy Ai to Bjk.', forms: ['Bjk Ai'], reads: ['Ai'] },
  '026ij1': {
    ...COUNT,
    help: 'Set Ai to the parity of Sj: 1 if an odd number of its bits are set.',
    forms: ['Ai QSj'],
    time: 4,
    option: 'vectorPopulation',
  },
  '026ij0': {
    ...COUNT,
    help: 'Count the one bits of Sj.',
    forms: ['Ai PSj'],
    time: 4,
    alsoDecodes: ['026ijx'],
  },
  '027ijx': { ...COUNT, help: 'Count the leading zeros of Sj.', forms: ['Ai ZSj'], time: 3 },
  '030ijk': { ...ADD, help: 'Add Aj and Ak.', forms: ['Ai Aj+Ak', 'Ai Ak', 'Ai Aj+1'] },
  '031ijk': {
    ...ADD,
    help: 'Subtract Ak from Aj.',
    forms: ['Ai Aj-Ak', 'Ai -Ak', 'Ai Aj-1', 'Ai -1'],
  },
  '032ijk': {
    help: 'Multiply Aj by Ak, keeping the low 24 bits.',
    forms: ['Ai Aj*Ak'],
    reads: ['Aj', 'Ak'],
    result: 'Ai',
    unit: 'address multiply',
    time: 6,
  },
  '033i0x': {
    ...CHANNEL,
    help: 'Read the number of the lowest channel that asks to interrupt.',
    forms: ['Ai CI'],
  },
  '033ij0': {
    ...CHANNEL,
    help: 'Read the current address of channel Aj.',
    forms: ['Ai CA,Aj'],
    alsoDecodes: ['033ij2', '033ij4', '033ij6'],
  },
  '033ij1': {
    ...CHANNEL,
    help: 'Read the error flag of channel Aj.',
    forms: ['Ai CE,Aj'],
    alsoDecodes: ['033ij3', '033ij5', '033ij7'],
  },
} satisfies InstructionTable;
