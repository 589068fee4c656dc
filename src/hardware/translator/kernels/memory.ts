/** Kernels that move words: between memory and a V register, and into an instruction buffer. */
import { BLOCK_WORDS, BUFFER_COUNT } from '../../../base/model/sizes.js';
import { LAYOUT, WORD_BYTES } from '../../cpu/storage.js';
import { i32, i64, v128 } from '../wasm/operators.js';
import { type Code, type Local, repeatWhile, ret, type WasmFunction, when } from '../wasm/tree.js';
import { kernel } from './kernel.js';

const PAIR_BYTES = 2 * WORD_BYTES;
const BLOCK_BYTES = BLOCK_WORDS * WORD_BYTES;

function increase(local: Local<'i32'>, amount: Local<'i32'> | number): Code {
  return local.set(i32.add(local, amount));
}

/** (to, toStep, from, fromStep, count), with addresses and steps in bytes. */
export function copyWords(): WasmFunction<'void'> {
  return kernel('copyWords', 'void', (fn) => {
    const to = fn.parameter('i32', 'to');
    const toStep = fn.parameter('i32', 'toStep');
    const from = fn.parameter('i32', 'from');
    const fromStep = fn.parameter('i32', 'fromStep');
    const count = fn.parameter('i32', 'count');

    const batchWords = 8;
    const batch = Array.from({ length: batchWords / 2 }, (_, pair) =>
      v128.store(pair * PAIR_BYTES, to, v128.load(pair * PAIR_BYTES, from)),
    );
    fn.body = [
      when(
        i32.and(i32.eq(toStep, WORD_BYTES), i32.eq(fromStep, WORD_BYTES)),
        repeatWhile(i32.geU(count, batchWords), [
          batch,
          increase(to, batchWords * WORD_BYTES),
          increase(from, batchWords * WORD_BYTES),
          increase(count, -batchWords),
        ]),
      ),
      repeatWhile(count, [
        i64.store(0, to, i64.load(0, from)),
        increase(to, toStep),
        increase(from, fromStep),
        increase(count, -1),
      ]),
    ];
  });
}

/** (address, step, count), in words: whether any of those words is watched. */
export function anyWatched(): WasmFunction<'i32'> {
  return kernel('anyWatched', 'i32', (fn) => {
    const address = fn.parameter('i32', 'address');
    const step = fn.parameter('i32', 'step');
    const count = fn.parameter('i32', 'count');
    const marks = fn.local('i64', 'marks');

    fn.body = [
      when(
        i32.eq(step, 1),
        repeatWhile(i32.geU(count, 8), [
          marks.set(i64.or(marks, i64.load(LAYOUT.watched, address))),
          increase(address, 8),
          increase(count, -8),
        ]),
      ),
      repeatWhile(count, [
        marks.set(i64.or(marks, i64.load8(LAYOUT.watched, address))),
        increase(address, step),
        increase(count, -1),
      ]),
      ret(i64.ne(marks, 0)),
    ];
  });
}

/** (block): the same as InstructionBuffers.fill. */
export function fillBuffer(): WasmFunction<'void'> {
  return kernel('fillBuffer', 'void', (fn) => {
    const block = fn.parameter('i32', 'block');
    const buffer = fn.local('i32', 'buffer');
    const tag = i32.shl(buffer, 2);

    fn.body = [
      buffer.set(i32.load(LAYOUT.bufferCounter)),
      i32.store(LAYOUT.bufferCounter, 0, i32.and(i32.add(buffer, 1), BUFFER_COUNT - 1)),
      i32.store8(LAYOUT.bufferOfBlock, i32.load(LAYOUT.bufferTags, tag), 0),
      i32.store(LAYOUT.bufferTags, tag, block),
      i32.store8(LAYOUT.bufferOfBlock, block, i32.add(buffer, 1)),
      Array.from({ length: BLOCK_BYTES / PAIR_BYTES }, (_, pair) =>
        v128.store(
          LAYOUT.bufferWords + pair * PAIR_BYTES,
          i32.mul(buffer, BLOCK_BYTES),
          v128.load(LAYOUT.memory + pair * PAIR_BYTES, i32.mul(block, BLOCK_BYTES)),
        ),
      ),
    ];
  });
}
