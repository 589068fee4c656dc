/**
 * Finding the end of a routine. A CRAY-1 has no stack to look at, so the calls (R) and returns
 * (J Bjk) are followed as they happen. Each condition stops the run just before the return.
 */
import { advance, type ParcelAddress } from '../../base/isa/address.js';
import type { Fetched } from '../../base/isa/decode.js';
import type { StopCondition } from './history.js';
import type { View } from './view.js';

export function isCall(fetched: Fetched | undefined): fetched is Fetched {
  return fetched?.instruction.code === '007ijkm';
}

/** `decide` hears of the next instruction, but not while another program has the processor. */
function following(
  view: View,
  decide: (next: Fetched, returnsTo?: ParcelAddress) => boolean,
): () => boolean {
  const { registers } = view.machine;
  const { baseAddress, monitorMode } = registers;
  return () => {
    const { next } = view;
    if (!next || registers.baseAddress !== baseAddress || registers.monitorMode !== monitorMode) {
      return false;
    }
    const { kind, jk } = next.instruction;
    return decide(next, kind === 'jump to B' ? registers.b[jk] : undefined);
  };
}

/** For the call at P. Only that call, and returns to it, are trapped, so the rest runs fast. */
export function returnOfCall(view: View): StopCondition {
  const call = view.machine.registers.p;
  const back = advance(call, 2);
  let depth = 1;
  return {
    traps: {
      at: ({ p, instruction: { kind, jk } }) =>
        kind === 'jump to B'
          ? [{ file: 'B', number: jk, comparison: '==', value: BigInt(back) }]
          : p === call || [],
      words: [],
    },
    check: following(view, ({ p }, returnsTo) => {
      depth += Number(p === call) - Number(returnsTo === back);
      return depth === 0;
    }),
  };
}

/** For the routine that is running. A jump through B that lands after no call is not a return. */
export function returnOfRoutine(view: View): StopCondition {
  const pending: ParcelAddress[] = [];
  const followsCall = (p: ParcelAddress): boolean =>
    p >= 2 && view.field.holdsParcel(p) && isCall(view.instructionAt(advance(p, -2)));
  return {
    traps: {
      at: (fetched) => fetched.instruction.kind === 'jump to B' || isCall(fetched) || [],
      words: [],
    },
    check: following(view, (next, returnsTo) => {
      if (returnsTo === undefined) {
        if (isCall(next)) {
          pending.push(advance(next.p, 2));
        }
        return false;
      }
      const depth = pending.lastIndexOf(returnsTo);
      pending.length = depth < 0 ? pending.length : depth;
      return depth < 0 && followsCall(returnsTo);
    }),
  };
}
