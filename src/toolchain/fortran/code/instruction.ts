/** A machine instruction that has no registers yet. It stands for the value that it makes, too. */
import type { Word } from '../../../base/arithmetic/word.js';
import { decode, type Instruction as Decoded } from '../../../base/isa/decode.js';
import type { IssueKind } from '../../../base/isa/spec.js';
import { type Code, patternOf } from '../../../base/isa/table.js';
import { CRAY_1 } from '../../../base/model/model.js';
import type { Span } from '../../../base/source/diagnostics.js';
import type { Register } from '../../cal/compiled/instruction.js';
import type { File } from '../ir/nodes.js';

export interface Instruction {
  /** In the order that they were made, which is one in which they could run. */
  readonly id: number;
  /** Its CAL, where {r} is its result, {0} and {1} its operands and {a} its address. Empty for a value that is in a register already. */
  readonly form: string;
  /** Its address. */
  symbol: string | undefined;
  offset: number;
  /** The number of its B or T register, which is {n} in the form. */
  jk: number;
  readonly code: Code;
  readonly timing: Timing;
  /** Undefined if it has no result. */
  readonly file: File | undefined;
  operands: readonly Instruction[];
  /** Once V registers are given out: by operand, those that hold its vectors. */
  vectors: readonly (Register | undefined)[] | undefined;
  /** What it must follow, besides its operands. */
  after: readonly Instruction[];
  /** A list of the calculations whose newest operand it is, where one that is wanted again is looked for. */
  firstUser: Instruction | undefined;
  nextUser: Instruction | undefined;
  readonly span: Span;
  comment: string | Word;
  /** The register that its result has, or would best have. */
  register: number | undefined;
  /** Whether its result goes to A0 or S0, for a branch or as a vector's address. */
  isTested: boolean;
  /** While it is ordered, and again while registers are given out: how often its result is still to be read. */
  usesLeft: number;

  // The rest is the scheduler's.
  /** Whether it is needed, and has no place in the order yet. */
  isPending: boolean;
  /** The CPs from its issue to the end of the block, at the least. */
  height: number;
  earliest: number;
  waitsFor: number;
  /** Those that wait for its result, and those that only come after it. */
  readers: Waiter | undefined;
  followers: Waiter | undefined;
}

/** A list, which takes much less room than an array that grows. */
export interface Waiter {
  instruction: Instruction;
  next: Waiter | undefined;
}

export const NONE: readonly Instruction[] = [];

export function newInstruction(
  id: number,
  form: string,
  code: Code,
  file: File | undefined,
  operands: readonly Instruction[],
  span: Span,
): Instruction {
  return {
    id,
    form,
    symbol: undefined,
    offset: 0,
    jk: 0,
    code,
    timing: timingOf(code),
    file,
    operands,
    vectors: undefined,
    after: NONE,
    firstUser: undefined,
    nextUser: undefined,
    span,
    comment: '',
    register: undefined,
    isTested: false,
    usesLeft: 0,
    isPending: false,
    height: 0,
    earliest: 0,
    waitsFor: 0,
    readers: undefined,
    followers: undefined,
  };
}

/** A value that the block's ending, or the next block, needs in a certain register. */
export interface Delivery {
  value: Instruction;
  register: number;
}

export interface Timing extends Pick<Decoded, 'time' | 'parcels' | 'kind' | 'unit'> {
  /** Each code has its own. */
  number: number;
  /** Whether it uses V registers or VM. */
  isVector: boolean;
}

const VECTOR_KINDS: readonly IssueKind[] = [
  'vector',
  'vector load',
  'vector store',
  'mask write',
  'mask read',
  'mask test',
  'element read',
  'element write',
];

const timings = new Map<Code, Timing>();

/** CPs until its result is ready, and until the next can issue, from the instruction table. */
function timingOf(code: Code): Timing {
  let timing = timings.get(code);
  if (timing === undefined) {
    const { time, parcels, kind, unit } = decode(patternOf(code).bits, CRAY_1);
    const isVector = VECTOR_KINDS.includes(kind);
    timing = { time, parcels, kind, unit, number: timings.size, isVector };
    timings.set(code, timing);
  }
  return timing;
}

export function isVectorWork({ file, timing }: Instruction): boolean {
  return file === 'V' || timing.isVector;
}

/** It is to be done even if no other instruction uses its result, as a store must be. */
export function keep(instruction: Instruction): void {
  instruction.isPending = true;
}

export function follow(instruction: Instruction, earlier: Instruction): void {
  instruction.after = [...instruction.after, earlier];
}

export function countUses(order: readonly Instruction[], deliveries: readonly Delivery[]): void {
  for (let place = 0; place < order.length; place++) {
    const { operands } = order[place];
    order[place].usesLeft = 0;
    for (let n = 0; n < operands.length; n++) {
      operands[n].usesLeft++;
    }
  }
  for (let n = 0; n < deliveries.length; n++) {
    deliveries[n].value.usesLeft++;
  }
}

/** The first place from `start` on at which the value is read, or else the end. */
export function nextUseOf(
  value: Instruction,
  order: readonly Instruction[],
  start: number,
): number {
  if (value.usesLeft === 0) {
    return Infinity;
  }
  let place = start;
  while (place < order.length && !order[place].operands.includes(value)) {
    place++;
  }
  return place;
}

/** Whether it stands for a value that is in its register when the block starts. */
export function isInRegister({ form }: Instruction): boolean {
  return form === '';
}

/** A shift changes the register that it reads. */
export function worksInPlace({ form }: Instruction): boolean {
  return form.startsWith('{r} {r}');
}
