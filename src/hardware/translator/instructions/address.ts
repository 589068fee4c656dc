/** 020-033: the A and B registers. */
import type { AddressCode } from '../../../base/isa/table.js';
import { LAST_CHANNEL } from '../../cpu/input-output.js';
import { LAYOUT } from '../../cpu/storage.js';
import { i32, i64 } from '../wasm/operators.js';
import { select } from '../wasm/tree.js';
import { WORKSPACE } from '../workspace.js';
import type { Translation } from './operands.js';

/** No channel acts while translated code runs, so a table made beforehand will do. */
function channelStatus(table: number): Translation {
  return (x) => {
    const channel = select(i32.gtU(x.Aj, LAST_CHANNEL), i32.const(0), x.Aj);
    return x.setAi(i32.load(table, i32.mul(channel, 4)));
  };
}

export const ADDRESS_TRANSLATIONS: Record<AddressCode, Translation> = {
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
  '033i0x': (x) => x.setAi(i32.load(WORKSPACE.firstInterrupting)),
  '033ij0': channelStatus(WORKSPACE.channelAddresses),
  '033ij1': channelStatus(WORKSPACE.channelErrors),
};
