// The loop by which cray-sim's times are scaled from one host to another: 10^9 steps of xorshift.
import { Loader } from '../src/hardware/translator/wasm/loader.js';
import { i32, i64 } from '../src/hardware/translator/wasm/operators.js';
import { repeatWhile, ret, WasmFunction } from '../src/hardware/translator/wasm/tree.js';

const START = 88172645463325252n;
const END = 0x687f23c441d783ean;
/** The host swaps in optimized code only between calls. */
const CALLS = 1000;
const STEPS_PER_CALL = 1_000_000;

/** As WebAssembly, so that it needs no C compiler. One chain of dependent steps compiles alike. */
function xorshift(): (x: bigint, steps: number) => bigint {
  const fn = new WasmFunction('xorshift', 'i64');
  const x = fn.parameter('i64', 'x');
  const steps = fn.parameter('i32', 'steps');
  fn.body = [
    repeatWhile(steps, [
      x.set(i64.xor(x, i64.shl(x, 13))),
      x.set(i64.xor(x, i64.shrU(x, 7))),
      x.set(i64.xor(x, i64.shl(x, 17))),
      steps.set(i32.sub(steps, 1)),
    ]),
    ret(x),
  ];
  const memory = new WebAssembly.Memory({ initial: 0 });
  const table = new WebAssembly.Table({ element: 'anyfunc', initial: 0 });
  return new Loader(memory, table).load(fn) as (x: bigint, steps: number) => bigint;
}

export function timeReferenceLoop(): number {
  const advance = xorshift();
  const start = performance.now();
  let x = START;
  for (let call = 0; call < CALLS; call++) {
    x = advance(x, STEPS_PER_CALL);
  }
  const seconds = (performance.now() - start) / 1000;
  if (x !== END) {
    throw new Error(`The reference loop ended with ${x.toString(16)}`);
  }
  return seconds;
}
