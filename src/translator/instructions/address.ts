/** 020-033: the A and B registers. */
import { LAYOUT } from '../../cpu/storage.js';
import type { AddressCode } from '../../isa/table.js';
import { i32, i64 } from '../wasm/operators.js';
import type { Translation } from './operands.js';

export const ADDRESS_TRANSLATIONS: Record<AddressCode, Translation | undefined> = {
  '020ijkm': (x) => x.setAi(x.jkm),
  '021ijkm': (x) => x.setAi(~x.jkm),
  '022ijk': (x) => x.setAi(x.jk),
  '023ijx': (x) => x.setAi(i32.wrap(x.Sj)),
  '024ijk': (x) => x.setAi(x.Bjk),
  '025ijk': (x) => i32.store(LAYOUT.b + 4 * x.jk, 0, x.Ai),
  '026ij0': (x) => x.setAi(i32.wrap(i64.popcnt(x.Sj))),
  '026ij1': (x) => x.setAi(i32.and(i32.wrap(i64.popcnt(x.Sj)), 1)),
  '027ijx': (x) => x.setAi(i32.wrap(i64.clz(x.Sj))),
  '030ijk': (x) => x.setAi(i32.add(x.Aj, x.Ak)),
  '031ijk': (x) => x.setAi(i32.sub(x.Aj, x.Ak)),
  '032ijk': (x) => x.setAi(i32.mul(x.Aj, x.Ak)),

  // The channels are not in WebAssembly's memory.
  '033i0x': undefined,
  '033ij0': undefined,
  '033ij1': undefined,
};
