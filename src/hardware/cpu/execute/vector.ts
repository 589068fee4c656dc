/**
 * 140-175: operations on the V registers.
 *
 * Recursion: a V register has a single element pointer. When Vi is also an operand, the pointer
 * rests on element 0 until the first result comes back, unit time + 2 CPs later, and then moves
 * with the results. So the operand is first old Vi[0], again and again, and then the
 * instruction's own earlier results. `V2 V2+FV1` uses this to fold 64 elements into 8 sums.
 */
import type { FloatOperation } from '../../../base/arithmetic/float.js';
import {
  doubleShiftLeft,
  doubleShiftRight,
  populationCount,
  SIGN_BIT,
  type Word,
} from '../../../base/arithmetic/word.js';
import type { VectorCode } from '../../../base/isa/table.js';
import { VECTOR_TRANSIT_TIME } from '../../../base/model/times.js';
import type { Fault } from '../interrupts.js';
import type { Effect, Execution } from './execution.js';

/** An operand, by element number. Before the first element and after the last it is zero. */
type Stream = (e: number) => Word;

function stream(x: Execution, register: number): Stream {
  const elements = x.registers.v[register];
  const count = x.elements;
  const first = elements[0];
  const lag = register === x.instruction.i ? x.instruction.recursionDepth : 0;
  return (e) => {
    if (e < 0 || e >= count) {
      return 0n;
    }
    return e < lag ? first : elements[e - lag];
  };
}

function fillResult(x: Execution, element: (e: number) => bigint): void {
  const { Vi, elements } = x;
  for (let e = 0; e < elements; e++) {
    Vi[e] = element(e);
  }
}

/** The first operand is Sj or Vj, as the table says, and the second is Vk. */
function binary(operation: (a: Word, b: Word, x: Execution, e: number) => bigint): Effect {
  return (x) => {
    const { j, k, spec } = x.instruction;
    const first: Stream = spec.reads?.includes('Sj') ? () => x.Sj : stream(x, j);
    const second = stream(x, k);
    fillResult(x, (e) => operation(first(e), second(e), x, e));
  };
}

function unary(operation: (Vj: Stream, e: number, x: Execution) => bigint): Effect {
  return (x) => {
    const Vj = stream(x, x.instruction.j);
    fillResult(x, (e) => operation(Vj, e, x));
  };
}

/** The reciprocal takes the first operand alone. */
function floating(operation: FloatOperation): Effect {
  return binary((a, b, x, e) => {
    const start = x.t + Math.floor(e / x.hardware.model.lanes);
    const arrival = start + x.instruction.time + VECTOR_TRANSIT_TIME;
    const result = x.hardware.floatUnits[operation](a, b);
    return x.deliver(result, arrival, () => describeElements(x, e, a, b));
  });
}

function describeElements(x: Execution, e: number, a: Word, b: Word): Fault['operands'] {
  const { j, vectorReads } = x.instruction;
  return Array.from(new Set(vectorReads), (register) => ({
    name: `V${register}[${e}]`,
    value: register === j && x.instruction.spec.reads?.includes('Vj') ? a : b,
  }));
}

function maskBit(e: number): Word {
  return SIGN_BIT >> BigInt(e);
}

/** The bits of VM beyond the vector length are cleared. */
function maskTest(condition: (element: Word) => boolean): Effect {
  return (x) => {
    let mask = 0n;
    for (let e = 0; e < x.elements; e++) {
      mask |= condition(x.Vj[e]) ? maskBit(e) : 0n;
    }
    x.registers.vm = mask;
  };
}

const and = binary((a, b) => a & b);
const or = binary((a, b) => a | b);
const xor = binary((a, b) => a ^ b);
const merge = binary((a, b, x, e) => (x.registers.vm & maskBit(e) ? a : b));
const sum = binary((a, b) => a + b);
const difference = binary((a, b) => a - b);

export const VECTOR_EFFECTS: Record<VectorCode, Effect> = {
  '140ijk': and,
  '141ijk': and,
  '142ijk': or,
  '143ijk': or,
  '144ijk': xor,
  '145ijk': xor,
  '146ijk': merge,
  '147ijk': merge,

  '150ijk': unary((Vj, e, x) => doubleShiftLeft(Vj(e), 0n, x.Ak)),
  '151ijk': unary((Vj, e, x) => doubleShiftRight(0n, Vj(e), x.Ak)),
  '152ijk': unary((Vj, e, x) => doubleShiftLeft(Vj(e), Vj(e + 1), x.Ak)),
  '153ijk': unary((Vj, e, x) => doubleShiftRight(Vj(e - 1), Vj(e), x.Ak)),

  '154ijk': sum,
  '155ijk': sum,
  '156ijk': difference,
  '157ijk': difference,

  '160ijk': floating('multiply'),
  '161ijk': floating('multiply'),
  '162ijk': floating('multiplyHalf'),
  '163ijk': floating('multiplyHalf'),
  '164ijk': floating('multiplyRounded'),
  '165ijk': floating('multiplyRounded'),
  '166ijk': floating('iterate'),
  '167ijk': floating('iterate'),
  '170ijk': floating('add'),
  '171ijk': floating('add'),
  '172ijk': floating('subtract'),
  '173ijk': floating('subtract'),

  '174ij0': floating('reciprocal'),
  '174ij1': unary((Vj, e) => BigInt(populationCount(Vj(e)))),
  '174ij2': unary((Vj, e) => BigInt(populationCount(Vj(e)) % 2)),

  '175xj0': maskTest((element) => element === 0n),
  '175xj1': maskTest((element) => element !== 0n),
  '175xj2': maskTest((element) => element < SIGN_BIT),
  '175xj3': maskTest((element) => element >= SIGN_BIT),
};
