/** The floating-point units as WebAssembly, for translated code and for the interpreter. */
import { float, type FloatOperation, type FloatUnits } from '../../../base/arithmetic/float.js';
import { OVERFLOW_EXPONENT, unpack } from '../../../base/arithmetic/float-format.js';
import { PRODUCT_MODES } from '../../../base/arithmetic/float-multiply.js';
import { SIGN_BIT, toWord, type Word } from '../../../base/arithmetic/word.js';
import type { Loader } from '../wasm/loader.js';
import { i64 } from '../wasm/operators.js';
import { type I64, type ResultType, ret, type WasmFunction } from '../wasm/tree.js';
import { addWords } from './float-add.js';
import { multiplyWords } from './float-multiply.js';
import { reciprocalOfWord } from './float-reciprocal.js';
import { kernel } from './kernel.js';

/** The reciprocal ignores `b`. */
function floatExpression(
  fn: WasmFunction<ResultType>,
  operation: FloatOperation,
  a: I64,
  b: I64,
): I64 {
  switch (operation) {
    case 'add':
      return addWords(fn, a, b);
    case 'subtract':
      return addWords(fn, a, i64.xor(b, SIGN_BIT));
    case 'reciprocal':
      return reciprocalOfWord(fn, a);
    default:
      return multiplyWords(fn, [a, b], PRODUCT_MODES[operation], {});
  }
}

export function floatKernel(operation: FloatOperation): WasmFunction<'i64'> {
  return kernel(operation, 'i64', (fn) => {
    const a = fn.parameter('i64', 'a');
    const b = fn.parameter('i64', 'b');
    fn.body = ret(floatExpression(fn, operation, a, b));
  });
}

/** Units that give the plain units' results many times sooner. */
export function fastFloatUnits(loader: Loader): FloatUnits {
  const unit = (operation: FloatOperation) => {
    let run: ((a: Word, b: Word) => bigint) | undefined;
    return (a: Word, b = 0n) => {
      run ??= loader.load(floatKernel(operation)) as (a: Word, b: Word) => bigint;
      const word = toWord(run(a, b));
      const trouble = unpack(word).exponent >= OVERFLOW_EXPONENT;
      return trouble ? float[operation](a, b) : { word, rangeError: false };
    };
  };
  return {
    add: unit('add'),
    subtract: unit('subtract'),
    multiply: unit('multiply'),
    multiplyHalf: unit('multiplyHalf'),
    multiplyRounded: unit('multiplyRounded'),
    iterate: unit('iterate'),
    reciprocal: unit('reciprocal'),
  };
}
