/** 000-017. Where a branch leads is the business of the region's code. */
import { ADDRESS_SIGN_BIT } from '../../../base/arithmetic/word.js';
import { firstParcelOf } from '../../../base/isa/address.js';
import type { Instruction } from '../../../base/isa/decode.js';
import type { ControlCode } from '../../../base/isa/table.js';
import { VL_MASK } from '../../cpu/registers.js';
import { LAYOUT } from '../../cpu/storage.js';
import { addressAfter } from '../run.js';
import { i32, i64 } from '../wasm/operators.js';
import type { Translation } from './operands.js';

const nothing: Translation = () => ({});

/** Whether this is a 001 that can do something in monitor mode. PASS, 001000, cannot. */
export function needsMonitor({ parcel }: Instruction): boolean {
  return parcel > 0o001000 && parcel < 0o001500;
}

export const CONTROL_TRANSLATIONS: Record<ControlCode, Translation | undefined> = {
  // These have to do with interrupts, which are the interpreter's.
  '000xxx': undefined,
  '004xxx': undefined,
  '0021xx': undefined,
  '0022xx': undefined,

  // These are translated only where they do nothing.
  '001000': nothing,
  '0010jk': nothing,
  '0011jk': nothing,
  '0012jx': nothing,
  '0013jx': nothing,
  '0014j0': nothing,
  '0014j4': nothing,
  '0014x1': nothing,
  '0014x5': nothing,
  '0014x6': nothing,
  '0014x7': nothing,
  '0015xx': nothing,
  '0023xx': nothing,

  '0020xk': (x) => i32.store(LAYOUT.vl, 0, i32.and(x.Ak, VL_MASK)),
  '003xjx': (x) => i64.store(LAYOUT.vm, 0, x.Sj),

  '005xjk': (x) => ({ bail: i32.geU(x.Bjk, firstParcelOf(x.field.length)) }),
  '006ijkm': nothing,
  '007ijkm': (x) => i32.store(LAYOUT.b, 0, addressAfter(x.step)),
  '010ijkm': (x) => ({ taken: i32.eqz(x.A0) }),
  '011ijkm': (x) => ({ taken: i32.ne(x.A0, 0) }),
  '012ijkm': (x) => ({ taken: i32.ltU(x.A0, ADDRESS_SIGN_BIT) }),
  '013ijkm': (x) => ({ taken: i32.geU(x.A0, ADDRESS_SIGN_BIT) }),
  '014ijkm': (x) => ({ taken: i64.eqz(x.S0) }),
  '015ijkm': (x) => ({ taken: i64.ne(x.S0, 0) }),
  '016ijkm': (x) => ({ taken: i64.geS(x.S0, 0) }),
  '017ijkm': (x) => ({ taken: i64.ltS(x.S0, 0) }),
};
