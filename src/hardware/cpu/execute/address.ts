/** 020-033: the A and B registers. */
import { leadingZeros, lowAddress, populationCount } from '../../../base/arithmetic/word.js';
import type { AddressCode } from '../../../base/isa/table.js';
import type { Effect } from './execution.js';

export const ADDRESS_EFFECTS: Record<AddressCode, Effect> = {
  '020ijkm': (x) => (x.Ai = x.jkm),
  '021ijkm': (x) => (x.Ai = ~x.jkm),
  '022ijk': (x) => (x.Ai = x.jk),
  '023ijx': (x) => (x.Ai = lowAddress(x.Sj)),
  '024ijk': (x) => (x.Ai = x.registers.b[x.jk]),
  '025ijk': (x) => (x.registers.b[x.jk] = x.Ai),
  '026ij0': (x) => (x.Ai = populationCount(x.Sj)),
  '026ij1': (x) => (x.Ai = populationCount(x.Sj) % 2),
  '027ijx': (x) => (x.Ai = leadingZeros(x.Sj)),
  '030ijk': (x) => (x.Ai = x.Aj + x.Ak),
  '031ijk': (x) => (x.Ai = x.Aj - x.Ak),
  '032ijk': (x) => (x.Ai = Math.imul(x.Aj, x.Ak)),
  '033i0x': (x) => (x.Ai = x.hardware.io.firstInterrupting(x.t)),
  '033ij0': (x) => (x.Ai = x.hardware.io.currentAddress(x.Aj)),
  '033ij1': (x) => (x.Ai = Number(x.hardware.io.hasError(x.Aj, x.t))),
};
