/** Code that finds out the facts on which an instruction's timing depends, and adds them to the key. */
import { advance, type ParcelAddress } from '../../base/isa/address.js';
import type { Model } from '../../base/model/model.js';
import { paceOf } from '../../base/model/pace.js';
import { blockOf } from '../cpu/buffers.js';
import { LAYOUT } from '../cpu/storage.js';
import type { Operands } from './instructions/operands.js';
import { fillBuffer } from './kernels/memory.js';
import type { Fact } from './run.js';
import { i32, i64, type Operand } from './wasm/operators.js';
import { call, type Code, type I32, rarely, select } from './wasm/tree.js';

type Note = (value: Operand<'i32'>) => Code;

/** Also fills the buffers, so it must run before the instruction's effect. */
export function gatherFacts(x: Operands, model: Model): Code {
  const { timing, address, lastBank } = x.frame;
  const bank = i32.and(address, model.banks - 1);
  const finders: Record<Fact, (note: Note) => Code> = {
    firstMissed: (note) => lookUp(x, x.step.p, note),
    secondMissed: (note) => lookUp(x, advance(x.step.p, 1), note),
    sameBank: (note) => [note(i32.eq(bank, lastBank)), lastBank.set(bank)],
    words: (note) => note(x.words),
    elements: (note) => note(x.elements),
    pace: (note) => note(pace(x.Ak, model)),
  };
  return Object.entries(x.step.facts).map(([fact, place]) =>
    finders[fact as Fact]((value) =>
      timing.set(i64.or(timing, i64.extendU(i32.shl(value, place)))),
    ),
  );
}

function lookUp(x: Operands, p: ParcelAddress, note: Note): Code {
  const block = blockOf(x.field.absoluteParcel(p));
  return rarely(i32.eqz(i32.load8(LAYOUT.bufferOfBlock + block)), [
    call(fillBuffer(), i32.const(block)),
    note(1),
  ]);
}

/** The banks are a power of two, so the pace depends only on the largest such power that divides the stride. */
function pace(stride: I32, model: Model): I32 {
  let result = i32.const(paceOf(1, model));
  for (let factor = 2; factor <= model.banks; factor *= 2) {
    const slower = paceOf(factor, model);
    if (slower > 1) {
      result = select(i32.and(stride, factor - 1), result, i32.const(slower));
    }
  }
  return result;
}
