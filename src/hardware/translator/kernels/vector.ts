/** The vector functional units, as loops over the elements. */
import { PRODUCT_MODES, type ProductMode } from '../../../base/arithmetic/float-multiply.js';
import { SIGN_BIT, WORD_BITS } from '../../../base/arithmetic/word.js';
import { LAYOUT, WORD_BYTES } from '../../cpu/storage.js';
import { i32, i64, i64x2, v128 } from '../wasm/operators.js';
import { after, type I32, type I64, ret, select, type WasmFunction } from '../wasm/tree.js';
import { pairAdder } from './float-add.js';
import { multiplyWords } from './float-multiply.js';
import { reciprocalOfWord } from './float-reciprocal.js';
import { kernel } from './kernel.js';
import { scaleVector } from './scaling.js';
import { type FirstOperand, VectorLoop } from './vector-loop.js';
import { doubleShiftLeft, doubleShiftRight, isTrouble, ZERO } from './words.js';

type Definition = (loop: VectorLoop) => void;

function floatingSum(operation: 'add' | 'subtract'): Definition {
  return (loop) => {
    const { add, trouble } = pairAdder(loop.fn, operation);
    loop.byPairs(add, trouble);
  };
}

function product(mode: ProductMode): Definition {
  return (loop) => {
    const trouble = loop.fn.local('i32', 'trouble');
    const shortcuts = { addressOfB: loop.at('Vk'), onTrouble: trouble.set(i32.const(1)) };
    loop.byElements((a, b) => multiplyWords(loop.fn, [a, b], mode, shortcuts), trouble);
  };
}

function reciprocal(loop: VectorLoop): void {
  const word = loop.fn.local('i64', 'word');
  const trouble = loop.fn.local('i32', 'trouble');
  const check = trouble.set(i32.or(trouble, isTrouble(word)));
  loop.byElements((a) => after([word.set(reciprocalOfWord(loop.fn, a)), check], word), trouble);
}

function shift(operator: typeof i64x2.shl): Definition {
  return (loop) => {
    const kept = i64x2.splat(select(i64.ltU(loop.scalar, WORD_BITS), i64.const(-1), ZERO));
    loop.byPairs((a) => v128.and(operator(a, i32.wrap(loop.scalar)), kept));
  };
}

/** The element of Vj before or after the current one, or zero past either end. */
function neighbour(loop: VectorLoop, distance: 1 | -1): I64 {
  const exists = i32.ltU(i32.add(loop.offset, distance * WORD_BYTES), loop.end);
  return select(exists, i64.load(0, loop.at('Vj', distance)), ZERO);
}

/** The current element's bit of VM. */
function maskBit(loop: VectorLoop): I64 {
  return i64.shrU(SIGN_BIT, i64.extendU(i32.shrU(loop.offset, 3)));
}

function merge(loop: VectorLoop): void {
  const isClear = i64.eqz(i64.and(i64.load(LAYOUT.vm), maskBit(loop)));
  loop.byElements((a, b) => select(isClear, b, a));
}

function maskTest(condition: (element: I64) => I32): Definition {
  return (loop) => {
    const mask = loop.fn.local('i64', 'mask');
    const bit = select(condition(i64.load(0, loop.at('Vj'))), maskBit(loop), ZERO);
    loop.fn.body = [
      loop.repeat(1, mask.set(i64.or(mask, bit))),
      i64.store(LAYOUT.vm, 0, mask),
      ret(i32.const(0)),
    ];
  };
}

const DEFINITIONS = {
  and: (loop) => loop.byPairs(v128.and),
  or: (loop) => loop.byPairs(v128.or),
  xor: (loop) => loop.byPairs(v128.xor),
  merge,
  shiftLeft: shift(i64x2.shl),
  shiftRight: shift(i64x2.shrU),
  doubleShiftLeft: (loop) =>
    loop.byElements((a) => doubleShiftLeft(a, neighbour(loop, 1), loop.scalar)),
  doubleShiftRight: (loop) =>
    loop.byElements((a) => doubleShiftRight(neighbour(loop, -1), a, loop.scalar)),
  sum: (loop) => loop.byPairs(i64x2.add),
  difference: (loop) => loop.byPairs(i64x2.sub),
  add: floatingSum('add'),
  subtract: floatingSum('subtract'),
  multiply: product(PRODUCT_MODES.multiply),
  multiplyHalf: product(PRODUCT_MODES.multiplyHalf),
  multiplyRounded: product(PRODUCT_MODES.multiplyRounded),
  iterate: product(PRODUCT_MODES.iterate),
  reciprocal,
  population: (loop) => loop.byElements(i64.popcnt),
  parity: (loop) => loop.byElements((a) => i64.and(i64.popcnt(a), 1)),
  testZero: maskTest(i64.eqz),
  testNonzero: maskTest((element) => i64.ne(element, 0)),
  testPositive: maskTest((element) => i64.geS(element, 0)),
  testNegative: maskTest((element) => i64.ltS(element, 0)),
} satisfies Record<string, Definition>;

export type VectorOperation = keyof typeof DEFINITIONS;

export function vectorKernel(operation: VectorOperation, first: FirstOperand): WasmFunction<'i32'> {
  return kernel(`${operation}_${first}`, 'i32', (fn) =>
    DEFINITIONS[operation](new VectorLoop(fn, first)),
  );
}

/** A kernel that is quicker where there is one, but that reads ahead, and so cannot recurse. */
export function plainVectorKernel(
  operation: VectorOperation,
  first: FirstOperand,
): WasmFunction<'i32'> {
  const general = vectorKernel(operation, first);
  if (first !== 'Sj' || !(operation in PRODUCT_MODES)) {
    return general;
  }
  const mode = PRODUCT_MODES[operation as keyof typeof PRODUCT_MODES];
  return kernel(`${operation}_scaling`, 'i32', (fn) =>
    scaleVector(new VectorLoop(fn, first), mode, general),
  );
}
