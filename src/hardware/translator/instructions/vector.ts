/** 140-175: each is a call of a kernel. */
import type { Instruction } from '../../../base/isa/decode.js';
import type { VectorCode } from '../../../base/isa/table.js';
import { vectorOffset } from '../../cpu/registers.js';
import { WORD_BYTES } from '../../cpu/storage.js';
import { copyWords } from '../kernels/memory.js';
import { plainVectorKernel, vectorKernel, type VectorOperation } from '../kernels/vector.js';
import { ZERO } from '../kernels/words.js';
import { i32, i64 } from '../wasm/operators.js';
import { after, call, type Code, drop, type I32, type I64 } from '../wasm/tree.js';
import { WORKSPACE } from '../workspace.js';
import type { Operands, Translation } from './operands.js';

function scalarOperand(x: Operands): I64 {
  const { reads = [] } = x.instruction.spec;
  if (reads.includes('Ak')) {
    return i64.extendU(x.Ak);
  }
  return reads.includes('Sj') ? x.Sj : ZERO;
}

function isRecursive({ kind, vectorReads, i }: Instruction): boolean {
  return kind === 'vector' && vectorReads.includes(i);
}

function callKernel(x: Operands, operation: VectorOperation, addresses: number[]): I32 {
  const first = x.instruction.spec.reads?.includes('Sj') ? 'Sj' : 'Vj';
  const kernel = (isRecursive(x.instruction) ? vectorKernel : plainVectorKernel)(operation, first);
  return call(kernel, ...addresses.map(i32.const), scalarOperand(x), x.elements);
}

function copy(to: number, from: number, fromStep: number, count: I32): Code {
  return call(copyWords(), ...[to, WORD_BYTES, from, fromStep].map(i32.const), count);
}

/**
 * When Vi is also an operand, that operand is some copies of Vi[0] followed by the results. So the
 * kernel works in a spare area that starts with those copies, and Vi is written afterwards.
 */
function recursion(x: Operands, operation: VectorOperation): { compute: I32; finish: Code } {
  const { i, j, k, recursionDepth: lag } = x.instruction;
  const results = WORKSPACE.recursion + lag * WORD_BYTES;
  const operands = [j, k].map((number) =>
    number === i ? WORKSPACE.recursion : vectorOffset(number),
  );
  return {
    compute: after(
      copy(WORKSPACE.recursion, vectorOffset(i), 0, i32.const(lag)),
      callKernel(x, operation, [results, ...operands]),
    ),
    finish: copy(vectorOffset(i), results, WORD_BYTES, x.elements),
  };
}

/**
 * A floating-point kernel may write Vi and then report a range error. No harm is done: its
 * operands are intact, and the interpreter at once does the instruction again.
 */
function using(operation: VectorOperation): Translation {
  return (x) => {
    const { i, j, k, floating } = x.instruction;
    const { compute, finish } = isRecursive(x.instruction)
      ? recursion(x, operation)
      : { compute: callKernel(x, operation, [i, j, k].map(vectorOffset)), finish: [] };
    return floating ? { bail: compute, effect: finish } : { effect: [drop(compute), finish] };
  };
}

export const VECTOR_TRANSLATIONS: Record<VectorCode, Translation> = {
  '140ijk': using('and'),
  '141ijk': using('and'),
  '142ijk': using('or'),
  '143ijk': using('or'),
  '144ijk': using('xor'),
  '145ijk': using('xor'),
  '146ijk': using('merge'),
  '147ijk': using('merge'),
  '150ijk': using('shiftLeft'),
  '151ijk': using('shiftRight'),
  '152ijk': using('doubleShiftLeft'),
  '153ijk': using('doubleShiftRight'),
  '154ijk': using('sum'),
  '155ijk': using('sum'),
  '156ijk': using('difference'),
  '157ijk': using('difference'),
  '160ijk': using('multiply'),
  '161ijk': using('multiply'),
  '162ijk': using('multiplyHalf'),
  '163ijk': using('multiplyHalf'),
  '164ijk': using('multiplyRounded'),
  '165ijk': using('multiplyRounded'),
  '166ijk': using('iterate'),
  '167ijk': using('iterate'),
  '170ijk': using('add'),
  '171ijk': using('add'),
  '172ijk': using('subtract'),
  '173ijk': using('subtract'),
  '174ij0': using('reciprocal'),
  '174ij1': using('population'),
  '174ij2': using('parity'),
  '175xj0': using('testZero'),
  '175xj1': using('testNonzero'),
  '175xj2': using('testPositive'),
  '175xj3': using('testNegative'),
};
