/** 034-037, 100-137, 176 and 177. Each word of a transfer is checked against the field alone. */
import { ADDRESS_MASK, lowAddress, type Word } from '../../../base/arithmetic/word.js';
import type { WordAddress } from '../../../base/isa/address.js';
import type { MemoryCode } from '../../../base/isa/table.js';
import type { Effect, Execution } from './execution.js';

/** Moves one word between memory and the register or element `index`, in the CP `clock`. */
type Move = (x: Execution, index: number, address: WordAddress, clock: number) => unknown;

/** The B or T registers wrap round from 77 to 00. */
function blockTransfer(move: Move): Effect {
  return (x) => {
    const { count } = x.issueInputs();
    for (let n = 0; n < count; n++) {
      move(x, (x.jk + n) % 64, (x.A0 + n) & ADDRESS_MASK, x.t + n);
    }
  };
}

function vectorTransfer(move: Move): Effect {
  return (x) => {
    const { count, pace } = x.issueInputs();
    for (let e = 0; e < count; e++) {
      move(x, e, (x.A0 + e * x.Ak) & ADDRESS_MASK, x.t + Math.floor(pace * e));
    }
  };
}

function loadScalar(x: Execution): Word {
  return x.load(x.address, x.hardware.timing.reservations.scalarAccess);
}

function storeScalar(x: Execution, word: Word): void {
  x.store(x.address, x.hardware.timing.reservations.scalarAccess, word);
}

export const MEMORY_EFFECTS: Record<MemoryCode, Effect> = {
  '034ijk': blockTransfer(
    (x, n, address, clock) => (x.registers.b[n] = lowAddress(x.load(address, clock))),
  ),
  '035ijk': blockTransfer((x, n, address, clock) =>
    x.store(address, clock, BigInt(x.registers.b[n])),
  ),
  '036ijk': blockTransfer((x, n, address, clock) => (x.registers.t[n] = x.load(address, clock))),
  '037ijk': blockTransfer((x, n, address, clock) => x.store(address, clock, x.registers.t[n])),

  '10hijkm': (x) => (x.Ai = lowAddress(loadScalar(x))),
  '11hijkm': (x) => storeScalar(x, BigInt(x.Ai)),
  '12hijkm': (x) => (x.Si = loadScalar(x)),
  '13hijkm': (x) => storeScalar(x, x.Si),

  '176ixk': vectorTransfer((x, e, address, clock) => (x.Vi[e] = x.load(address, clock))),
  '177xjk': vectorTransfer((x, e, address, clock) => x.store(address, clock, x.Vj[e])),
};
