/** The code by which a trapped instruction leaves for the interpreter. */
import type { Fetched } from '../../base/isa/decode.js';
import { LAYOUT } from '../cpu/storage.js';
import type { Comparison, Guard, Traps } from '../cpu/traps.js';
import type { Frame } from './frame.js';
import { signedAddress } from './kernels/words.js';
import { i32, i64 } from './wasm/operators.js';
import { type Code, type I32, type I64, when } from './wasm/tree.js';
import { WORKSPACE } from './workspace.js';

const COMPARISONS: Record<Comparison, (a: I64, b: I64) => I32> = {
  '==': i64.eq,
  '!=': i64.ne,
  '<': i64.ltS,
  '>=': i64.geS,
  '>': (a, b) => i64.ltS(b, a),
  '<=': (a, b) => i64.geS(b, a),
};

/** `test` goes before anything else of an instruction, and `count` once it is sure to issue. */
export function trapCode(
  traps: Traps,
  fetched: Fetched,
  frame: Frame,
  bailOut: Code,
): { test: Code; count: Code } {
  const trap = traps.at(fetched);
  const tests = trap === true ? [] : trap.map((guard) => when(guardHolds(guard, frame), bailOut));
  if (!traps.countdown?.addresses.includes(fetched.p)) {
    return { test: tests, count: [] };
  }
  const remaining = i64.load(WORKSPACE.countdown);
  return {
    test: [tests, when(i64.eqz(remaining), bailOut)],
    count: i64.store(WORKSPACE.countdown, 0, i64.sub(remaining, 1)),
  };
}

function guardHolds({ file, number, comparison, value }: Guard, frame: Frame): I32 {
  const narrow = (): I32 => (file === 'A' ? frame.a(number) : i32.load(LAYOUT.b + 4 * number));
  const register = file === 'S' ? frame.s(number) : i64.extendS(signedAddress(narrow()));
  return COMPARISONS[comparison](register, i64.const(value));
}
