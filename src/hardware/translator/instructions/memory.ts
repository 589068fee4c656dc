/**
 * 034-037, 100-137, 176 and 177. The interpreter takes any reference that leaves the field, and
 * any that meets a watched word: translated code, or a word with a fault.
 */
import { ADDRESS_MASK } from '../../../base/arithmetic/word.js';
import { displacementOf } from '../../../base/isa/decode.js';
import type { MemoryCode } from '../../../base/isa/table.js';
import { vectorOffset } from '../../cpu/registers.js';
import { LAYOUT, WORD_BYTES } from '../../cpu/storage.js';
import { anyWatched, copyWords } from '../kernels/memory.js';
import { bytesOfWords, signedAddress } from '../kernels/words.js';
import { i32, i64 } from '../wasm/operators.js';
import {
  after,
  call,
  type Code,
  type I32,
  type I64,
  repeatWhile,
  type Statement,
  when,
} from '../wasm/tree.js';
import type { Operands, Translation } from './operands.js';

function load(x: Operands, address: I32): I64 {
  return i64.load(x.fieldOffset, bytesOfWords(address));
}

function store(x: Operands, address: I32, word: I64): Statement {
  return i64.store(x.fieldOffset, bytesOfWords(address), word);
}

function isOutside(x: Operands, address: I32): I32 {
  return i32.geU(address, x.field.length);
}

/** When to leave a reference to the interpreter. A transfer's `meetsWatched` is safe only within the field. */
function mustBail(x: Operands, leavesField: I32, meetsWatched: I32): I32 {
  const { kind, scalarResult } = x.instruction;
  const isLoad = kind === 'block load' || kind === 'vector load' || scalarResult !== undefined;
  if (isLoad && !x.checksLoads) {
    return leavesField;
  }
  if (kind === 'scalar reference') {
    // Storage is so large that any one address of 24 bits may be looked up.
    return i32.or(leavesField, meetsWatched);
  }
  const { n } = x.frame;
  return after([n.set(leavesField), when(i32.eqz(n), n.set(meetsWatched))], n);
}

function transferMeetsWatched(x: Operands, step: I32, count: I32): I32 {
  return call(anyWatched(), i32.add(x.A0, x.field.base), step, count);
}

/** Leaves the address in `frame.address`, where the region's code finds its bank. */
function scalarReference(effect: (x: Operands, address: I32) => Code): Translation {
  return (x) => {
    const { address } = x.frame;
    const sum = i32.add(x.Ah, displacementOf(x.instruction, x.step.m));
    const leavesField = after(address.set(i32.and(sum, ADDRESS_MASK)), isOutside(x, address));
    const isWatched = i32.load8(LAYOUT.watched + x.field.base, address);
    return { bail: mustBail(x, leavesField, isWatched), effect: effect(x, address) };
  };
}

/** `move` is given the number of a B or T register and the address of its word. */
function blockTransfer(move: (x: Operands, register: I32, address: I32) => Code): Translation {
  return (x) => {
    const { n } = x.frame;
    const leavesField = i32.gtU(i32.add(x.A0, x.words), x.field.length);
    return {
      bail: mustBail(x, leavesField, transferMeetsWatched(x, i32.const(1), x.words)),
      effect: [
        n.set(i32.const(0)),
        repeatWhile(i32.ltU(n, x.words), [
          move(x, i32.and(i32.add(n, x.jk), 63), i32.add(x.A0, n)),
          n.set(i32.add(n, 1)),
        ]),
      ],
    };
  };
}

/** The addresses go one way, so if the first and the last are in the field, all are. */
function vectorMustBail(x: Operands): I32 {
  const last = i32.add(x.A0, i32.mul(i32.sub(x.elements, 1), signedAddress(x.Ak)));
  const leavesField = i32.or(isOutside(x, x.A0), isOutside(x, last));
  return mustBail(x, leavesField, transferMeetsWatched(x, signedAddress(x.Ak), x.elements));
}

/** A byte address and a step, as `copyWords` takes them. */
function wordsInMemory(x: Operands): I32[] {
  return [i32.add(bytesOfWords(x.A0), x.fieldOffset), bytesOfWords(signedAddress(x.Ak))];
}

function wordsInRegister(register: number): I32[] {
  return [i32.const(vectorOffset(register)), i32.const(WORD_BYTES)];
}

export const MEMORY_TRANSLATIONS: Record<MemoryCode, Translation> = {
  '034ijk': blockTransfer((x, register, address) =>
    i32.store(LAYOUT.b, i32.mul(register, 4), i32.and(i32.wrap(load(x, address)), ADDRESS_MASK)),
  ),
  '035ijk': blockTransfer((x, register, address) =>
    store(x, address, i64.extendU(i32.load(LAYOUT.b, i32.mul(register, 4)))),
  ),
  '036ijk': blockTransfer((x, register, address) =>
    i64.store(LAYOUT.t, bytesOfWords(register), load(x, address)),
  ),
  '037ijk': blockTransfer((x, register, address) =>
    store(x, address, i64.load(LAYOUT.t, bytesOfWords(register))),
  ),

  '10hijkm': scalarReference((x, address) => x.setAi(i32.wrap(load(x, address)))),
  '11hijkm': scalarReference((x, address) => store(x, address, i64.extendU(x.Ai))),
  '12hijkm': scalarReference((x, address) => x.setSi(load(x, address))),
  '13hijkm': scalarReference((x, address) => store(x, address, x.Si)),

  '176ixk': (x) => ({
    bail: vectorMustBail(x),
    effect: call(copyWords(), ...wordsInRegister(x.instruction.i), ...wordsInMemory(x), x.elements),
  }),
  '177xjk': (x) => ({
    bail: vectorMustBail(x),
    effect: call(copyWords(), ...wordsInMemory(x), ...wordsInRegister(x.instruction.j), x.elements),
  }),
};
