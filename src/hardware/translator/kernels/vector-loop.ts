/**
 * The loop that every vector kernel shares. A kernel takes the byte addresses of Vi, Vj and Vk,
 * the scalar operand (Sj or Ak) and the element count, and returns 1 if it met a range error.
 *
 * Elements are done in order, at most two at a time. Recursion relies on that: it passes a result
 * address a few elements past an operand's.
 */
import { WORD_BYTES } from '../../cpu/storage.js';
import { i32, i64, i64x2, v128 } from '../wasm/operators.js';
import {
  type Code,
  type I32,
  type I64,
  type Local,
  repeatWhile,
  ret,
  type V128,
  type ValueType,
  type WasmFunction,
  when,
} from '../wasm/tree.js';
import { bytesOfWords } from './words.js';

/** Where the first operand comes from. */
export type FirstOperand = 'Sj' | 'Vj';

export class VectorLoop {
  readonly fn: WasmFunction<'i32'>;
  readonly scalar: I64;
  /** The byte offset of the current element. */
  readonly offset: Local<'i32'>;
  /** The byte offset just past the last element. */
  readonly end: I32;

  private readonly first: FirstOperand;
  private readonly addresses: Record<'Vi' | 'Vj' | 'Vk', I32>;

  constructor(fn: WasmFunction<'i32'>, first: FirstOperand) {
    this.fn = fn;
    this.first = first;
    this.addresses = {
      Vi: fn.parameter('i32', 'Vi'),
      Vj: fn.parameter('i32', 'Vj'),
      Vk: fn.parameter('i32', 'Vk'),
    };
    this.scalar = fn.parameter('i64', 'scalar');
    this.end = bytesOfWords(fn.parameter('i32', 'count'));
    this.offset = fn.local('i32', 'offset');
  }

  /** To hand the whole instruction on to another kernel. */
  get parameters(): Local<ValueType>[] {
    return this.fn.locals.slice(0, this.fn.parameters.length);
  }

  /** The address of the current element of a register, or of one `distance` elements from it. */
  at(register: 'Vi' | 'Vj' | 'Vk', distance = 0): I32 {
    return i32.add(i32.add(this.addresses[register], this.offset), distance * WORD_BYTES);
  }

  byElements(operation: (a: I64, b: I64) => I64, trouble = i32.const(0)): void {
    const a = this.fn.local('i64', 'a');
    const b = this.fn.local('i64', 'b');
    this.fn.body = [
      this.repeat(1, [
        a.set(this.first === 'Sj' ? this.scalar : i64.load(0, this.at('Vj'))),
        b.set(i64.load(0, this.at('Vk'))),
        i64.store(0, this.at('Vi'), operation(a, b)),
      ]),
      ret(trouble),
    ];
  }

  /** An odd last element is put in both lanes, so that the spare lane can raise no error. */
  byPairs(operation: (a: V128, b: V128) => V128, trouble = i32.const(0)): void {
    const a = this.fn.local('v128', 'a');
    const b = this.fn.local('v128', 'b');
    const operands = (load: typeof v128.load): Code => [
      this.first === 'Sj' ? [] : a.set(load(0, this.at('Vj'))),
      b.set(load(0, this.at('Vk'))),
    ];
    this.fn.body = [
      a.set(i64x2.splat(this.scalar)),
      this.repeat(2, [operands(v128.load), v128.store(0, this.at('Vi'), operation(a, b))]),
      when(i32.ltU(this.offset, this.end), [
        operands(v128.load64Splat),
        i64.store(0, this.at('Vi'), i64x2.first(operation(a, b))),
      ]),
      ret(trouble),
    ];
  }

  /** Runs the body for as long as `elements` more remain. */
  repeat(elements: 1 | 2, body: Code): Code {
    const step = elements * WORD_BYTES;
    const more = i32.ltU(this.offset, i32.and(this.end, -step));
    return repeatWhile(more, [body, this.offset.set(i32.add(this.offset, step))]);
  }
}
