/**
 * 034-037, 100-137, 176 and 177. The interpreter takes any reference that leaves the field, and
 * any store into translated code.
 */
import { ADDRESS_MASK } from '../../arithmetic/word.js';
import { vectorOffset } from '../../cpu/registers.js';
import { LAYOUT, WORD_BYTES } from '../../cpu/storage.js';
import { displacementOf } from '../../isa/decode.js';
import type { MemoryCode } from '../../isa/table.js';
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
import type { Operands, Phases, Translation } from './operands.js';

function load(x: Operands, address: I32): I64 {
  return i64.load(x.fieldOffset, bytesOfWords(address));
}

function store(x: Operands, address: I32, word: I64): Statement {
  return i64.store(x.fieldOffset, bytesOfWords(address), word);
}

function isOutside(x: Operands, address: I32): I32 {
  return i32.geU(address, x.field.length);
}

/** Either condition, where the second may be tested only if the first is false. */
function orElse(x: Operands, first: I32, second: I32): I32 {
  const { n } = x.frame;
  return after([n.set(first), when(i32.eqz(n), n.set(second))], n);
}

function wouldOverwriteCode(x: Operands, step: I32, count: I32): I32 {
  return call(anyWatched(), i32.add(x.A0, x.field.base), step, count);
}

/** Leaves the address in `frame.address`, where the region's code finds its bank. */
function scalarAddressIsOutside(x: Operands): I32 {
  const { address } = x.frame;
  const sum = i32.add(x.Ah, displacementOf(x.instruction, x.step.m));
  return after(address.set(i32.and(sum, ADDRESS_MASK)), isOutside(x, address));
}

function scalarLoad(x: Operands, effect: (word: I64) => Code): Phases {
  return { bail: scalarAddressIsOutside(x), effect: effect(load(x, x.frame.address)) };
}

function scalarStore(x: Operands, word: I64): Phases {
  const { address } = x.frame;
  const isWatched = i32.load8(LAYOUT.watched + x.field.base, address);
  return {
    bail: orElse(x, scalarAddressIsOutside(x), isWatched),
    effect: store(x, address, word),
  };
}

/** `move` is given the number of a B or T register and the address of its word. */
function blockTransfer(move: (x: Operands, register: I32, address: I32) => Code): Translation {
  return (x) => {
    const { n } = x.frame;
    const leavesField = i32.gtU(i32.add(x.A0, x.words), x.field.length);
    const stores = x.instruction.kind === 'block store';
    return {
      bail: stores
        ? orElse(x, leavesField, wouldOverwriteCode(x, i32.const(1), x.words))
        : leavesField,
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
function vectorLeavesField(x: Operands): I32 {
  const last = i32.add(x.A0, i32.mul(i32.sub(x.elements, 1), signedAddress(x.Ak)));
  return i32.or(isOutside(x, x.A0), isOutside(x, last));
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

  '10hijkm': (x) => scalarLoad(x, (word) => x.setAi(i32.wrap(word))),
  '11hijkm': (x) => scalarStore(x, i64.extendU(x.Ai)),
  '12hijkm': (x) => scalarLoad(x, (word) => x.setSi(word)),
  '13hijkm': (x) => scalarStore(x, x.Si),

  '176ixk': (x) => ({
    bail: vectorLeavesField(x),
    effect: call(copyWords(), ...wordsInRegister(x.instruction.i), ...wordsInMemory(x), x.elements),
  }),
  '177xjk': (x) => ({
    bail: orElse(x, vectorLeavesField(x), wouldOverwriteCode(x, signedAddress(x.Ak), x.elements)),
    effect: call(copyWords(), ...wordsInMemory(x), ...wordsInRegister(x.instruction.j), x.elements),
  }),
};
